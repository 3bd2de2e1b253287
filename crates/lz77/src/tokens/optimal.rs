//! The optimal parse: the cheapest path through all the matches, under given prices.
//!
//! # Algorithm
//! The chunk is searched once, and each position's matches are kept: the nearest one for each
//! length. The cheapest way from a position to the end is then a literal, or one of those matches at
//! its own or a shorter length, and the cheapest way on from there. So one pass backwards prices every
//! position, and one forwards follows the choices (J. A. Storer and T. G. Szymanski, "Data
//! Compression via Textual Substitution", 1982).
//!
//! The prices depend on the tokens that are chosen, so the caller repeats the two passes, and the
//! result is only near the best.

use alloc::vec::Vec;
use core::ops::Range;

use codec_core::kernels::with_vectors;

use super::{Token, knob, lazy};
use crate::{
    binary_trees::BinaryTrees,
    hash_chains::{HashChains, Search, match_length},
    sequences::Match,
};

/// The most matches that are kept for a position, which bounds the memory. Few have over five.
const MAX_MATCHES: usize = 12;
/// The bytes that choose a tree. A match of 3 comes from a hash table.
const HASH_BYTES: usize = 4;

/// What each token costs, in [parts of a bit](Self::BIT).
#[derive(Clone, Debug)]
pub struct Prices {
    /// By [`Token::litlen`].
    pub litlens: [u16; Token::LITLENS],
    /// What a match's distance adds, by [`Token::slot`].
    pub slots: [u16; Token::SLOTS],
}

impl Prices {
    /// The price of one bit. No price may be over 64 bits, or the path may not be the cheapest.
    pub const BIT: u16 = 32;

    /// Prices to start from, if a literal costs so many [quarters of a bit](lazy::BIT).
    pub(super) fn guess(literal_bits: u32) -> Self {
        let literal = (literal_bits * u32::from(Self::BIT) / lazy::BIT) as u16 + knob(13, 0) as u16;
        let length = |len: usize| knob(14, 32) as u16 + Self::BIT * len.ilog2() as u16;
        Self {
            litlens: core::array::from_fn(|litlen| match litlen {
                ..256 => literal,
                _ => length(litlen - Token::LENGTH_BIAS),
            }),
            slots: core::array::from_fn(|slot| {
                Self::BIT * (4 + (slot as u16 / 2).saturating_sub(1))
            }),
        }
    }
}

/// A match, with its distance's slot worked out.
#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    distance: u16,
    /// Less the shortest.
    len: u8,
    slot: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Optimal {
    trees: BinaryTrees,
    /// The first position that is not in the trees.
    inserted: usize,
    /// Positions before this are inside a match of `nice_len`, and get no matches of their own.
    skipped: usize,
    /// The matches of each position in turn, by rising length and slot.
    edges: Vec<Edge>,
    edge_counts: Vec<u8>,
    /// For each position, the price of the cheapest way to the end.
    costs: Vec<u32>,
}

impl Optimal {
    pub(super) fn clear(&mut self, window: usize, first: usize) {
        self.trees.clear(HASH_BYTES, 2 * window, window);
        self.inserted = first;
    }

    #[inline(always)]
    pub(super) fn slide(&mut self, bytes: usize) {
        self.trees.slide(bytes as u32);
        self.inserted = self.inserted.saturating_sub(bytes);
    }

    pub(super) fn drop_matches(&mut self) {
        self.edges.clear();
        self.edge_counts.clear();
        self.skipped = 0;
    }

    pub(super) fn covers(&self, chunk: &[u8]) -> bool {
        self.edge_counts.len() == chunk.len()
    }

    /// Keeps the matches of the positions of `batch` that are in the `chunk`.
    pub(super) fn search(
        &mut self,
        window: &[u8],
        short: &mut HashChains<u16>,
        search: Search,
        batch: Range<usize>,
        chunk: Range<usize>,
        is_last: bool,
    ) {
        // A tree has no room for a node at the full distance, beside the new one.
        let in_trees = Search { max_distance: search.max_distance.min((1 << 15) - 1), ..search };
        let insertable =
            if is_last { chunk.end } else { chunk.end.saturating_sub(search.nice_len) };
        let clipped =
            |at: usize| Search { nice_len: search.nice_len.min(chunk.end - at), ..in_trees };
        with_vectors(
            #[inline(always)]
            || {
                let mut short = short.over(window);
                short.insert_all(batch.clone());
                for at in batch.start.max(chunk.start)..batch.end {
                    if at < self.skipped {
                        self.edge_counts.push(0);
                        continue;
                    }
                    while self.inserted < at.min(insertable) {
                        self.trees.walk::<true>(
                            window,
                            self.inserted,
                            clipped(self.inserted),
                            |_| {},
                        );
                        self.inserted += 1;
                    }

                    let most = (chunk.end - at).min(Token::MAX_MATCH);
                    let mut found = Found::default();
                    let distance = short.step(at);
                    if distance <= search.max_distance {
                        let len = match_length(window, at - distance, at, most);
                        found.offer(Match { len, distance });
                    }
                    if at < insertable {
                        self.trees.walk::<true>(window, at, clipped(at), |it| found.offer(it));
                        self.inserted += 1;
                    } else {
                        self.trees.walk::<false>(window, at, clipped(at), |it| found.offer(it));
                    }
                    if found.longest >= search.nice_len {
                        let last = &mut found.matches[(found.count - 1) % Found::ROOM];
                        last.len = match_length(window, at - last.distance, at, most);
                        self.skipped = at + last.len;
                    }
                    self.keep(&found);
                }
            },
        );
    }

    /// Of matches in one slot only the longest is kept, since it is as cheap at every length.
    #[inline(always)]
    fn keep(&mut self, found: &Found) {
        let mut edges = [Edge::default(); Found::ROOM];
        let mut count = 0;
        let mut last_slot = u8::MAX;
        for &found in &found.matches[..found.count] {
            let slot = Token::copy(found).slot() as u8;
            count += usize::from(slot != last_slot && count < MAX_MATCHES);
            let len = (found.len - Token::MIN_MATCH) as u8;
            edges[(count - 1) % Found::ROOM] = Edge { distance: found.distance as u16, len, slot };
            last_slot = slot;
        }
        let len = self.edges.len();
        self.edges.extend_from_slice(&edges[..MAX_MATCHES]);
        self.edges.truncate(len + count);
        self.edge_counts.push(count as u8);
    }

    /// Writes the cheapest tokens, and returns their number.
    pub(super) fn cheapest(
        &mut self,
        chunk: &[u8],
        prices: &[(usize, Prices)],
        tokens: &mut [Token],
    ) -> usize {
        self.costs.resize(chunk.len() + 1, 0);
        self.costs[chunk.len()] = 0;
        let mut edges = &self.edges[..];
        let mut end = chunk.len();
        for (index, (_, region)) in prices.iter().enumerate().rev() {
            let start = index.checked_sub(1).map_or(0, |before| prices[before].0.min(end));
            with_vectors(
                #[inline(always)]
                || {
                    let mut next_cost = self.costs[end];
                    for at in (start..end).rev() {
                        let own;
                        (edges, own) =
                            edges.split_at(edges.len() - usize::from(self.edge_counts[at]));
                        (next_cost, tokens[at]) =
                            choose(chunk[at], own, region, next_cost, &self.costs[at..]);
                        self.costs[at] = next_cost;
                    }
                },
            );
            end = start;
        }

        let mut at = 0;
        let mut count = 0;
        while at < chunk.len() {
            tokens[count] = tokens[at];
            at += tokens[count].length();
            count += 1;
        }
        count
    }
}

/// The cheapest first token of a position, and the price of its way. `costs` starts at the position.
#[inline(always)]
fn choose(
    byte: u8,
    edges: &[Edge],
    prices: &Prices,
    next_cost: u32,
    costs: &[u32],
) -> (u32, Token) {
    let mut best = next_cost.wrapping_add(prices.litlens[usize::from(byte)].into());
    let mut token = Token::literal(byte);
    let mut len = Token::MIN_MATCH;
    for edge in edges {
        let distance_price = u32::from(prices.slots[usize::from(edge.slot) % Token::SLOTS]);
        let longest = usize::from(edge.len) + Token::MIN_MATCH;
        let costs = &costs[..=longest];
        while len <= longest {
            let price = distance_price + u32::from(prices.litlens[len + Token::LENGTH_BIAS]);
            let cost = costs[len].wrapping_add(price);
            let copy = Token::copy(Match { len, distance: edge.distance.into() });
            token = core::hint::select_unpredictable(cost < best, copy, token);
            best = best.min(cost);
            len += 1;
        }
    }
    (best, token)
}

/// The matches of one position, each longer than the last.
struct Found {
    matches: [Match; Self::ROOM],
    count: usize,
    longest: usize,
}

impl Found {
    /// When it is full, a longer match replaces the last.
    const ROOM: usize = 16;

    #[inline(always)]
    fn offer(&mut self, candidate: Match) {
        let is_longer = candidate.len > self.longest;
        if self.count == Self::ROOM - 1 && is_longer {
            self.count -= 1;
        }
        self.matches[self.count % Self::ROOM] = candidate;
        self.count += usize::from(is_longer);
        self.longest = self.longest.max(candidate.len);
    }
}

impl Default for Found {
    #[inline(always)]
    fn default() -> Self {
        Self { matches: [Match::default(); Self::ROOM], count: 0, longest: Token::MIN_MATCH - 1 }
    }
}
