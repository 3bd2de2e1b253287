//! How a segment is written. A *sequence* is some literals and then a match, as in LZ4 and
//! Zstandard. Its fields go to five parts, so that an entropy coder can give each a table of its
//! own:
//!
//! 1. a token: the literal length in 3 bits, and the match length less [`MIN_MATCH`] in 5;
//! 2. a distance code (the format's *class*): the distance's magnitude, and the three bits after
//!    its highest;
//! 3. the rest of any length that has filled its field of the token, as a varint;
//! 4. the distance's extra bits, which no entropy coder could shrink;
//! 5. the literals, and after the last sequence those that end the segment.

use alloc::vec::Vec;

use codec_core::{bit_io::WordWriter, varint};

/// A sequence takes two bytes and up to 16 extra bits, so a shorter match would seldom save any.
pub(crate) const MIN_MATCH: usize = 4;
/// The greatest value of each of the token's fields, which says that an extra length follows.
pub(crate) const LITERAL_LEN_MASK: usize = 7;
pub(crate) const MATCH_LEN_MASK: usize = (1 << MATCH_LEN_BITS) - 1;
pub(crate) const MATCH_LEN_BITS: u32 = 5;
/// The distance code that stands for the distance of the last match.
pub(crate) const REPEAT_CODE: u8 = 0;

/// For each distance code, its base distance and its number of extra bits: eight codes for each
/// power of two, where DEFLATE has two. Codes beyond 1 MiB have a base that no segment can hold.
pub(crate) static DISTANCE_CODES: [(u32, u32); 256] = {
    let mut distance_codes = [(u32::MAX, 0); 256];
    let mut code = 0;
    while code < 8 * 19 {
        let bits = (code as u32 / 8).saturating_sub(1);
        distance_codes[code] = ((code as u32 - 8 * bits) << bits, bits);
        code += 1;
    }
    distance_codes
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Match {
    pub(crate) len: usize,
    /// How far back the match begins; also called its offset.
    pub(crate) distance: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    tokens: Vec<u8>,
    distance_codes: Vec<u8>,
    extra_lengths: Vec<u8>,
    extra_bits: Vec<u8>,
    literals: Vec<u8>,
    writer: WordWriter<false>,
    rep_distance: usize,
}

impl Parts {
    /// The repeat distance: that of the last match, or 0.
    #[inline(always)]
    pub(crate) fn rep_distance(&self) -> usize {
        self.rep_distance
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
        let mut field = |count: usize, mask: usize| {
            if count >= mask {
                varint::write((count - mask) as u64, &mut self.extra_lengths);
            }
            count.min(mask) as u8
        };
        let token = field(literals.len(), LITERAL_LEN_MASK) << MATCH_LEN_BITS
            | field(len - MIN_MATCH, MATCH_LEN_MASK);
        self.tokens.push(token);

        let is_repeat = distance == core::mem::replace(&mut self.rep_distance, distance);
        let distance = if is_repeat { 0 } else { distance };
        let bits = (distance | 8).ilog2() - 3;
        self.distance_codes.push((8 * bits as usize + (distance >> bits)) as u8);
        if bits > 0 {
            self.writer.write(distance as u64 & ((1 << bits) - 1), bits, &mut self.extra_bits);
        }
    }

    /// Appends the lengths of the first, third and fourth part, and then all five. Returns the five
    /// lengths, and starts afresh.
    pub(crate) fn drain_into(&mut self, out: &mut Vec<u8>) -> [usize; 5] {
        self.writer.align(&mut self.extra_bits);
        self.rep_distance = 0;
        for part in [&self.tokens, &self.extra_lengths, &self.extra_bits] {
            varint::write(part.len() as u64, out);
        }
        let Self { tokens, distance_codes, extra_lengths, extra_bits, literals, .. } = self;
        [tokens, distance_codes, extra_lengths, extra_bits, literals].map(|part| {
            let len = part.len();
            out.append(part);
            len
        })
    }
}
