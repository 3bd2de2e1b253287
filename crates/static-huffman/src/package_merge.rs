//! Optimal length-limited codes, by package-merge (L. L. Larmore and D. S. Hirschberg, "A Fast
//! Algorithm for Optimal Length-Limited Huffman Codes", 1990).
//!
//! # Algorithm
//! The paper reduces the task to the coin collector's problem. Each of the `n` symbols has one coin
//! for each depth `d` from 1 to the limit, with the face value `2^-d` and the symbol's weight. A
//! codeword of length `l` stands for the symbol's first `l` coins, so a code whose Kraft sum is 1
//! is a set of coins worth `n - 1`, and the best code is the lightest such set.
//!
//! From the deepest level up, the items of a level are *packaged* in pairs, lightest first, and the
//! packages are *merged* with the coins of the level above. The lightest `2n - 2` items at depth 1
//! are that set: a symbol's length is the number of its coins in them.
//!
//! # Invariant
//! Each level is sorted by weight, and the items chosen from it are a prefix of it.
//!
//! # Optimisations
//! The plain form keeps the list of coins in each package, and copies it at each level. By the
//! invariant, one flag for each item is enough, coin or package: `c` chosen coins belong to the `c`
//! lightest symbols, and `p` chosen packages are the first `2p` items of the level below. Time and
//! space are O(n × limit).

use alloc::{vec, vec::Vec};

/// Lengths of at most `limit` for two or more falling `weights`, no more than 2^`limit` of them.
pub(crate) fn lengths(weights: &[u64], limit: u8) -> Vec<u8> {
    // Both lists end with an item that is never the lighter one.
    let coins: Vec<u128> = weights.iter().rev().map(|&it| it.into()).chain([u128::MAX]).collect();
    let mut packages = vec![u128::MAX];
    let mut items: Vec<u128> = Vec::with_capacity(2 * weights.len());
    // For each level, deepest first: which of its items, lightest first, are coins.
    let mut levels = vec![false; usize::from(limit) * 2 * weights.len()];
    for is_coin in levels.chunks_exact_mut(2 * weights.len()) {
        let mut coin = 0;
        let mut package = 0;
        items.clear();
        items.extend(is_coin[..weights.len() + packages.len() - 1].iter_mut().map(|is_coin| {
            *is_coin = coins[coin] <= packages[package];
            let lightest = coins[coin].min(packages[package]);
            coin += usize::from(*is_coin);
            package += usize::from(!*is_coin);
            lightest
        }));
        packages.clear();
        packages.extend(items.chunks_exact(2).map(|pair| pair[0] + pair[1]).chain([u128::MAX]));
    }

    // Unpack the chosen packages on the way down. The coins chosen in a level are its lightest.
    let mut lengths = vec![0; weights.len()];
    let mut chosen = 2 * weights.len() - 2;
    for is_coin in levels.chunks_exact(2 * weights.len()).rev() {
        let coins = is_coin[..chosen].iter().filter(|&&coin| coin).count();
        lengths.iter_mut().rev().take(coins).for_each(|length| *length += 1);
        chosen = 2 * (chosen - coins);
    }
    lengths
}
