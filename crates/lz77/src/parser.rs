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
    hash_chains::{HashChains, MatchFinder},
    matching::Cursor,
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

/// `observe` is told of each sequence: its number of literals, and its match.
#[inline(always)]
pub(crate) fn parse(
    input: &[u8],
    chains: &mut HashChains,
    parts: &mut Parts,
    mut observe: impl FnMut(usize, Option<Match>),
) {
    let mut finder = chains.start(input);
    let end = input.len().saturating_sub(MIN_MATCH - 1);
    let mut at = 0;
    let mut anchor = 0;
    while at < end {
        let rep_distance = parts.rep_distance();
        let Some(mut found) = best_at(&mut finder, input, at, MIN_MATCH - 1, rep_distance) else {
            at += 1 + (at - anchor) / SKIP_TRIGGER;
            finder.skip_to(at);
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
    let len = Cursor::new(input, at, usize::MAX, usize::MAX).match_at(rep_distance).len;
    let repeat = (len > to_beat).then_some(Match { len, distance: rep_distance });
    finder.longest_match(at, to_beat.max(len + 1)).or(repeat)
}

/// Roughly the bits that a match saves: 4 for each byte, less those of its distance.
#[inline(always)]
fn gain(found: Match, rep_distance: usize) -> isize {
    let distance_bits = if found.distance == rep_distance { 0 } else { found.distance.ilog2() };
    4 * found.len as isize - distance_bits as isize
}
