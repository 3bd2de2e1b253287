use core::ops::RangeInclusive;

use super::{
    contract::{Distribution, Support},
    span::{Span, TOTAL},
};
use crate::Error;

/// Every symbol of a range is as likely as any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uniform {
    support: Support,
    /// That of every symbol but the last, which also takes the slots that are left over.
    frequency: u64,
}

impl Uniform {
    /// Fails if `range` is empty.
    #[inline]
    pub fn new(range: RangeInclusive<i32>) -> Result<Self, Error> {
        let support = Support::new(range)?;
        Ok(Self { support, frequency: TOTAL / support.len })
    }

    #[inline(always)]
    fn span_of_rank(&self, rank: u64) -> Span {
        let start = rank * self.frequency;
        let is_last = rank == self.support.len - 1;
        Span::between(start, if is_last { TOTAL } else { start + self.frequency })
    }
}

impl Distribution for Uniform {
    type Symbol = i32;

    #[inline(always)]
    fn span(&self, _: usize, symbol: i32) -> Result<Span, Error> {
        Ok(self.span_of_rank(self.support.rank(symbol)?))
    }

    #[inline(always)]
    fn find(&self, _: usize, slot: u64) -> Result<(i32, Span), Error> {
        let rank = (slot / self.frequency).min(self.support.len - 1);
        Ok((self.support.symbol(rank), self.span_of_rank(rank)))
    }
}
