//! Vitter's update procedure, Algorithm Λ (J. S. Vitter, "Design and Analysis of Dynamic Huffman
//! Codes", 1987).
//!
//! # Invariant
//! Beyond the sibling property: among the nodes of one weight, all leaves precede all internal
//! nodes in the implicit numbering. Of all Huffman trees for the weights, that gives one with the
//! least height and the least sum of depths.
//!
//! # Algorithm
//! The leaf is swapped with its block leader. Then it and each ancestor *slides* past the next
//! block, if the increment would otherwise break the invariant, and is incremented.
//!
//! The paper's "floating tree" slides a node in constant time. Here a slide is a swap with each
//! node that it passes. Slides are the rare case, and plain arrays keep the common one, in
//! `routes.rs`, short.

use crate::tree::{Node, ROOT, Tree};

/// Increments the node at `number` and all its ancestors. `swapped` is told of each swap.
pub(crate) fn update(tree: &mut Tree, mut number: usize, mut swapped: impl FnMut(usize, usize)) {
    let mut leaf_to_increment = None;
    if let Node::Leaf(_) = tree.node(number) {
        let leader = tree.block_leader(number);
        tree.swap(number, leader);
        swapped(number, leader);
        number = leader;
        // NYT's sibling would slide past its own parent, so the parent goes first.
        if number == tree.nyt + 1 {
            leaf_to_increment = Some(number);
            number = tree.parent(number);
        }
    }
    while number <= ROOT {
        number = slide_and_increment(tree, number, &mut swapped);
    }
    if let Some(leaf) = leaf_to_increment {
        slide_and_increment(tree, leaf, &mut swapped);
    }
}

/// The paper's `SlideAndIncrement`. Moves a leaf of weight `w` past the internal nodes of weight
/// `w`, or an internal node of weight `w` past the leaves of weight `w + 1`, and increments it.
/// Returns the next node to increment: a leaf's new parent, or an internal node's former one.
fn slide_and_increment(
    tree: &mut Tree,
    mut number: usize,
    swapped: &mut impl FnMut(usize, usize),
) -> usize {
    let former_parent = tree.parent(number);
    while tree.key[number + 1] < tree.key[number] + 2 {
        tree.swap(number, number + 1);
        swapped(number, number + 1);
        number += 1;
    }
    tree.increment(number);
    match tree.node(number) {
        Node::Internal(_) => former_parent,
        Node::Leaf(_) | Node::Nyt => tree.parent(number),
    }
}
