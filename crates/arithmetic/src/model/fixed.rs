use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{MAX_TOTAL, Model};
use crate::{Error, Frequencies};

/// A static model: a fixed cumulative frequency table (CDF) for up to 2^23 symbols. Encoding a
/// symbol takes O(1), and decoding O(log n).
///
/// With the `serde` feature, this is saved as its frequencies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Vec<u64>", into = "Vec<u64>"))]
#[doc(alias("CDF", "categorical"))]
pub struct Static {
    /// The cumulative frequency of each symbol, and then the total.
    starts: Vec<u32>,
}

impl Static {
    /// Probabilities in proportion to `counts`: exactly so if those add up to [`MAX_TOTAL`] or less.
    /// A symbol can be coded if its count is positive. Fails if none is.
    pub fn from_counts(counts: &[u64]) -> Result<Self, Error> {
        let sum: u128 = counts.iter().map(|&count| u128::from(count)).sum();
        if sum == 0 || counts.len() > MAX_TOTAL as usize / 2 {
            return Err(Error::invalid("a model needs 1 to 2^23 symbols, and a positive count"));
        }
        // When counts are scaled down, one unit is set aside for each symbol, so that none falls to
        // 0.
        let room = u128::from(MAX_TOTAL) - counts.len() as u128;
        let units = |count: u64| match count {
            _ if sum <= u128::from(MAX_TOTAL) => count as u32,
            0 => 0,
            _ => 1 + (u128::from(count) * room / sum) as u32,
        };
        let mut starts = vec![0];
        counts.iter().for_each(|&count| starts.push(starts[starts.len() - 1] + units(count)));
        Ok(Self { starts })
    }

    /// Probabilities in proportion to `weights`. A symbol can be coded if its weight is positive,
    /// however small. Fails if none is, or one is negative, infinite or NaN.
    pub fn from_probabilities(weights: &[f64]) -> Result<Self, Error> {
        let mut counts = vec![0; weights.len()];
        let frequencies = Frequencies::from_probabilities(weights.iter().copied().enumerate())?;
        frequencies.iter().for_each(|(&symbol, count)| counts[symbol] = count);
        Self::from_counts(&counts)
    }

    pub(crate) fn frequencies(&self) -> impl ExactSizeIterator<Item = u32> {
        self.starts.windows(2).map(|pair| pair[1] - pair[0])
    }
}

impl Model for Static {
    #[inline]
    fn total(&self) -> u32 {
        self.starts[self.starts.len() - 1]
    }

    #[inline]
    fn span(&self, symbol: usize) -> Option<Range<u32>> {
        let &[start, end] = self.starts.get(symbol..)?.first_chunk()?;
        Some(start..end)
    }

    #[inline]
    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        let symbol = self.starts.partition_point(|&start| start <= unit) - 1;
        (symbol, self.span(symbol).unwrap_or_default())
    }
}

/// The same as [`Static::from_counts`].
impl TryFrom<Vec<u64>> for Static {
    type Error = Error;

    fn try_from(counts: Vec<u64>) -> Result<Self, Error> {
        Self::from_counts(&counts)
    }
}

/// The frequency of each symbol.
impl From<Static> for Vec<u64> {
    fn from(model: Static) -> Self {
        model.frequencies().map(u64::from).collect()
    }
}
