//! Probability models, apart from the coder.
//!
//! A [`Model`] is a cumulative frequency table: it shares a total of equal units out among symbols
//! that are numbered from 0. A slice of frequencies is one already. For many symbols take
//! [`Static`], or [`Adaptive`] to learn on the way, for 16 [`Nibble`], for single bits [`Bit`], and
//! [`logistic`] to mix several of those.

mod adaptive;
mod bit;
mod fixed;
pub mod logistic;
mod nibble;

use core::ops::Range;

pub use adaptive::Adaptive;
pub use bit::Bit;
pub use fixed::Static;
pub use nibble::Nibble;

use crate::Error;

/// The greatest total frequency. The coder's range is at least 2^32, so a unit is at least 2^8.
pub const MAX_TOTAL: u32 = 1 << 24;

/// The probabilities of the next symbol: each owns a span of `0..total`, and no two overlap.
#[doc(alias = "entropy model")]
pub trait Model {
    /// The total frequency, or number of units, from 1 to [`MAX_TOTAL`].
    fn total(&self) -> u32;

    /// The units of `symbol`, from its cumulative frequency to the next symbol's; none, or an empty
    /// span, if it cannot occur.
    #[doc(alias = "cumulative frequency")]
    fn span(&self, symbol: usize) -> Option<Range<u32>>;

    /// The inverse CDF: the symbol that owns `unit`, which is below the total, and its span.
    #[doc(alias("quantile", "inverse CDF"))]
    fn find(&self, unit: u32) -> (usize, Range<u32>);
}

#[inline(always)]
pub(crate) fn checked_total(model: &(impl Model + ?Sized)) -> Result<u32, Error> {
    match model.total() {
        total @ 1..=MAX_TOTAL => Ok(total),
        _ => Err(Error::invalid("a model's total must be from 1 to 2^24")),
    }
}

fn spans(frequencies: &[u32]) -> impl Iterator<Item = Range<u32>> {
    frequencies.iter().scan(0u32, |end, &frequency| {
        let start = core::mem::replace(end, end.saturating_add(frequency));
        Some(start..*end)
    })
}

/// The frequency of each symbol. Every call takes time in proportion to their number.
impl Model for [u32] {
    fn total(&self) -> u32 {
        spans(self).last().map_or(0, |span| span.end)
    }

    fn span(&self, symbol: usize) -> Option<Range<u32>> {
        spans(self).nth(symbol)
    }

    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        spans(self).enumerate().find(|(_, span)| unit < span.end).unwrap_or_default()
    }
}

/// As for a slice.
impl<const N: usize> Model for [u32; N] {
    fn total(&self) -> u32 {
        self[..].total()
    }

    fn span(&self, symbol: usize) -> Option<Range<u32>> {
        self[..].span(symbol)
    }

    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        self[..].find(unit)
    }
}
