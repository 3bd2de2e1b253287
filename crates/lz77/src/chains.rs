//! The search: each place in the window is linked to the last one whose first bytes hash alike.

use alloc::vec::Vec;

use codec_core::bit_io;

use crate::layout::{MIN_MATCH, Match};

/// The bytes that are hashed. More than the shortest match keeps the chains of text short, and
/// the matches long.
const HASHED: usize = 6;
/// An input up to this long has short chains anyway, and hashes just the shortest match.
const SHORT: usize = 2048;
/// A match this long ends the search.
pub(crate) const GOOD_ENOUGH: usize = 64;

#[derive(Debug)]
pub(crate) struct Chains {
    pub(crate) window_bits: u32,
    pub(crate) depth: u32,
    /// The latest place of each hash.
    heads: Vec<u32>,
    /// The place before each one, modulo the window.
    links: Vec<u32>,
}

/// The chains over one input, borrowed in a form that stays in registers.
pub(crate) struct Search<'a> {
    input: &'a [u8],
    heads: &'a mut [u32],
    links: &'a mut [u32],
    /// The bits of a word that are not hashed, and those of a hash that are not used.
    unhashed: usize,
    shift: u32,
    depth: u32,
    /// The first place that has not been linked.
    linked: usize,
}

impl Chains {
    pub(crate) fn new(window_bits: u32, depth: u32) -> Self {
        Self { window_bits, depth, heads: Vec::new(), links: Vec::new() }
    }

    /// Empties the chains. Their ends then point to place 0, which is checked like any other.
    #[inline(always)]
    pub(crate) fn start<'a>(&'a mut self, input: &'a [u8]) -> Search<'a> {
        let window = input.len().next_power_of_two().min(1 << self.window_bits);
        self.heads.clear();
        self.heads.resize(window.clamp(1 << 10, 1 << 16), 0);
        self.links.resize(window, 0);
        let (shift, depth) = (64 - self.heads.len().ilog2(), self.depth);
        let unhashed = 64 - 8 * if input.len() <= SHORT { MIN_MATCH } else { HASHED };
        Search {
            input,
            unhashed,
            heads: &mut self.heads,
            links: &mut self.links,
            shift,
            depth,
            linked: 0,
        }
    }
}

#[inline(always)]
fn word(input: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bit_io::load(input, at))
}

/// How many bytes from `at` on repeat those from `earlier` on.
#[inline(always)]
pub(crate) fn common_len(input: &[u8], earlier: usize, at: usize) -> usize {
    let mut len = 0;
    while at + len + 8 <= input.len() {
        match word(input, earlier + len) ^ word(input, at + len) {
            0 => len += 8,
            difference => return len + difference.trailing_zeros() as usize / 8,
        }
    }
    len + input[at + len..].iter().zip(&input[earlier + len..]).take_while(|(a, b)| a == b).count()
}

impl Search<'_> {
    /// Links `at`, and returns the place before it in its chain.
    #[inline(always)]
    fn link(&mut self, at: usize) -> usize {
        let key = word(self.input, at) << self.unhashed;
        let head =
            &mut self.heads[(key.wrapping_mul(0x9e37_79b1_85eb_ca87) >> self.shift) as usize];
        let earlier = core::mem::replace(head, at as u32);
        self.links[at & (self.links.len() - 1)] = earlier;
        earlier as usize
    }

    /// Leaves the places before `at` that are not linked yet out of the chains.
    #[inline(always)]
    pub(crate) fn skip_to(&mut self, at: usize) {
        self.linked = at;
    }

    /// The longest match at `at` that the search finds, if that is longer than `to_beat`, which is
    /// [`MIN_MATCH`] - 1 or more. Places must be searched in rising order.
    #[inline(always)]
    pub(crate) fn longest(&mut self, at: usize, to_beat: usize) -> Option<Match> {
        for place in core::mem::replace(&mut self.linked, at + 1)..at {
            self.link(place);
        }
        let (input, window) = (self.input, self.links.len());
        let (mut best, mut later, mut earlier) =
            (Match { len: to_beat, distance: 0 }, at, self.link(at));
        for _ in 0..self.depth {
            if earlier >= later || at - earlier >= window || at + best.len >= input.len() {
                break;
            }
            // To be longer, a match must agree in the four bytes that end one past the best.
            let end = |start: usize| &input[start + best.len + 1 - MIN_MATCH..][..MIN_MATCH];
            if end(earlier) == end(at) {
                let len = common_len(input, earlier, at);
                if len > best.len {
                    best = Match { len, distance: at - earlier };
                    if len >= GOOD_ENOUGH {
                        break;
                    }
                }
            }
            (later, earlier) = (earlier, self.links[earlier & (window - 1)] as usize);
        }
        (best.distance > 0).then_some(best)
    }
}
