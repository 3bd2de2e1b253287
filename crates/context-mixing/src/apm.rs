//! The adaptive probability map (APM), also called secondary symbol estimation (SSE).
//!
//! # Algorithm
//! The mixer's probability can be off in a way that depends on a small context: of the bits that it
//! gives 0.9 there, perhaps 0.97 are ones. The APM learns that correction as one curve for each
//! context, from the mixer's output to the observed probability.
//!
//! A curve is 23 points, evenly spaced in the stretched (log-odds) domain, so they are densest near
//! the probabilities 0 and 1, where an error costs most. [`Apm::refine`] interpolates between the two
//! points around its input, and [`Apm::update`] moves the nearer one towards the coded bit. Each curve
//! starts as the identity, so an untrained APM changes nothing.
//!
//! M. Mahoney, "Data Compression Explained", on SSE.

use alloc::vec::Vec;

use arithmetic::model::logistic::{LIMIT, nudge, squash};

/// The distance between two points, 1 in natural log-odds. Closer points would fit a finer curve, and
/// each would see fewer bits.
const GAP: i16 = 256;
const POINTS: usize = (2 * LIMIT / GAP + 2) as usize;
/// A point moves 2^-6 of the way to each bit. A smaller shift adapts sooner, and is noisier.
const RATE_SHIFT: u32 = 6;

#[derive(Clone, Debug)]
pub(crate) struct Apm {
    /// For each context, the probability of a one at each point, in units of 2^-16.
    curves: Vec<[u16; POINTS]>,
    /// The curve that was read last, and the nearer of its two points.
    to_update: (usize, usize),
}

impl Apm {
    /// `contexts` is a power of two.
    pub(crate) fn new(contexts: usize) -> Self {
        let identity = core::array::from_fn(|point| squash(point as i16 * GAP - LIMIT));
        Self { curves: alloc::vec![identity; contexts], to_update: (0, 0) }
    }

    /// The corrected probability, in units of 2^-16, for the mixer's output `stretched`.
    #[inline(always)]
    pub(crate) fn refine(&mut self, stretched: i16, context: usize) -> u32 {
        let point = ((stretched + LIMIT) / GAP) as usize;
        let fraction = ((stretched + LIMIT) % GAP) as u32;
        self.to_update =
            (context & (self.curves.len() - 1), point + (2 * fraction / GAP as u32) as usize);
        let curve = &self.curves[self.to_update.0];
        (u32::from(curve[point]) * (GAP as u32 - fraction) + u32::from(curve[point + 1]) * fraction)
            / GAP as u32
    }

    #[inline(always)]
    pub(crate) fn update(&mut self, bit: bool) {
        nudge(&mut self.curves[self.to_update.0][self.to_update.1], bit, RATE_SHIFT);
    }
}
