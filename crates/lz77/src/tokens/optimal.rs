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

use super::{Prices, Token, cheapest, graph::Graph, links::View};
use crate::{
    binary_trees::{BinaryTrees, OUT_OF_REACH},
    matching::{Cursor, Search},
};

/// The bytes that choose a tree. A match of 3 comes from a hash table.
const HASH_BYTES: usize = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct Optimal {
    trees: BinaryTrees,
    /// The first position that is not in the trees.
    inserted: usize,
    /// Positions before this are inside a match of `nice_len`, and get no matches of their own.
    skipped: usize,
    graph: Graph,
    /// For each position, the price of the cheapest way to the end, modulo 2^16.
    costs: Vec<u16>,
    /// For each position, the length of the first token of that way.
    steps: Vec<u16>,
    /// Those with which the last parse ended.
    last_prices: Option<Prices>,
}

impl Optimal {
    pub(super) fn clear(&mut self, window: usize, first: usize) {
        self.trees.clear(HASH_BYTES, window, window);
        self.inserted = first;
        self.last_prices = None;
    }

    pub(super) fn slide(&mut self, bytes: usize) {
        self.trees.slide(bytes as u32);
        self.inserted = self.inserted.saturating_sub(bytes);
    }

    pub(super) fn drop_matches(&mut self) {
        self.graph.clear();
        self.skipped = 0;
    }

    pub(super) fn covers(&self, chunk: &[u8]) -> bool {
        self.graph.len() == chunk.len()
    }

    /// Keeps the matches of these `positions` of the chunk, which ends with `window`.
    pub(super) fn search(
        &mut self,
        window: &[u8],
        short: View<'_>,
        search: Search,
        positions: Range<usize>,
        is_last: bool,
    ) {
        let insertable = window.len().saturating_sub(if is_last { 0 } else { search.nice_len });
        // A tree has no room for a node at the full distance, beside the new one.
        let max_distance = search.max_distance.min(OUT_OF_REACH - 1);
        let Self { trees, graph, inserted, skipped, .. } = self;
        (*inserted, *skipped) = with_vectors(
            #[inline(always)]
            || {
                let mut trees = trees.borrow();
                let mut inserted = *inserted;
                let mut skipped = *skipped;
                let in_trees =
                    move |at: usize| Cursor::new(window, at, search.nice_len, max_distance);
                graph.extend(
                    positions,
                    #[inline(always)]
                    |at, node| {
                        if at < skipped {
                            return;
                        }
                        while inserted < at.min(insertable) {
                            trees.walk::<true>(in_trees(inserted), search.depth, |_| {});
                            inserted += 1;
                        }

                        let cursor = Cursor::new(window, at, Token::MAX_MATCH, search.max_distance);
                        node.offer(cursor.match_at(short.distance(at)));
                        if at < insertable {
                            trees.walk::<true>(in_trees(at), search.depth, |it| node.offer(it));
                            inserted += 1;
                        } else {
                            trees.walk::<false>(in_trees(at), search.depth, |it| node.offer(it));
                        }
                        if node.longest() >= search.nice_len {
                            node.offer(cursor.match_at(node.last_distance()));
                            skipped = at + node.longest();
                        }
                    },
                );
                (inserted, skipped)
            },
        );
    }

    /// [`cheapest`](Self::cheapest) under a guess, moved towards the last chunk's prices. Those alone
    /// would keep a token out of use for good, once it had become dear.
    pub(super) fn first_parse(
        &mut self,
        chunk: &[u8],
        literal_cost: u32,
        tokens: &mut [Token],
    ) -> usize {
        let mut prices = Prices::guess(literal_cost);
        self.last_prices.iter().for_each(|last| prices.blend(last));
        self.cheapest(chunk, &[(chunk.len(), prices)], tokens)
    }

    /// Writes the cheapest tokens, and returns their number.
    pub(super) fn cheapest(
        &mut self,
        chunk: &[u8],
        prices: &[(usize, Prices)],
        tokens: &mut [Token],
    ) -> usize {
        self.last_prices = prices.last().map(|(_, last)| last.clone());
        self.costs.resize(chunk.len() + cheapest::SPARE_COSTS, 0);
        self.costs[chunk.len()..].fill(0);
        self.steps.resize(chunk.len(), 0);
        let mut end = chunk.len();
        for (index, (_, region)) in prices.iter().enumerate().rev() {
            let start = index.checked_sub(1).map_or(0, |before| prices[before].0.min(end));
            cheapest::sweep(
                chunk,
                &self.graph,
                region,
                start..end,
                &mut self.costs,
                &mut self.steps,
            );
            end = start;
        }

        let mut at = 0;
        let mut count = 0;
        while at < chunk.len() {
            let len = usize::from(self.steps[at]);
            tokens[count] = self.graph.token(at, len, chunk[at]);
            at += len;
            count += 1;
        }
        count
    }
}
