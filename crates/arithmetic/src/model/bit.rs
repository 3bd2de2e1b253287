//! An adaptive bit model with a count, as in the `StateMap` of lpaq: `p += (bit - p) / (n + 1.5)`
//! after `n` bits. That is close to the mean of the bits so far until `n` reaches its limit, and an
//! exponential moving average from then on. A table of reciprocals replaces the division.

/// Where the count stops, and the mask of its 8 bits. A higher limit is more precise on a steady
/// source, and slower to follow a change.
const COUNT_LIMIT: u32 = 255;

/// The adaptation rate 1/(n + 1.5) for each count `n`, in units of 2^-16.
static RATES: [u16; COUNT_LIMIT as usize + 1] = {
    let mut rates = [0; COUNT_LIMIT as usize + 1];
    let mut count = 0;
    while count < rates.len() {
        rates[count] = ((2 << 16) / (2 * count + 3)) as u16;
        count += 1;
    }
    rates
};

/// An adaptive bit model: the probability of a one, learnt from the bits seen so far. Keep one
/// for each context.
///
/// ```
/// use arithmetic::{Encoder, model::Bit};
///
/// let mut model = Bit::new();
/// let mut encoder = Encoder::new();
/// for bit in (0..800).map(|index| index % 50 == 0) {
///     encoder.encode_bit(bit, model.chance_of_one());
///     model.update(bit);
/// }
/// assert!(encoder.finish().len() < 20);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias("bit model", "adaptive probability", "counter"))]
pub struct Bit(
    /// The probability in the high 24 bits, and the number of bits seen in the low 8.
    u32,
);

impl Bit {
    /// A model in which both bits are equally likely.
    pub const fn new() -> Self {
        Self(1 << 31)
    }

    /// The probability of a one, times 65,536.
    #[inline(always)]
    #[doc(alias("probability", "p1"))]
    pub fn chance_of_one(self) -> u16 {
        (self.0 >> 16) as u16
    }

    /// Makes `bit` more likely. Call it after coding each bit, at both ends.
    #[inline(always)]
    pub fn update(&mut self, bit: bool) {
        let probability = i64::from(self.0 >> 8);
        let count = self.0 & COUNT_LIMIT;
        let target = if bit { (1 << 24) - 1 } else { 0 };
        let probability =
            probability + (((target - probability) * i64::from(RATES[count as usize])) >> 16);
        self.0 = (probability as u32) << 8 | (count + 1).min(COUNT_LIMIT);
    }
}

impl Default for Bit {
    fn default() -> Self {
        Self::new()
    }
}
