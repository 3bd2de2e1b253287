//! The parser, which chooses among the matches: lazy matching, as in zlib (RFC 1951, section 4).
//!
//! # Algorithm
//! A greedy parser takes the longest match at once, and may so cut into a better one that begins a
//! byte later. A lazy one looks there first. If that match has the greater [`gain`], this byte
//! becomes a literal, and the parser looks on again. The match that is taken is then extended
//! backwards over the pending literals, which recovers a start that the hash or a skip has missed.
//!
//! The *repeat distance*, that of the last match, is tried at each search, since it costs no extra
//! bits.
//!
//! # Invariant
//! All input before `anchor` is in sequences, and `anchor..at` are the pending literals.

use crate::{
    hash_chains::{Chains, HashChains, Search, match_length},
    sequences::{MIN_MATCH, Match, Parts},
};

/// A match this long is taken without a look at the next byte (zlib's `max_lazy`). A higher limit
/// searches more often, for a slightly better parse.
const MAX_LAZY: usize = 12;
/// Each time this many more literals are pending, the step between searches grows by a byte, as in
/// LZ4. That hurries through incompressible data, and may miss a match in it.
const SKIP_TRIGGER: usize = 256;
/// The [`gain`] by which a match at the next byte must win, to pay for the literal before it.
const LAZY_MARGIN: isize = 4;

/// The bytes that are hashed. Six keep the chains of text short, and miss most matches of 4 or 5.
const HASH_BYTES: usize = 6;
/// An input up to this long has short chains anyway, and hashes just [`MIN_MATCH`] bytes.
const SHORT_INPUT: usize = 2048;
/// A match this long ends the search: a longer one would save little more.
const NICE_LENGTH: usize = 64;

/// The settings of the search, and its tables.
#[derive(Clone, Debug)]
pub(crate) struct Searcher {
    pub(crate) window_bits: u32,
    pub(crate) depth: u32,
    chains: HashChains<u32>,
}

/// The search over one input. Positions enter the chains as it passes them.
struct MatchFinder<'a> {
    chains: Chains<'a, u32>,
    search: Search,
    /// The first position that is neither inserted nor skipped.
    next_to_insert: usize,
}

impl Searcher {
    pub(crate) fn new(window_bits: u32, depth: u32) -> Self {
        Self { window_bits, depth, chains: HashChains::default() }
    }

    #[inline(always)]
    fn start<'a>(&'a mut self, input: &'a [u8]) -> MatchFinder<'a> {
        let window = input.len().next_power_of_two().min(1 << self.window_bits);
        let hash_bytes = if input.len() <= SHORT_INPUT { MIN_MATCH } else { HASH_BYTES };
        // About a bucket for each position. More than 2^16 would collide less, and cost more to
        // clear and to cache.
        self.chains.clear(hash_bytes, window.clamp(1 << 10, 1 << 16), window);
        let search = Search { max_distance: window - 1, depth: self.depth, nice_len: NICE_LENGTH };
        MatchFinder { chains: self.chains.over(input), search, next_to_insert: 0 }
    }
}

/// `observe` is told of each sequence: its number of literals, and its match.
#[inline(always)]
pub(crate) fn parse(
    input: &[u8],
    searcher: &mut Searcher,
    parts: &mut Parts,
    mut observe: impl FnMut(usize, Option<Match>),
) {
    let mut finder = searcher.start(input);
    let end = input.len().saturating_sub(MIN_MATCH - 1);
    let mut at = 0;
    let mut anchor = 0;
    while at < end {
        let rep_distance = parts.rep_distance();
        let Some(mut found) = best_at(&mut finder, input, at, MIN_MATCH - 1, rep_distance) else {
            at += 1 + (at - anchor) / SKIP_TRIGGER;
            finder.next_to_insert = at;
            continue;
        };
        while found.len < MAX_LAZY && at + 1 < end {
            match best_at(&mut finder, input, at + 1, found.len, rep_distance) {
                Some(next)
                    if gain(next, rep_distance) > gain(found, rep_distance) + LAZY_MARGIN =>
                {
                    at += 1;
                    found = next;
                }
                _ => break,
            }
        }
        // Extend the match backwards.
        while at > anchor.max(found.distance) && input[at - 1] == input[at - 1 - found.distance] {
            at -= 1;
            found.len += 1;
        }
        observe(at - anchor, Some(found));
        parts.push(&input[anchor..at], found);
        at += found.len;
        anchor = at;
    }
    if anchor < input.len() {
        observe(input.len() - anchor, None);
    }
    parts.push_literals(&input[anchor..]);
}

/// The better of the match at the repeat distance and one from the chains, if longer than
/// `to_beat`. The latter must be two bytes longer, to pay for its distance.
#[inline(always)]
fn best_at(
    finder: &mut MatchFinder<'_>,
    input: &[u8],
    at: usize,
    to_beat: usize,
    rep_distance: usize,
) -> Option<Match> {
    let most = input.len() - at;
    let len = if rep_distance > 0 { match_length(input, at - rep_distance, at, most) } else { 0 };
    let repeat = (len > to_beat).then_some(Match { len, distance: rep_distance });
    // Catch up with the positions that the last match covered.
    for position in core::mem::replace(&mut finder.next_to_insert, at + 1)..at + 1 {
        finder.chains.insert(position);
    }
    let to_beat = Match { len: to_beat.max(len + 1), distance: 0 };
    let found = finder.chains.longest_match(at, most, to_beat, finder.search);
    (found.distance > 0).then_some(found).or(repeat)
}

/// Roughly the bits that a match saves: 4 for each byte, less those of its distance.
#[inline(always)]
fn gain(found: Match, rep_distance: usize) -> isize {
    let distance_bits = if found.distance == rep_distance { 0 } else { found.distance.ilog2() };
    4 * found.len as isize - distance_bits as isize
}
