//! A matrix of weights. `row.rs` defines the spans of a row.

use alloc::format;

use super::{
    contract::{Distribution, out_of_range},
    row::{Row, check_len},
    span::{Span, TOTAL},
};
use crate::Error;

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
    /// `weights` has one row after another, each for the symbols `0..row_len`. They are floats, or
    /// counts of up to 32 bits, and need not add up to 1. Fails if they are no whole number of rows.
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
