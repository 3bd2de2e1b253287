//! A match finder: hash chains, as in zlib (RFC 1951, section 4).
//!
//! # Algorithm
//! Comparing with every position of the window would cost the window's size for each byte. Instead,
//! `head` holds the latest position for each hash of the next few bytes, and `prev` links each
//! position to the one before it with the same hash. A search walks that chain, nearest first, for
//! at most `depth` candidates, and keeps the longest match.
//!
//! # Invariant
//! Positions are inserted in rising order, so a chain runs strictly backwards. Nothing is ever
//! deleted: an empty head points to position 0, and a walk ends when it leaves the window, as the link
//! of position 0 does. Every candidate is compared with the input, so a collision costs time, and
//! never gives a wrong match.
//!
//! # Optimisations
//! - A link is a distance, so it fits 16 bits if the window does, and holds when the window slides.
//! - A search starts from its own position's link, and not from `head`. So positions can be inserted
//!   ahead of the parser, in a loop with no branch to guess.
//! - More bytes are hashed than the shortest match has, so a shallow search is spent on good
//!   candidates.
//! - A candidate is first tested at the four bytes that would make it longer than the best so far.
//! - Lengths are found 8 bytes at a time, from the trailing zeros of an exclusive or.

use alloc::vec::Vec;
use core::ops::Range;

use codec_core::bit_io;

use crate::sequences::Match;

/// An odd number near 2^64 over the golden ratio, for multiplicative hashing.
const HASH_MULTIPLIER: u64 = 0x9e37_79b1_85eb_ca87;

/// The distance to the next position of a chain, less 1; or the greatest value, if that is too far.
pub(crate) trait Link: Copy + Default + Into<u32> {
    fn saturating(gap: u32) -> Self;
}

impl Link for u16 {
    #[inline(always)]
    fn saturating(gap: u32) -> Self {
        gap.min(Self::MAX.into()) as Self
    }
}

impl Link for u32 {
    /// One bit is spare, so that a sum of distances cannot overflow.
    #[inline(always)]
    fn saturating(gap: u32) -> Self {
        gap & Self::MAX >> 1
    }
}

/// The limits of one search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    pub(crate) max_distance: usize,
    /// The most candidates (zlib's `max_chain`).
    pub(crate) depth: u32,
    /// A match this long ends the search (zlib's `nice_length`).
    pub(crate) nice_len: usize,
}

/// Hashes the first bytes of a word to the index of a bucket.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hash {
    /// Shifted, so that the bytes that are not hashed fall out of the product.
    multiplier: u64,
    shift: u32,
}

impl Hash {
    /// `buckets` is a power of two.
    pub(crate) fn new(bytes: usize, buckets: usize) -> Self {
        Self { multiplier: HASH_MULTIPLIER << (64 - 8 * bytes), shift: 64 - buckets.ilog2() }
    }

    #[inline(always)]
    pub(crate) fn of(self, word: u64) -> usize {
        (word.wrapping_mul(self.multiplier) >> self.shift) as usize
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct HashChains<L> {
    hash: Hash,
    /// The latest position of each hash.
    head: Vec<u32>,
    /// The link of each position, modulo its length.
    prev: Vec<L>,
}

/// The chains over one input, borrowed in a form that stays in registers.
pub(crate) struct Chains<'a, L> {
    input: &'a [u8],
    hash: Hash,
    head: &'a mut [u32],
    prev: &'a mut [L],
}

impl<L: Link> HashChains<L> {
    /// Empties the chains. They will remember the links of the last `links` positions. Both counts
    /// are powers of two.
    pub(crate) fn clear(&mut self, hash_bytes: usize, buckets: usize, links: usize) {
        self.hash = Hash::new(hash_bytes, buckets);
        self.head.clear();
        self.head.resize(buckets, 0);
        self.prev.resize(links, L::default());
    }

    /// Follows the input, which has lost its first `bytes`: a multiple of the number of links.
    #[inline(always)]
    pub(crate) fn slide(&mut self, bytes: u32) {
        self.head.iter_mut().for_each(|position| *position = position.saturating_sub(bytes));
    }

    #[inline(always)]
    pub(crate) fn over<'a>(&'a mut self, input: &'a [u8]) -> Chains<'a, L> {
        assert!(!self.prev.is_empty());
        Chains { input, hash: self.hash, head: &mut self.head, prev: &mut self.prev }
    }
}

#[inline(always)]
pub(crate) fn word(input: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bit_io::load(input, at))
}

/// The length of the match between `at` and `candidate`, up to `most`.
#[inline(always)]
pub(crate) fn match_length(input: &[u8], candidate: usize, at: usize, most: usize) -> usize {
    let mut len = 0;
    loop {
        let difference = word(input, candidate + len) ^ word(input, at + len);
        if difference != 0 {
            return most.min(len + difference.trailing_zeros() as usize / 8);
        }
        len += 8;
        if len >= most {
            return most;
        }
    }
}

impl<L: Link> Chains<'_, L> {
    /// Makes `at` the head of its chain.
    #[inline(always)]
    pub(crate) fn insert(&mut self, at: usize) {
        let link = link(self.head, self.hash.of(word(self.input, at)), at);
        self.prev[at & (self.prev.len() - 1)] = link;
    }

    /// [`insert`](Self::insert) for positions whose links do not wrap round, and which all have a
    /// word of input.
    #[inline(always)]
    pub(crate) fn insert_all(&mut self, positions: Range<usize>) {
        let first = positions.start & (self.prev.len() - 1);
        let links = &mut self.prev[first..][..positions.len()];
        let words = self.input[positions.start..positions.end + 7].windows(8);
        for ((prev, bytes), at) in links.iter_mut().zip(words).zip(positions) {
            *prev = link(self.head, self.hash.of(word(bytes, 0)), at);
        }
    }

    /// The distance from `at` to the next position of its chain. It may be beyond the window.
    #[inline(always)]
    pub(crate) fn step(&self, at: usize) -> usize {
        self.prev[at & (self.prev.len() - 1)].into() as usize + 1
    }

    /// The longest match at `at` of up to `most` bytes that the search finds, or `best` if none is
    /// longer than that, which has 3 bytes or more. `at` must have been inserted.
    #[inline(always)]
    pub(crate) fn longest_match(
        &self,
        at: usize,
        most: usize,
        mut best: Match,
        search: Search,
    ) -> Match {
        let input = self.input;
        let nice_len = search.nice_len.min(most);
        if best.len >= most {
            return best;
        }
        // To be longer, a match must agree in the four bytes that end one past the best.
        let end = |start: usize, best: Match| word(input, start + best.len - 3) as u32;
        let mut wanted = end(at, best);
        let mut distance = self.step(at);
        let mut depth = search.depth;
        while distance <= search.max_distance {
            let candidate = at - distance;
            if end(candidate, best) == wanted {
                let len = match_length(input, candidate, at, most);
                if len > best.len {
                    best = Match { len, distance };
                    if len >= nice_len {
                        break;
                    }
                    wanted = end(at, best);
                }
            }
            depth -= 1;
            if depth == 0 {
                break;
            }
            distance += self.step(candidate);
        }
        best
    }
}

/// Makes `at` the head of `bucket`, and returns its link.
#[inline(always)]
fn link<L: Link>(head: &mut [u32], bucket: usize, at: usize) -> L {
    let previous = core::mem::replace(&mut head[bucket], at as u32);
    L::saturating((at as u32).wrapping_sub(previous).wrapping_sub(1))
}
