//! The second stage after the transform: a direct binary model, in place of MTF, zero runs and Huffman.
//!
//! # Algorithm
//! In sorted data what has just occurred is likely to occur again. Move-to-front exploits that, but its
//! ranks hide which bytes they stand for. Here each byte is coded as its path in a [`SymbolTree`], and
//! recency comes from probabilities that adapt very fast. At each node of the path:
//!
//! 1. Three probabilities are averaged with the fixed weights 3, 2 and 3: a fast and a slow one of
//!    order 0, and one of order 1.
//! 2. An adaptive probability map (APM, or SSE) refines the mean. Its context is whether the path so far
//!    is that of the last byte, and if so how long that byte's run is.
//! 3. The bit is coded with a quarter of the mean and three quarters of the refined probability.
//!
//! # Optimisations
//! Time goes with the number of binary decisions. The tree gives frequent bytes few, and in a long run a
//! single *run flag* says whether the byte repeats. Fixed weights spare a mixer's dot product and training.

use alloc::vec::Vec;

use arithmetic::{BytePredictor, Coder, model::logistic::nudge};
use codec_core::{
    segment::{self, SegmentCoder},
    support::ModelTable,
};
use entropy_core::{histogram, scaled};

use crate::{
    Error,
    symbol_tree::{LEAF, SymbolTree},
};

/// The precision of the frequencies that shape the tree. They set only its shape, so more bits would
/// lengthen the table for little gain.
const TABLE_BITS: u32 = 12;
/// From this many repeats on, each byte begins with the run flag. A lower limit saves more decisions in
/// runs, and wastes a flag on more short ones.
const LONG_RUN: u32 = 3;
const HALF: u16 = 1 << 15;
/// The order-1 table is sparse for a segment up to this long, if it has over [`MOST_DENSE`] models.
/// That spares up to 128 KiB, and each look-up takes longer.
const MOST_SPARSE: usize = 256;
const MOST_DENSE: usize = 16 << 10;
/// A byte's path has about 8 nodes where the bytes are many, and seldom more on average.
const TOUCHED_PER_BYTE: usize = 10;

// A probability moves 2^-shift of the way to each bit. A small shift follows the sudden changes of
// context in sorted data, and a large one is less noisy between them. The mean has some of each.
const FAST_SHIFT: u32 = 1;
const SLOW_SHIFT: u32 = 4;
const ORDER_1_SHIFT: u32 = 3;
const APM_SHIFT: u32 = 6;

/// A [`Codec`](crate::Codec) for the output of [`Bwt`](crate::Bwt). Its model takes up to 140 KiB of heap.
#[doc(alias("second stage", "APM", "SSE"))]
#[derive(Clone, Debug, Default)]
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

    /// The largest block, with its framing and row numbers.
    fn max_segment_len(&self) -> usize {
        17 << 20
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        segment::encode_or_store(input, out, |out| {
            let spans = scaled::write(&histogram(input), TABLE_BITS, out)?;
            Model::new(&spans, input.len())?.encode_all(input, out)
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
            Model::new(&scaled::read(&mut rest, len, TABLE_BITS)?, len)?.decode_all(rest, len, out)
        })
    }
}

/// The order-0 model and the APM of one inner node. Each number is a probability of a one, in 2^-16.
#[derive(Clone, Copy, Debug)]
struct Node {
    fast: u16,
    slow: u16,
    /// Four curves of 17 evenly spaced points. The first serves once the path has left the last byte's;
    /// the others serve on it, with no run, a short run, or a long run that the flag has just ended.
    apm: [[u16; 17]; 4],
}

#[derive(Debug)]
struct Model {
    tree: SymbolTree,
    nodes: [Node; 256],
    /// The probability of a one at each node, by the last byte.
    order_1: ModelTable<u16>,
    /// Where each byte's row of `order_1` begins. Only bytes that occur have one, and the 0 with which
    /// `last` starts.
    rows: [u16; 256],
    /// The run flag's probability: by the class of the last long run, and this run's quantised length.
    by_length: [[u16; 32]; 4],
    /// The same by the run's byte, and whether it has over 10 repeats.
    by_byte: [[u16; 2]; 256],
    last: u8,
    /// The logarithm of the last long run's length, less one, up to 3.
    last_run: usize,
    /// How many times `last` has repeated.
    run: u32,
}

impl Model {
    fn new(spans: &scaled::Spans, len: usize) -> Result<Self, Error> {
        let tree = SymbolTree::new(spans).ok_or_else(|| Error::corrupt("a table of one byte"))?;
        let identity = core::array::from_fn(|point| (4096 * point).min(65_535) as u16);
        let nodes = [Node { fast: HALF, slow: HALF, apm: [identity; 4] }; 256];
        let row_len = spans.iter().filter(|span| span[1] > 0).count() - 1;
        let mut models = 0;
        let rows = core::array::from_fn(|byte| {
            let row = models as u16;
            models += row_len * usize::from(byte == 0 || spans[byte][1] > 0);
            row
        });
        let touched = (len <= MOST_SPARSE && models > MOST_DENSE).then_some(TOUCHED_PER_BYTE * len);
        Ok(Self {
            tree,
            nodes,
            order_1: ModelTable::new(models, touched, |_| HALF),
            rows,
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
        if self.run >= LONG_RUN {
            let length = self.run.min(16 + self.run.ilog2()).min(31) as usize;
            let by_length = &mut self.by_length[self.last_run][length];
            let by_byte = &mut self.by_byte[last][usize::from(self.run > 10)];
            let probability = (3 * u32::from(*by_length) + u32::from(*by_byte)) / 4;
            let goes_on = coder.code_bit(byte == self.last, probability as u16);
            nudge(by_length, goes_on, 6);
            nudge(by_byte, goes_on, 4);
            if goes_on {
                self.run += 1;
                return Ok(self.last);
            }
            self.last_run = (self.run.ilog2() as usize - 1).min(3);
        }
        let mut path = self.tree.paths[usize::from(byte)];
        let mut last_path = self.tree.paths[last];
        let row = usize::from(self.rows[last]);
        let mut apm_context = 1 + usize::from(self.run > 0) + usize::from(self.run >= LONG_RUN);
        let mut child = 0;
        while child < LEAF {
            let index = usize::from(child);
            let order_1 = self.order_1.get_mut(row + index);
            let Node { fast, slow, apm } = &mut self.nodes[index];
            let [a, b, c] = [*fast, *slow, *order_1].map(u32::from);
            let mean = (3 * a + 2 * b + 3 * c) / 8;
            let point = mean as usize >> 12;
            let fraction = mean % 4096;
            let [low, high] =
                apm[apm_context][point..].first_chunk_mut().expect("a mean is below 2^16");
            let refined = (u32::from(*low) * (4096 - fraction) + u32::from(*high) * fraction) >> 12;

            let bit = coder.code_bit(path & 1 == 1, ((mean + 3 * refined) / 4) as u16);
            nudge(fast, bit, FAST_SHIFT);
            nudge(slow, bit, SLOW_SHIFT);
            nudge(order_1, bit, ORDER_1_SHIFT);
            nudge(low, bit, APM_SHIFT);
            nudge(high, bit, APM_SHIFT);
            apm_context =
                core::hint::select_unpredictable(bit == (last_path & 1 == 1), apm_context, 0);
            child = self.tree.children[index][usize::from(bit)];
            path >>= 1;
            last_path >>= 1;
        }
        let byte = child as u8;
        self.run = (self.run + 1) * u32::from(byte == self.last);
        self.last = byte;
        Ok(byte)
    }
}
