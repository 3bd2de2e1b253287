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
use core::hint::select_unpredictable as select;

use codec_core::kernels::prefetch;

use crate::{
    matching::{Cursor, Hash},
    sequences::Match,
};

/// No distance may reach this.
pub(crate) const OUT_OF_REACH: usize = 1 << 15;

#[derive(Clone, Debug, Default)]
pub(crate) struct BinaryTrees {
    hash: Hash,
    /// For each hash, one past its latest position; or 0.
    roots: Vec<u32>,
    /// For each position, modulo the window: the subtree of smaller strings, then that of larger ones.
    /// Each is the low 16 bits of one past its root. That is enough: it is at most [`OUT_OF_REACH`] behind
    /// the walk that writes it, and is read no more than that much later.
    children: Vec<u16>,
}

impl BinaryTrees {
    /// Empties the trees. Both counts are powers of two, and distances must stay under `window`.
    pub(crate) fn clear(&mut self, hash_bytes: usize, buckets: usize, window: usize) {
        self.hash = Hash::new(hash_bytes, buckets);
        self.roots.clear();
        self.roots.resize(buckets, 0);
        self.children.resize(2 * window, 0);
    }

    /// Follows the input, which has lost its first `bytes`: a multiple of 2^16.
    pub(crate) fn slide(&mut self, bytes: u32) {
        self.roots.iter_mut().for_each(|root| *root = root.saturating_sub(bytes));
    }

    #[inline(always)]
    pub(crate) fn borrow(&mut self) -> Trees<'_> {
        assert!(!self.children.is_empty());
        Trees { hash: self.hash, roots: &mut self.roots, children: &mut self.children }
    }
}

/// The trees, borrowed in a form that stays in registers.
pub(crate) struct Trees<'a> {
    hash: Hash,
    roots: &'a mut [u32],
    children: &'a mut [u16],
}

impl Trees<'_> {
    /// Tells `found` of the candidates for the cursor's position, nearest first. If it `INSERTS`, that
    /// position becomes the root. The cursor's longest match is the `nice_len`.
    #[inline(always)]
    pub(crate) fn walk<const INSERTS: bool>(
        &mut self,
        cursor: Cursor<'_>,
        depth: u32,
        mut found: impl FnMut(Match),
    ) {
        let at = cursor.at();
        let children = &mut *self.children;
        let mask = children.len() - 1;
        let word = cursor.word();
        // The root of two positions on.
        prefetch(self.roots, self.hash.of(word >> 16));
        let root = &mut self.roots[self.hash.of(word)];
        let mut gap = at.wrapping_sub(*root as usize);
        if INSERTS {
            *root = at as u32 + 1;
        }
        let gap_to = |node: u16| usize::from((at as u16).wrapping_sub(node));
        let node_at = |gap: usize| at.wrapping_sub(gap) as u16;
        // Where the next smaller and the next larger node will hang, and how far the last ones matched.
        let mut smaller_slot = 2 * at;
        let mut larger_slot = 2 * at + 1;
        let mut smaller_len = 0;
        let mut larger_len = 0;
        let mut rest = [OUT_OF_REACH - 1; 2];
        for _ in 0..depth {
            let Some((len, is_larger)) = cursor.compare(gap, smaller_len.min(larger_len)) else {
                break;
            };
            found(Match { len, distance: gap + 1 });
            let own = 2 * (at - gap - 1);
            let subtrees = [children[own & mask], children[(own + 1) & mask]].map(gap_to);
            if len == cursor.most() {
                // The strings count as equal, and the new one takes the place of the old.
                rest = subtrees.map(|gap| gap.min(OUT_OF_REACH - 1));
                break;
            }
            if INSERTS {
                children[select(is_larger, larger_slot, smaller_slot) & mask] = node_at(gap);
            }
            smaller_slot = select(is_larger, smaller_slot, own + 1);
            larger_slot = select(is_larger, own, larger_slot);
            smaller_len = select(is_larger, smaller_len, len);
            larger_len = select(is_larger, len, larger_len);
            gap = select(is_larger, subtrees[0], subtrees[1]);
        }
        if INSERTS {
            children[smaller_slot & mask] = node_at(rest[0]);
            children[larger_slot & mask] = node_at(rest[1]);
        }
    }
}
