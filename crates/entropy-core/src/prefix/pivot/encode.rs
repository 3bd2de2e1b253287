//! The pivot encoder, top down.
//!
//! Symbols are first replaced by their ranks, their places among the leaves from the left. The leaves
//! under a node are then a range of ranks, and the branch that a symbol takes is one comparison with
//! the node's pivot, as in quicksort's partition. No codeword is ever formed.

use alloc::vec::Vec;

use super::{
    chunk::{CACHE_LINE, CHUNK_LEN, cache_aligned},
    kernels::{Kernels, SLACK},
    tree::{Node, Tree},
};

#[derive(Clone, Debug, Default)]
pub(super) struct Encoder {
    scratch: Vec<u8>,
}

impl Encoder {
    pub(super) fn encode(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &[u8],
        bits: usize,
        out: &mut Vec<u8>,
    ) {
        let mut rank_of = [0; 256];
        for (rank, &symbol) in tree.symbols[..tree.symbol_count].iter().enumerate() {
            rank_of[usize::from(symbol)] = rank as u8;
        }
        let scratch = cache_aligned(
            &mut self.scratch,
            (tree.left_turns + 1) * room(CHUNK_LEN.min(input.len())),
        );
        let written = out.len();
        let padding = tree.nodes.len() * input.len().div_ceil(CHUNK_LEN);
        out.resize(written + bits / 8 + padding + SLACK, 0);

        let mut descent = Descent { kernels, nodes: &tree.nodes, out, written };
        for chunk in input.chunks(CHUNK_LEN) {
            let (ranks, spare) = scratch.split_at_mut(room(chunk.len()));
            kernels.translate(chunk, &rank_of, ranks);
            descent.write_subtree(0, ranks, chunk.len(), spare);
        }
        let end = descent.written;
        out.truncate(end);
    }
}

/// The scratch space that `len` ranks take.
fn room(len: usize) -> usize {
    (len + SLACK).next_multiple_of(CACHE_LINE)
}

struct Descent<'a> {
    kernels: Kernels,
    nodes: &'a [Node],
    out: &'a mut [u8],
    written: usize,
}

impl Descent<'_> {
    /// Writes the node at `index` and all below it, for the first `len` of `ranks`. The ranks that
    /// turn right stay in place, and those that turn left move to `spare`.
    fn write_subtree(
        &mut self,
        mut index: usize,
        ranks: &mut [u8],
        mut len: usize,
        spare: &mut [u8],
    ) {
        while len > 0 {
            let node = self.nodes[index];
            let bits = &mut self.out[self.written..];
            let stored = (len * node.width()).div_ceil(8);
            self.written += stored;
            index += 1;
            match node {
                Node::FlatSubtree { width: 0, .. } => return,
                Node::FlatSubtree { first, width } => {
                    return self.kernels.pack(ranks, len, first, width, bits);
                }
                Node::Fork { pivot, right } => {
                    let ones = self.kernels.split(ranks, len, pivot, bits, spare);
                    let (zeros, spare) = spare.split_at_mut(room(len - ones));
                    self.write_subtree(index, zeros, len - ones, spare);
                    index = usize::from(right);
                    len = ones;
                }
                Node::LeafFork { rank } => len = self.kernels.filter(ranks, len, rank + 1, bits),
                Node::Unary => bits[..stored].fill(0),
            }
        }
    }
}
