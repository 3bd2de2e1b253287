//! What the AVX2 and AVX-512 kernels share.

/// The numerator of the reciprocal in `x / frequency`. Three roundings to `f32` change the quotient
/// by under 2^-22 of itself, and it is below 2^19. Lowered by 2^-20 of itself, it is therefore
/// never too large, and at most one too small.
pub(super) const JUST_UNDER_ONE: f32 = 1.0 - 1.0 / (1 << 20) as f32;

/// The same bytes as another type.
macro_rules! cast {
    ($value:expr, $from:ty => $to:ty) => {{
        let value: $from = $value;
        // SAFETY: the kernels cast only between vectors and arrays of plain integers.
        unsafe { core::mem::transmute::<$from, $to>(value) }
    }};
}
pub(super) use cast;
