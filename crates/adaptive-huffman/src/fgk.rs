//! The update procedure of Faller, Gallager and Knuth (D. E. Knuth, "Dynamic Huffman Coding",
//! 1985).
//!
//! On the way from the leaf to the root, each node is first swapped with its block leader, the
//! highest-numbered node of its weight. Every higher number then weighs more, so incrementing the
//! node keeps the sibling property.

use crate::tree::{ROOT, Tree};

/// Increments the node at `number` and all its ancestors. `swapped` is told of each swap.
pub(crate) fn update(tree: &mut Tree, mut number: usize, mut swapped: impl FnMut(usize, usize)) {
    while number <= ROOT {
        let leader = tree.block_leader(number);
        // NYT's sibling weighs as much as its parent, and must not be swapped with it.
        if leader != number && leader != tree.parent(number) {
            tree.swap(number, leader);
            swapped(number, leader);
            number = leader;
        }
        tree.increment(number);
        number = tree.parent(number);
    }
}
