//! A match finder that gives every useful match of a position: binary search trees, as in LZMA's
//! `bt4`.
//!
//! # Algorithm
//! The positions with one hash form a search tree, ordered by the strings that start there. A new
//! position becomes the root. The walk that looks for its string splits the old tree into the
//! smaller and the larger strings, which become its two subtrees. On the way it passes, for each
//! length, the nearest position that matches so far. It takes about log n steps, where a chain takes n.
//!
//! # Invariant
//! Every node is later in the input than those below it, so a walk can stop at the window's edge. A
//! subtree lies between the last smaller and the last larger string of the walk, and so shares the
//! shorter of their two matches: comparing starts there. That holds only if every insertion could
//! compare `nice_len` bytes. A position with fewer after it must wait, unless no more will come.

use alloc::vec::Vec;

use crate::{
    hash_chains::{Hash, Search, match_length, word},
    sequences::Match,
};

/// A node is its position plus 1, so that this is none.
const NIL: u32 = 0;

#[derive(Clone, Debug, Default)]
pub(crate) struct BinaryTrees {
    hash: Hash,
    roots: Vec<u32>,
    /// For each position, modulo the window: the subtree of smaller strings, then that of larger ones.
    children: Vec<u32>,
}

impl BinaryTrees {
    /// Empties the trees. Both counts are powers of two, and distances must stay under `window`.
    pub(crate) fn clear(&mut self, hash_bytes: usize, buckets: usize, window: usize) {
        self.hash = Hash::new(hash_bytes, buckets);
        self.roots.clear();
        self.roots.resize(buckets, NIL);
        self.children.resize(2 * window, NIL);
    }

    /// Follows the input, which has lost its first `bytes`: a multiple of the window.
    #[inline(always)]
    pub(crate) fn slide(&mut self, bytes: u32) {
        for nodes in [&mut self.roots, &mut self.children] {
            nodes.iter_mut().for_each(|node| *node = node.saturating_sub(bytes));
        }
    }

    /// Tells `found` of the candidates for `at`, nearest first, with their lengths up to
    /// `search.nice_len`, which the input must have. If it `INSERTS`, `at` becomes the root.
    #[inline(always)]
    pub(crate) fn walk<const INSERTS: bool>(
        &mut self,
        input: &[u8],
        at: usize,
        search: Search,
        mut found: impl FnMut(Match),
    ) {
        let children = &mut self.children[..];
        assert!(!children.is_empty());
        let mask = children.len() - 1;
        let root = &mut self.roots[self.hash.of(word(input, at))];
        let mut node = *root as usize;
        if INSERTS {
            *root = at as u32 + 1;
        }
        let oldest = at.saturating_sub(search.max_distance);
        // Where the next smaller and the next larger node will hang, and how far the last ones matched.
        let mut slots = [2 * at, 2 * at + 1];
        let mut lens = [0; 2];
        let mut rest = [NIL; 2];
        for _ in 0..search.depth {
            if node <= oldest {
                break;
            }
            let candidate = node - 1;
            let shared = lens[0].min(lens[1]);
            let len = shared
                + match_length(input, candidate + shared, at + shared, search.nice_len - shared);
            found(Match { len, distance: at - candidate });
            if len == search.nice_len {
                // The strings count as equal, and the new one takes the place of the old.
                rest = [0, 1].map(|side| children[(2 * candidate + side) & mask]);
                break;
            }
            let is_larger = input[candidate + len] > input[at + len];
            let next = 2 * candidate + usize::from(!is_larger);
            if INSERTS {
                children[(if is_larger { slots[1] } else { slots[0] }) & mask] = node as u32;
            }
            slots = if is_larger { [slots[0], next] } else { [next, slots[1]] };
            lens = if is_larger { [lens[0], len] } else { [len, lens[1]] };
            node = children[next & mask] as usize;
        }
        if INSERTS {
            children[slots[0] & mask] = rest[0];
            children[slots[1] & mask] = rest[1];
        }
    }
}
