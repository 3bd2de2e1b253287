//! The encoder's choice of weights: weighted least squares on a subsample of the picture.
//!
//! # Algorithm
//! For each channel and class it sums the normal equations `(XᵀWX) w = XᵀWy`, where a row of `X` is a
//! window and `y` is the sample that followed, and solves them by Gaussian elimination.
//!
//! - The sample above is subtracted from `X` and `y`, and its own weight is what the others leave of 1.
//!   So the weights add up to one, and a flat area is predicted exactly at any brightness.
//! - `W` falls with the local activity. Plain least squares would serve the edges, whose residuals are
//!   largest, but a residual's cost in bits grows only with its logarithm.
//!
//! It is all in integers, so every machine chooses the same weights. If a step overflows, the class gets
//! no weights and uses the default predictor.
//!
//! # Optimisations
//! The weights are fitted once and sent. Fitting them anew around each pixel would need no side
//! information, but the decoder would have to solve the equations too, for each sample.

use alloc::{vec, vec::Vec};

use super::rows::{Rows, TAPS, WEIGHT_BITS, Weights, Window, class, nearest_taps};
use crate::Format;

/// With fewer samples than this, weights would cost more than they save.
const MIN_SAMPLES: usize = 150;

/// The normal equations: the sums of the products of each two taps, and in the last column those of
/// each tap with the target. The part below the diagonal is left out.
#[derive(Clone)]
struct NormalEquations {
    sums: [[i64; TAPS + 1]; TAPS],
    samples: usize,
}

/// The weights for each channel and each of `classes`, from about one pixel in `stride`. There are
/// none at all if the band is too small.
#[inline(always)]
pub(super) fn fit(
    format: Format,
    samples: &[u8],
    classes: usize,
    stride: usize,
) -> Vec<Option<Weights>> {
    // The first two rows are not fitted to.
    let pixels = (samples.len() / format.pixel_bytes()).saturating_sub(2 * format.width);
    if pixels < MIN_SAMPLES {
        return Vec::new();
    }
    let sets = format.channels * classes;
    // A set of equations takes 8 KiB, so a tiny band is read once for each, in the same space.
    let at_a_time = if pixels < 2 * MIN_SAMPLES { 1 } else { sets };
    let empty = NormalEquations { sums: [[0; TAPS + 1]; TAPS], samples: 0 };
    let mut equations = vec![empty.clone(); at_a_time];
    let mut weights = Vec::with_capacity(sets);
    let [_, above] = nearest_taps(format);
    while weights.len() < sets {
        if !weights.is_empty() {
            equations.fill(empty.clone());
        }
        gather(format, samples, classes, stride, weights.len(), &mut equations);
        weights.extend(equations.iter().map(|equations| equations.solve(above)));
    }
    weights
}

/// Adds the samples to `equations`, which are the sets from number `first_set` on.
#[inline(always)]
fn gather(
    format: Format,
    samples: &[u8],
    classes: usize,
    stride: usize,
    first_set: usize,
    equations: &mut [NormalEquations],
) {
    let mut rows = Rows::new(format);
    let [_, above] = nearest_taps(format);
    for (y, row) in samples.chunks_exact(format.row_bytes()).enumerate() {
        rows.advance();
        for first in (0..format.width).map(|x| x * format.channels) {
            (0..format.channels).for_each(|index| {
                rows.set(first + index, format.get(row, first + format.channel(index)).into())
            });
        }
        // Each row starts at another column, so that the subsample does not fall in vertical lines.
        for x in (y * 5 % stride..format.width).step_by(stride).filter(|_| y > 1) {
            for channel in 0..format.channels {
                let at = x * format.channels + channel;
                let set = channel * classes + class(&rows, format, x, classes);
                if let Some(equations) = equations.get_mut(set.wrapping_sub(first_set)) {
                    equations.add(rows.window(at), rows.get(at, 0, 0), above, format);
                }
            }
        }
    }
}

impl NormalEquations {
    #[inline(always)]
    fn add(&mut self, window: Window, target: i32, above: usize, format: Format) {
        let [left, _] = nearest_taps(format);
        let activity = [
            window[left],
            window[above - format.channels],
            window[above + format.channels],
            target,
        ];
        let activity: u32 = activity.iter().map(|&sample| sample.abs_diff(window[above])).sum();
        let importance =
            (1 << (format.bits() + 2)) / (activity as i32 + (1 << (format.bits() - 4)));
        let mut terms = [target - window[above]; TAPS + 1];
        for tap in 0..TAPS {
            terms[tap] = window[tap] - window[above];
        }
        // From a multiple of 8 on, so that the inner loop is whole vectors.
        for (first, sums) in self.sums.iter_mut().enumerate() {
            let weighted = i64::from(terms[first] * importance);
            for (sum, &term) in sums[first & !7..].iter_mut().zip(&terms[first & !7..]) {
                *sum += weighted * i64::from(term);
            }
        }
        self.samples += 1;
    }

    /// Gaussian elimination, which needs no pivoting as the matrix is positive definite.
    fn solve(&self, above: usize) -> Option<Weights> {
        // The fractional bits of the factors and of the solution.
        const POINT: u32 = 32;
        let largest = (0..TAPS)
            .map(|tap| self.sums[tap][tap])
            .max()
            .filter(|_| self.samples >= MIN_SAMPLES)?;
        let scale = 62 - (largest | 1).ilog2();
        let mut rows = self.sums.map(|row| row.map(|sum| i128::from(sum) << scale));
        // Ridge regularisation: it keeps nearly equal taps from getting huge opposite weights.
        (0..TAPS).for_each(|tap| rows[tap][tap] += (rows[tap][tap] >> 20) + (64 << scale));
        for pivot in 0..TAPS {
            let source = rows[pivot];
            for (index, row) in rows.iter_mut().enumerate().skip(pivot + 1) {
                let factor = source[index].checked_mul(1 << POINT)?.checked_div(source[pivot])?;
                for column in index..=TAPS {
                    row[column] =
                        row[column].checked_sub(factor.checked_mul(source[column])? >> POINT)?;
                }
            }
        }
        let mut solution = [0i128; TAPS];
        for tap in (0..TAPS).rev() {
            let known = |sum: i128, later: usize| {
                sum.checked_sub(rows[tap][later].checked_mul(solution[later])?)
            };
            solution[tap] = (tap + 1..TAPS)
                .try_fold(rows[tap][TAPS].checked_mul(1 << POINT)?, known)?
                .checked_div(rows[tap][tap])?;
        }
        let mut weights = [0; TAPS];
        for (weight, exact) in weights.iter_mut().zip(solution) {
            *weight = i16::try_from(((exact >> (POINT - WEIGHT_BITS - 1)) + 1) >> 1).ok()?;
        }
        weights[above] = i16::try_from(
            (1 << WEIGHT_BITS) - weights.iter().map(|&it| i32::from(it)).sum::<i32>(),
        )
        .ok()?;
        Some(weights)
    }
}
