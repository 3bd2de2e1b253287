//! The standard normal and Laplace distribution functions, without `erf` or `exp`.
//!
//! # Algorithm
//! The density is taken as constant on each of 1,024 equal cells around the mean, so the CDF is linear
//! there. From one cell to the next, outwards, the density falls by a factor that integers give:
//!
//! ```text
//! Laplace:  r            where r = 1 - 2^-4  = exp(-h)
//! normal:   r^(i + 1)    where r = 1 - 2^-12 = exp(-h^2),    from cell i to cell i + 1
//! ```
//!
//! That fixes the width `h` of a cell, near 1/15.5 and 1/64 of the scale. The cells reach 33 and 8
//! scales from the mean, beyond which less than a slot is left. The steps in the density cost about
//! `h^2 / 24` nats a symbol, and only where the scale is so large that a symbol costs several bits.
//!
//! # Invariant
//! [`CdfTable::at`] never falls as its argument rises. A polynomial would not promise that once it is
//! rounded, and a span could then be empty.

use core::fmt;

use codec_core::support::high_product;

use super::span::{PRECISION, lesser, round};

const CELLS: usize = 1024;
/// The bits of a position within its cell. They tell symbols apart at any scale that an `i32` fills.
const FRACTION_BITS: u32 = 40;
/// The position of the end of the last cell.
pub(super) const END: u64 = (CELLS as u64) << FRACTION_BITS;
/// The CDF's value there.
pub(super) const ONE: u64 = 1 << 63;
/// The inverse is tabulated at 2^10 equal steps of probability. It gives only a first guess, which is
/// seldom wrong up to a scale of about a hundred.
const QUANTILE_BITS: u32 = 10;
const QUANTILES: usize = 1 << QUANTILE_BITS;

pub(super) static NORMAL: CdfTable = CdfTable::new("normal", 12, true, 63.996_093_471_808_61);
pub(super) static LAPLACE: CdfTable = CdfTable::new("Laplace", 4, false, 15.494_622_163_225_38);

#[derive(PartialEq)]
pub(super) struct CdfTable {
    name: &'static str,
    /// `1 / h`, times the positions in a cell.
    positions_in_a_scale: f64,
    /// The CDF at the start of each cell, and twice at the end of the last.
    edges: [u64; CELLS + 2],
    /// In scales from the mean.
    quantiles: [f32; QUANTILES + 1],
}

impl CdfTable {
    /// `r` is `1 - 2^-decay_bits`.
    const fn new(
        name: &'static str,
        decay_bits: u32,
        is_normal: bool,
        cells_in_a_scale: f64,
    ) -> Self {
        const HALF: usize = CELLS / 2;
        let r = (1u64 << (64 - decay_bits)).wrapping_neg();
        // The mass between the mean and each edge. It starts low enough for the sum to fit.
        let mut masses = [0; HALF + 1];
        let mut density = 1 << 56;
        let mut factor = r;
        let mut cell = 0;
        while cell < HALF {
            masses[cell + 1] = masses[cell] + density;
            density = high_product(density, factor);
            if is_normal {
                factor = high_product(factor, r);
            }
            cell += 1;
        }

        let mut edges = [ONE; CELLS + 2];
        let mut cell = 0;
        while cell <= HALF {
            let mass = (masses[cell] as u128 * (ONE / 2) as u128 / masses[HALF] as u128) as u64;
            edges[HALF + cell] = ONE / 2 + mass;
            edges[HALF - cell] = ONE / 2 - mass;
            cell += 1;
        }
        Self {
            name,
            positions_in_a_scale: cells_in_a_scale * (1u64 << FRACTION_BITS) as f64,
            quantiles: quantiles(&edges, cells_in_a_scale),
            edges,
        }
    }

    /// The positions from one symbol to the next. It is finite, so that no product with it is NaN.
    #[inline(always)]
    pub(super) fn stride(&self, scale: f64) -> f64 {
        lesser(self.positions_in_a_scale / scale, f64::MAX)
    }

    /// The CDF, out of [`ONE`], at a [`position`].
    #[inline(always)]
    pub(super) fn at(&self, position: u64) -> u64 {
        let cell = (position >> FRACTION_BITS) as usize;
        let start = self.edges[cell];
        start + high_product(self.edges[cell + 1] - start, position << (64 - FRACTION_BITS))
    }

    /// About where the CDF reaches `slot`, in scales from the mean.
    #[inline(always)]
    pub(super) fn quantile(&self, slot: u64) -> f64 {
        const STEP: u64 = 1 << (PRECISION - QUANTILE_BITS);
        let step = (slot / STEP) as usize % QUANTILES;
        let start = f64::from(self.quantiles[step]);
        let rise = f64::from(self.quantiles[step + 1]) - start;
        start + rise * ((slot % STEP) as i64 as f64 / STEP as f64)
    }
}

/// The position, from 0 to [`END`], that is `distance` symbols above the mean.
#[inline(always)]
pub(super) fn position(distance: f64, stride: f64) -> u64 {
    round(clamp(distance * stride + (END / 2) as f64, END as f64))
}

/// `value`, held to `0..=most`.
#[inline(always)]
pub(super) fn clamp(value: f64, most: f64) -> f64 {
    lesser(if value > 0.0 { value } else { 0.0 }, most)
}

const fn quantiles(edges: &[u64; CELLS + 2], cells_in_a_scale: f64) -> [f32; QUANTILES + 1] {
    const STEP: u64 = ONE >> QUANTILE_BITS;
    let mut quantiles = [0.0; QUANTILES + 1];
    let mut cell = 0;
    let mut step = 0;
    while step <= QUANTILES / 2 {
        // The quantile of 0 is far out, where the line through the first step would guess badly.
        let probability = if step == 0 { STEP / 4 } else { step as u64 * STEP };
        while edges[cell + 1] <= probability {
            cell += 1;
        }
        let within = (probability - edges[cell]) as f64 / (edges[cell + 1] - edges[cell]) as f64;
        let quantile = (cell as f64 + within - (CELLS / 2) as f64) / cells_in_a_scale;
        quantiles[step] = quantile as f32;
        quantiles[QUANTILES - step] = -quantile as f32;
        step += 1;
    }
    quantiles
}

impl fmt::Debug for CdfTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
