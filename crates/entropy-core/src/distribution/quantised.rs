//! Continuous distributions, rounded to the integers of a range.
//!
//! # Algorithm
//! A symbol takes the mass within a half of it, and the two at the ends take the tails as well. The
//! quantiser is *leaky*: with `n` symbols, the span of the one at `rank` starts at
//!
//! ```text
//! floor(CDF(symbol - 1/2) * (TOTAL - n)) + rank
//! ```
//!
//! # Invariant
//! Each step from the symbol to that floor is monotonic, so the rank keeps every span from being empty.
//!
//! # Optimisations
//! - The encoder knows its symbols, so it divides by the scales, and finds the positions in the CDF's
//!   table, for a batch at a time on vectors.
//! - The decoder starts from the tabulated inverse, and nearly always evaluates the CDF just twice.
//!   Only the search that follows a wrong guess decides the result, so the inverse is no part of the
//!   format.

use alloc::format;
use core::{hint::select_unpredictable, ops::RangeInclusive};

use codec_core::support::high_product;

use super::{
    cdf_table::{self, CdfTable, END, ONE},
    contract::{Distribution, Support, one_by_one},
    parameter::{self, BATCH, Parameter},
    span::{Span, TOTAL, round},
    symbol::Symbol,
};
use crate::Error;

macro_rules! family {
    ($(#[$attribute:meta])* $name:ident, $table:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name<M = f64, S = f64>(Quantised<M, S>);

        impl<M: Parameter, S: Parameter> $name<M, S> {
            /// A distribution over the symbols of `range`, whose two ends also take the tails beyond
            /// them. `mean` and `scale` are each one number for all symbols, or one for each.
            ///
            /// Fails if a mean is not finite, a scale is not finite and positive, there are more of
            /// one than of the other, or `range` is empty.
            #[inline]
            pub fn new(range: RangeInclusive<i32>, mean: M, scale: S) -> Result<Self, Error> {
                Quantised::new(&cdf_table::$table, range, mean, scale).map(Self)
            }
        }

        impl<M: Parameter, S: Parameter> Distribution for $name<M, S> {
            type Symbol = i32;

            #[inline(always)]
            fn span(&self, index: usize, symbol: i32) -> Result<Span, Error> {
                Ok(self.0.curve(index).span(self.0.support.rank(symbol)?))
            }

            #[inline(always)]
            fn find(&self, index: usize, slot: u64) -> Result<(i32, Span), Error> {
                Ok(self.0.find(index, slot))
            }

            #[inline(always)]
            fn count(&self) -> Option<usize> {
                self.0.mean.count().or(self.0.scale.count())
            }

            #[inline(always)]
            fn each_span<T: Symbol>(
                &self,
                first: usize,
                symbols: &[T],
                mut take: impl FnMut(Span),
            ) -> Result<(), Error> {
                let done = self.0.in_batches(first, symbols, &mut take);
                one_by_one(|index, symbol| self.span(index, symbol), first + done, &symbols[done..], take)
            }
        }
    };
}

family!(
    /// A normal distribution, rounded to the nearest integer. The scale is the standard deviation.
    #[doc(alias("normal", "QuantizedGaussian", "LeakyQuantizer"))]
    Gaussian,
    NORMAL
);
family!(
    /// A Laplace distribution, rounded to the nearest integer. Its density falls by a factor of e
    /// with each scale from the mean.
    #[doc(alias = "QuantizedLaplace")]
    Laplace,
    LAPLACE
);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Quantised<M, S> {
    table: &'static CdfTable,
    support: Support,
    mean: M,
    scale: S,
}

impl<M: Parameter, S: Parameter> Quantised<M, S> {
    #[inline(always)]
    fn new(
        table: &'static CdfTable,
        range: RangeInclusive<i32>,
        mean: M,
        scale: S,
    ) -> Result<Self, Error> {
        let support = Support::new(range)?;
        if let (Some(means), Some(scales)) = (mean.count(), scale.count())
            && means != scales
        {
            return Err(Error::invalid(format!("there are {means} means, and {scales} scales")));
        }
        parameter::check(&mean, "mean", "finite", f64::is_finite)?;
        parameter::check(&scale, "scale", "finite and above 0", |it| (it > 0.0) & it.is_finite())?;
        Ok(Self { table, support, mean, scale })
    }

    #[inline(always)]
    fn curve(&self, index: usize) -> Curve {
        self.curve_with(self.mean.at(index), self.scale.at(index))
    }

    #[inline(always)]
    fn curve_with(&self, mean: f64, scale: f64) -> Curve {
        Curve { table: self.table, support: self.support, mean, stride: self.table.stride(scale) }
    }

    /// Takes whole batches up to the first with a symbol out of range, and returns the symbols done.
    #[inline(always)]
    fn in_batches<T: Symbol>(
        &self,
        first: usize,
        symbols: &[T],
        mut take: impl FnMut(Span),
    ) -> usize {
        let Support { first: least, len } = self.support;
        let range = i128::from(least)..=i128::from(self.support.symbol(len - 1));
        let mut done = 0;
        for batch in symbols.as_chunks::<BATCH>().0 {
            if !batch.iter().fold(true, |so_far, it| so_far & range.contains(&it.to_number())) {
                break;
            }
            let means = self.mean.batch::<BATCH>(first + done);
            let scales = self.scale.batch::<BATCH>(first + done);
            let mut lower = [0; BATCH];
            let mut upper = [0; BATCH];
            for lane in 0..BATCH {
                let curve = self.curve_with(means[lane], scales[lane]);
                [lower[lane], upper[lane]] = curve.positions(batch[lane].to_number() as i32);
            }
            for lane in 0..BATCH {
                let rank = (batch[lane].to_number() - range.start()) as u64;
                take(span_between(self.table, len, rank, [lower[lane], upper[lane]]));
            }
            done += BATCH;
        }
        done
    }

    #[inline(always)]
    fn find(&self, index: usize, slot: u64) -> (i32, Span) {
        let curve = self.curve(index);
        let centre = curve.mean - f64::from(self.support.first);
        let guess = centre + self.table.quantile(slot) * self.scale.at(index);
        let mut rank = round(cdf_table::clamp(guess, (self.support.len - 1) as i64 as f64));
        let mut span = curve.span(rank);
        if !span.contains(slot) {
            rank = curve.search(slot, rank);
            span = curve.span(rank);
        }
        (self.support.symbol(rank), span)
    }
}

/// The distribution of one symbol.
#[derive(Clone, Copy)]
struct Curve {
    table: &'static CdfTable,
    support: Support,
    mean: f64,
    /// The positions in the table from one symbol to the next.
    stride: f64,
}

impl Curve {
    /// Where the mass of `symbol` begins and ends in the table.
    #[inline(always)]
    fn positions(self, symbol: i32) -> [u64; 2] {
        let last = self.support.symbol(self.support.len - 1);
        // The edges are exact, so the upper one is the next symbol's lower one to the bit.
        let lower = cdf_table::position(f64::from(symbol) - 0.5 - self.mean, self.stride);
        let upper = cdf_table::position(f64::from(symbol) + 0.5 - self.mean, self.stride);
        [
            select_unpredictable(symbol == self.support.first, 0, lower),
            select_unpredictable(symbol == last, END, upper),
        ]
    }

    #[inline(always)]
    fn span(self, rank: u64) -> Span {
        span_between(self.table, self.support.len, rank, self.positions(self.support.symbol(rank)))
    }

    /// The rank that owns `slot`, by an exponential search from `guess` and then a binary one.
    #[cold]
    #[inline(never)]
    fn search(self, slot: u64, guess: u64) -> u64 {
        let has_begun = |rank: u64| rank < self.support.len && self.span(rank).start() <= slot;
        let mut low = guess;
        let mut high = guess + 1;
        let mut step = 1;
        while !has_begun(low) {
            high = low;
            low = low.saturating_sub(step);
            step *= 2;
        }
        while has_begun(high) {
            low = high;
            high += step;
            step *= 2;
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if has_begun(middle) { low = middle } else { high = middle }
        }
        low
    }
}

/// The span of the symbol at `rank`, of `len` symbols, whose mass lies between two positions.
#[inline(always)]
fn span_between(table: &CdfTable, len: u64, rank: u64, [lower, upper]: [u64; 2]) -> Span {
    let shared = (TOTAL - len) << (64 - ONE.ilog2());
    Span::between(
        high_product(table.at(lower), shared) + rank,
        high_product(table.at(upper), shared) + rank + 1,
    )
}
