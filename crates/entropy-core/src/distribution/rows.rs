//! A categorical distribution straight from its weights, with no table.
//!
//! # Algorithm
//! The symbols are dealt out to eight lanes, symbol `s` to lane `s % 8`, and take their slots lane by
//! lane: 0, 8, 16, ..., then 1, 9, 17, and so on. A symbol's *rank* is its place in that order. With
//! `below` the sum of the weights of lower rank, and `n` symbols, its span starts at
//!
//! ```text
//! round(below * (1 / sum) * (TOTAL - n)) + rank
//! ```
//!
//! # Invariant
//! `below` is the sum of the earlier lanes plus a partial sum of the symbol's own, always added up in
//! the same order. Rounding is monotonic, so it never falls as the rank rises, and a whole lane gives
//! exactly the next lane's start. The rank then gives every symbol a slot of its own.
//!
//! # Optimisations
//! A running sum in the symbols' own order is one chain of additions, and floating point forbids
//! reordering it. The eight lanes are summed side by side on vectors, in one pass. Only the
//! symbol's own lane is walked again, which is a sixteenth of the row on average.

use alloc::format;

use super::{
    contract::{Distribution, out_of_range},
    span::{Span, TOTAL, round},
};
use crate::Error;

/// Part of the format. More lanes would be quicker on long rows, and slower on short ones.
const LANES: usize = 8;

/// A new categorical distribution for each symbol, from a matrix of weights with a row for each.
///
/// A row gives the same bits as a [`Categorical`](super::Categorical) of the same weights. It builds
/// no table, and coding a symbol takes one pass over its row. A row that is not sound is an error
/// of the call that codes its symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("softmax", "LazyContiguousCategoricalEntropyModel"))]
pub struct CategoricalRows<'a, F> {
    weights: &'a [F],
    row_len: usize,
    rows: usize,
}

impl<'a, F: Copy + Into<f64>> CategoricalRows<'a, F> {
    /// `weights` has one row after another, each for the symbols `0..row_len`. They are floats or
    /// counts, and need not add up to 1. Fails if they are no whole number of rows.
    #[inline]
    pub fn new(weights: &'a [F], row_len: usize) -> Result<Self, Error> {
        check_len(row_len)?;
        let rows = if weights.len() == row_len { 1 } else { weights.len() / row_len };
        if rows * row_len != weights.len() {
            let len = weights.len();
            return Err(Error::invalid(format!("{len} weights do not make rows of {row_len}")));
        }
        Ok(Self { weights, row_len, rows })
    }

    #[inline(always)]
    fn row(&self, index: usize) -> Result<Row<'a, F>, Error> {
        Row::new(&self.weights[index * self.row_len..][..self.row_len])
    }
}

impl<F: Copy + Into<f64>> Distribution for CategoricalRows<'_, F> {
    type Symbol = usize;

    #[inline(always)]
    fn span(&self, index: usize, symbol: usize) -> Result<Span, Error> {
        if symbol >= self.row_len {
            return Err(out_of_range(symbol, 0, self.row_len - 1));
        }
        Ok(self.row(index)?.span(symbol))
    }

    #[inline(always)]
    fn find(&self, index: usize, slot: u64) -> Result<(usize, Span), Error> {
        Ok(self.row(index)?.find(slot.min(TOTAL - 1)))
    }

    #[inline(always)]
    fn count(&self) -> Option<usize> {
        Some(self.rows)
    }
}

#[inline]
pub(super) fn check_len(symbols: usize) -> Result<(), Error> {
    match u32::try_from(symbols) {
        Ok(1..) => Ok(()),
        _ => Err(Error::invalid("a categorical distribution needs 1 to 2^32 - 1 symbols")),
    }
}

/// Sound weights, and their sums.
pub(super) struct Row<'a, F> {
    weights: &'a [F],
    /// The sum of the lanes before each lane.
    lanes_below: [f64; LANES],
    inverse_sum: f64,
    /// The slots that are shared out by weight.
    shared: f64,
}

impl<'a, F: Copy + Into<f64>> Row<'a, F> {
    #[inline(always)]
    pub(super) fn new(weights: &'a [F]) -> Result<Self, Error> {
        let mut sums = [0.0; LANES];
        let mut least = [0.0; LANES];
        let (groups, rest) = weights.as_chunks::<LANES>();
        for group in groups {
            add(&mut sums, &mut least, core::array::from_fn(|lane| group[lane].into()));
        }
        if !rest.is_empty() {
            let padded = core::array::from_fn(|lane| rest.get(lane).map_or(0.0, |&it| it.into()));
            add(&mut sums, &mut least, padded);
        }
        let mut sum = 0.0;
        let mut lanes_below = [0.0; LANES];
        for lane in 0..LANES {
            lanes_below[lane] = sum;
            sum += sums[lane];
        }
        let has_negative = least.iter().fold(false, |so_far, &weight| so_far | (weight < 0.0));
        // A weight that is NaN or infinite makes the sum so.
        if has_negative || !(f64::MIN_POSITIVE..=f64::MAX).contains(&sum) {
            return Err(unsound(weights, sum));
        }
        let shared = (TOTAL - weights.len() as u64) as i64 as f64;
        Ok(Self { weights, lanes_below, inverse_sum: 1.0 / sum, shared })
    }

    /// The slot at which the symbol of this rank starts, if it has the weight `below` it.
    #[inline(always)]
    fn edge(&self, below: f64, rank: u64) -> u64 {
        round(below * self.inverse_sum * self.shared) + rank
    }

    #[inline(always)]
    fn first_rank(&self, lane: usize) -> u64 {
        let len = self.weights.len();
        (lane * (len / LANES) + lane.min(len % LANES)) as u64
    }

    #[inline(always)]
    fn span(&self, symbol: usize) -> Span {
        let lane = symbol % LANES;
        let mut partial = 0.0;
        for group in self.weights[..symbol].as_chunks::<LANES>().0 {
            partial += group[lane].into();
        }
        let below = self.lanes_below[lane];
        let rank = self.first_rank(lane) + (symbol / LANES) as u64;
        let end = self.edge(below + (partial + self.weights[symbol].into()), rank + 1);
        Span::between(self.edge(below + partial, rank), end)
    }

    #[inline(always)]
    fn find(&self, slot: u64) -> (usize, Span) {
        let starts: [u64; LANES] =
            core::array::from_fn(|lane| self.edge(self.lanes_below[lane], self.first_rank(lane)));
        // An empty lane starts at `TOTAL`, so it is never counted.
        let lane = starts[1..].iter().filter(|&&start| start <= slot).count();
        let mut walk = self.walk(lane, starts[lane]);
        loop {
            let (symbol, span) = walk.next().expect("a lane ends where the next one starts");
            if span.contains(slot) {
                return (symbol, span);
            }
        }
    }

    /// The symbols of a lane that starts at the slot `start`, with their spans.
    #[inline(always)]
    fn walk(&self, lane: usize, mut start: u64) -> impl Iterator<Item = (usize, Span)> {
        let mut partial = 0.0;
        let mut rank = self.first_rank(lane);
        let mut next = lane;
        core::iter::from_fn(
            #[inline(always)]
            move || {
                let symbol = next;
                partial += (*self.weights.get(symbol)?).into();
                rank += 1;
                next += LANES;
                let end = self.edge(self.lanes_below[lane] + partial, rank);
                Some((symbol, Span::between(core::mem::replace(&mut start, end), end)))
            },
        )
    }

    /// Every symbol and its span, by rank.
    pub(super) fn spans(&self) -> impl Iterator<Item = (usize, Span)> {
        let start = |lane: usize| self.edge(self.lanes_below[lane], self.first_rank(lane));
        (0..LANES).flat_map(move |lane| self.walk(lane, start(lane)))
    }
}

#[inline(always)]
fn add(sums: &mut [f64; LANES], least: &mut [f64; LANES], weights: [f64; LANES]) {
    for lane in 0..LANES {
        sums[lane] += weights[lane];
        // Unlike `f64::min`, this is one instruction.
        least[lane] = if least[lane] < weights[lane] { least[lane] } else { weights[lane] };
    }
}

#[cold]
#[inline(never)]
fn unsound<F: Copy + Into<f64>>(weights: &[F], sum: f64) -> Error {
    let mut weights = weights.iter().map(|&weight| weight.into()).enumerate();
    Error::invalid(match weights.find(|(_, weight)| !(0.0..=f64::MAX).contains(weight)) {
        Some((symbol, weight)) => {
            format!(
                "the weight of symbol {symbol} is {weight:?}, and must be finite and not negative"
            )
        }
        None if sum == 0.0 => "every weight is 0".into(),
        None => format!("the weights add up to {sum:?}, which is beyond the normal range of f64"),
    })
}
