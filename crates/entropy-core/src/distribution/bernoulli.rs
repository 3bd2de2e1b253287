use core::hint::select_unpredictable;

use super::{
    contract::Distribution,
    parameter::{self, Parameter},
    span::{Span, TOTAL, round},
};
use crate::Error;

/// A bit that is `true` with a given probability.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bernoulli<P = f64> {
    probability: P,
}

impl<P: Parameter> Bernoulli<P> {
    /// `probability` is that of `true`: one for all bits, or one for each. Fails if one is not from
    /// 0 to 1. Even at those two ends, either bit can be coded.
    #[inline]
    pub fn new(probability: P) -> Result<Self, Error> {
        parameter::check(&probability, "probability", "from 0 to 1", |p| (0.0..=1.0).contains(&p))?;
        Ok(Self { probability })
    }

    /// `true` owns the slots below this one, and `false` the rest.
    #[inline(always)]
    fn split(&self, index: usize) -> u64 {
        1 + round(self.probability.at(index) * (TOTAL - 2) as f64)
    }
}

#[inline(always)]
fn side(split: u64, bit: bool) -> Span {
    Span::between(select_unpredictable(bit, 0, split), select_unpredictable(bit, split, TOTAL))
}

impl<P: Parameter> Distribution for Bernoulli<P> {
    type Symbol = bool;

    #[inline(always)]
    fn span(&self, index: usize, bit: bool) -> Result<Span, Error> {
        Ok(side(self.split(index), bit))
    }

    #[inline(always)]
    fn find(&self, index: usize, slot: u64) -> Result<(bool, Span), Error> {
        let split = self.split(index);
        Ok((slot < split, side(split, slot < split)))
    }

    #[inline(always)]
    fn count(&self) -> Option<usize> {
        self.probability.count()
    }
}
