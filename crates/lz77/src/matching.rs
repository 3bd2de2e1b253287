//! What every match finder does with the input: hash a position, and compare it with an earlier one.
//!
//! # Invariant
//! A [`Cursor`] checks once how far back and how far on it may read. A candidate is then given as a
//! *gap*, its distance less 1, so that one unsigned comparison refuses both a distance of 0 and one
//! beyond the window. That is the only check of a load, so no table's contents can make one unsafe.
//!
//! # Optimisations
//! Lengths are found 8 bytes at a time, from the trailing zeros of an exclusive or, and beyond the
//! first 8 with vectors.

#![allow(unsafe_code)]

use codec_core::bit_io;

use crate::sequences::Match;

/// An odd number near 2^64 over the golden ratio, for multiplicative hashing.
const HASH_MULTIPLIER: u64 = 0x9e37_79b1_85eb_ca87;
/// The bytes that are compared at once.
pub(crate) const WORD: usize = 8;
/// The same, once a word has agreed.
const BLOCK: usize = 32;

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
    /// `buckets` is a power of two, and 2 or more.
    pub(crate) fn new(bytes: usize, buckets: usize) -> Self {
        Self { multiplier: HASH_MULTIPLIER << (64 - 8 * bytes), shift: 64 - buckets.ilog2() }
    }

    #[inline(always)]
    pub(crate) fn of(self, word: u64) -> usize {
        word.wrapping_mul(self.multiplier).wrapping_shr(self.shift) as usize
    }

    /// The greatest index.
    #[inline(always)]
    pub(crate) fn last(self) -> u64 {
        u64::MAX.wrapping_shr(self.shift)
    }
}

/// A position of the input whose matches are sought.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    input: &'a [u8],
    at: usize,
    /// The longest match, which ends within the input.
    most: usize,
    /// The longest distance, which starts within the input.
    reach: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8], at: usize, max_len: usize, max_distance: usize) -> Self {
        Self { input, at, most: input[at..].len().min(max_len), reach: at.min(max_distance) }
    }

    #[inline(always)]
    pub(crate) fn at(self) -> usize {
        self.at
    }

    #[inline(always)]
    pub(crate) fn most(self) -> usize {
        self.most
    }

    /// The next bytes, with zeros beyond the input.
    #[inline(always)]
    pub(crate) fn word(self) -> u64 {
        u64::from_le_bytes(bit_io::load(self.input, self.at))
    }

    /// `N` bytes, from `offset` into the string that starts `distance` back.
    ///
    /// # Safety
    /// `distance` must be at most `reach`, and `offset + N` at most `most`.
    #[inline(always)]
    unsafe fn load<const N: usize>(self, distance: usize, offset: usize) -> [u8; N] {
        debug_assert!(distance <= self.reach && offset + N <= self.most);
        // SAFETY: by the caller's promise and the two fields' bounds, it is within the input.
        unsafe {
            self.input.as_ptr().add(self.at).sub(distance).add(offset).cast::<[u8; N]>().read()
        }
    }

    /// The length of the match at `gap`, whose first `known` bytes are taken to agree, and whether the
    /// earlier string is the larger. `None` if it is out of reach.
    #[inline(always)]
    pub(crate) fn compare(self, gap: usize, known: usize) -> Option<(usize, bool)> {
        if gap >= self.reach {
            return None;
        }
        let mut len = known;
        let has = |len: usize, bytes: usize| len < self.most.saturating_sub(bytes - 1);
        while has(len, WORD) {
            // SAFETY: both were just checked.
            let [earlier, own] =
                unsafe { [self.load(gap + 1, len), self.load(0, len)] }.map(u64::from_le_bytes);
            if earlier != own {
                let agreeing = (earlier ^ own).trailing_zeros() as usize / 8;
                return Some((len + agreeing, earlier.swap_bytes() > own.swap_bytes()));
            }
            len += WORD;
            while has(len, BLOCK) {
                // SAFETY: the same.
                let agreeing = unsafe { agreeing(self.load(gap + 1, len), self.load(0, len)) };
                if agreeing < BLOCK {
                    len += agreeing;
                    // SAFETY: it is within the block.
                    return Some((len, unsafe {
                        self.load::<1>(gap + 1, len) > self.load::<1>(0, len)
                    }));
                }
                len += BLOCK;
            }
        }
        while len < self.most {
            // SAFETY: the same.
            let [[earlier], [own]] = unsafe { [self.load(gap + 1, len), self.load(0, len)] };
            if earlier != own {
                return Some((len, earlier > own));
            }
            len += 1;
        }
        Some((self.most, false))
    }

    /// The match at `distance`, which has no length if that is 0 or out of reach.
    #[inline(always)]
    pub(crate) fn match_at(self, distance: usize) -> Match {
        Match { len: self.compare(distance.wrapping_sub(1), 0).map_or(0, |it| it.0), distance }
    }

    /// The longest match among `gaps`, or `best` if none is longer than that. It stops at a gap that is
    /// out of reach, and at a match of `nice_len`.
    ///
    /// To be longer, a match must agree in the four bytes that end one past the best, so those are
    /// tested first.
    #[inline(always)]
    pub(crate) fn longest(
        self,
        gaps: impl Iterator<Item = usize>,
        mut best: Match,
        nice_len: usize,
    ) -> Match {
        if best.len < 3 || best.len >= self.most {
            return best;
        }
        let mut offset = best.len - 3;
        // SAFETY: `offset + 4` is one more than a length under `most`.
        let mut wanted = unsafe { self.load::<4>(0, offset) };
        for gap in gaps {
            if gap >= self.reach {
                break;
            }
            // SAFETY: the same, and the gap was just checked.
            if unsafe { self.load(gap + 1, offset) } == wanted {
                let found = self.match_at(gap + 1);
                if found.len > best.len {
                    best = found;
                    if best.len >= nice_len || best.len >= self.most {
                        break;
                    }
                    offset = best.len - 3;
                    // SAFETY: as the first.
                    wanted = unsafe { self.load(0, offset) };
                }
            }
        }
        best
    }
}

/// How many bytes agree from the start.
#[inline(always)]
fn agreeing(left: [u8; BLOCK], right: [u8; BLOCK]) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: SSE2 is part of the target, and any bytes are a vector.
    unsafe {
        use core::{arch::x86_64::*, mem::transmute};
        let [left, right] = [left, right].map(|it| transmute::<[u8; BLOCK], [__m128i; 2]>(it));
        let equal = |half: usize| _mm_movemask_epi8(_mm_cmpeq_epi8(left[half], right[half]));
        (equal(1) << 16 | equal(0)).trailing_ones() as usize
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    {
        let words = left.as_chunks::<WORD>().0.iter().zip(right.as_chunks::<WORD>().0);
        let mut differences = words
            .map(|(&left, &right)| u64::from_le_bytes(left) ^ u64::from_le_bytes(right))
            .enumerate();
        let first = differences.find(|&(_, difference)| difference != 0);
        first.map_or(BLOCK, |(word, difference)| {
            WORD * word + difference.trailing_zeros() as usize / 8
        })
    }
}
