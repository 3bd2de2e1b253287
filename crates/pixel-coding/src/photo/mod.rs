//! Photographs. Each sample is predicted as a weighted sum of 32 before it, of all channels, so the
//! weights are a colour transform and a spatial predictor in one. The encoder [`fit`]s them to the
//! picture, a set for each channel and each kind of neighbourhood, and sends them first.
//!
//! An error is coded with what has been learnt where the errors around were about as large.

mod fit;
mod mixing;
mod rows;

use alloc::{vec, vec::Vec};

use arithmetic::{Coder, Decoder, Encoder};
use codec_core::kernels::with_vectors;

use self::{
    mixing::{Clues, Questions},
    rows::{Rows, TAPS, Window, dot, nearest_taps},
};
use crate::{
    Error, Format,
    errors::{ErrorModel, LEVELS, level},
};

/// Weights are in units of 2^-12.
const FRACTION: u32 = 12;
type Weights = [i16; TAPS];

fn classes(is_thorough: bool) -> usize {
    if is_thorough { 12 } else { 3 }
}

/// The kind of neighbourhood of the pixel `x`: whether its first channel changes across, down or
/// neither, and with more than three classes also how much.
#[inline(always)]
fn class(rows: &Rows, format: Format, x: usize, classes: usize) -> usize {
    let sample = |up: usize, right: isize| {
        rows.get(x * format.channels, up, right * format.channels as isize)
    };
    let across = sample(0, -1).abs_diff(sample(0, -2))
        + sample(1, 0).abs_diff(sample(1, -1))
        + sample(1, 1).abs_diff(sample(1, 0));
    let down = sample(0, -1).abs_diff(sample(1, -1))
        + sample(1, 0).abs_diff(sample(2, 0))
        + sample(1, 1).abs_diff(sample(2, 1));
    let (across, down) = (across >> (format.bits() - 8), down >> (format.bits() - 8));
    let direction = usize::from(across > 2 * down + 2) + 2 * usize::from(down > 2 * across + 2);
    let strength =
        [10, 24, 64].iter().filter(|&&least| classes > 3 && across + down >= least).count();
    3 * strength + direction
}

/// The bytes that the thorough way takes beside its rows.
pub(crate) fn thorough_bytes(format: Format) -> usize {
    if format.bits() == 8 { format.channels * Questions::BYTES } else { 0 }
}

pub(crate) fn encode(
    format: Format,
    is_thorough: bool,
    samples: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut encoder = Encoder::new();
    let pixels = samples.len() / format.pixel_bytes();
    let stride = (pixels / if is_thorough { 130_000 } else { 24_000 }) | 1;
    let fitted = with_vectors(
        #[inline(always)]
        || fit::fit(format, samples, classes(is_thorough), stride),
    );
    let mut model = Model::new(&mut encoder, format, is_thorough, &fitted)?;
    let mut copy = vec![0; format.row_bytes()];
    for row in samples.chunks_exact(format.row_bytes()) {
        copy.copy_from_slice(row);
        model.code_row(&mut encoder, &mut copy)?;
    }
    out.extend(encoder.finish());
    Ok(())
}

pub(crate) fn decode(
    format: Format,
    is_thorough: bool,
    payload: &[u8],
    samples: &mut [u8],
) -> Result<(), Error> {
    let mut decoder = Decoder::new(payload);
    let mut model = Model::new(&mut decoder, format, is_thorough, &[])?;
    samples
        .chunks_exact_mut(format.row_bytes())
        .try_for_each(|row| model.code_row(&mut decoder, row))?;
    decoder.finish_all()
}

struct Model {
    format: Format,
    is_thorough: bool,
    /// For each channel and class.
    weights: Vec<Window>,
    samples: Rows,
    /// The size of each error, in eighths.
    sizes: Rows,
    /// For each channel and level, and by whether the prediction lay between two values.
    models: Vec<[ErrorModel; 2]>,
    /// On bytes, the thorough preset corrects each prediction by the signed errors around it, with weights that
    /// it learns on the way.
    errors: Rows,
    corrections: [Window; 4],
    /// For each channel, if the preset is thorough and the samples are bytes.
    questions: Vec<Questions>,
}

impl Model {
    /// Codes the weights. A class that has none takes the mean of the samples to the left and above.
    fn new(
        coder: &mut impl Coder,
        format: Format,
        is_thorough: bool,
        fitted: &[Option<Weights>],
    ) -> Result<Self, Error> {
        let (mut weights, mut model) =
            (vec![[0; TAPS]; format.channels * classes(is_thorough)], ErrorModel::new(LEVELS - 30));
        for (index, weights) in weights.iter_mut().enumerate() {
            let own = fitted.get(index).copied().flatten();
            if coder.code_bit(own.is_some(), 1 << 15) {
                for (weight, value) in weights.iter_mut().zip(own.unwrap_or_default()) {
                    *weight = model.code(coder, value.into())?;
                }
            } else {
                nearest_taps(format).into_iter().for_each(|tap| weights[tap] = 1 << (FRACTION - 1));
            }
        }
        let models = (0..format.channels * LEVELS)
            .map(|index| [ErrorModel::new(index % LEVELS); 2])
            .collect();
        let questions = (0..format.channels)
            .filter(|_| is_thorough && format.bits() == 8)
            .map(|_| Questions::new())
            .collect();
        let [samples, sizes, errors] = [(); 3].map(|()| Rows::new(format));
        Ok(Self {
            format,
            is_thorough,
            weights,
            samples,
            sizes,
            models,
            errors,
            corrections: [[0; TAPS]; 4],
            questions,
        })
    }

    fn code_row(&mut self, coder: &mut impl Coder, row: &mut [u8]) -> Result<(), Error> {
        if coder.is_exhausted() {
            return Err(Error::truncated());
        }
        with_vectors(
            #[inline(always)]
            || match self.questions.is_empty() {
                false => self.code_samples::<true>(coder, row),
                true => self.code_samples::<false>(coder, row),
            },
        )
    }

    #[inline(always)]
    fn code_samples<const THOROUGH: bool>(
        &mut self,
        coder: &mut impl Coder,
        row: &mut [u8],
    ) -> Result<(), Error> {
        let (format, classes) = (self.format, classes(self.is_thorough));
        let most = (1 << format.bits()) - 1;
        for rows in [&mut self.samples, &mut self.sizes, &mut self.errors] {
            rows.advance();
        }
        for x in 0..format.width {
            let (first, class) = (x * format.channels, class(&self.samples, format, x, classes));
            for channel in 0..format.channels {
                let at = first + channel;
                let weighted =
                    dot(&self.weights[channel * classes + class], &self.samples.window(at));
                // From here on, in sixteenths.
                let linear = (weighted >> (FRACTION - 4)).clamp(0, most << 4);
                let nearby = if THOROUGH { self.errors.window(at) } else { [0; TAPS] };
                let correction =
                    if THOROUGH { dot(&self.corrections[channel], &nearby) >> 16 } else { 0 };
                let exact = (linear + correction).clamp(0, most << 4);
                let (expected, leaning) = ((exact + 8) >> 4, (exact + 8) % 16 - 8);

                let size = self.expected_size(at, channel);
                let model = &mut self.models[channel * LEVELS + level(size)]
                    [usize::from(leaning.abs() > 3 && size < 160)];
                // Errors are turned so that the side which the prediction leans to is positive.
                let (turn, place) =
                    (if leaning < 0 { -1 } else { 1 }, first + format.channel(channel));
                let error = format.wrap((i32::from(format.get(row, place)) - expected) * turn);
                let error = match self.questions.get_mut(channel).filter(|_| THOROUGH) {
                    Some(questions) => {
                        let (samples, sizes, channels) =
                            (&self.samples, &self.sizes, format.channels as isize);
                        let clues = Clues {
                            samples,
                            sizes,
                            at,
                            channel,
                            channels,
                            expected,
                            leaning,
                            size,
                        };
                        questions.code(coder, &clues, error)?
                    }
                    None => model.code(coder, error)?,
                };
                let sample = (expected + error * turn) & most;

                format.set(row, place, sample as u16);
                self.samples.set(at, sample);
                self.sizes.set(at, ((sample << 4) - exact).abs() >> 1);
                if THOROUGH {
                    let scaled = |error: i32| error.clamp(-1000, 1000);
                    self.errors.set(at, scaled((sample << 4) - linear));
                    let spread = size as i32 / 4 + 24;
                    let step = (scaled((sample << 4) - exact) << 14) / (spread * spread);
                    for (weight, near) in self.corrections[channel].iter_mut().zip(nearby) {
                        *weight = (*weight + ((step * near + 128) >> 8)).clamp(-1 << 15, 1 << 15);
                    }
                }
            }
        }
        Ok(())
    }

    /// A weighted sum of the errors nearby: about 16 times their mean, in eighths.
    #[inline(always)]
    fn expected_size(&self, at: usize, channel: usize) -> u32 {
        let step = self.format.channels as isize;
        let size = |up: usize, right: isize| self.sizes.get(at, up, right * step);
        let near = 3 * (size(0, -1) + size(1, 0)) + 2 * (size(1, -1) + size(1, 1));
        let far = size(0, -2) + size(2, 0) + size(1, 2) + size(1, -2) + size(2, 1) + size(2, -1);
        let own = near + far;
        if channel == 0 {
            return own as u32;
        }
        // The same pixel's earlier channels tell whether it is a surprise.
        let earlier = self.sizes.get(at, 0, -1) + self.sizes.get(at, 0, -(channel as isize));
        (own - own / 8 + earlier / 2) as u32
    }
}
