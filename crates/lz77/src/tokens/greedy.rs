//! The quickest parser: one candidate for each position, and the first match is taken.
//!
//! # Optimisations
//! Whether a candidate matches cannot be guessed, so the loop does not branch on it. It tries two
//! positions at once, since one would leave it waiting for its loads, and selects among three
//! outcomes: a match, a literal and a match, or two literals. Only a match that fills the bytes
//! compared takes a branch, to be extended.

use core::{hint::select_unpredictable as select, ops::Range};

use codec_core::kernels::with_vectors;

use super::{Token, knob};
use crate::{
    hash_chains::{HashChains, match_length, word},
    sequences::Match,
};

/// Tokens that may be written beyond the last.
pub(super) const SPARE_TOKENS: usize = 2;
/// The shortest match that is taken. One of 3 bytes seldom pays, and is found only by a collision.
const MIN_LEN: usize = 4;

pub(super) fn hash_bytes(literal_bits: u32) -> usize {
    if literal_bits > knob(2, 28) as u32 { 4 } else { knob(3, 5) as usize }
}

/// Links the `batch`, and parses from `at` on as far as the links go. Returns the number of tokens.
pub(super) fn parse(
    window: &[u8],
    table: &mut HashChains<u16>,
    max_distance: usize,
    batch: Range<usize>,
    end: usize,
    position: &mut usize,
    tokens: &mut [Token],
) -> usize {
    with_vectors(
        #[inline(always)]
        || {
            let mut table = table.over(window);
            table.insert_all(batch.clone());
            let mut at = *position;
            let mut count = 0;
            if at == 0 {
                tokens[0] = Token::literal(window[0]);
                at = 1;
                count = 1;
            }
            // A link beyond the window is folded into it, which gives a candidate like any other.
            let candidate = |at: usize| {
                let distance = ((table.step(at) - 1) & (max_distance - 1)) + 1;
                let difference = word(window, at) ^ word(window, at - distance);
                Match { len: difference.trailing_zeros() as usize / 8, distance }
            };
            let last_pair = (batch.end - 1).min(end.saturating_sub(9));
            while at < last_pair {
                let [here, next] = [candidate(at), candidate(at + 1)];
                let is_here = here.len >= MIN_LEN && here.len + 1 >= next.len;
                tokens[count] = Token::literal(window[at]);
                count += usize::from(!is_here);
                at += usize::from(!is_here);
                let distance = select(is_here, here.distance, next.distance);
                let mut len = select(is_here, here.len, next.len);
                if len == 8 {
                    len = match_length(window, at - distance, at, (end - at).min(Token::MAX_MATCH));
                }
                let copy = Token::copy(Match { len, distance });
                tokens[count] = select(len >= MIN_LEN, copy, Token::literal(window[at]));
                count += 1;
                at += select(len >= MIN_LEN, len, 1);
            }
            while at < end && batch.end == end {
                let mut found = candidate(at);
                found.len = found.len.min(end - at);
                let is_match = found.len >= MIN_LEN;
                tokens[count] =
                    if is_match { Token::copy(found) } else { Token::literal(window[at]) };
                at += tokens[count].length();
                count += 1;
            }
            *position = at;
            count
        },
    )
}
