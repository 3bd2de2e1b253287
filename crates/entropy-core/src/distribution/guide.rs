//! A guide table, which inverts a CDF by one look-up, most of the time.
//!
//! It cuts the slots into equal buckets and names the symbol in the middle of each. That is right
//! unless the slot lies between the bucket's edge and a span's.

use super::span::Span;

/// A table that guesses which symbol owns a slot. A range decoder that has one need not divide; it
/// checks each guess, and tries the neighbours. Only a [`Categorical`](super::Categorical) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Guide<'a> {
    /// By rank, which is a span's place among all.
    pub(super) entries: &'a [Entry],
    /// A rank for each bucket.
    pub(super) buckets: &'a [u32],
    /// The low bits of a slot that do not choose the bucket.
    pub(super) bucket_bits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) span: Span,
    pub(super) reciprocal: u64,
    pub(super) symbol: usize,
}

impl Guide<'_> {
    /// The bits after the point in a reciprocal.
    pub const RECIPROCAL_BITS: u32 = 48;

    /// The rank of a span that probably holds `slot`, if that is below [`TOTAL`](super::TOTAL).
    #[inline(always)]
    pub fn guess(&self, slot: u64) -> Option<usize> {
        let bucket = usize::try_from(slot >> self.bucket_bits).ok()?;
        Some(*self.buckets.get(bucket)? as usize)
    }

    /// The symbol whose span has this place among all, the span, and about one over its probability,
    /// in fixed point and at most `u64::MAX`.
    #[inline(always)]
    pub fn entry(&self, rank: usize) -> Option<(usize, Span, u64)> {
        let entry = self.entries.get(rank)?;
        Some((entry.symbol, entry.span, entry.reciprocal))
    }

    /// The rank of the span that holds `slot`. It lies between the guesses for the buckets on either side.
    #[cold]
    #[inline(never)]
    pub(super) fn search(&self, slot: u64) -> usize {
        let bucket_len = 1 << self.bucket_bits;
        let least = self.guess(slot.wrapping_sub(bucket_len)).unwrap_or(0);
        let most = self.guess(slot.saturating_add(bucket_len)).unwrap_or(self.entries.len() - 1);
        least + self.entries[least + 1..=most].partition_point(|it| it.span.start() <= slot)
    }
}
