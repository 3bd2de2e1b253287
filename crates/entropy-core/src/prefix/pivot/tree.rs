//! The shape that the pivot layout gives a set of code lengths.
//!
//! Any tree with the right leaf depths gives the same number of bits, so this one is chosen to have
//! few forks. The symbols of each length are cut into groups of 64, 32, 16, 8, 4, 2 and 1. A group
//! of 2^w is a flat (full) subtree, and is stored as w-bit indexes in one step. The groups then hang in a
//! canonical tree: in each level they stand first, smallest to largest, before the inner nodes.

use alloc::vec::Vec;

use super::kernels::{MAX_WIDTH, SLACK};
use crate::prefix::canonical::{ByteCode, MAX_LENGTH};

/// A leaf for each byte, fewer forks than that, and a unary node at each depth.
pub(super) const MAX_NODES: usize = 2 * 256 + MAX_LENGTH;

/// A symbol's rank is its place among the leaves, from the left. Nodes are kept in preorder, so a
/// node's left or only child comes next after it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    /// A full subtree of depth `width`, with the symbols from rank `first` on. Width 0 is a leaf.
    FlatSubtree { first: u8, width: u8 },
    /// Ranks below `pivot` go left, and the others to the node at `right`.
    Fork { pivot: u8, right: u16 },
    /// A fork whose left child is the leaf of this rank, and whose right child is the next node.
    LeafFork { rank: u8 },
    /// A node with a left child alone. Only a code whose Kraft sum is below 1 has these.
    Unary,
}

impl Node {
    /// The bits that the node stores for each symbol that reaches it.
    pub(super) fn width(self) -> usize {
        match self {
            Self::FlatSubtree { width, .. } => usize::from(width),
            Self::Fork { .. } | Self::LeafFork { .. } | Self::Unary => 1,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    /// The symbol of each rank.
    pub(super) symbols: [u8; 256 + SLACK],
    pub(super) symbol_count: usize,
    /// The most forks at which one path turns left. Each takes the encoder one more buffer.
    pub(super) left_turns: usize,
}

impl Default for Tree {
    fn default() -> Self {
        Self { nodes: Vec::new(), symbols: [0; 256 + SLACK], symbol_count: 0, left_turns: 0 }
    }
}

/// What is still to be placed in the tree.
struct Unplaced<'a> {
    by_length: [&'a [u8]; MAX_LENGTH + MAX_WIDTH + 1],
    /// For each depth, a bit for each width of which a group remains there.
    widths: [u8; MAX_LENGTH + 1],
    /// For each depth, the nodes of any kind that remain.
    nodes: [usize; MAX_LENGTH + 2],
}

impl Tree {
    pub(super) fn rebuild(&mut self, code: &ByteCode) {
        let mut unplaced = Unplaced {
            by_length: [&[]; MAX_LENGTH + MAX_WIDTH + 1],
            widths: [0; MAX_LENGTH + 1],
            nodes: [0; MAX_LENGTH + 2],
        };
        for length in 1..=code.longest() {
            unplaced.by_length[length] = code.symbols_of_length(length);
            let count = unplaced.by_length[length].len();
            for width in 0..=MAX_WIDTH.min(length) {
                let groups = if width == MAX_WIDTH { count >> width } else { count >> width & 1 };
                unplaced.widths[length - width] |= u8::from(groups > 0) << width;
                unplaced.nodes[length - width] += groups;
            }
        }
        for depth in (0..code.longest()).rev() {
            unplaced.nodes[depth] += unplaced.nodes[depth + 1].div_ceil(2);
        }
        self.nodes.clear();
        self.nodes.reserve_exact(MAX_NODES);
        self.symbol_count = 0;
        self.left_turns = 0;
        self.place(&mut unplaced, 0, 0);
    }

    /// Appends the leftmost unplaced node at `depth`, and all below it.
    fn place(&mut self, unplaced: &mut Unplaced<'_>, depth: usize, left_turns: usize) {
        unplaced.nodes[depth] -= 1;
        if unplaced.widths[depth] != 0 {
            self.left_turns = self.left_turns.max(left_turns);
            let (first, width) = self.take_flat_subtree(unplaced, depth);
            self.nodes.push(Node::FlatSubtree { first, width });
        } else if unplaced.nodes[depth + 1] == 1 {
            self.nodes.push(Node::Unary);
            self.place(unplaced, depth + 1, left_turns);
        } else if unplaced.widths[depth + 1] & 1 == 1 {
            unplaced.nodes[depth + 1] -= 1;
            let (rank, _) = self.take_flat_subtree(unplaced, depth + 1);
            self.nodes.push(Node::LeafFork { rank });
            self.place(unplaced, depth + 1, left_turns);
        } else {
            let index = self.nodes.len();
            self.nodes.push(Node::Unary);
            self.place(unplaced, depth + 1, left_turns + 1);
            let pivot = self.symbol_count as u8;
            let right = self.nodes.len() as u16;
            self.nodes[index] = Node::Fork { pivot, right };
            self.place(unplaced, depth + 1, left_turns);
        }
    }

    /// Ranks the symbols of the smallest group at `depth`; returns its first rank and its width.
    fn take_flat_subtree(&mut self, unplaced: &mut Unplaced<'_>, depth: usize) -> (u8, u8) {
        let width = unplaced.widths[depth].trailing_zeros() as usize;
        let (group, rest) = unplaced.by_length[depth + width].split_at(1 << width);
        unplaced.by_length[depth + width] = rest;
        if rest.len() < group.len() {
            unplaced.widths[depth] &= !(1 << width);
        }
        let first = self.symbol_count;
        self.symbol_count += group.len();
        self.symbols[first..self.symbol_count].copy_from_slice(group);
        (first as u8, width as u8)
    }
}
