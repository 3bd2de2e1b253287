//! The code tree, as arrays indexed by node number.
//!
//! # Invariant
//! Nodes are numbered bottom to top and left to right, which Vitter calls the *implicit numbering*.
//! Weights never fall as numbers rise, and siblings have the numbers `2k` (left) and `2k + 1`. That
//! is the *sibling property*, and a tree that has it is a Huffman tree (R. G. Gallager, "Variations
//! on a Theme by Huffman", 1978).
//!
//! A number names a position in the tree, not a node: swapping two nodes exchanges the subtrees at
//! two numbers. A *block* is a run of nodes of one weight, under Vitter's rule also of one kind,
//! leaf or internal. Its *leader* has its highest number.
//!
//! # Optimisations
//! The papers keep a linked list of blocks, which every increment must maintain. Here weight and
//! kind make one sort key, so a single comparison with the next number tells whether a node can be
//! incremented where it is. The leader is searched for only when it cannot.

use alloc::vec::Vec;

use crate::Rule;

/// The root's number: 256 symbols and NYT make 513 nodes. Each new symbol takes the two numbers
/// below those in use.
pub(crate) const ROOT: usize = 512;
/// A power of two above every number in use, so that `number % SIZE` needs no bounds check.
const SIZE: usize = 1024;

/// The node at a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// "Not yet transmitted": the escape leaf of weight 0, which the papers call the 0-node.
    Nyt,
    Leaf(u8),
    /// The number of the left child.
    Internal(u16),
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(crate) rule: Rule,
    /// The sort key: twice the weight, and under Vitter's rule one more for an internal node. A
    /// block is a run of equal keys.
    pub(crate) key: [u32; SIZE + 1],
    parent: [u16; SIZE],
    node: [Node; SIZE],
    /// The number of each symbol's leaf; 0 if it has none, since only NYT can have that number.
    leaf: [u16; 256],
    pub(crate) nyt: usize,
    /// The roots of the subtrees whose shape has changed since the model last refreshed its tables.
    pub(crate) reshaped: Vec<u16>,
}

impl Tree {
    /// Numbers above the root that pad a short route. Each is followed by a key of `u32::MAX`, so
    /// incrementing it always succeeds, and nothing else reads it.
    pub(crate) const DUMMIES: [u16; 8] = [514, 516, 518, 520, 522, 524, 526, 528];

    /// A tree of NYT alone.
    pub(crate) fn new(rule: Rule) -> Self {
        let mut key = [0; SIZE + 1];
        // Sentinels: the root and each dummy have a successor that they cannot overtake.
        key[ROOT + 1..].iter_mut().step_by(2).for_each(|key| *key = u32::MAX);
        Self {
            rule,
            key,
            parent: [ROOT as u16 + 1; SIZE],
            node: [Node::Nyt; SIZE],
            leaf: [0; 256],
            nyt: ROOT,
            reshaped: Vec::new(),
        }
    }

    /// Goes back to NYT alone, in time that follows the number of symbols. The nodes below the root
    /// stay, since [`split_nyt`](Self::split_nyt) writes each before it is read.
    pub(crate) fn reset(&mut self, rule: Rule) {
        for node in &self.node[self.nyt..ROOT] {
            if let Node::Leaf(symbol) = *node {
                self.leaf[usize::from(symbol)] = 0;
            }
        }
        self.rule = rule;
        self.put(ROOT, Node::Nyt, 0);
        self.reset_dummies();
        // An update moves a node up past each number about once, and notes two numbers a swap.
        self.reshaped.reserve(2 * SIZE);
    }

    #[inline(always)]
    pub(crate) fn node(&self, number: usize) -> Node {
        self.node[number % SIZE]
    }

    #[inline(always)]
    pub(crate) fn parent(&self, number: usize) -> usize {
        usize::from(self.parent[number % SIZE])
    }

    #[inline(always)]
    pub(crate) fn leaf(&self, symbol: u8) -> Option<usize> {
        Some(usize::from(self.leaf[usize::from(symbol)])).filter(|&number| number != 0)
    }

    #[inline(always)]
    pub(crate) fn weight(&self, number: usize) -> u32 {
        self.key[number] / 2
    }

    #[inline(always)]
    pub(crate) fn increment(&mut self, number: usize) {
        self.key[number] += 2;
    }

    /// Increments the node, or returns its number if its key would then exceed the next one.
    #[inline(always)]
    pub(crate) fn try_increment(&mut self, number: usize) -> Result<(), usize> {
        let key = self.key[number % SIZE] + 2;
        if key > self.key[number % SIZE + 1] {
            return Err(number);
        }
        self.key[number % SIZE] = key;
        Ok(())
    }

    /// The highest number in the block of `number`. Blocks are nearly always short, so three keys
    /// are tried in turn; a binary search bounds a long one at a dozen steps.
    pub(crate) fn block_leader(&self, number: usize) -> usize {
        let above = &self.key[number + 1..=ROOT + 1];
        let in_block = |key: &u32| *key == self.key[number];
        let near = above.iter().take(3).position(|key| !in_block(key));
        number + near.unwrap_or_else(|| above.partition_point(in_block))
    }

    /// Puts `node`, with its subtree, at `number`.
    pub(crate) fn put(&mut self, number: usize, node: Node, key: u32) {
        self.node[number] = node;
        self.key[number] = key;
        match node {
            Node::Nyt => self.nyt = number,
            Node::Leaf(symbol) => self.leaf[usize::from(symbol)] = number as u16,
            Node::Internal(left) => self.parent[usize::from(left)..][..2].fill(number as u16),
        }
    }

    /// The key of an internal node of this weight.
    pub(crate) fn internal_key(&self, weight: u32) -> u32 {
        2 * weight + u32::from(self.rule == Rule::Vitter)
    }

    /// Exchanges two nodes, of which neither is an ancestor of the other.
    pub(crate) fn swap(&mut self, a: usize, b: usize) {
        let node_a = self.node[a];
        let node_b = self.node[b];
        let key_a = self.key[a];
        self.put(a, node_b, self.key[b]);
        self.put(b, node_a, key_a);
        if matches!(node_a, Node::Internal(_)) || matches!(node_b, Node::Internal(_)) {
            self.reshaped.extend([a as u16, b as u16]);
        }
    }

    /// Gives NYT two children of weight 0, NYT and a leaf for `symbol`, and returns the leaf.
    pub(crate) fn split_nyt(&mut self, symbol: u8) -> usize {
        let number = self.nyt;
        self.put(number, Node::Internal(number as u16 - 2), self.internal_key(0));
        self.put(number - 1, Node::Leaf(symbol), 0);
        self.put(number - 2, Node::Nyt, 0);
        self.reshaped.push(number as u16);
        number - 1
    }

    /// Sets the dummies' keys back to 0, long before they can reach their sentinels.
    pub(crate) fn reset_dummies(&mut self) {
        for dummy in Self::DUMMIES {
            self.key[usize::from(dummy)] = 0;
        }
    }
}
