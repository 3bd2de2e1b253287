//! Lazy matching (RFC 1951, section 4): before a match is taken, the next positions are searched for
//! a better one.
//!
//! # Optimisations
//! Two hashes share the work. A short one gives the nearest short match, which is the only short one
//! worth having. A longer one has the chains, which are then short and full of good candidates. How
//! short is worth having depends on what a literal costs, so both lengths follow the data.

use core::ops::Range;

use codec_core::kernels::with_vectors;

use super::{Token, knob};
use crate::{
    hash_chains::{Chains, HashChains, Search, match_length},
    sequences::Match,
};

/// The unit of the costs here is a quarter of a bit.
pub(super) const BIT: u32 = 4;
/// The bytes that are sampled for [`literal_bits`].
const SAMPLES: usize = 2048;
/// Fewer bytes do not show their alphabet, and will hardly pay for a code of their own.
const MIN_SAMPLES: usize = 512;

/// About what a literal will cost. The bytes that matches leave over are spread rather evenly, so
/// it is the logarithm of the number of different ones, and not the entropy.
pub(super) fn literal_bits(bytes: &[u8]) -> u32 {
    if bytes.len() < MIN_SAMPLES {
        return 8 * BIT;
    }
    let mut is_seen = [0u8; 256];
    // Runs of 16, at an odd stride, so that records of a fixed width show all their fields.
    let stride = (bytes.len() / (SAMPLES / 16)).max(16) | 1;
    for run in bytes.chunks(stride) {
        run.iter().take(16).for_each(|&byte| is_seen[usize::from(byte)] = 1);
    }
    let distinct: u64 = is_seen.iter().map(|&seen| u64::from(seen)).sum();
    distinct.max(2).pow(BIT).ilog2()
}

/// The bytes of the short and of the long hash.
pub(super) fn hash_bytes(literal_bits: u32) -> [usize; 2] {
    if literal_bits >= knob(4, 27) as u32 {
        [3, knob(5, 4) as usize]
    } else if literal_bits >= 16 {
        [4, knob(6, 5) as usize]
    } else {
        [6, 8]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lazy {
    pub(super) search: Search,
    pub(super) lookahead: u8,
    pub(super) literal_bits: u32,
    /// The end of the chunk.
    pub(super) end: usize,
}

impl Lazy {
    /// Links the `batch`, and parses from `at` on as far as the links go. Returns the number of tokens.
    pub(super) fn parse(
        self,
        window: &[u8],
        tables: [&mut HashChains<u16>; 2],
        batch: Range<usize>,
        position: &mut usize,
        tokens: &mut [Token],
    ) -> usize {
        with_vectors(
            #[inline(always)]
            || {
                let [mut short, mut long] = tables.map(|table| table.over(window));
                short.insert_all(batch.clone());
                long.insert_all(batch.clone());
                let match_bits = knob(7, 28);
                let margin = knob(8, 2);
                let margin2 = knob(9, 6);
                let per_byte = knob(10, 4);
                let max_lazy = knob(11, 258) as usize;
                let shallow =
                    Search { depth: (self.search.depth >> knob(12, 1)).max(1), ..self.search };
                let mut at = *position;
                let mut count = 0;
                while at < batch.end {
                    let mut found = self.best_at(window, &short, &long, at, 2, self.search);
                    let saved = (found.len as u32 * self.literal_bits) as i32
                        - (BIT * (found.distance | 1).ilog2()) as i32;
                    if found.distance == 0 || saved < match_bits {
                        tokens[count] = Token::literal(window[at]);
                        count += 1;
                        at += 1;
                        continue;
                    }
                    let gain = |found: Match| {
                        per_byte * found.len as i32 - (found.distance | 1).ilog2() as i32
                    };
                    while self.lookahead > 0
                        && found.len < self.search.nice_len.min(max_lazy)
                        && at + 2 < batch.end
                    {
                        let next =
                            self.best_at(window, &short, &long, at + 1, found.len - 1, shallow);
                        if next.distance > 0 && gain(next) > gain(found) + margin {
                            tokens[count] = Token::literal(window[at]);
                            count += 1;
                            at += 1;
                            found = next;
                            continue;
                        } else if self.lookahead < 2 {
                            break;
                        }
                        let next = self.best_at(window, &short, &long, at + 2, found.len, shallow);
                        if next.distance == 0 || gain(next) <= gain(found) + margin2 {
                            break;
                        }
                        tokens[count] = Token::literal(window[at]);
                        tokens[count + 1] = Token::literal(window[at + 1]);
                        count += 2;
                        at += 2;
                        found = next;
                    }
                    tokens[count] = Token::copy(found);
                    count += 1;
                    at += found.len;
                }
                *position = at;
                count
            },
        )
    }

    /// The longest match at `at` if it is longer than `to_beat`, and else one of no distance.
    #[inline(always)]
    fn best_at(
        self,
        window: &[u8],
        short: &Chains<'_, u16>,
        long: &Chains<'_, u16>,
        at: usize,
        to_beat: usize,
        search: Search,
    ) -> Match {
        let most = (self.end - at).min(Token::MAX_MATCH);
        let mut best = Match { len: to_beat, distance: 0 };
        let distance = short.step(at);
        if distance > search.max_distance {
            return best;
        }
        let len = match_length(window, at - distance, at, most);
        best = core::hint::select_unpredictable(len > to_beat, Match { len, distance }, best);
        if best.len >= search.nice_len {
            return best;
        }
        best.len = best.len.max(3);
        long.longest_match(at, most, best, search)
    }
}
