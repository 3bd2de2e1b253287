//! Lazy matching (RFC 1951, section 4): before a match is taken, the next positions are searched for
//! a better one.
//!
//! # Algorithm
//! zlib walks the chain of each position that it tries, and most of those candidates end where the match
//! in hand ends. But a better match, whether it starts here or a byte or two later, must reach one byte
//! further. So there is one walk, on the chain of the *anchor*: the hashed bytes that end with that byte.
//! It is a much shorter chain, and each of its candidates is extended both ways. When a long match
//! improves, the anchor moves on. (LZ4's high-compression mode searches for a wider match in this way.)
//!
//! The match in hand comes from [probes](Probe) of two hashes. A short one gives the nearest short match,
//! which is the only short one worth having. A longer one has the chains. How short is worth having depends
//! on what a literal costs, so both lengths follow the data.
//!
//! # Invariant
//! In the inner loop, `at` is at least a word from both ends of the window.

#![allow(unsafe_code)]

use core::ops::Range;

use codec_core::kernels::with_vectors;

use super::{
    Token,
    links::{Origin, View},
    literals::{self, BIT, CHEAP, DEAR},
    probe::{Probe, agreeing_around},
};
use crate::{
    matching::{Cursor, Search, WORD},
    sequences::Match,
};

/// The most literals before a better match. A third seldom pays.
pub(super) const LOOKAHEAD: usize = 2;
/// About the bits of a match's two codewords.
const MATCH_BITS: i64 = 8;
/// About what each byte beyond the fourth saves: less than a literal, since the next match might have
/// had it.
const BYTE_BITS: u32 = 4;
/// The bits by which a later match must win, for each literal before it.
const LAZY_MARGIN: i64 = 4;
/// Fewer tokens say little of what a literal costs.
const FIRST_LESSON: usize = 512;

/// The bytes of the short and the long hash, if a literal costs so many [quarters of a bit](BIT).
pub(super) fn hash_bytes(literal_cost: u32) -> [usize; 2] {
    match literal_cost {
        DEAR.. => [3, 4],
        CHEAP.. => [4, 5],
        _ => [6, 8],
    }
}

/// A match and how good it is, in one number, so that the best is kept by a maximum.
///
/// From the top: about the bits that it saves; the literals before it; its length; its link.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice(i64);

impl Choice {
    const SAVING: u32 = 32;
    const SKIPPED: u32 = 28;
    const LEN: u32 = 16;

    #[inline(always)]
    fn saves(self) -> bool {
        self.0 >= 0
    }

    #[inline(always)]
    fn after(self, literals: usize) -> Self {
        Self(self.0 + literals as i64 * ((1 << Self::SKIPPED) - (LAZY_MARGIN << Self::SAVING)))
    }

    #[inline(always)]
    fn skipped(self) -> usize {
        (self.0 as u32 >> Self::SKIPPED) as usize
    }

    #[inline(always)]
    fn len(self) -> usize {
        (self.0 >> Self::LEN) as usize % 512
    }

    #[inline(always)]
    fn link(self) -> isize {
        (self.0 as i16).into()
    }

    #[inline(always)]
    fn token(self) -> Token {
        Token::copy(Match { len: self.len(), distance: -self.link() as usize })
    }
}

/// The settings for one chunk.
pub(super) struct Lazy {
    search: Search,
    /// The bytes of the long hash.
    hashed: usize,
    /// The part of a [`Choice`] that its length gives.
    by_length: [i64; Token::MAX_MATCH + 1],
    /// The number of tokens at which it next [learns](Self::learn).
    next_lesson: usize,
}

fn by_length(literal_cost: u32) -> [i64; Token::MAX_MATCH + 1] {
    core::array::from_fn(|len| {
        let first = len.min(4) as u32;
        let rest = len as u32 - first;
        let cost = first * literal_cost + rest * literal_cost.min(BYTE_BITS * BIT);
        let bits = if len < Token::MIN_MATCH { -64 } else { i64::from(cost / BIT) };
        // The distance's leading zeros are added to this, and a link is negative.
        ((bits - MATCH_BITS - 31) << Choice::SAVING) + ((len as i64 + 1) << Choice::LEN)
    })
}

impl Lazy {
    pub(super) fn new(search: Search, literal_cost: u32) -> Self {
        let hashed = hash_bytes(literal_cost)[1];
        Self { search, hashed, by_length: by_length(literal_cost), next_lesson: FIRST_LESSON }
    }

    /// Takes a literal's cost from the chunk's `tokens` so far, each time that they have doubled.
    pub(super) fn learn(&mut self, tokens: &[Token]) {
        if tokens.len() >= self.next_lesson {
            self.next_lesson = 2 * tokens.len();
            if let Some(literal_cost) = literals::measured_cost(tokens) {
                self.by_length = by_length(literal_cost);
            }
        }
    }

    /// Parses from the first of the `positions` to the last or beyond. Returns where it has stopped, and
    /// the number of tokens.
    pub(super) fn parse(
        &self,
        window: &[u8],
        [short, long]: [View<'_>; 2],
        positions: Range<usize>,
        tokens: &mut [Token],
    ) -> (usize, usize) {
        let max_distance = self.search.max_distance;
        let oldest = positions.start.saturating_sub(max_distance);
        assert!(short.covers(positions.clone()) && long.covers(oldest..positions.end));
        assert!(tokens.len() >= positions.len() + LOOKAHEAD);
        // Up to here, the position after has its links, and each that is tried has a word.
        let anchors_end = short.end().min(long.end()).min(window.len().saturating_sub(WORD));
        let inner_end = positions.end.min(anchors_end.saturating_sub(1));
        with_vectors(
            #[inline(always)]
            move || {
                let walk = Walk { lazy: self, window, long: long.origin(), anchors_end };
                let mut at = positions.start;
                let mut count = 0;
                while at < positions.end {
                    tokens[count] = self.greedy_token(window, [short, long], at);
                    at += tokens[count].length();
                    count += 1;
                    if at < WORD {
                        continue;
                    }
                    let short = short.origin();
                    while at < inner_end {
                        // SAFETY: the invariant, and what was asserted. A token stands for a byte or
                        // more, so there is room for one at each position, and for the lookahead.
                        unsafe {
                            *tokens.get_unchecked_mut(count) =
                                Token::literal(*window.get_unchecked(at));
                            let best = walk.probe(short, at);
                            let next = Probe::new(window, at + 1, short.link(at + 1, 0));
                            *tokens.get_unchecked_mut(count + 1) = Token::literal(next.byte());
                            // A match that fills the word may yet save something.
                            if !best.saves() && best.len() < WORD {
                                let literals = 1 + usize::from(next.len < Token::MIN_MATCH);
                                count += literals;
                                at += literals;
                                continue;
                            }
                            let next = self.choice(next.len, next.link).after(1);
                            let best = walk.improve(at, best.max(next));
                            if !best.saves() {
                                // Searching again at each of its bytes would be slow, and find the same.
                                for _ in 0..best.len().div_ceil(2) {
                                    tokens[count] = Token::literal(window[at]);
                                    count += 1;
                                    at += 1;
                                }
                                continue;
                            }
                            count += best.skipped();
                            *tokens.get_unchecked_mut(count) = best.token();
                            count += 1;
                            at += best.skipped() + best.len();
                        }
                    }
                }
                (at, count)
            },
        )
    }

    /// For the positions near either end.
    #[inline(always)]
    fn greedy_token(&self, window: &[u8], [short, long]: [View<'_>; 2], at: usize) -> Token {
        let cursor = Cursor::new(window, at, Token::MAX_MATCH, self.search.max_distance);
        let choice = |found: Match| self.choice(found.len, -(found.distance as isize));
        let best = choice(cursor.match_at(short.distance(at)))
            .max(choice(cursor.match_at(long.distance(at))));
        if best.saves() { best.token() } else { Token::literal(window[at]) }
    }

    #[inline(always)]
    fn choice(&self, len: usize, link: isize) -> Choice {
        let nearness = i64::from((-link as u32).leading_zeros());
        Choice(self.by_length[len] + link as i64 + (nearness << Choice::SAVING))
    }
}

/// The search for one match.
#[derive(Clone, Copy)]
struct Walk<'a> {
    lazy: &'a Lazy,
    window: &'a [u8],
    long: Origin<'a>,
    anchors_end: usize,
}

impl Walk<'_> {
    /// The best of the first candidates at `at`, up to a word. The long hash's second makes up for a
    /// collision.
    ///
    /// # Safety
    /// `at` must be as in the inner loop, and linked, as must the window before it.
    #[inline(always)]
    unsafe fn probe(self, short: Origin<'_>, at: usize) -> Choice {
        // SAFETY: the caller's promise. No link reaches before the input, nor does a sum of links.
        unsafe {
            let mut probe = Probe::new(self.window, at, short.link(at, 0));
            let first = self.long.link(at, 0);
            probe.offer(first);
            probe.offer(
                (first + self.long.link(at, first)).max(-(self.lazy.search.max_distance as isize)),
            );
            self.lazy.choice(probe.len, probe.link)
        }
    }

    /// The whole of a match that has `len` bytes or more, from `skipped` bytes after `at`.
    #[inline(always)]
    fn extended(self, at: usize, skipped: usize, len: usize, link: isize) -> Choice {
        let cursor = Cursor::new(self.window, at + skipped, Token::MAX_MATCH, usize::MAX);
        let len = cursor.compare(!link as usize, len).map_or(len, |(len, _)| len);
        self.lazy.choice(len, link).after(skipped)
    }

    /// Walks the chains of the anchors.
    ///
    /// # Safety
    /// As for [`probe`](Self::probe).
    #[inline(always)]
    unsafe fn improve(self, at: usize, mut best: Choice) -> Choice {
        let Lazy { search, hashed, .. } = *self.lazy;
        if best.len() == WORD {
            best = self.extended(at, best.skipped(), WORD, best.link());
        }
        let edge = -(search.max_distance.min(at - WORD) as isize);
        let mut depth = search.depth;
        'anchors: loop {
            let offset = (best.skipped() + best.len() + 1).saturating_sub(hashed).max(1);
            if best.len() >= search.nice_len || at + offset >= self.anchors_end {
                return best;
            }
            // Candidates are compared from here, which all that may win have in common.
            let middle = offset.min(LOOKAHEAD);
            let mut link = 0;
            while depth > 0 {
                depth -= 1;
                // SAFETY: the anchor is linked, and so is each position within the edge.
                link += unsafe { self.long.link(at + offset, link) };
                if link <= edge {
                    break;
                }
                // SAFETY: within the edge there is a word before the candidate, and up to the anchors' end
                // there is one after.
                let (before, after) = unsafe { agreeing_around(self.window, at + middle, link) };
                let before = before.min(middle);
                if after < WORD {
                    best = best.max(self.lazy.choice(before + after, link).after(middle - before));
                    continue;
                }
                let candidate = self.extended(at, middle - before, before + WORD, link);
                if candidate > best {
                    best = candidate;
                    continue 'anchors;
                }
            }
            return best;
        }
    }
}
