//! Steps on 64-bit words that the range coder, rANS and their distributions have in common.

/// The high half of the 128-bit product: `a` times the fraction `b / 2^64`, rounded down.
///
/// ```
/// assert_eq!(codec_core::support::high_product(101, 3 << 62), 75);
/// ```
#[inline(always)]
pub const fn high_product(a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128) >> 64) as u64
}

/// `digits`, followed by the first `shift` bits of `next`: a decoder's renormalisation. `shift` must
/// be a multiple of 8, from 0 to 56.
///
/// ```
/// use codec_core::support::shift_in;
///
/// let next = u64::from_be_bytes([0x34, 0x56, 0x78, 0, 0, 0, 0, 0]);
/// assert_eq!(shift_in(0x12, next, 16), 0x12_3456);
/// assert_eq!(shift_in(0x12, next, 0), 0x12);
/// ```
#[inline(always)]
pub const fn shift_in(digits: u64, next: u64, shift: u32) -> u64 {
    // `>> (64 - shift)` in two steps. That allows a `shift` of 0, and does not become `shld`, which is
    // microcode on AMD's processors.
    digits << shift | next >> 8 >> (shift ^ 56)
}
