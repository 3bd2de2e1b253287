//! The match finder: hash chains, as in zlib (RFC 1951, section 4).
//!
//! # Algorithm
//! Comparing with every position of the window would cost the window's size for each byte. Instead,
//! `head` holds the latest position for each hash of the next few bytes, and `prev` links each
//! position to the one before it with the same hash. A search walks that chain, nearest first, for
//! at most `depth` candidates, and keeps the longest match.
//!
//! # Invariant
//! Positions are inserted in rising order, so a chain runs strictly backwards. Nothing is ever
//! deleted: a walk ends at a link that does not go back, or that leaves the window. Every candidate
//! is compared with the input, so a collision costs time, and never gives a wrong match.
//!
//! # Optimisations
//! More bytes are hashed than the shortest match has, so a shallow search is spent on good
//! candidates.

use alloc::vec::Vec;

use codec_core::bit_io;

use crate::{
    matching::{Cursor, Hash},
    sequences::{MIN_MATCH, Match},
};

/// The bytes that are hashed. Six keep the chains of text short, and miss most matches of 4 or 5.
const HASH_BYTES: usize = 6;
/// An input up to this long has short chains anyway, and hashes just [`MIN_MATCH`] bytes.
const SHORT_INPUT: usize = 2048;
/// A match this long ends the search (zlib's `nice_length`): a longer one would save little more.
const NICE_LENGTH: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct HashChains {
    pub(crate) window_bits: u32,
    /// The most candidates in one search (zlib's `max_chain`).
    pub(crate) depth: u32,
    /// The latest position of each hash.
    head: Vec<u32>,
    /// For each position, modulo the window, the one before it in its chain.
    prev: Vec<u32>,
}

/// The chains over one input, borrowed in a form that stays in registers.
pub(crate) struct MatchFinder<'a> {
    input: &'a [u8],
    head: &'a mut [u32],
    prev: &'a mut [u32],
    hash: Hash,
    depth: u32,
    /// The first position that is neither inserted nor skipped.
    next_to_insert: usize,
}

impl HashChains {
    pub(crate) fn new(window_bits: u32, depth: u32) -> Self {
        Self { window_bits, depth, head: Vec::new(), prev: Vec::new() }
    }

    /// Empties the chains. Their ends then point to position 0, which is checked like any other.
    #[inline(always)]
    pub(crate) fn start<'a>(&'a mut self, input: &'a [u8]) -> MatchFinder<'a> {
        let window = input.len().next_power_of_two().min(1 << self.window_bits);
        self.head.clear();
        // About a bucket for each position. More than 2^16 would collide less, and cost more to
        // clear and to cache.
        self.head.resize(window.clamp(1 << 10, 1 << 16), 0);
        self.prev.resize(window, 0);
        let depth = self.depth;
        let hash_bytes = if input.len() <= SHORT_INPUT { MIN_MATCH } else { HASH_BYTES };
        MatchFinder {
            input,
            hash: Hash::new(hash_bytes, self.head.len()),
            head: &mut self.head,
            prev: &mut self.prev,
            depth,
            next_to_insert: 0,
        }
    }
}

impl MatchFinder<'_> {
    /// Inserts `at` at the head of its chain, and returns the former head.
    #[inline(always)]
    fn insert(&mut self, at: usize) -> usize {
        let head = &mut self.head[self.hash.of(u64::from_le_bytes(bit_io::load(self.input, at)))];
        let candidate = core::mem::replace(head, at as u32);
        self.prev[at & (self.prev.len() - 1)] = candidate;
        candidate as usize
    }

    /// Leaves the positions before `at` that are not inserted yet out of the chains.
    #[inline(always)]
    pub(crate) fn skip_to(&mut self, at: usize) {
        self.next_to_insert = at;
    }

    /// The longest match at `at` that the search finds, if that is longer than `to_beat`, which is
    /// [`MIN_MATCH`] - 1 or more. Positions must be searched in rising order.
    #[inline(always)]
    pub(crate) fn longest_match(&mut self, at: usize, to_beat: usize) -> Option<Match> {
        // Catch up with the positions that the last match covered.
        for position in core::mem::replace(&mut self.next_to_insert, at + 1)..at {
            self.insert(position);
        }
        let mask = self.prev.len() - 1;
        let mut previous = at;
        let mut candidate = self.insert(at);
        let gaps = (0..self.depth).map_while(|_| {
            let gap = (candidate < previous).then(|| at - candidate - 1);
            previous = candidate;
            candidate = self.prev[candidate & mask] as usize;
            gap
        });
        let cursor = Cursor::new(self.input, at, usize::MAX, mask);
        let best = cursor.longest(gaps, Match { len: to_beat, distance: 0 }, NICE_LENGTH);
        (best.distance > 0).then_some(best)
    }
}
