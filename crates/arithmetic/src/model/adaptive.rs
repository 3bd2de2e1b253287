use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{MAX_TOTAL, Model};
use crate::Error;

/// What an occurrence adds to a count. Every count starts at 1, so a larger increment leaves less
/// probability to symbols that have not occurred, and brings the halving sooner.
const INCREMENT: u32 = 32;

/// An adaptive frequency table in a Fenwick tree, for up to 2^20 symbols. Each operation takes
/// O(log n), and each symbol 8 bytes. All counts are halved when they add up to [`MAX_TOTAL`].
///
/// ```
/// use arithmetic::{Decoder, Encoder, model::Adaptive};
///
/// let mut model = Adaptive::new(65_536)?;
/// let mut encoder = Encoder::new();
/// for sample in [40_000, 7, 40_000] {
///     encoder.encode(&model, sample)?;
///     model.update(sample);
/// }
/// assert_eq!(Decoder::new(&encoder.finish()).decode(&Adaptive::new(65_536)?)?, 40_000);
/// # Ok::<(), arithmetic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("Fenwick tree", "binary indexed tree"))]
pub struct Adaptive {
    counts: Vec<u32>,
    /// A Fenwick tree: entry `i` sums the counts from `i & (i + 1)` to `i`.
    tree: Vec<u32>,
    total: u32,
}

impl Adaptive {
    /// A model in which each of `symbols` symbols is equally likely. Fails unless there are 1 to 2^20.
    pub fn new(symbols: usize) -> Result<Self, Error> {
        if !(1..=1 << 20).contains(&symbols) {
            return Err(Error::invalid("an adaptive model has 1 to 2^20 symbols"));
        }
        Ok(Self::with_counts(vec![1; symbols]))
    }

    fn with_counts(counts: Vec<u32>) -> Self {
        let mut tree = counts.clone();
        for index in 0..tree.len() {
            let sum = tree[index];
            if let Some(parent) = tree.get_mut(index | (index + 1)) {
                *parent += sum;
            }
        }
        Self { total: counts.iter().sum(), counts, tree }
    }

    /// Makes `symbol` more likely. Call it after coding each symbol, at both ends. A symbol outside
    /// the alphabet changes nothing.
    pub fn update(&mut self, symbol: usize) {
        if symbol >= self.counts.len() {
            return;
        } else if self.total + INCREMENT > MAX_TOTAL {
            *self = Self::with_counts(self.counts.iter().map(|count| count.div_ceil(2)).collect());
        }
        self.counts[symbol] += INCREMENT;
        self.total += INCREMENT;
        let mut index = symbol;
        while let Some(sum) = self.tree.get_mut(index) {
            *sum += INCREMENT;
            index |= index + 1;
        }
    }
}

impl Model for Adaptive {
    fn total(&self) -> u32 {
        self.total
    }

    fn span(&self, symbol: usize) -> Option<Range<u32>> {
        let count = self.counts.get(symbol)?;
        let mut start = 0;
        let mut below = symbol;
        while below > 0 {
            start += self.tree[below - 1];
            below &= below - 1;
        }
        Some(start..start + count)
    }

    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        let mut symbol = 0;
        let mut start = 0;
        for step in (0..=self.tree.len().ilog2()).rev().map(|bit| 1 << bit) {
            if let Some(sum) = self.tree.get(symbol + step - 1).filter(|&sum| start + sum <= unit) {
                symbol += step;
                start += sum;
            }
        }
        (symbol, start..start + self.counts.get(symbol).unwrap_or(&0))
    }
}
