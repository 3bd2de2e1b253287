//! The match model: find where the last bytes occurred before, and predict what followed them there.
//!
//! # Algorithm
//! It stands in for all orders above 6, at the cost of two look-ups a byte. Rolling hashes of the last
//! 19 and the last 6 bytes index a table of positions. A candidate is verified against the window, and
//! replaces the current match if it is longer. The match then moves on with each byte.
//!
//! The prediction is the next bit of the expected byte, for as long as that byte agrees with the bits
//! coded so far. Two adaptive models learn how often it is right, and their stretched probabilities go
//! to the mixer with the sign of the predicted bit.
//!
//! # Optimisations
//! The table of positions misses the cache. Each cell is prefetched when its hash is known and read one
//! byte later, so a match is found one byte late and nothing waits for memory.

use alloc::{vec, vec::Vec};

use arithmetic::model::{Bit, logistic::stretch};

use codec_core::kernels::{prefer_huge_pages, prefetch};

use crate::contexts::combine;

/// The context lengths that are looked up. The longer finds better matches, and the shorter more.
const KEY_LENGTHS: [usize; 2] = [19, 6];
/// A candidate is compared over at most this many bytes. It bounds the time for a byte; longer matches
/// are all trusted alike.
const MAX_VERIFIED: usize = 48;
/// A match is dropped when more of its last eight bytes than this were wrong. A higher limit recovers
/// from more changed bytes, as in the rows of a table, and follows a dead match for longer.
const MAX_MISSES: u32 = 4;

#[derive(Clone, Debug)]
pub(crate) struct MatchModel {
    /// The last bytes, as a ring, and how many there have been.
    window: Vec<u8>,
    written: u32,
    /// For each hash, the position of the second byte after its latest occurrence, or 0.
    positions: Vec<u32>,
    /// For each key length, its rolling hash, and the index in `positions` that it had a byte ago.
    hashes: [u64; 2],
    cells: [usize; 2],
    /// The position of the expected byte, or 0 if there is no match.
    match_at: u32,
    /// How many bytes before it agree with the latest ones.
    len: usize,
    /// A bit for each of the last eight bytes: 1 if the match had it wrong.
    misses: u8,
    /// The probability that the predicted bit is right: by length and misses, and by expected byte.
    hit_models: [[Bit; 256]; 2],
    /// The bit that `predict` expected, and the two models that it read, for `update`.
    prediction: Option<(bool, [usize; 2])>,
}

impl MatchModel {
    /// `window` is a power of two. The positions take as many bytes again.
    pub(crate) fn new(window: usize) -> Self {
        let positions = vec![0; window / 4];
        prefer_huge_pages(&positions);
        Self {
            window: vec![0; window],
            written: 0,
            positions,
            hashes: [0; 2],
            cells: [0; 2],
            match_at: 0,
            len: 0,
            misses: 0,
            hit_models: [[Bit::new(); 256]; 2],
            prediction: None,
        }
    }

    #[inline(always)]
    fn before(&self, position: u32, distance: usize) -> u8 {
        self.window[(position as usize).wrapping_sub(distance) & (self.window.len() - 1)]
    }

    /// The byte that the match expects, if there is one.
    #[inline(always)]
    pub(crate) fn expected(&self) -> Option<u8> {
        (self.match_at != 0).then(|| self.before(self.match_at, 0))
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(expected) = self.expected() {
            self.len = if expected == byte { self.len.min(MAX_VERIFIED) + 1 } else { 0 };
            self.misses = self.misses << 1 | u8::from(expected != byte);
            self.match_at = if self.misses.count_ones() > MAX_MISSES {
                0
            } else {
                self.match_at.wrapping_add(1)
            };
        }
        let mask = self.window.len() - 1;
        self.window[self.written as usize & mask] = byte;
        self.written = self.written.wrapping_add(1);
        for (index, key_len) in KEY_LENGTHS.into_iter().enumerate() {
            let leaving =
                u64::from(self.before(self.written, key_len + 1)).rotate_left(9 * key_len as u32);
            self.hashes[index] = self.hashes[index].rotate_left(9) ^ u64::from(byte) ^ leaving;
            let next = (combine(key_len as u64, self.hashes[index]) >> 32) as usize & (mask / 4);
            prefetch(&self.positions, next);
            let cell = core::mem::replace(&mut self.cells[index], next);
            let position = core::mem::replace(&mut self.positions[cell], self.written);
            if position != 0 && self.len < key_len {
                let agrees =
                    |&back: &usize| self.before(position, back) == self.before(self.written, back);
                let len = (1..=MAX_VERIFIED).take_while(agrees).count();
                // A hash collision can agree in a few bytes too, and the low orders cover those.
                if len > self.len.max(3) {
                    self.match_at = position;
                    self.len = len;
                    self.misses = 0;
                }
            }
        }
    }

    /// Two mixer inputs, and the match's *strength*: 0 for no prediction, and up to 7 with the logarithm
    /// of its length. `partial` is a one and then the `known` bits of this byte.
    #[inline(always)]
    pub(crate) fn predict(&mut self, partial: usize, known: u32) -> ([i16; 2], usize) {
        self.prediction = None;
        let expected = self.expected().map(|byte| usize::from(byte) | 256);
        let Some(expected) = expected.filter(|byte| byte >> (8 - known) == partial) else {
            return ([0; 2], 0);
        };
        let bit = expected >> (7 - known) & 1 == 1;
        let indexes = [self.len * 5 + self.misses.count_ones() as usize, expected % 256];
        self.prediction = Some((bit, indexes));
        let stretched = |table: usize| {
            stretch(self.hit_models[table][indexes[table]].chance_of_one())
                * if bit { 1 } else { -1 }
        };
        (
            [stretched(0), stretched(1)],
            1 + (self.len + 1).ilog2() as usize + usize::from(self.len > MAX_VERIFIED),
        )
    }

    #[inline(always)]
    pub(crate) fn update(&mut self, bit: bool) {
        if let Some((expected, indexes)) = self.prediction {
            self.hit_models[0][indexes[0]].update(bit == expected);
            self.hit_models[1][indexes[1]].update(bit == expected);
        }
    }
}
