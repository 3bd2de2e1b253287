//! What a coder asks of a distribution.

use alloc::{boxed::Box, format};
use core::{fmt::Display, ops::RangeInclusive};

use super::{guide::Guide, span::Span, symbol::Symbol};
use crate::Error;

/// The probabilities of the symbols of one call to a coder: at each `index` of the call's slice,
/// every symbol owns a [`Span`], and no two overlap.
///
/// A model of your own needs [`span`](Self::span) and [`find`](Self::find). If it has parameters for
/// each index, it also needs [`count`](Self::count); it may panic at an index beyond that, which no
/// coder asks for.
#[doc(alias("entropy model", "EntropyModel"))]
pub trait Distribution {
    /// The type of a single symbol.
    type Symbol: Symbol;

    /// The slots of `symbol` at `index`. Fails if it has none.
    fn span(&self, index: usize, symbol: Self::Symbol) -> Result<Span, Error>;

    /// The symbol that owns `slot` at `index`, and its slots. `slot` is below [`TOTAL`](super::TOTAL).
    #[doc(alias("quantile", "inverse CDF"))]
    fn find(&self, index: usize, slot: u64) -> Result<(Self::Symbol, Span), Error>;

    /// How many symbols it has parameters for; none if one set serves any number.
    #[inline(always)]
    fn count(&self) -> Option<usize> {
        None
    }

    /// The guide, if this is a [`Categorical`](super::Categorical).
    #[inline(always)]
    fn guide(&self) -> Option<Guide<'_>> {
        None
    }

    /// Gives `take` the span of each of `symbols`, the first of which has the index `first`. An
    /// error names its index.
    #[inline(always)]
    fn each_span<S: Symbol>(
        &self,
        first: usize,
        symbols: &[S],
        take: impl FnMut(Span),
    ) -> Result<(), Error> {
        one_by_one(
            #[inline(always)]
            |index, symbol| self.span(index, symbol),
            first,
            symbols,
            take,
        )
    }

    /// Fails unless it serves a call of `len` symbols.
    #[inline(always)]
    fn check_count(&self, len: usize) -> Result<(), Error> {
        match self.count() {
            Some(count) if count != len => Err(wrong_count(count, len)),
            _ => Ok(()),
        }
    }
}

macro_rules! pointers {
    ($($pointer:ty),+) => {$(
        impl<D: Distribution> Distribution for $pointer {
            type Symbol = D::Symbol;

            #[inline(always)]
            fn span(&self, index: usize, symbol: D::Symbol) -> Result<Span, Error> {
                D::span(self, index, symbol)
            }

            #[inline(always)]
            fn find(&self, index: usize, slot: u64) -> Result<(D::Symbol, Span), Error> {
                D::find(self, index, slot)
            }

            #[inline(always)]
            fn count(&self) -> Option<usize> {
                D::count(self)
            }

            #[inline(always)]
            fn guide(&self) -> Option<Guide<'_>> {
                D::guide(self)
            }

            #[inline(always)]
            fn each_span<S: Symbol>(
                &self,
                first: usize,
                symbols: &[S],
                take: impl FnMut(Span),
            ) -> Result<(), Error> {
                D::each_span(self, first, symbols, take)
            }
        }
    )+};
}

pointers!(&D, Box<D>);

#[inline(always)]
pub(super) fn one_by_one<S: Symbol, T: Symbol>(
    span: impl Fn(usize, T) -> Result<Span, Error>,
    first: usize,
    symbols: &[S],
    mut take: impl FnMut(Span),
) -> Result<(), Error> {
    for (index, symbol) in (first..).zip(symbols) {
        let named = |error| at_index(index, error);
        take(span(index, symbol.convert().map_err(named)?).map_err(named)?);
    }
    Ok(())
}

#[cold]
fn wrong_count(count: usize, len: usize) -> Error {
    Error::invalid(format!("the distribution has parameters for {count} symbols, not for {len}"))
}

#[cold]
pub(super) fn out_of_range<S: Display>(symbol: S, first: S, last: S) -> Error {
    Error::invalid(format!("the symbol {symbol} is outside the range {first}..={last}"))
}

#[cold]
pub(super) fn at_index(index: usize, error: Error) -> Error {
    error.at(format_args!("index {index}"))
}

/// A range of symbols that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Support {
    pub(super) first: i32,
    /// From 1 to 2^32.
    pub(super) len: u64,
}

impl Support {
    #[inline]
    pub(super) fn new(range: RangeInclusive<i32>) -> Result<Self, Error> {
        if range.is_empty() {
            return Err(Error::invalid("the range of symbols is empty"));
        }
        let (first, last) = range.into_inner();
        Ok(Self { first, len: u64::from(last.abs_diff(first)) + 1 })
    }

    /// The place of `symbol` in the range.
    #[inline(always)]
    pub(super) fn rank(self, symbol: i32) -> Result<u64, Error> {
        let rank = (i64::from(symbol) - i64::from(self.first)) as u64;
        if rank < self.len {
            Ok(rank)
        } else {
            Err(out_of_range(symbol, self.first, self.symbol(self.len - 1)))
        }
    }

    #[inline(always)]
    pub(super) fn symbol(self, rank: u64) -> i32 {
        self.first.wrapping_add_unsigned(rank as u32)
    }
}
