//! Shannon's method. With the symbols in falling order of probability, a symbol of probability `p`
//! gets the first `ceil(-log2 p)` binary digits of its cumulative probability, the sum of those
//! before it.

use alloc::vec::Vec;

use entropy_core::prefix::Construction;

use crate::{Codeword, Error, Frequencies, PrefixCode, Trained, limit};

/// The [`Construction`] of Shannon's code lengths.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ShannonLengths;

impl Construction for ShannonLengths {
    fn lengths(&self, weights: &[u64]) -> Vec<u8> {
        let total = weights.iter().map(|&weight| u128::from(weight)).sum();
        weights.iter().map(|&weight| length(weight, total)).collect()
    }
}

/// Shannon's code for `frequencies`, ties in symbol order. A lone symbol gets the codeword `0`.
///
/// ```
/// # use shannon_fano::{Frequencies, shannon};
/// let frequencies = Frequencies::from_counts("ABCDE".chars().zip([15, 7, 6, 6, 5]))?;
/// assert_eq!(shannon::code(&frequencies).bit_string("AB".chars())?, "00011");
/// # Ok::<(), shannon_fano::Error>(())
/// ```
pub fn code<S: Ord + Clone>(frequencies: &Frequencies<S>) -> PrefixCode<S> {
    limited_code(frequencies, Codeword::MAX_LENGTH).expect("64 bits are enough for any table")
}

/// [`code`], with the smallest counts raised if a codeword would be longer than `limit` bits.
/// Fails unless `limit` is from 1 to 64, and 2^`limit` at least the number of symbols.
#[doc(alias = "length-limited")]
pub fn limited_code<S: Ord + Clone>(
    frequencies: &Frequencies<S>,
    limit: u8,
) -> Result<PrefixCode<S>, Error> {
    limit::code(frequencies, limit, codewords)
}

/// A codec with a fixed table, for short messages whose bytes are like those of `sample`.
pub fn train(sample: &Frequencies<u8>) -> Trained {
    Trained::new(&ShannonLengths, sample).expect("the weights allow no codeword of 32 bits")
}

/// The least `l` with `weight * 2^l >= total`, and at least 1.
fn length(weight: u64, total: u128) -> u8 {
    let weight = u128::from(weight.max(1));
    // The difference of the bit lengths is `l`, or one too small.
    let estimate = weight.leading_zeros().saturating_sub(total.leading_zeros());
    (estimate + u32::from(weight << estimate < total)).max(1) as u8
}

/// The first `count` binary digits of `part / total`, by long division.
pub(crate) fn binary_digits(mut part: u128, total: u128, count: u8) -> u64 {
    let mut digits = 0;
    for _ in 0..count {
        digits = digits << 1 | u64::from(2 * part >= total);
        part = 2 * part % total;
    }
    digits
}

pub(crate) fn codewords(weights: &[u64]) -> Result<Vec<Codeword>, Error> {
    let total: u128 = weights.iter().map(|&weight| u128::from(weight)).sum();
    let mut cumulative = 0;
    let codeword = |&weight: &u64| {
        let length = length(weight, total);
        let digits = binary_digits(cumulative, total, length);
        cumulative += u128::from(weight);
        Codeword::new(digits, length)
    };
    weights.iter().map(codeword).collect()
}
