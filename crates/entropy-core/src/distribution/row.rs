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
//! symbol's own lane is walked again, which is a sixteenth of the row on average. Under some 30 symbols
//! that gains nothing: the chain from the sums through the division takes as long.

use alloc::format;

use super::span::{Span, TOTAL, lesser, round};
use crate::Error;

/// Part of the format. More lanes would be quicker on long rows, and slower on short ones.
const LANES: usize = 8;

#[inline]
pub(super) fn check_len(symbols: usize) -> Result<(), Error> {
    match u32::try_from(symbols) {
        Ok(1..) => Ok(()),
        _ => Err(Error::invalid("a categorical distribution needs 1 to 2^32 - 1 symbols")),
    }
}

/// Whether weights with this `least` one and this `sum` can be coded with. A weight that is NaN or
/// infinite makes the sum so.
#[inline(always)]
fn is_sound(least: f64, sum: f64) -> bool {
    (least >= 0.0) & (f64::MIN_POSITIVE..=f64::MAX).contains(&sum)
}

/// Sound weights, and their sums.
pub(super) struct Row<'a, F> {
    weights: &'a [F],
    /// The sum of the lanes before each lane.
    lanes_below: [f64; LANES],
    sum: f64,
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
        if !least.iter().fold(true, |so_far, &least| so_far & is_sound(least, sum)) {
            return Err(unsound(weights, sum));
        }
        let shared = (TOTAL - weights.len() as u64) as i64 as f64;
        Ok(Self { weights, lanes_below, sum, inverse_sum: 1.0 / sum, shared })
    }

    /// The slot at which the symbol of this rank starts, if it has the weight `below` it.
    #[inline(always)]
    fn edge(&self, below: f64, rank: u64) -> u64 {
        round(below * self.inverse_sum * self.shared) + rank
    }

    #[inline(always)]
    fn rank(&self, symbol: usize) -> u64 {
        let len = self.weights.len();
        let lane = symbol % LANES;
        (lane * (len / LANES) + lane.min(len % LANES) + symbol / LANES) as u64
    }

    #[inline(always)]
    pub(super) fn span(&self, symbol: usize) -> Span {
        let lane = symbol % LANES;
        let mut partial = 0.0;
        for group in self.weights[..symbol].as_chunks::<LANES>().0 {
            partial += group[lane].into();
        }
        self.span_after(partial, symbol)
    }

    /// The span of `symbol`, before which its lane has the weight `partial`.
    #[inline(always)]
    fn span_after(&self, partial: f64, symbol: usize) -> Span {
        let lanes_below = self.lanes_below[symbol % LANES];
        let rank = self.rank(symbol);
        let end = self.edge(lanes_below + (partial + self.weights[symbol].into()), rank + 1);
        Span::between(self.edge(lanes_below + partial, rank), end)
    }

    /// Searches among the sums, and makes edges only to check the result.
    #[inline(always)]
    pub(super) fn find(&self, slot: u64) -> (usize, Span) {
        let wanted = slot as i64 as f64 * (self.sum / self.shared);
        let lanes_begun = self.lanes_below.iter().map(|&below| usize::from(below <= wanted));
        let mut symbol = (lanes_begun.sum::<usize>() - 1) % LANES;
        let lanes_below = self.lanes_below[symbol];
        let mut partial = 0.0;
        while let Some(&weight) = self.weights.get(symbol) {
            let with_this = partial + weight.into();
            // The first test spares a short row the second, which is known only late.
            if symbol + LANES >= self.weights.len() || lanes_below + with_this > wanted {
                let span = self.span_after(partial, symbol);
                if span.contains(slot) {
                    return (symbol, span);
                }
                break;
            }
            partial = with_this;
            symbol += LANES;
        }
        Self::find_exactly(self.weights, slot)
    }

    /// For a slot so near an edge that the ranks matter.
    #[cold]
    #[inline(never)]
    fn find_exactly(weights: &'a [F], slot: u64) -> (usize, Span) {
        let row = Self::new(weights).expect("the weights have been checked");
        row.spans().find(|(_, span)| span.contains(slot)).expect("the spans leave no slot out")
    }

    /// Every symbol and its span, by rank.
    pub(super) fn spans(&self) -> impl Iterator<Item = (usize, Span)> {
        (0..LANES).flat_map(move |lane| {
            let symbols = (lane..self.weights.len()).step_by(LANES);
            symbols.scan(0.0, move |partial, symbol| {
                let span = self.span_after(*partial, symbol);
                *partial += self.weights[symbol].into();
                Some((symbol, span))
            })
        })
    }
}

#[inline(always)]
fn add(sums: &mut [f64; LANES], least: &mut [f64; LANES], weights: [f64; LANES]) {
    for lane in 0..LANES {
        sums[lane] += weights[lane];
        least[lane] = lesser(least[lane], weights[lane]);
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
