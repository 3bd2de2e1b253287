//! How a segment is written. A *sequence* is some literals and then a match, and its fields go to
//! five parts:
//!
//! 1. a token: the number of literals in 3 bits, and the match's length less [`MIN_MATCH`] in 5;
//! 2. a class for the distance: its magnitude and the three bits after its highest;
//! 3. the rest of any count that has filled its field of the token, as a varint;
//! 4. the rest of the distance's bits, which no entropy coder could shrink;
//! 5. the literals, and after the last sequence those that end the segment.

use alloc::vec::Vec;

use codec_core::{bit_io::WordWriter, varint};

pub(crate) const MIN_MATCH: usize = 4;
pub(crate) const LITERALS_FIELD: usize = 7;
pub(crate) const LENGTH_FIELD: usize = 31;

/// For each class, its least distance and the number of bits to add. Class 0, with no distance,
/// repeats the last one, and the classes that are too large for a segment have an impossible one.
pub(crate) static CLASSES: [(u32, u32); 256] = {
    let (mut classes, mut class) = ([(u32::MAX, 0); 256], 0);
    while class < 8 * 19 {
        let bits = (class as u32 / 8).saturating_sub(1);
        classes[class] = ((class as u32 - 8 * bits) << bits, bits);
        class += 1;
    }
    classes
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Match {
    pub(crate) len: usize,
    pub(crate) distance: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Parts {
    tokens: Vec<u8>,
    classes: Vec<u8>,
    counts: Vec<u8>,
    bits: Vec<u8>,
    literals: Vec<u8>,
    writer: WordWriter<false>,
    last_distance: usize,
}

impl Parts {
    /// The distance of the last match, or 0.
    #[inline(always)]
    pub(crate) fn last_distance(&self) -> usize {
        self.last_distance
    }

    #[inline(always)]
    pub(crate) fn push_literals(&mut self, literals: &[u8]) {
        if !literals.is_empty() {
            self.literals.extend_from_slice(literals);
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, literals: &[u8], Match { len, distance }: Match) {
        self.push_literals(literals);
        let mut field = |count: usize, most: usize| {
            if count >= most {
                varint::write((count - most) as u64, &mut self.counts);
            }
            count.min(most) as u8
        };
        let token =
            field(literals.len(), LITERALS_FIELD) << 5 | field(len - MIN_MATCH, LENGTH_FIELD);
        self.tokens.push(token);

        let is_repeat = distance == core::mem::replace(&mut self.last_distance, distance);
        let distance = if is_repeat { 0 } else { distance };
        let bits = (distance | 8).ilog2() - 3;
        self.classes.push((8 * bits as usize + (distance >> bits)) as u8);
        if bits > 0 {
            self.writer.write(distance as u64 & ((1 << bits) - 1), bits, &mut self.bits);
        }
    }

    /// Appends the lengths of the first, third and fourth part, and then all five. Returns the five
    /// lengths, and starts afresh.
    pub(crate) fn drain_into(&mut self, out: &mut Vec<u8>) -> [usize; 5] {
        self.writer.align(&mut self.bits);
        self.last_distance = 0;
        for part in [&self.tokens, &self.counts, &self.bits] {
            varint::write(part.len() as u64, out);
        }
        let Self { tokens, classes, counts, bits, literals, .. } = self;
        [tokens, classes, counts, bits, literals].map(|part| {
            let len = part.len();
            out.append(part);
            len
        })
    }
}
