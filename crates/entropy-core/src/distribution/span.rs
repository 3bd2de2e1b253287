//! Probabilities in fixed point.

use core::{fmt, ops::Range};

/// The bits of a probability. Each symbol is given one slot beside its share, and with 44 bits even
/// all 2^32 values of an `i32` take only 2^-12 of the total so. More would leave a 56-bit range coder
/// too little to divide.
pub const PRECISION: u32 = 44;
/// The slots that a distribution shares out among its symbols: a probability of one.
pub const TOTAL: u64 = 1 << PRECISION;

/// The slots of one symbol: a part of `0..TOTAL` that is never empty.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    /// See [`fractions`](Self::fractions). A table holds them so, ready for the range coder.
    start: u64,
    width: u64,
}

/// The bits of a 64-bit fraction below a slot.
const BELOW_SLOT: u32 = 64 - PRECISION;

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
        Self { start: start << BELOW_SLOT, width: ((end - start) << BELOW_SLOT).wrapping_sub(1) }
    }

    /// The first slot, which is the cumulative frequency.
    #[inline(always)]
    pub const fn start(self) -> u64 {
        self.start >> BELOW_SLOT
    }

    /// The number of slots.
    #[inline(always)]
    pub const fn frequency(self) -> u64 {
        (self.width >> BELOW_SLOT) + 1
    }

    /// Whether `slot` is one of them.
    #[inline(always)]
    pub const fn contains(self, slot: u64) -> bool {
        slot.wrapping_sub(self.start()) < self.frequency()
    }

    /// The start and the probability as fractions of 2^64. The second is one less, so that a
    /// probability of one fits.
    #[inline(always)]
    pub const fn fractions(self) -> [u64; 2] {
        [self.start, self.width]
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Span({}..{})", self.start(), self.start() + self.frequency())
    }
}

/// From here to twice this, the values of `f64` are the integers.
const UNIT_SPACING: f64 = (1u64 << 52) as f64;

/// The integer nearest to `value`, which is from 0 to 2^52; a tie goes to the even one. The sum has
/// it in its low bits. Unlike a cast, this needs no `std`, no branch and no AVX-512 to run on vectors.
#[inline(always)]
pub(super) fn round(value: f64) -> u64 {
    (value + UNIT_SPACING).to_bits().wrapping_sub(UNIT_SPACING.to_bits())
}

/// Unlike `f64::min`, this is one instruction. It gives `b` if either is NaN.
#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
