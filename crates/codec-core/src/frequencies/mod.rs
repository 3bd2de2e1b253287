mod histogram;

use alloc::{collections::BTreeMap, vec::Vec};
use core::cmp::Reverse;

pub use histogram::histogram;

use crate::Error;

/// How often each symbol occurs. Every count is positive, and the total fits a `u64`.
///
/// ```
/// # use codec_core::Frequencies;
/// let words = Frequencies::of("to be or not to be".split(' '));
/// assert_eq!((words.count(&"be"), words.len(), words.total()), (2, 4, 6));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frequencies<S> {
    /// In symbol order.
    counts: Vec<(S, u64)>,
    total: u64,
}

impl Frequencies<u8> {
    /// Counts bytes; the same as [`of`](Self::of), many times faster.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let counts = (0..=u8::MAX).zip(histogram(bytes)).filter(|&(_, count)| count > 0).collect();
        Self { counts, total: bytes.len() as u64 }
    }
}

impl<S: Ord> Frequencies<S> {
    /// Counts the symbols of a message.
    pub fn of(symbols: impl IntoIterator<Item = S>) -> Self {
        let mut counts = BTreeMap::new();
        for symbol in symbols {
            *counts.entry(symbol).or_insert(0) += 1;
        }
        Self { total: counts.values().sum(), counts: counts.into_iter().collect() }
    }

    /// Takes counts that are already known. A symbol that is listed twice gets the sum, and one
    /// whose count is zero is left out. Fails if the total does not fit a `u64`.
    pub fn from_counts(counts: impl IntoIterator<Item = (S, u64)>) -> Result<Self, Error> {
        let mut counts: Vec<(S, u64)> = counts.into_iter().filter(|entry| entry.1 > 0).collect();
        let total = counts.iter().try_fold(0, |sum: u64, entry| sum.checked_add(entry.1));
        let total = total.ok_or_else(|| Error::invalid("the counts add up to 2^64 or more"))?;
        counts.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        counts.dedup_by(|repeat, first| {
            let same = repeat.0 == first.0;
            first.1 += if same { repeat.1 } else { 0 };
            same
        });
        Ok(Self { counts, total })
    }

    /// Takes probabilities, or any weights in proportion to them.
    ///
    /// Each becomes a count out of about 2^20 × 5^12 (10^12 × 256), so that decimal fractions of up
    /// to 12 places and binary ones of up to 20 stay exact. A positive weight gets a count of at
    /// least 1, and a zero is left out. A negative, infinite or NaN weight is an error.
    pub fn from_probabilities(weights: impl IntoIterator<Item = (S, f64)>) -> Result<Self, Error> {
        const SCALE: f64 = 256e12;
        let weights: Vec<(S, f64)> = weights.into_iter().filter(|entry| entry.1 != 0.0).collect();
        let sum: f64 = weights.iter().map(|entry| entry.1).sum();
        if !sum.is_finite() || weights.iter().any(|entry| entry.1 < 0.0) {
            return Err(Error::invalid("a probability is negative, infinite or not a number"));
        }
        let count = |weight: f64| ((weight / sum * SCALE + 0.5) as u64).max(1);
        Self::from_counts(weights.into_iter().map(|(symbol, weight)| (symbol, count(weight))))
    }

    /// How often `symbol` occurs.
    pub fn count(&self, symbol: &S) -> u64 {
        let found = self.counts.binary_search_by(|entry| entry.0.cmp(symbol));
        found.map_or(0, |index| self.counts[index].1)
    }
}

impl<S> Frequencies<S> {
    /// The number of different symbols.
    pub fn len(&self) -> usize {
        self.counts.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    /// The sum of the counts.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// The symbols and their counts, in symbol order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&S, u64)> {
        self.counts.iter().map(|(symbol, count)| (symbol, *count))
    }

    /// The symbols and their counts, most frequent first, ties in symbol order.
    pub fn ranked(&self) -> Vec<(&S, u64)> {
        let mut ranked: Vec<(&S, u64)> = self.iter().collect();
        ranked.sort_by_key(|&(_, count)| Reverse(count));
        ranked
    }

    /// The order-0 entropy in bits a symbol: the least that any code for these frequencies spends.
    #[cfg(feature = "std")]
    pub fn entropy(&self) -> f64 {
        let probabilities = self.iter().map(|(_, count)| count as f64 / self.total as f64);
        probabilities.fold(0.0, |sum, p| sum - p * p.log2())
    }
}

/// A list of symbols and counts.
#[cfg(feature = "serde")]
impl<S: serde::Serialize> serde::Serialize for Frequencies<S> {
    fn serialize<T: serde::Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// The list passes the checks of [`Frequencies::from_counts`].
#[cfg(feature = "serde")]
impl<'de, S: serde::Deserialize<'de> + Ord> serde::Deserialize<'de> for Frequencies<S> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_counts(Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
