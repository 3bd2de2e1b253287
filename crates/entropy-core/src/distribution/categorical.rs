//! A categorical distribution as a table, with the spans that `rows.rs` defines.
//!
//! # Optimisations
//! The inverse CDF is a binary search, of a few dependent loads. A *guide table* cuts the slots into
//! equal buckets and names the symbol in the middle of each, which is right unless the slot lies
//! between the bucket's edge and a span's.

use alloc::{boxed::Box, vec, vec::Vec};
use core::fmt;

use super::{
    contract::{Distribution, Guess, out_of_range},
    rows::{self, Row},
    span::{PRECISION, Span, TOTAL},
};
use crate::Error;

/// A span's edge spoils a quarter of a bucket on average, so with 16 buckets for each symbol at most
/// one guess in 64 is wrong. For bytes, the guide then fills half of a first-level cache.
const BUCKETS_FOR_A_SYMBOL: usize = 16;
/// A small alphabet gets more than its share, since that is cheap; a huge one is held to 4 MiB.
const BUCKETS: (usize, usize) = (1 << 10, 1 << 20);

/// One distribution over the symbols `0..n`, for many symbols. Making it takes time in proportion
/// to `n`; after that a symbol takes a look-up either way. For a distribution that codes only one
/// symbol, take [`CategoricalRows`](super::CategoricalRows).
#[derive(Clone, PartialEq, Eq)]
#[doc(alias("ContiguousCategoricalEntropyModel", "frequency table"))]
pub struct Categorical {
    /// By symbol.
    entries: Box<[Entry]>,
    /// The symbols in the order of their spans.
    by_rank: Box<[u32]>,
    /// A symbol for each bucket. The length is a power of two.
    guide: Box<[u32]>,
    /// The low bits of a slot that do not choose the bucket.
    bucket_bits: u32,
}

/// Aligned, so that its address is one shift and it lies in one cache line.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(align(32))]
struct Entry {
    span: Span,
    reciprocal: u64,
}

impl Categorical {
    /// Probabilities in proportion to `weights`, which need not add up to 1. Fails if one is
    /// negative, infinite or NaN, or all are 0.
    #[doc(alias("from_probabilities", "from_floating_point_probabilities"))]
    pub fn from_weights<F: Copy + Into<f64>>(weights: &[F]) -> Result<Self, Error> {
        rows::check_len(weights.len())?;
        Ok(Self::of_spans(weights.len(), &mut Row::new(weights)?.spans()))
    }

    /// Probabilities in proportion to `counts`. Fails if all are 0.
    pub fn from_counts(counts: &[u64]) -> Result<Self, Error> {
        Self::from_weights(&counts.iter().map(|&count| count as f64).collect::<Vec<_>>())
    }

    fn of_spans(len: usize, spans: &mut dyn Iterator<Item = (usize, Span)>) -> Self {
        let buckets = len.saturating_mul(BUCKETS_FOR_A_SYMBOL).clamp(BUCKETS.0, BUCKETS.1);
        let buckets = buckets.next_power_of_two();
        let bucket_bits = PRECISION - buckets.ilog2();
        let mut entries = vec![Entry { span: Span::between(0, TOTAL), reciprocal: 0 }; len];
        let mut by_rank = Vec::with_capacity(len);
        let mut guide = Vec::with_capacity(buckets);
        for (symbol, span) in spans {
            let reciprocal = (1u128 << (48 + PRECISION)) as f64 / span.frequency() as f64;
            entries[symbol] = Entry { span, reciprocal: reciprocal as u64 };
            by_rank.push(symbol as u32);
            let last_slot = span.start() + span.frequency() - 1;
            let middles_so_far = (last_slot + (1 << (bucket_bits - 1))) >> bucket_bits;
            guide.resize(middles_so_far as usize, symbol as u32);
        }
        Self { entries: entries.into(), by_rank: by_rank.into(), guide: guide.into(), bucket_bits }
    }

    #[cold]
    #[inline(never)]
    fn search(&self, slot: u64) -> usize {
        let has_begun = |&symbol: &u32| self.entries[symbol as usize].span.start() <= slot;
        self.by_rank[self.by_rank.partition_point(has_begun) - 1] as usize
    }
}

impl Distribution for Categorical {
    type Symbol = usize;

    #[inline(always)]
    fn span(&self, _: usize, symbol: usize) -> Result<Span, Error> {
        match self.entries.get(symbol) {
            Some(entry) => Ok(entry.span),
            None => Err(out_of_range(symbol, 0, self.entries.len() - 1)),
        }
    }

    #[inline(always)]
    fn find(&self, _: usize, slot: u64) -> Result<(usize, Span), Error> {
        Ok(match self.guess(slot) {
            Some(Guess { symbol, span, .. }) if span.contains(slot) => (symbol, span),
            _ => {
                let symbol = self.search(slot);
                (symbol, self.entries[symbol].span)
            }
        })
    }

    #[inline(always)]
    fn guess(&self, slot: u64) -> Option<Guess<usize>> {
        let symbol = *self.guide.get((slot >> self.bucket_bits) as usize)? as usize;
        let &Entry { span, reciprocal } = self.entries.get(symbol)?;
        Some(Guess { symbol, span, reciprocal })
    }
}

impl fmt::Debug for Categorical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Categorical(0..{})", self.entries.len())
    }
}
