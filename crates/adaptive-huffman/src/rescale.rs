//! Rescaling: the weights are halved, so that none overflows and every codeword fits a machine
//! word.

use alloc::collections::VecDeque;

use crate::tree::{Node, ROOT, Tree};

/// The root's weight at which all weights are halved. The deepest tree for a total has Fibonacci
/// weights, so this keeps every path under 40 bits. A lower limit would forget old counts sooner,
/// and leave the textbook's tree sooner.
pub(crate) const RESCALE_AT: u32 = 1 << 24;

/// Halves each leaf's weight, rounding up, and builds the tree anew by Huffman's method. Nodes are
/// numbered in the order in which that method takes them, which is the sibling property.
#[cold]
pub(crate) fn halve(tree: &mut Tree) {
    let numbers = tree.nyt..=ROOT;
    let halved = |number: usize| (tree.node(number), 2 * tree.weight(number).div_ceil(2));
    let is_leaf = |(node, _): &(Node, u32)| !matches!(node, Node::Internal(_));
    let mut leaves: VecDeque<(Node, u32)> = numbers.clone().map(halved).filter(is_leaf).collect();
    let mut internal: VecDeque<(Node, u32)> = VecDeque::new();

    for number in numbers {
        // FGK needs NYT's parent right above its children, so an internal node wins a tie of keys.
        // Under Vitter's rule keys never tie, and the leaf wins a tie of weights.
        let take_leaf = |leaf: &(Node, u32)| internal.front().is_none_or(|node| leaf.1 < node.1);
        let queue = if leaves.front().is_some_and(take_leaf) { &mut leaves } else { &mut internal };
        let (node, key) = queue.pop_front().expect("there is a node for every number");
        tree.put(number, node, key);
        // A right child completes a pair of siblings, whose parent joins the queue.
        if number % 2 == 1 {
            let weight = tree.weight(number - 1) + tree.weight(number);
            internal.push_back((Node::Internal(number as u16 - 1), tree.internal_key(weight)));
        }
    }
    tree.reset_dummies();
    tree.reshaped.push(ROOT as u16);
}
