use core::ops::Range;

use super::Model;
use crate::{
    cdf::{Cdf, CdfOps, TOTAL},
    kernels::Baseline,
};

/// An adaptive CDF of 16 symbols. It is one vector, which a few instructions search or update, so
/// keep one for each context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "adaptive CDF")]
pub struct Nibble(Cdf);

impl Nibble {
    /// A model in which each symbol is equally likely.
    pub fn new() -> Self {
        Self(Cdf::uniform())
    }

    /// Makes `symbol`, modulo 16, more likely. Call it after coding each symbol, at both ends.
    #[inline(always)]
    pub fn update(&mut self, symbol: usize) {
        Baseline::update(&mut self.0, symbol % 16);
    }
}

impl Default for Nibble {
    fn default() -> Self {
        Self::new()
    }
}

impl Model for Nibble {
    #[inline(always)]
    fn total(&self) -> u32 {
        TOTAL as u32
    }

    #[inline(always)]
    fn span(&self, symbol: usize) -> Option<Range<u32>> {
        let (start, frequency) = (symbol < 16).then(|| Baseline::span(&self.0, symbol))?;
        Some(start..start + frequency)
    }

    #[inline(always)]
    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        let symbol = Baseline::find(&self.0, unit as i16);
        (symbol, self.span(symbol).unwrap_or_default())
    }
}
