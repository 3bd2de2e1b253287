//! The quickest parser: one candidate for each position from a hash table, or from each of two.
//!
//! # Optimisations
//! Whether a candidate matches cannot be guessed, so the loop does not branch on it. It tries two
//! positions at once, since one would leave it waiting for its loads, and selects among three
//! outcomes: a match, a literal and a longer match, or two literals. Only a match that fills the word
//! compared takes a branch. It is extended, and gets one rival: the first candidate of its
//! [anchor](super::lazy).

#![allow(unsafe_code)]

use core::{hint::select_unpredictable as select, ops::Range};

use codec_core::kernels::with_vectors;

use super::{
    Token,
    links::{Origin, View},
    literals::DEAR,
    probe::Probe,
};
use crate::{
    matching::{Cursor, WORD},
    sequences::Match,
};

/// The shortest match that is taken. One of 3 bytes seldom pays, and is found only by a collision.
const MIN_LEN: usize = 4;
/// A match this long gets no rival, which would save little of it.
const NICE_LEN: usize = 16;
/// In an input up to this long a string seldom has more than one earlier place to choose from.
const SHORT_INPUT: usize = 8 << 10;

/// For two tables: the shortest match, and one long enough to be worth a greater distance.
pub(super) const TWO_HASHES: [usize; 2] = [MIN_LEN, 6];

/// For one table. Hashing a fifth byte gives up the shortest matches, so that the one candidate is a better one.
pub(super) fn hash_bytes(literal_cost: u32, input_len: usize) -> usize {
    MIN_LEN + usize::from(literal_cost < DEAR && input_len > SHORT_INPUT)
}

/// Parses from the first of the `positions` to the last or beyond. Returns where it has stopped, and the
/// number of tokens. The last of the `tables` hashes the most bytes, which are `hashed`.
pub(super) fn parse<const N: usize>(
    window: &[u8],
    tables: [View<'_>; N],
    max_distance: usize,
    hashed: usize,
    positions: Range<usize>,
    tokens: &mut [Token],
) -> (usize, usize) {
    assert!(
        tables.iter().all(|links| links.covers(positions.clone()))
            && tokens.len() >= positions.len()
    );
    with_vectors(
        #[inline(always)]
        move || {
            let cursor = |at: usize| Cursor::new(window, at, Token::MAX_MATCH, max_distance);
            let origins = tables.map(View::origin);
            let last_pair = positions.end.min(window.len().saturating_sub(WORD)).saturating_sub(1);
            let mut at = positions.start;
            let mut count = 0;
            while at < positions.end {
                // The first position, and those near the end.
                let found = cursor(at).match_at(tables[0].distance(at));
                let is_match = found.len >= MIN_LEN;
                tokens[count] =
                    if is_match { Token::copy(found) } else { Token::literal(window[at]) };
                at += tokens[count].length();
                count += 1;

                while at < last_pair {
                    // SAFETY: both positions are after the first, linked, and have a word. A token stands
                    // for a byte or more, so there is room for one at each of the `positions`.
                    unsafe {
                        let here = probe(window, origins, at);
                        let next = probe(window, origins, at + 1);
                        let is_late = here.len < MIN_LEN.max(next.len);
                        *tokens.get_unchecked_mut(count) = Token::literal(here.byte());
                        count += usize::from(is_late);
                        at += usize::from(is_late);
                        let distance = -select(is_late, next.link, here.link) as usize;
                        let mut found =
                            Match { len: select(is_late, next.len, here.len), distance };
                        if found.len == WORD {
                            found = extended(cursor(at), tables[N - 1], hashed, distance);
                        }
                        let is_match = found.len >= MIN_LEN;
                        *tokens.get_unchecked_mut(count) =
                            select(is_match, Token::copy(found), Token::literal(next.byte()));
                        count += 1;
                        at += select(is_match, found.len, 1);
                    }
                }
            }
            (at, count)
        },
    )
}

/// # Safety
/// `at` must be after the first position, be linked, and have a word.
#[inline(always)]
unsafe fn probe<const N: usize>(window: &[u8], tables: [Origin<'_>; N], at: usize) -> Probe {
    // SAFETY: the caller's promise.
    unsafe {
        let mut probe = Probe::new(window, at, tables[0].link(at, 0));
        tables[1..].iter().for_each(|links| probe.offer(links.link(at, 0)));
        probe
    }
}

/// The whole of a match that has a word or more, or its rival if that is longer.
#[inline(always)]
fn extended(cursor: Cursor<'_>, links: View<'_>, hashed: usize, distance: usize) -> Match {
    let len = cursor.compare(distance - 1, WORD).map_or(WORD, |(len, _)| len);
    let anchor = cursor.at() + len + 1 - hashed;
    if len >= NICE_LEN || anchor >= links.end() {
        return Match { len, distance };
    }
    let rival = cursor.match_at(links.distance(anchor));
    Match { len: len.max(rival.len), distance: select(rival.len > len, rival.distance, distance) }
}
