//! The coder for sorted bytes, in which what has just occurred is likely to occur again.
//!
//! Each of a byte's [`Decisions`] has a chance that is a weighted mean of three: how that decision has
//! gone very lately, less lately, and after the last byte. A curve then corrects it, chosen by
//! whether the byte may still continue the present run.
//!
//! Once a run has lasted, one decision says whether it goes on, which spares the others.

use alloc::{vec, vec::Vec};

use arithmetic::{BytePredictor, Coder, model::logistic::nudge};
use codec_core::segment::{self, SegmentCoder};
use entropy_core::{histogram, scaled};

use crate::{
    Error,
    decisions::{Decisions, LEAF},
};

/// The precision of the frequencies that shape the tree.
const BITS: u32 = 12;
/// The repeats after which a run has lasted.
const LASTING: u32 = 3;
const HALF: u16 = 1 << 15;

/// A [`Codec`](crate::Codec) for the output of [`Bwt`](crate::Bwt). Its model takes 140 KiB of heap.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Recency;

impl Recency {
    /// The codec. It has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl SegmentCoder for Recency {
    fn segment_len(&self) -> usize {
        self.max_segment_len()
    }

    /// A whole block, with what stands before it.
    fn max_segment_len(&self) -> usize {
        17 << 20
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        segment::encode_or_store(input, out, |out| {
            Model::new(&scaled::write(&histogram(input), BITS, out)?)?.encode_all(input, out)
        });
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        segment::only_mode_zero(mode)
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::decode_or_copy(payload, len, out, |out| {
            let mut rest = payload;
            Model::new(&scaled::read(&mut rest, len, BITS)?)?.decode_all(rest, len, out)
        })
    }
}

/// What is known of one decision.
#[derive(Clone, Copy, Debug)]
struct Node {
    quick: u16,
    slow: u16,
    /// The true chance at 17 even points: off the last byte's path, and on it with no run, a short
    /// one, or one that has just ended.
    curves: [[u16; 17]; 4],
}

#[derive(Debug)]
struct Model {
    tree: Decisions,
    nodes: [Node; 256],
    /// The chance of each decision after each byte.
    after: Vec<[u16; 256]>,
    /// The chance that a lasting run goes on: by its length and that of the run before, and by its byte.
    by_length: [[u16; 32]; 4],
    by_byte: [[u16; 2]; 256],
    last: u8,
    last_run: usize,
    run: u32,
}

impl Model {
    fn new(spans: &scaled::Spans) -> Result<Self, Error> {
        let tree = Decisions::new(spans).ok_or_else(|| Error::corrupt("a table of one byte"))?;
        let identity = core::array::from_fn(|point| (4096 * point).min(65_535) as u16);
        let nodes = [Node { quick: HALF, slow: HALF, curves: [identity; 4] }; 256];
        Ok(Self {
            tree,
            nodes,
            after: vec![[HALF; 256]; 256],
            by_length: [[3 << 14; 32]; 4],
            by_byte: [[3 << 14; 2]; 256],
            last: 0,
            last_run: 0,
            run: 0,
        })
    }
}

impl BytePredictor for Model {
    #[inline(always)]
    fn code(&mut self, coder: &mut impl Coder, byte: u8) -> Result<u8, Error> {
        let last = usize::from(self.last);
        if self.run >= LASTING {
            let length = self.run.min(16 + self.run.ilog2()).min(31) as usize;
            let (a, b) = (
                &mut self.by_length[self.last_run][length],
                &mut self.by_byte[last][usize::from(self.run > 10)],
            );
            let goes_on =
                coder.code_bit(byte == self.last, ((3 * u32::from(*a) + u32::from(*b)) / 4) as u16);
            nudge(a, goes_on, 6);
            nudge(b, goes_on, 4);
            if goes_on {
                self.run += 1;
                return Ok(self.last);
            }
            self.last_run = (self.run.ilog2() as usize - 1).min(3);
        }
        let (mut path, mut run_path) = (self.tree.paths[usize::from(byte)], self.tree.paths[last]);
        let after = &mut self.after[last];
        let mut curve = 1 + usize::from(self.run > 0) + usize::from(self.run >= LASTING);
        let mut child = 0;
        while child < LEAF {
            let index = usize::from(child);
            let Node { quick, slow, curves } = &mut self.nodes[index];
            let [a, b, c] = [*quick, *slow, after[index]].map(u32::from);
            let mean = (3 * a + 2 * b + 3 * c) / 8;
            let (point, part) = (mean as usize >> 12, mean % 4096);
            let [low, high] =
                curves[curve][point..].first_chunk_mut().expect("a mean is below 2^16");
            let corrected = (u32::from(*low) * (4096 - part) + u32::from(*high) * part) >> 12;

            let bit = coder.code_bit(path & 1 == 1, ((mean + 3 * corrected) / 4) as u16);
            nudge(quick, bit, 1);
            nudge(slow, bit, 4);
            nudge(&mut after[index], bit, 3);
            nudge(low, bit, 6);
            nudge(high, bit, 6);
            curve = core::hint::select_unpredictable(bit == (run_path & 1 == 1), curve, 0);
            (child, path, run_path) =
                (self.tree.children[index][usize::from(bit)], path >> 1, run_path >> 1);
        }
        let byte = child as u8;
        (self.run, self.last) = ((self.run + 1) * u32::from(byte == self.last), byte);
        Ok(byte)
    }
}
