//! The photo model: linear prediction with least-squares weights, and residuals coded by local activity.
//!
//! # Algorithm
//! 1. A sample is predicted as a weighted sum of 32 earlier ones, of all channels. So the weights are a
//!    colour transform and a spatial predictor in one. The encoder fits a set for each channel and
//!    gradient [`class`] by [`least_squares`], and sends them first.
//! 2. The prediction is kept in sixteenths. If it was rounded up, the residual's sign is flipped, so that
//!    the likelier side is always the positive one and both cases share statistics.
//! 3. The *activity*, a weighted sum of the nearby residuals' magnitudes, selects the
//!    [`ResidualModel`] that codes the residual.
//!
//! The *thorough* model of the `Best` preset has more classes. On 8-bit samples it also adds a second
//! stage, a normalised least-mean-squares (LMS) filter that predicts the first stage's residual from
//! those around it, and codes the result by [`mixing`].
//!
//! One function serves both ends, and reads only samples that are already coded.
//!
//! # Optimisations
//! MED looks at three samples and so passes on their noise, which 32 taps average out. With weights
//! that are fixed for the band, they cost the decoder one dot product.

mod least_squares;
mod mixing;
mod rows;

use alloc::{vec, vec::Vec};

use arithmetic::{Coder, Decoder, Encoder};
use codec_core::{kernels::with_vectors, support::ModelTable};

use self::{
    mixing::{SampleContext, UnaryModel},
    rows::{Rows, TAPS, WEIGHT_BITS, Weights, Window, class, dot, nearest_taps},
};
use crate::{
    Error, Format,
    residual::{LEVELS, ResidualModel, level},
};

/// The number of weight sets for a channel. More fit the picture better, and each costs 32 weights to send.
fn classes(is_thorough: bool) -> usize {
    if is_thorough { 12 } else { 3 }
}

/// The bytes that the thorough model takes beside its rows.
pub(crate) fn thorough_bytes(format: Format) -> usize {
    if format.bits() == 8 { format.channels * UnaryModel::BYTES } else { 0 }
}

pub(crate) fn encode(
    format: Format,
    is_thorough: bool,
    samples: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut encoder = Encoder::new();
    let pixels = samples.len() / format.pixel_bytes();
    // Fit to about this many pixels: more give better weights and a slower encoder. The stride is odd,
    // so that it does not line up with a grid of 8 or 16.
    let stride = (pixels / if is_thorough { 130_000 } else { 24_000 }) | 1;
    let fitted = with_vectors(
        #[inline(always)]
        || least_squares::fit(format, samples, classes(is_thorough), stride),
    );
    let mut model = Model::new(&mut encoder, format, samples.len(), is_thorough, &fitted)?;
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
    let mut model = Model::new(&mut decoder, format, samples.len(), is_thorough, &[])?;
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
    /// The magnitude of each residual, in eighths.
    magnitudes: Rows,
    /// For each channel and activity level, and by whether the prediction lay near the middle of two values.
    models: ModelTable<ResidualModel>,
    /// The first stage's signed residuals, in sixteenths: the input of the LMS filter.
    residuals: Rows,
    /// That filter's weights for each channel, in units of 2^-16.
    lms_weights: [Window; 4],
    /// For each channel, if the preset is thorough and the samples are bytes.
    unary: Vec<UnaryModel>,
}

impl Model {
    /// Codes the weights. A class that has none takes the mean of the samples to the left and above.
    fn new(
        coder: &mut impl Coder,
        format: Format,
        len: usize,
        is_thorough: bool,
        fitted: &[Option<Weights>],
    ) -> Result<Self, Error> {
        let mut weights = vec![[0; TAPS]; format.channels * classes(is_thorough)];
        let mut model = ResidualModel::new(LEVELS - 30);
        for (index, weights) in weights.iter_mut().enumerate() {
            let own = fitted.get(index).copied().flatten();
            if coder.code_bit(own.is_some(), 1 << 15) {
                for (weight, value) in weights.iter_mut().zip(own.unwrap_or_default()) {
                    *weight = model.code(coder, value.into())?;
                }
            } else {
                nearest_taps(format)
                    .into_iter()
                    .for_each(|tap| weights[tap] = 1 << (WEIGHT_BITS - 1));
            }
        }
        // The activity of 8-bit samples stays below level 50, and only the lowest 14 have two models.
        let most = if format.bits() == 8 { 64 * format.channels } else { usize::MAX };
        let touched = format.touched(len, format.channels).map(|touched| touched.min(most));
        let models = ModelTable::new(2 * format.channels * LEVELS, touched, |index| {
            ResidualModel::new(index / 2 % LEVELS)
        });
        let unary = (0..format.channels)
            .filter(|_| is_thorough && format.bits() == 8)
            .map(|_| UnaryModel::new())
            .collect();
        let [samples, magnitudes] = [(); 2].map(|()| Rows::new(format));
        let residuals = Rows::new(if is_thorough { format } else { format.at_most(1) });
        Ok(Self {
            format,
            is_thorough,
            weights,
            samples,
            magnitudes,
            models,
            residuals,
            lms_weights: [[0; TAPS]; 4],
            unary,
        })
    }

    fn code_row(&mut self, coder: &mut impl Coder, row: &mut [u8]) -> Result<(), Error> {
        if coder.is_exhausted() {
            return Err(Error::truncated());
        }
        with_vectors(
            #[inline(always)]
            || match self.unary.is_empty() {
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
        let format = self.format;
        let classes = classes(self.is_thorough);
        let most = (1 << format.bits()) - 1;
        for rows in [&mut self.samples, &mut self.magnitudes, &mut self.residuals] {
            rows.advance();
        }
        for x in 0..format.width {
            let first = x * format.channels;
            let class = class(&self.samples, format, x, classes);
            for channel in 0..format.channels {
                let at = first + channel;
                let weighted =
                    dot(&self.weights[channel * classes + class], &self.samples.window(at));
                // From here on, in sixteenths.
                let linear = (weighted >> (WEIGHT_BITS - 4)).clamp(0, most << 4);
                let nearby = if THOROUGH { self.residuals.window(at) } else { [0; TAPS] };
                let correction =
                    if THOROUGH { dot(&self.lms_weights[channel], &nearby) >> 16 } else { 0 };
                let exact = (linear + correction).clamp(0, most << 4);
                let prediction = (exact + 8) >> 4;
                let fraction = (exact + 8) % 16 - 8;

                let activity = self.activity(at, channel);
                // The fraction is a context only where residuals are about 1 or less.
                let is_offcentre = fraction.abs() > 3 && activity < 160;
                let model = self
                    .models
                    .get_mut(2 * (channel * LEVELS + level(activity)) + usize::from(is_offcentre));
                // The side on which the exact prediction lies becomes the positive one.
                let sign = if fraction < 0 { -1 } else { 1 };
                let in_row = first + format.channel(channel);
                let residual =
                    format.wrap((i32::from(format.get(row, in_row)) - prediction) * sign);
                let residual = match self.unary.get_mut(channel).filter(|_| THOROUGH) {
                    Some(unary) => {
                        let samples = &self.samples;
                        let magnitudes = &self.magnitudes;
                        let channels = format.channels as isize;
                        let context = SampleContext {
                            samples,
                            magnitudes,
                            at,
                            channel,
                            channels,
                            prediction,
                            fraction,
                            activity,
                        };
                        unary.code(coder, &context, residual)?
                    }
                    None => model.code(coder, residual)?,
                };
                let sample = (prediction + residual * sign) & most;

                format.set(row, in_row, sample as u16);
                self.samples.set(at, sample);
                self.magnitudes.set(at, ((sample << 4) - exact).abs() >> 1);
                if THOROUGH {
                    // The LMS step. Clamping keeps one edge from throwing the weights far, and dividing
                    // by the squared activity makes the step independent of the contrast.
                    let clamped = |residual: i32| residual.clamp(-1000, 1000);
                    self.residuals.set(at, clamped((sample << 4) - linear));
                    let spread = activity as i32 / 4 + 24;
                    let step = (clamped((sample << 4) - exact) << 14) / (spread * spread);
                    for (weight, near) in self.lms_weights[channel].iter_mut().zip(nearby) {
                        *weight = (*weight + ((step * near + 128) >> 8)).clamp(-1 << 15, 1 << 15);
                    }
                }
            }
        }
        Ok(())
    }

    /// A weighted sum of the nearby residuals' magnitudes: about 16 times their mean, in eighths.
    #[inline(always)]
    fn activity(&self, at: usize, channel: usize) -> u32 {
        let step = self.format.channels as isize;
        let magnitude = |up: usize, right: isize| self.magnitudes.get(at, up, right * step);
        let near =
            3 * (magnitude(0, -1) + magnitude(1, 0)) + 2 * (magnitude(1, -1) + magnitude(1, 1));
        let far = magnitude(0, -2)
            + magnitude(2, 0)
            + magnitude(1, 2)
            + magnitude(1, -2)
            + magnitude(2, 1)
            + magnitude(2, -1);
        let own = near + far;
        if channel == 0 {
            return own as u32;
        }
        // Large residuals in this pixel's earlier channels foretell one in this channel.
        let earlier =
            self.magnitudes.get(at, 0, -1) + self.magnitudes.get(at, 0, -(channel as isize));
        (own - own / 8 + earlier / 2) as u32
    }
}
