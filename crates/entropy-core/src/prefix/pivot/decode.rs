//! The pivot decoder, in two passes over a chunk.
//!
//! Top down, the population count of each bitmap gives the sizes of the node's children, and so where
//! each later bitmap begins. That pass makes every check of the input. Bottom up, each node merges
//! its children's symbols by its bitmap. The sizes agree by construction, so the merges have no
//! error to look for.

use alloc::vec::Vec;

use super::{
    chunk::{CACHE_LINE, cache_aligned},
    kernels::{Kernels, SLACK},
    tree::{Node, Tree},
};
use crate::prefix::canonical::MAX_LENGTH;
use codec_core::Error;

#[derive(Debug, Default)]
pub(super) struct Decoder {
    spans: Vec<Span>,
    /// A node's children lie side by side in one buffer, and are merged into the other.
    buffers: [Vec<u8>; 2],
    /// A copy of the end of the input, with the slack that the kernels need after it.
    tail: Vec<u8>,
}

/// One node's share of a chunk.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    len: usize,
    /// Where its bits begin in the input.
    start: usize,
    /// Where its symbols go. The right child comes first and is decoded first, so what a kernel
    /// writes past a node's end never lands on finished work.
    offset: usize,
    /// Its parity says which of the two buffers the node is merged into.
    forks_above: usize,
}

impl Decoder {
    /// Appends `len` symbols to `out`, and returns the input that is left.
    pub(super) fn decode_chunk<'a>(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &'a [u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<&'a [u8], Error> {
        let used = self.count_top_down(kernels, tree, input, len)?;
        let start = out.len();
        out.resize(start + len + SLACK, 0);
        self.merge_bottom_up(kernels, tree, input, used, &mut out[start..]);
        out.truncate(start + len);
        Ok(&input[used..])
    }

    /// Fills `self.spans`, and returns how much of the input the chunk takes.
    fn count_top_down(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &[u8],
        len: usize,
    ) -> Result<usize, Error> {
        self.spans.resize(tree.nodes.len(), Span::default());
        self.spans[0] = Span { len, ..Span::default() };
        let mut used = 0;
        for (index, &node) in tree.nodes.iter().enumerate() {
            self.spans[index].start = used;
            let span = self.spans[index];
            let bit_count = span.len * node.width();
            let bits = input[used..].get(..bit_count.div_ceil(8)).ok_or_else(Error::truncated)?;
            used += bits.len();
            if bits.get(bit_count / 8).is_some_and(|last| last >> (bit_count % 8) != 0) {
                return Err(Error::corrupt("padding bits that are not zero"));
            }
            let child =
                |len, offset| Span { len, offset, forks_above: span.forks_above + 1, start: 0 };
            match node {
                Node::FlatSubtree { .. } => {}
                Node::Fork { right, .. } => {
                    let ones = kernels.count_ones(bits);
                    self.spans[usize::from(right)] = child(ones, span.offset);
                    self.spans[index + 1] =
                        child(span.len - ones, span.offset + ones.next_multiple_of(CACHE_LINE));
                }
                Node::LeafFork { .. } => {
                    self.spans[index + 1] = child(kernels.count_ones(bits), span.offset)
                }
                Node::Unary if kernels.count_ones(bits) == 0 => self.spans[index + 1] = span,
                Node::Unary => return Err(Error::corrupt("bits that are no codeword")),
            }
        }
        Ok(used)
    }

    /// Visits the nodes in reverse preorder, so both children are decoded before their parent.
    fn merge_bottom_up(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &[u8],
        used: usize,
        out: &mut [u8],
    ) {
        let room = 2 * out.len() + MAX_LENGTH * CACHE_LINE;
        let [even, odd] = self.buffers.each_mut().map(|buffer| cache_aligned(buffer, room));

        // Kernels read past a bitmap's end, so the nodes near the end of the input read from `tail`.
        // A node's bits end where the next one's begin.
        let with_slack = self.spans.partition_point(|span| span.start + SLACK <= input.len());
        let tail_start = if used + SLACK <= input.len() {
            used
        } else {
            self.spans[with_slack.max(1) - 1].start
        };
        self.tail.clear();
        self.tail.extend_from_slice(&input[tail_start..used]);
        self.tail.extend_from_slice(&[0; SLACK]);

        for (index, (&node, span)) in tree.nodes.iter().zip(&self.spans).enumerate().rev() {
            let bits = match span.start.checked_sub(tail_start) {
                Some(at) => &self.tail[at..],
                None => &input[span.start..],
            };
            let (children, merged) = match span.forks_above {
                0 => (&odd[..], &mut *out),
                forks if forks % 2 == 1 => (&even[span.offset..], &mut odd[span.offset..]),
                _ => (&odd[span.offset..], &mut even[span.offset..]),
            };
            match node {
                Node::FlatSubtree { first, width: 0 } => {
                    merged[..span.len].fill(tree.symbols[usize::from(first)]);
                }
                Node::FlatSubtree { first, width } => {
                    kernels.unpack(
                        bits,
                        span.len,
                        width,
                        &tree.symbols[usize::from(first)..],
                        merged,
                    );
                }
                Node::Fork { .. } => {
                    let zeros = &children[self.spans[index + 1].offset - span.offset..];
                    kernels.merge(bits, span.len, zeros, children, merged);
                }
                Node::LeafFork { rank } => {
                    kernels.spread(
                        bits,
                        span.len,
                        tree.symbols[usize::from(rank)],
                        children,
                        merged,
                    );
                }
                Node::Unary => {}
            }
        }
    }
}
