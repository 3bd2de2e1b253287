//! The last rows of a picture or of its residuals, and the causal window that a sample is predicted from.

use alloc::{vec, vec::Vec};

use crate::Format;

/// The samples in a window: four vectors of eight. Fitting takes time with the square of this.
pub(super) const TAPS: usize = 32;
pub(super) type Window = [i32; TAPS];
/// A linear predictor, in units of 2^-[`WEIGHT_BITS`].
pub(super) type Weights = [i16; TAPS];
/// The fractional bits of a weight. More would predict more exactly, cost more to send, and leave less
/// than the present range of -8 to 8.
pub(super) const WEIGHT_BITS: u32 = 12;
/// The padding on either side of a row, so that a window at the border needs no special case.
const MARGIN: usize = 16;

/// Channels are interleaved in coding order. So a window is three contiguous slices, which include the
/// other channels, and is loaded with no gathering.
pub(super) struct Rows {
    /// This row and the two above.
    lines: [Vec<i32>; 3],
    channels: usize,
}

impl Rows {
    pub(super) fn new(format: Format) -> Self {
        let lines = [(); 3].map(|()| vec![0; format.width * format.channels + 2 * MARGIN]);
        Self { lines, channels: format.channels }
    }

    /// Begins the next row. The pixels beside a row are taken to be the nearest ones that are known.
    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.lines.rotate_right(1);
        let [row, above, _] = &mut self.lines;
        for index in 0..MARGIN {
            let end = above.len() - MARGIN + index;
            above[end] = above[end - self.channels];
            row[MARGIN - 1 - index] = above[MARGIN + self.channels - 1 - index % self.channels];
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, at: usize, value: i32) {
        self.lines[0][MARGIN + at] = value;
    }

    /// The value `up` rows above the sample `at`, and `right` samples to its right.
    #[inline(always)]
    pub(super) fn get(&self, at: usize, up: usize, right: isize) -> i32 {
        self.lines[up][(MARGIN + at).wrapping_add_signed(right)]
    }

    /// The 8 samples before `at`, 16 around it in the row above, and 8 in the row above that.
    #[inline(always)]
    pub(super) fn window(&self, at: usize) -> Window {
        let mut window = [0; TAPS];
        window[..8].copy_from_slice(&self.lines[0][MARGIN + at - 8..][..8]);
        window[8..24].copy_from_slice(&self.lines[1][MARGIN + at - 8..][..16]);
        window[24..].copy_from_slice(&self.lines[2][MARGIN + at - 3..][..8]);
        window
    }
}

/// Where the sample to the left and the one above are in a window.
pub(super) fn nearest_taps(format: Format) -> [usize; 2] {
    [8 - format.channels, 16]
}

/// The sum of the products. It wraps, which does no harm if the result itself fits.
#[inline(always)]
pub(super) fn dot(weights: &Window, window: &Window) -> i32 {
    let mut sums = [0i32; 8];
    for (weights, window) in weights.as_chunks::<8>().0.iter().zip(window.as_chunks::<8>().0) {
        for lane in 0..8 {
            sums[lane] = sums[lane].wrapping_add(weights[lane].wrapping_mul(window[lane]));
        }
    }
    sums.into_iter().fold(0, i32::wrapping_add)
}

/// The class of the pixel `x`, which selects its weights. It is the direction of the gradient in the
/// first channel: none, across or down. With more than three `classes` it is also one of four strengths.
#[inline(always)]
pub(super) fn class(rows: &Rows, format: Format, x: usize, classes: usize) -> usize {
    let sample = |up: usize, right: isize| {
        rows.get(x * format.channels, up, right * format.channels as isize)
    };
    let across = sample(0, -1).abs_diff(sample(0, -2))
        + sample(1, 0).abs_diff(sample(1, -1))
        + sample(1, 1).abs_diff(sample(1, 0));
    let down = sample(0, -1).abs_diff(sample(1, -1))
        + sample(1, 0).abs_diff(sample(2, 0))
        + sample(1, 1).abs_diff(sample(2, 1));
    let across = across >> (format.bits() - 8);
    let down = down >> (format.bits() - 8);
    // One gradient must be over twice the other. The 2 keeps noise in smooth areas from counting.
    let direction = usize::from(across > 2 * down + 2) + 2 * usize::from(down > 2 * across + 2);
    let strength =
        [10, 24, 64].iter().filter(|&&least| classes > 3 && across + down >= least).count();
    3 * strength + direction
}
