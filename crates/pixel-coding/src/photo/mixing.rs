//! The `Best` preset's code for an 8-bit residual: a unary binarisation with logistic mixing.
//!
//! # Algorithm
//! One binary decision for each value, in zigzag order from the prediction outwards, says whether it is the
//! sample. Each decision's probability is mixed from seven adaptive models, with these contexts:
//!
//! | | Context |
//! | --- | --- |
//! | 0 | the activity |
//! | 1 | the residuals' magnitudes to the left, above, and in the sample just coded |
//! | 2 | those in the other channels, and in the four neighbours |
//! | 3 | how far the neighbours lie from the prediction |
//! | 4 | the value in question, which learns the gaps in the picture's histogram |
//! | 5 | which neighbours equal that value, which learns exact repeats |
//! | 6 | the side on which the neighbours lie, and whether the value is at or beyond a limit of the range |
//!
//! Contexts 0 to 3 also have the prediction's fraction. Two mixers with differently selected weights are
//! averaged in the stretched domain. Contexts 4 to 6 are the reason for unary: each decision is about one
//! known value, which a token that stands for a range is not. The price is time in proportion to the residual.

use alloc::{vec, vec::Vec};

use arithmetic::{
    Coder,
    model::{
        Bit,
        logistic::{Mixer, squash, stretch},
    },
};

use super::rows::Rows;
use crate::{
    Error,
    residual::{ResidualModel, level},
};

/// After this many decisions the rest is coded as a token. It bounds the time for a sample and the size of
/// the tables; beyond it the contexts are not used.
const UNARY_STEPS: usize = 40;
const CONTEXTS: usize = 7;
/// The most values that one context takes.
const CONTEXT_VALUES: usize = 1024;
/// In units of 2^-14. Seven of them add up to 1.1, so an untrained mixer gives about the mean.
const INITIAL_WEIGHT: i16 = 2600;
/// Of 1 to 15. A low rate settles on exact weights, and takes longer to get there.
const LEARNING_RATE: u8 = 2;

/// The neighbourhood and the prediction of one sample, from which [`UnaryModel::code`] computes its contexts.
pub(super) struct SampleContext<'a> {
    pub(super) samples: &'a Rows,
    /// The magnitudes of the earlier residuals, in eighths.
    pub(super) magnitudes: &'a Rows,
    /// The sample's index in its row.
    pub(super) at: usize,
    pub(super) channel: usize,
    pub(super) channels: isize,
    /// The prediction, rounded to a whole value.
    pub(super) prediction: i32,
    /// What the rounding took off, in sixteenths: -8 to 7.
    pub(super) fraction: i32,
    /// 128 times the residual to expect.
    pub(super) activity: u32,
}

/// The models of one channel.
pub(super) struct UnaryModel {
    models: Vec<[Bit; UNARY_STEPS]>,
    mixers: Vec<[Mixer<8>; 2]>,
    escape: ResidualModel,
}

impl UnaryModel {
    /// The bytes that [`new`](Self::new) takes.
    pub(super) const BYTES: usize = CONTEXTS * CONTEXT_VALUES * size_of::<[Bit; UNARY_STEPS]>()
        + 256 * size_of::<[Mixer<8>; 2]>();

    pub(super) fn new() -> Self {
        let models = vec![[Bit::new(); UNARY_STEPS]; CONTEXTS * CONTEXT_VALUES];
        let mixers = vec![[Mixer::new(INITIAL_WEIGHT); 2]; 256];
        Self { models, mixers, escape: ResidualModel::new(34) }
    }

    /// Codes a residual whose sign is flipped if `fraction` is negative, so that +1 is likelier than -1.
    #[inline(always)]
    pub(super) fn code(
        &mut self,
        coder: &mut impl Coder,
        context: &SampleContext<'_>,
        residual: i32,
    ) -> Result<i32, Error> {
        let &SampleContext {
            samples,
            magnitudes,
            at,
            channel,
            channels,
            prediction,
            fraction,
            activity,
        } = context;
        let scale = |activity: i32, most: usize| (level(4 * activity as u32) / 2).min(most);
        let around = [(0, -channels), (1, 0), (1, -channels), (1, channels)];
        // What each neighbour would be, had it changed as its first channel has.
        let first = -(channel as isize);
        let change = |(up, right): (usize, isize)| {
            if channel == 0 {
                0
            } else {
                samples.get(at, 0, first) - samples.get(at, up, right + first)
            }
        };
        let neighbours = around.map(|(up, right)| samples.get(at, up, right));
        let adjusted = around.map(|place| samples.get(at, place.0, place.1) + change(place));
        let [left, above, corner, above_right] =
            around.map(|(up, right)| magnitudes.get(at, up, right));
        let other_channels = (1..channels)
            .map(|other| magnitudes.get(at, 0, -other) + magnitudes.get(at, 1, other))
            .sum::<i32>();
        let spread = adjusted.iter().map(|it| (it - prediction).abs()).sum::<i32>();
        let fine = level(activity).min(47);
        let coarse = (level(activity) / 3).min(15);
        let offcentre = fraction.unsigned_abs() as usize;
        let sign = if fraction < 0 { -1 } else { 1 };
        let mut contexts = [
            fine * 9 + offcentre,
            (scale(2 * (left + above), 17) * 18 + scale(4 * magnitudes.get(at, 0, -1), 17)) * 3
                + offcentre / 3,
            (scale(other_channels, 17) * 18 + scale(left + above + corner + above_right, 17)) * 3
                + offcentre / 3,
            (scale(8 * spread, 19) * 16 + coarse) * 3 + offcentre / 3,
            0,
            0,
            0,
        ];
        for step in 0..UNARY_STEPS {
            let offset = if step % 2 == 1 { step as i32 / 2 + 1 } else { -(step as i32) / 2 };
            let value = prediction + offset * sign;
            let equal = |values: [i32; 4]| {
                values.iter().fold(0, |bits, &it| 2 * bits + usize::from(it == value))
            };
            let side = ((adjusted[0] + adjusted[1] - 2 * prediction) * sign).clamp(-7, 7) + 7;
            contexts[4] = (value & 255) as usize * 4 + (coarse / 3).min(3);
            contexts[5] = (equal(neighbours) * 16 + equal(adjusted)) * 4 + (coarse / 3).min(3);
            contexts[6] = (side as usize * 16 + coarse) * 4
                + usize::from(!(0..256).contains(&value)) * 2
                + usize::from(value % 255 == 0);

            // Contexts 4 and 5 know the value, so they share one model among all the later steps.
            let column = |index: usize| {
                if matches!(index, 4 | 5) { step.div_ceil(2).min(3) } else { step }
            };
            let mut inputs = [128; 8];
            for index in 0..CONTEXTS {
                inputs[index] = stretch(
                    self.models[index * CONTEXT_VALUES + contexts[index]][column(index)]
                        .chance_of_one(),
                );
            }
            let selectors = [step.min(15) * 16 + coarse, equal(neighbours) * 16 + equal(adjusted)];
            let stretched = [0, 1].map(|set| self.mixers[selectors[set]][set].mix(&inputs));
            let is_hit =
                coder.code_bit(residual == offset, squash((stretched[0] + stretched[1]) / 2));
            for set in 0..2 {
                self.mixers[selectors[set]][set].learn(
                    &inputs,
                    squash(stretched[set]),
                    is_hit,
                    LEARNING_RATE,
                );
            }
            for (index, context) in contexts.into_iter().enumerate() {
                self.models[index * CONTEXT_VALUES + context][column(index)].update(is_hit);
            }
            if is_hit {
                return Ok(offset);
            }
        }
        // The residuals from -19 to 20 have been ruled out.
        let half = UNARY_STEPS as i32 / 2;
        let rest = self
            .escape
            .code(coder, if residual > 0 { residual - half } else { residual + half })?;
        Ok(if rest > 0 { rest + half } else { rest - half })
    }
}
