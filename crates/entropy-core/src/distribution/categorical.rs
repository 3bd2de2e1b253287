//! A categorical distribution as a table, with the spans that `row.rs` defines.

use alloc::{boxed::Box, vec, vec::Vec};
use core::fmt;

use super::{
    contract::{Distribution, one_by_one, out_of_range},
    guide::{Entry, Guide},
    row::{Row, check_len},
    span::{PRECISION, Span, TOTAL},
    symbol::Symbol,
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
    spans: Box<[Span]>,
    /// These three are the [`Guide`].
    entries: Box<[Entry]>,
    buckets: Box<[u32]>,
    bucket_bits: u32,
}

impl Categorical {
    /// Probabilities in proportion to `weights`, which need not add up to 1. Fails if one is
    /// negative, infinite or NaN, or all are 0.
    #[doc(alias("from_probabilities", "from_floating_point_probabilities"))]
    pub fn from_weights<F: Copy + Into<f64>>(weights: &[F]) -> Result<Self, Error> {
        check_len(weights.len())?;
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
        let mut by_symbol = vec![Span::between(0, TOTAL); len];
        let mut entries = Vec::with_capacity(len);
        let mut ranks = Vec::with_capacity(buckets);
        for (rank, (symbol, span)) in (0..=u32::MAX).zip(spans) {
            let one = (1u128 << (Guide::RECIPROCAL_BITS + PRECISION)) as f64;
            entries.push(Entry {
                span,
                reciprocal: (one / span.frequency() as f64) as u64,
                symbol,
            });
            by_symbol[symbol] = span;
            let last_slot = span.start() + span.frequency() - 1;
            let middles_so_far = (last_slot + (1 << (bucket_bits - 1))) >> bucket_bits;
            ranks.resize(middles_so_far as usize, rank);
        }
        Self {
            spans: by_symbol.into(),
            entries: entries.into(),
            buckets: ranks.into(),
            bucket_bits,
        }
    }

    #[inline(always)]
    fn as_guide(&self) -> Guide<'_> {
        Guide { entries: &self.entries, buckets: &self.buckets, bucket_bits: self.bucket_bits }
    }
}

impl Distribution for Categorical {
    type Symbol = usize;

    #[inline(always)]
    fn span(&self, _: usize, symbol: usize) -> Result<Span, Error> {
        span_in(&self.spans, symbol)
    }

    #[inline(always)]
    fn find(&self, _: usize, slot: u64) -> Result<(usize, Span), Error> {
        let guide = self.as_guide();
        let entry = match guide.guess(slot).map(|rank| &self.entries[rank]) {
            Some(entry) if entry.span.contains(slot) => entry,
            _ => &self.entries[guide.search(slot.min(TOTAL - 1))],
        };
        Ok((entry.symbol, entry.span))
    }

    #[inline(always)]
    fn guide(&self) -> Option<Guide<'_>> {
        Some(self.as_guide())
    }

    #[inline(always)]
    fn each_span<S: Symbol>(
        &self,
        first: usize,
        symbols: &[S],
        take: impl FnMut(Span),
    ) -> Result<(), Error> {
        // In a local, the slice is not loaded again after each of the coder's stores.
        let spans = &*self.spans;
        one_by_one(move |_, symbol| span_in(spans, symbol), first, symbols, take)
    }
}

#[inline(always)]
fn span_in(spans: &[Span], symbol: usize) -> Result<Span, Error> {
    match spans.get(symbol) {
        Some(&span) => Ok(span),
        None => Err(out_of_range(symbol, 0, spans.len() - 1)),
    }
}

impl fmt::Debug for Categorical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Categorical(0..{})", self.entries.len())
    }
}
