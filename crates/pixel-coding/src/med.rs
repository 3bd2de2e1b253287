//! The fast predictor: subtract green, and then MED, the median edge detector of LOCO-I and JPEG-LS.
//!
//! # Algorithm
//! Red and blue become their differences from green, which removes what the three channels share. Each
//! sample is then predicted from `a` to its left, `b` above and `c` in the corner between them, as the
//! median of `a`, `b` and `a + b - c`. At an edge that picks the neighbour along the edge, and elsewhere
//! the plane through all three. Samples outside the band are 0.
//!
//! Residuals wrap to the sample's width, so they take as many bytes as the samples. They go to one plane
//! for each byte of a pixel, so that each plane can have a Huffman code of its own.
//!
//! # Optimisations
//! - The median is computed as `a + b - clamp(c, min(a, b), max(a, b))`. That has no branch, and its
//!   result fits a sample, so it works in wrapping 8-bit lanes.
//! - The encoder knows every neighbour, and takes whole vectors of a row at a time. The decoder needs each
//!   pixel for the next, so it takes the channels of one pixel at a time.
//!
//! M. J. Weinberger, G. Seroussi and G. Sapiro, "The LOCO-I Lossless Image Compression Algorithm:
//! Principles and Standardization into JPEG-LS", 2000; ITU-T T.87.

use alloc::vec;

use codec_core::kernels::with_vectors;

use crate::Format;

/// A row has this many zeros on either side, so that a vector can be taken at any pixel.
const MARGIN: usize = 16;

macro_rules! med {
    ($left:expr, $above:expr, $corner:expr) => {{
        let low = $left.min($above);
        let high = $left.max($above);
        low.wrapping_add(high).wrapping_sub($corner.max(low).min(high))
    }};
}

/// Calls `$narrow` with the number of channels as a constant, or `$wide` for 16 bits.
macro_rules! specialise {
    ($format:ident, $narrow:ident, $wide:expr, $($argument:expr),*) => {
        with_vectors(#[inline(always)] || match ($format.sample_bytes, $format.channels) {
            (1, 1) => $narrow::<1>($format.width, $($argument),*),
            (1, 2) => $narrow::<2>($format.width, $($argument),*),
            (1, 3) => $narrow::<3>($format.width, $($argument),*),
            (1, _) => $narrow::<4>($format.width, $($argument),*),
            _ => $wide($format, $($argument),*),
        })
    };
}

/// Fills `planes` from as many bytes of whole rows.
pub(crate) fn predict(format: Format, samples: &[u8], planes: &mut [u8]) {
    specialise!(format, predict_bytes, predict_words, samples, planes);
}

/// Undoes [`predict`].
pub(crate) fn restore(format: Format, planes: &[u8], samples: &mut [u8]) {
    specialise!(format, restore_bytes, restore_words, planes, samples);
}

/// The colour transform, which is its own inverse: red becomes `green + 128 - red`, and blue likewise.
#[inline(always)]
fn subtract_green<const N: usize>(from: &[u8], to: &mut [u8]) {
    for (from, to) in from.as_chunks::<N>().0.iter().zip(to.as_chunks_mut::<N>().0) {
        for channel in 0..N {
            let is_chroma = N >= 3 && channel % 2 == 0;
            to[channel] = if is_chroma {
                (from[1 % N] ^ 0x80).wrapping_sub(from[channel])
            } else {
                from[channel]
            };
        }
    }
}

#[inline(always)]
fn predict_bytes<const N: usize>(width: usize, samples: &[u8], planes: &mut [u8]) {
    let len = N * width;
    let plane_len = planes.len() / N;
    let [mut above, mut row, mut residuals] = [(); 3].map(|()| vec![0; MARGIN + len]);
    for (y, samples) in samples.chunks_exact(len).enumerate() {
        subtract_green::<N>(samples, &mut row[MARGIN..]);
        let [own, left, up, corner] =
            [&row[MARGIN..], &row[MARGIN - N..], &above[MARGIN..], &above[MARGIN - N..]]
                .map(|it| &it[..len]);
        for (at, residual) in residuals[..len].iter_mut().enumerate() {
            *residual = own[at].wrapping_sub(med!(left[at], up[at], corner[at]));
        }
        let mut parts = planes.chunks_exact_mut(plane_len);
        let parts: [&mut [u8]; N] =
            core::array::from_fn(|_| &mut parts.next().expect("a plane")[y * width..][..width]);
        let pixels = &residuals.as_chunks::<N>().0[..width];
        for x in 0..width {
            for channel in 0..N {
                parts[channel][x] = pixels[x][channel];
            }
        }
        core::mem::swap(&mut above, &mut row);
    }
}

#[inline(always)]
fn restore_bytes<const N: usize>(width: usize, planes: &[u8], samples: &mut [u8]) {
    let len = N * width;
    let plane_len = planes.len() / N;
    let [mut above, mut row, mut residuals] = [(); 3].map(|()| vec![0; len + 2 * MARGIN]);
    for (y, samples) in samples.chunks_exact_mut(len).enumerate() {
        let parts: [&[u8]; N] =
            core::array::from_fn(|channel| &planes[channel * plane_len + y * width..][..width]);
        let pixels = &mut residuals.as_chunks_mut::<N>().0[..width];
        for x in 0..width {
            for channel in 0..N {
                pixels[x][channel] = parts[channel][x];
            }
        }
        // Each pixel waits for the last, so a vector holds one. Its other lanes are overwritten.
        let mut left = [0u8; MARGIN];
        let mut corner = [0u8; MARGIN];
        for at in (0..width).map(|x| x * N) {
            let vector =
                |bytes: &[u8]| *bytes[at..].first_chunk::<MARGIN>().expect("there is a margin");
            let up = vector(&above);
            let residual = vector(&residuals);
            for lane in 0..MARGIN {
                left[lane] = residual[lane].wrapping_add(med!(left[lane], up[lane], corner[lane]));
            }
            row[at..at + MARGIN].copy_from_slice(&left);
            corner = up;
        }
        subtract_green::<N>(&row[..len], samples);
        core::mem::swap(&mut above, &mut row);
    }
}

/// Calls `visit` for each 16-bit sample with its pixel, its channel, the green that it is taken from
/// if any, and its prediction. `visit` returns the transformed sample.
fn each_word(
    format: Format,
    pixels: usize,
    mut visit: impl FnMut(usize, usize, Option<u16>, u16) -> u16,
) {
    let mut above = vec![[0u16; 4]; format.width + 1];
    let mut row = vec![[0u16; 4]; format.width + 1];
    for first in (0..pixels).step_by(format.width) {
        for x in 0..format.width {
            for channel in (0..format.channels).map(|index| format.channel(index)) {
                let green =
                    (format.channels >= 3 && channel % 2 == 0).then_some(row[x + 1][1] ^ 0x8000);
                let prediction = med!(row[x][channel], above[x + 1][channel], above[x][channel]);
                row[x + 1][channel] = visit(first + x, channel, green, prediction);
            }
        }
        core::mem::swap(&mut above, &mut row);
    }
}

/// A residual has 128 added, so that a small one of either sign has a high byte of zero.
fn predict_words(format: Format, samples: &[u8], planes: &mut [u8]) {
    let pixels = samples.len() / format.pixel_bytes();
    each_word(format, pixels, |pixel, channel, green, prediction| {
        let sample = format.get(samples, pixel * format.channels + channel);
        let value = green.map_or(sample, |green| green.wrapping_sub(sample));
        let [low, high] = value.wrapping_sub(prediction).wrapping_add(128).to_le_bytes();
        planes[2 * channel * pixels + pixel] = low;
        planes[(2 * channel + 1) * pixels + pixel] = high;
        value
    });
}

fn restore_words(format: Format, planes: &[u8], samples: &mut [u8]) {
    let pixels = samples.len() / format.pixel_bytes();
    each_word(format, pixels, |pixel, channel, green, prediction| {
        let residual =
            u16::from_le_bytes([0, 1].map(|byte| planes[(2 * channel + byte) * pixels + pixel]));
        let value = prediction.wrapping_add(residual).wrapping_sub(128);
        format.set(
            samples,
            pixel * format.channels + channel,
            green.map_or(value, |green| green.wrapping_sub(value)),
        );
        value
    });
}

/// MED for one sample: the median of `left`, `above` and `left + above - corner`.
#[inline(always)]
pub(crate) fn predict_sample(left: i32, above: i32, corner: i32) -> i32 {
    med!(left, above, corner)
}
