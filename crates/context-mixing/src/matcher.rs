//! The match model: find where the last bytes occurred before, and expect what followed them there.

use alloc::{vec, vec::Vec};

use arithmetic::model::{Bit, logistic::stretch};

use codec_core::kernels::{prefer_huge_pages, prefetch};

use crate::contexts::mix;

/// The lengths that are looked up. The longer finds better matches, and the shorter more of them.
const KEYS: [usize; 2] = [19, 6];
/// A length beyond this is not checked.
const LONG: usize = 48;

#[derive(Debug)]
pub(crate) struct Matcher {
    /// The last bytes, as a ring, and how many there have been.
    window: Vec<u8>,
    written: u32,
    /// The place a byte after the latest occurrence of each hashed key.
    places: Vec<u32>,
    /// For each key, its rolling hash, and the index in `places` that it had a byte ago.
    hashes: [u64; 2],
    cells: [usize; 2],
    /// The place of the expected byte, how many bytes before it agree, and the recent misses as bits.
    source: u32,
    len: usize,
    misses: u8,
    /// Whether the expected bit comes, by the length and the misses, and by the expected byte.
    trust: [[Bit; 256]; 2],
    asked: Option<(bool, [usize; 2])>,
}

impl Matcher {
    /// `window` is a power of two. The places take as many bytes again.
    pub(crate) fn new(window: usize) -> Self {
        let (places, trust) = (vec![0; window / 4], [[Bit::new(); 256]; 2]);
        prefer_huge_pages(&places);
        Self {
            window: vec![0; window],
            written: 0,
            places,
            hashes: [0; 2],
            cells: [0; 2],
            source: 0,
            len: 0,
            misses: 0,
            trust,
            asked: None,
        }
    }

    #[inline(always)]
    fn before(&self, place: u32, distance: usize) -> u8 {
        self.window[(place as usize).wrapping_sub(distance) & (self.window.len() - 1)]
    }

    /// The byte that the match expects, if there is one.
    #[inline(always)]
    pub(crate) fn expected(&self) -> Option<u8> {
        (self.source != 0).then(|| self.before(self.source, 0))
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(expected) = self.expected() {
            self.len = if expected == byte { self.len.min(LONG) + 1 } else { 0 };
            self.misses = self.misses << 1 | u8::from(expected != byte);
            // A match outlives a few wrong bytes, as in the rows of a table.
            self.source =
                if self.misses.count_ones() > 4 { 0 } else { self.source.wrapping_add(1) };
        }
        let mask = self.window.len() - 1;
        self.window[self.written as usize & mask] = byte;
        self.written = self.written.wrapping_add(1);
        // Each key is looked up one byte late, by which time its place is in the cache.
        for (index, key) in KEYS.into_iter().enumerate() {
            let leaving = u64::from(self.before(self.written, key + 1)).rotate_left(9 * key as u32);
            self.hashes[index] = self.hashes[index].rotate_left(9) ^ u64::from(byte) ^ leaving;
            let next = (mix(key as u64, self.hashes[index]) >> 32) as usize & (mask / 4);
            prefetch(&self.places, next);
            let cell = core::mem::replace(&mut self.cells[index], next);
            let place = core::mem::replace(&mut self.places[cell], self.written);
            if place != 0 && self.len < key {
                let agrees =
                    |&back: &usize| self.before(place, back) == self.before(self.written, back);
                let len = (1..=LONG).take_while(agrees).count();
                if len > self.len.max(3) {
                    (self.source, self.len, self.misses) = (place, len, 0);
                }
            }
        }
    }

    /// Two inputs for the mixer, and a number below 8 for how strong the match is. `partial` is a one
    /// and then the `known` bits of this byte.
    #[inline(always)]
    pub(crate) fn predict(&mut self, partial: usize, known: u32) -> ([i16; 2], usize) {
        self.asked = None;
        let expected = self.expected().map(|byte| usize::from(byte) | 256);
        let Some(expected) = expected.filter(|byte| byte >> (8 - known) == partial) else {
            return ([0; 2], 0);
        };
        let bit = expected >> (7 - known) & 1 == 1;
        let indexes = [self.len * 5 + self.misses.count_ones() as usize, expected % 256];
        self.asked = Some((bit, indexes));
        let odds = |table: usize| {
            stretch(self.trust[table][indexes[table]].chance_of_one()) * if bit { 1 } else { -1 }
        };
        ([odds(0), odds(1)], 1 + (self.len + 1).ilog2() as usize + usize::from(self.len > LONG))
    }

    #[inline(always)]
    pub(crate) fn learn(&mut self, bit: bool) {
        if let Some((expected, indexes)) = self.asked {
            self.trust[0][indexes[0]].update(bit == expected);
            self.trust[1][indexes[1]].update(bit == expected);
        }
    }
}
