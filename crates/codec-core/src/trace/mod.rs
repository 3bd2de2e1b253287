//! What a codec says of its own steps, for a renderer to draw.
//!
//! An [`Algorithm`](crate::Algorithm) may have an explainer. It runs the codec on a [`Subject`], with
//! closures that observe it, and records each [`Step`] in a [`Trace`] as tables, trees, intervals and
//! bits. When the codec compresses, those closures are empty and compile to nothing.

mod figure;
mod subject;

use alloc::{string::String, vec::Vec};

pub use figure::{Figure, Node, Part};
pub use subject::Subject;

/// The bits that are kept to be shown.
const MAX_BITS: usize = 2048;

/// A sentence, and what goes with it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Step {
    /// What happens.
    pub caption: String,
    /// What to draw.
    pub figures: Vec<Figure>,
    /// Whether this is a step of the decoder.
    pub is_decoding: bool,
    /// How many steps were left out after this one.
    pub left_out: u64,
}

/// The record of one run.
#[derive(Clone, Debug)]
pub struct Trace {
    steps: Vec<Step>,
    most: usize,
    /// How many more steps are kept.
    room: usize,
    wants_decoding: bool,
    is_decoding: bool,
    bits: String,
    payload_bits: u128,
}

impl Trace {
    /// A trace that keeps the first `most` steps of the encoder and, if `decoding`, of the decoder.
    pub fn new(most: usize, decoding: bool) -> Self {
        let steps = Vec::new();
        let bits = String::new();
        let most = most.max(1);
        Self {
            steps,
            most,
            room: most,
            wants_decoding: decoding,
            is_decoding: false,
            bits,
            payload_bits: 0,
        }
    }

    /// Records the caption and the figures that `make` returns, or only counts the step if there have
    /// been too many.
    pub fn step(&mut self, make: impl FnOnce() -> (String, Vec<Figure>)) {
        if self.room == 0 {
            return self.skip();
        }
        let (caption, figures) = make();
        self.room -= 1;
        self.milestone(caption, figures);
    }

    /// Counts a step that is left out.
    pub fn skip(&mut self) {
        self.steps.last_mut().into_iter().for_each(|last| last.left_out += 1);
    }

    /// Records a step that is never left out, such as a result.
    pub fn milestone(&mut self, caption: impl Into<String>, figures: Vec<Figure>) {
        self.steps.push(Step {
            caption: caption.into(),
            figures,
            is_decoding: self.is_decoding,
            left_out: 0,
        });
    }

    /// Turns to the decoder's steps, and says whether they are wanted.
    pub fn begin_decoding(&mut self) -> bool {
        self.is_decoding = true;
        self.room = self.most;
        self.wants_decoding
    }

    /// Adds the low `width` bits of `value`, highest first, to the payload.
    pub fn send(&mut self, value: u64, width: u32) {
        let places = (0..width).rev().take(MAX_BITS - self.bits.len());
        self.bits.extend(
            places.map(
                |place| if value.checked_shr(place).unwrap_or(0) & 1 == 1 { '1' } else { '0' },
            ),
        );
        self.payload_bits += u128::from(width);
    }

    /// Adds bits that cannot be shown, as for weights without a message.
    pub fn count(&mut self, bits: u128) {
        self.payload_bits += bits;
    }

    /// The steps that were kept.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The payload's first 2,048 bits, as `0` and `1`.
    pub fn bits(&self) -> &str {
        &self.bits
    }

    /// The length of the whole payload.
    pub fn payload_bits(&self) -> u128 {
        self.payload_bits
    }
}
