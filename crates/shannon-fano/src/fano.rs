//! Fano's method. With the symbols in falling order of weight, split the list where the two sums
//! are closest, at the earlier point on a tie. The first part gets 0, the second 1, and each is
//! split again.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use entropy_core::prefix::Construction;

use crate::{Codeword, Error, Frequencies, PrefixCode, Trained, limit};

/// The [`Construction`] of Fano's code lengths.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FanoLengths;

impl Construction for FanoLengths {
    fn lengths(&self, weights: &[u64]) -> Vec<u8> {
        paths(weights).into_iter().map(|(_, length)| length).collect()
    }
}

/// Fano's code for `frequencies`, ties in symbol order. A lone symbol gets the codeword `0`. Counts
/// so uneven that a codeword would exceed 64 bits are treated as by [`limited_code`].
///
/// ```
/// # use shannon_fano::{Frequencies, fano};
/// let frequencies = Frequencies::from_counts("ABCDE".chars().zip([15, 7, 6, 6, 5]))?;
/// assert_eq!(fano::code(&frequencies).bit_string("AE".chars())?, "00111");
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
    limit::code(frequencies, limit, |weights| {
        paths(weights).into_iter().map(|(bits, length)| Codeword::new(bits, length)).collect()
    })
}

/// A codec with a fixed table, for short messages whose bytes are like those of `sample`.
pub fn train(sample: &Frequencies<u8>) -> Trained {
    Trained::new(&FanoLengths, sample).expect("the weights allow no codeword of 32 bits")
}

/// The last 64 bits of each symbol's codeword, and its length.
fn paths(weights: &[u64]) -> Vec<(u64, u8)> {
    observed_paths(weights, |_, _| {})
}

/// `observe` is told of each split: the part, and where its second half begins.
#[inline]
pub(crate) fn observed_paths(
    weights: &[u64],
    mut observe: impl FnMut(Range<usize>, usize),
) -> Vec<(u64, u8)> {
    let mut paths = Vec::with_capacity(weights.len());
    let total = weights.iter().map(|&weight| u128::from(weight)).sum();
    // The parts still to split, the leftmost on top: weights, their sum, the codeword's bits so far
    // and their number.
    let mut parts = vec![(weights, total, 0u64, 0u8)];
    while let Some((part, total, bits, length)) = parts.pop() {
        if part.len() < 2 {
            paths.extend(part.iter().map(|_| (bits, length.max(1))));
            continue;
        }
        let (split, first_sum) = best_split(part, total);
        observe(paths.len()..paths.len() + part.len(), paths.len() + split);
        let length = length.saturating_add(1);
        parts.push((&part[split..], total - first_sum, bits << 1 | 1, length));
        parts.push((&part[..split], first_sum, bits << 1, length));
    }
    paths
}

/// How many of `weights` make the first part, and their sum.
fn best_split(weights: &[u64], total: u128) -> (usize, u128) {
    let mut split = 1;
    let mut sum = u128::from(weights[0]);
    // Moving a weight `w` into the first part brings the sums closer while `sum + w/2 < total/2`.
    while split + 1 < weights.len() && 2 * sum + u128::from(weights[split]) < total {
        sum += u128::from(weights[split]);
        split += 1;
    }
    (split, sum)
}
