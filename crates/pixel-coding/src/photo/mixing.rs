//! The thorough way to code an 8-bit sample: ask of each value in turn, from the nearest to the
//! prediction outwards, whether it is that. Each chance is mixed from several contexts, some of which
//! know the value itself, and so learn which values the picture never has and which it repeats.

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
    errors::{ErrorModel, level},
};

/// Values beyond this many are coded in one step.
const QUESTIONS: usize = 40;
const CONTEXTS: usize = 7;
/// The most values that a context takes.
const ROOM: usize = 1024;

/// What is known of a sample before it is coded.
pub(super) struct Clues<'a> {
    pub(super) samples: &'a Rows,
    pub(super) sizes: &'a Rows,
    pub(super) at: usize,
    pub(super) channel: usize,
    pub(super) channels: isize,
    pub(super) expected: i32,
    /// How far the exact prediction lies from `expected`, in sixteenths.
    pub(super) leaning: i32,
    pub(super) size: u32,
}

/// The models of one channel.
pub(super) struct Questions {
    models: Vec<[Bit; QUESTIONS]>,
    mixers: Vec<[Mixer<8>; 2]>,
    beyond: ErrorModel,
}

impl Questions {
    /// The bytes that [`new`](Self::new) takes.
    pub(super) const BYTES: usize =
        CONTEXTS * ROOM * size_of::<[Bit; QUESTIONS]>() + 256 * size_of::<[Mixer<8>; 2]>();

    pub(super) fn new() -> Self {
        let (models, mixers) =
            (vec![[Bit::new(); QUESTIONS]; CONTEXTS * ROOM], vec![[Mixer::new(2600); 2]; 256]);
        Self { models, mixers, beyond: ErrorModel::new(34) }
    }

    /// Codes an error that is turned so that the side which the prediction leans to is positive.
    #[inline(always)]
    pub(super) fn code(
        &mut self,
        coder: &mut impl Coder,
        clues: &Clues<'_>,
        error: i32,
    ) -> Result<i32, Error> {
        let &Clues { samples, sizes, at, channel, channels, expected, leaning, size } = clues;
        let scale = |size: i32, most: usize| (level(4 * size as u32) / 2).min(most);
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
        let plain = around.map(|(up, right)| samples.get(at, up, right));
        let moved = around.map(|place| samples.get(at, place.0, place.1) + change(place));
        let [left, above, corner, ahead] = around.map(|(up, right)| sizes.get(at, up, right));
        let elsewhere = (1..channels)
            .map(|other| sizes.get(at, 0, -other) + sizes.get(at, 1, other))
            .sum::<i32>();
        let spread = moved.iter().map(|it| (it - expected).abs()).sum::<i32>();
        let (fine, coarse, lean) =
            (level(size).min(47), (level(size) / 3).min(15), leaning.unsigned_abs() as usize);
        let turn = if leaning < 0 { -1 } else { 1 };
        let mut contexts = [
            fine * 9 + lean,
            (scale(2 * (left + above), 17) * 18 + scale(4 * sizes.get(at, 0, -1), 17)) * 3
                + lean / 3,
            (scale(elsewhere, 17) * 18 + scale(left + above + corner + ahead, 17)) * 3 + lean / 3,
            (scale(8 * spread, 19) * 16 + coarse) * 3 + lean / 3,
            0,
            0,
            0,
        ];
        for question in 0..QUESTIONS {
            let offset =
                if question % 2 == 1 { question as i32 / 2 + 1 } else { -(question as i32) / 2 };
            let value = expected + offset * turn;
            let equal = |values: [i32; 4]| {
                values.iter().fold(0, |bits, &it| 2 * bits + usize::from(it == value))
            };
            let side = ((moved[0] + moved[1] - 2 * expected) * turn).clamp(-7, 7) + 7;
            contexts[4] = (value & 255) as usize * 4 + (coarse / 3).min(3);
            contexts[5] = (equal(plain) * 16 + equal(moved)) * 4 + (coarse / 3).min(3);
            contexts[6] = (side as usize * 16 + coarse) * 4
                + usize::from(!(0..256).contains(&value)) * 2
                + usize::from(value % 255 == 0);

            // The contexts that know the value pool the later questions.
            let column = |index: usize| {
                if matches!(index, 4 | 5) { question.div_ceil(2).min(3) } else { question }
            };
            let mut inputs = [128; 8];
            for index in 0..CONTEXTS {
                inputs[index] = stretch(
                    self.models[index * ROOM + contexts[index]][column(index)].chance_of_one(),
                );
            }
            let choices = [question.min(15) * 16 + coarse, equal(plain) * 16 + equal(moved)];
            let odds = [0, 1].map(|set| self.mixers[choices[set]][set].mix(&inputs));
            let is_it = coder.code_bit(error == offset, squash((odds[0] + odds[1]) / 2));
            for set in 0..2 {
                self.mixers[choices[set]][set].learn(&inputs, squash(odds[set]), is_it, 2);
            }
            for (index, context) in contexts.into_iter().enumerate() {
                self.models[index * ROOM + context][column(index)].update(is_it);
            }
            if is_it {
                return Ok(offset);
            }
        }
        // The errors from -19 to 20 have been ruled out.
        let half = QUESTIONS as i32 / 2;
        let rest = self.beyond.code(coder, if error > 0 { error - half } else { error + half })?;
        Ok(if rest > 0 { rest + half } else { rest - half })
    }
}
