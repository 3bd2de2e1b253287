//! Each node's codeword and ancestors, cached: the fast path of the update under both rules.
//!
//! # Algorithm
//! Once the weights have spread out, most updates swap nothing: they add one to each weight from
//! the leaf to the root. [`Routes::increment_path`] does that, and hands over to FGK's or Vitter's
//! procedure at the first node whose increment would break the sibling property. Up to that node
//! both procedures would have done the same, so the tree is exactly the textbook's.
//!
//! # Invariant
//! Between symbols, the route of every node in the tree is its true path to the root. A route holds
//! node numbers, so swapping two leaves changes none. After a swap that moves an internal node, a
//! split of NYT or a rescaling, [`Routes::refresh`] rebuilds the routes in the subtrees concerned.
//!
//! # Optimisations
//! - Following parent links is a chain of loads, each of which waits for the one before. The
//!   numbers in a route are all known at once, so their increments overlap.
//! - A loop that stops at the root mispredicts about once a symbol. Every route is padded to
//!   [`ROUTE_LEN`] with dummy nodes instead, which cost less to increment.
//! - The encoder reads the codeword from the route, where the textbook collects it bit by bit.

use crate::tree::{Node, ROOT, Tree};

/// The nodes in a route. Every symbol pays for this many increments; a deeper leaf follows parent
/// links for the rest.
const ROUTE_LEN: usize = Tree::DUMMIES.len();

/// A node's codeword: the branches from the root, the first in the highest of `length` bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Path {
    pub(crate) bits: u64,
    pub(crate) length: u32,
}

#[derive(Clone, Copy, Debug)]
struct Route {
    /// The node and its ancestors below the root, and then dummies.
    numbers: [u16; ROUTE_LEN],
    path: Path,
}

#[derive(Clone, Debug)]
pub(crate) struct Routes([Route; ROOT + 1]);

impl Routes {
    pub(crate) fn new() -> Self {
        Self([Route { numbers: Tree::DUMMIES, path: Path::default() }; ROOT + 1])
    }

    #[inline(always)]
    pub(crate) fn path(&self, number: usize) -> Path {
        self.0[number].path
    }

    /// Rebuilds the routes of all descendants of `number` from its own.
    pub(crate) fn refresh(&mut self, tree: &Tree, number: usize) {
        let Node::Internal(left) = tree.node(number) else { return };
        let Route { numbers: [a, b, c, d, e, f, g, _], path: Path { bits, length } } =
            self.0[number];
        for child in [left, left + 1] {
            let path = Path { bits: bits << 1 | u64::from(child % 2), length: length + 1 };
            self.0[usize::from(child)] = Route { numbers: [child, a, b, c, d, e, f, g], path };
            if let Node::Internal(_) = tree.node(child.into()) {
                self.refresh(tree, child.into());
            }
        }
    }

    /// Increments the nodes from `number` to the root. Stops at, and returns, the first one that
    /// would break the sibling property, which is left as it was.
    #[inline(always)]
    pub(crate) fn increment_path(&self, tree: &mut Tree, number: usize) -> Result<(), usize> {
        let Route { numbers, path } = &self.0[number];
        for &number in numbers {
            tree.try_increment(number.into())?;
        }
        if path.length > ROUTE_LEN as u32 {
            let mut number = tree.parent(numbers[ROUTE_LEN - 1].into());
            while number != ROOT {
                tree.try_increment(number)?;
                number = tree.parent(number);
            }
        }
        tree.increment(ROOT);
        Ok(())
    }
}
