//! Where the decoding kernels write.

use core::mem::MaybeUninit;

/// Bytes that may not be initialised, such as a vector's spare capacity. A kernel never reads them,
/// writes only initialised bytes to them, and writes all of its `len`.
pub(super) type Room = [MaybeUninit<u8>];

/// A byte that a vector can be stored to.
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
pub(super) trait Byte {}

#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
const _: () = {
    impl Byte for u8 {}
    impl Byte for MaybeUninit<u8> {}
};
