//! Huffman's construction: merge the two lightest trees until one is left.
//!
//! # Algorithm
//! This is the two-queue method (J. van Leeuwen, "On the Construction of Huffman Trees", 1976). One
//! queue holds the sorted leaves, and the other the internal nodes as they are made.
//!
//! # Invariant
//! Internal nodes are made in order of weight, so both queues stay sorted, and the lightest tree is
//! at the front of one of them. A merge therefore takes constant time, where a heap takes O(log n).

use alloc::{vec, vec::Vec};

/// The depth of each leaf, for `weights` that fall and whose sum fits a `u64`.
pub(crate) fn lengths(weights: &[u64]) -> Vec<u8> {
    observed_lengths(weights, |_, _| {})
}

/// `observe` is told of each merge: the two nodes, lightest first, and their sum.
#[inline]
pub(crate) fn observed_lengths(
    weights: &[u64],
    mut observe: impl FnMut([usize; 2], u64),
) -> Vec<u8> {
    let leaves = weights.len();
    if leaves < 2 {
        return vec![1; leaves];
    }

    // Nodes are numbered leaves first, then internal nodes as they are made; the root is the last.
    // One that is not made yet weighs `u64::MAX`, so an empty queue is never taken from.
    let mut weight = weights.to_vec();
    weight.resize(2 * leaves - 1, u64::MAX);
    let mut parent = vec![0; weight.len()];
    let mut leaves_left = leaves;
    let mut next_internal = leaves;
    for merged in leaves..weight.len() {
        let mut pair = [0; 2];
        let mut sum = 0u64;
        for taken in &mut pair {
            // On a tie the leaf goes first: the minimum-variance code, of the least height.
            let take_leaf = leaves_left > 0 && weight[leaves_left - 1] <= weight[next_internal];
            let lightest = if take_leaf { leaves_left - 1 } else { next_internal };
            leaves_left -= usize::from(take_leaf);
            next_internal += usize::from(!take_leaf);
            *taken = lightest;
            parent[lightest] = merged;
            sum = sum.saturating_add(weight[lightest]);
        }
        weight[merged] = sum;
        observe(pair, sum);
    }

    // A parent has a higher number than its children, so its depth is known before theirs.
    let mut depth = vec![0u8; weight.len()];
    for node in (0..weight.len() - 1).rev() {
        depth[node] = depth[parent[node]].saturating_add(1);
    }
    depth.truncate(leaves);
    depth
}
