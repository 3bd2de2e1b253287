//! Probabilities in fixed point.

use core::ops::Range;

/// The bits of a probability. Each symbol is given one slot beside its share, and with 44 bits even
/// all 2^32 values of an `i32` take only 2^-12 of the total so. More would leave a 56-bit range coder
/// too little to divide.
pub const PRECISION: u32 = 44;
/// The slots that a distribution shares out among its symbols: a probability of one.
pub const TOTAL: u64 = 1 << PRECISION;

/// The slots of one symbol: a part of `0..TOTAL` that is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    start: u64,
    frequency: u64,
}

impl Span {
    /// These slots, unless there are none or they reach past [`TOTAL`].
    #[inline]
    pub const fn new(slots: Range<u64>) -> Option<Self> {
        if slots.start < slots.end && slots.end <= TOTAL {
            Some(Self::between(slots.start, slots.end))
        } else {
            None
        }
    }

    #[inline(always)]
    pub(super) const fn between(start: u64, end: u64) -> Self {
        debug_assert!(start < end && end <= TOTAL);
        Self { start, frequency: end - start }
    }

    /// The first slot, which is the cumulative frequency.
    #[inline(always)]
    pub const fn start(self) -> u64 {
        self.start
    }

    /// The number of slots.
    #[inline(always)]
    pub const fn frequency(self) -> u64 {
        self.frequency
    }

    /// Whether `slot` is one of them.
    #[inline(always)]
    pub const fn contains(self, slot: u64) -> bool {
        slot.wrapping_sub(self.start) < self.frequency
    }
}

/// The integer nearest to `value`, which is from 0 to 2^52; a tie goes to the even one. The sum has
/// it in its low bits. Unlike a cast, this needs no `std`, no branch and no AVX-512 to run on vectors.
#[inline(always)]
pub(super) fn round(value: f64) -> u64 {
    const UNIT_SPACING: f64 = (1u64 << 52) as f64;
    (value + UNIT_SPACING).to_bits().wrapping_sub(UNIT_SPACING.to_bits())
}
