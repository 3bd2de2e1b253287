//! The pivot decoder, in two passes over a chunk.
//!
//! Top down, the population count of each bitmap gives the sizes of the node's children, and so where
//! each later bitmap begins. That pass makes every check of the input. Bottom up, each node merges
//! its children's symbols by its bitmap. The sizes agree by construction, so the merges have no
//! error to look for.
//!
//! Kernels write whole vectors. Where the output has no [`SLACK`] after the chunk, the root's last
//! symbols go through a small buffer.

use alloc::vec::Vec;

use super::{
    chunk::{CACHE_LINE, cache_aligned},
    kernels::{Kernels, SLACK, Symbols},
    tree::{MAX_NODES, Node, Tree},
};
use crate::prefix::{canonical::MAX_LENGTH, output::Output};
use codec_core::Error;

#[derive(Clone, Debug, Default)]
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
    /// Writes `len` symbols to `out`, and returns the input that is left.
    pub(super) fn decode_chunk<'a>(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &'a [u8],
        len: usize,
        out: &mut Output<'_>,
    ) -> Result<&'a [u8], Error> {
        let used = self.count_top_down(kernels, tree, input, len)?;
        self.merge_bottom_up(kernels, tree, input, used, out)?;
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
        self.spans.reserve_exact(MAX_NODES - self.spans.len());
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
        out: &mut Output<'_>,
    ) -> Result<(), Error> {
        let len = self.spans[0].len;
        let room = 2 * (len + SLACK) + MAX_LENGTH * CACHE_LINE;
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
        // The most that it takes: one node's bits, the input after those, and the slack.
        self.tail.reserve_exact(len + 2 * SLACK);
        self.tail.extend_from_slice(&input[tail_start..used]);
        self.tail.extend_from_slice(&[0; SLACK]);

        for (index, (&node, span)) in tree.nodes.iter().zip(&self.spans).enumerate().rev() {
            let bits = match span.start.checked_sub(tail_start) {
                Some(at) => &self.tail[at..],
                None => &input[span.start..],
            };
            let (children, merged) = match span.forks_above % 2 {
                0 => (&odd[span.offset..], &mut even[span.offset..]),
                _ => (&even[span.offset..], &mut odd[span.offset..]),
            };
            let of_rank = |rank: u8| &tree.symbols[usize::from(rank)..];
            let symbols = match node {
                Node::Unary => continue,
                Node::FlatSubtree { first, width: 0 } => Symbols::Leaf(of_rank(first)[0]),
                Node::FlatSubtree { first, width } => {
                    let table = of_rank(first).first_chunk().expect("the table has slack");
                    Symbols::Indexed { bits, width, table }
                }
                Node::Fork { .. } => {
                    let zeros = &children[self.spans[index + 1].offset - span.offset..];
                    Symbols::Merged { bits, zeros, ones: children }
                }
                Node::LeafFork { rank } => {
                    Symbols::Spread { bits, symbol: of_rank(rank)[0], ones: children }
                }
            };
            if span.forks_above == 0 {
                return write_root(kernels, symbols, len, out);
            }
            kernels.write(symbols, span.len, merged);
        }
        Ok(())
    }
}

fn write_root(
    kernels: Kernels,
    symbols: Symbols<'_>,
    len: usize,
    out: &mut Output<'_>,
) -> Result<(), Error> {
    if let Output::Vector(out) = out
        && out.capacity() - out.len() >= len + SLACK
    {
        kernels.append(symbols, len, out);
        return Ok(());
    }
    out.write(len, SLACK, |room| {
        match room.len() >= len + SLACK {
            true => kernels.write(symbols, len, room),
            false => write_exactly(kernels, symbols, &mut room[..len]),
        }
        Ok(())
    })
}

/// Fills `out`, which has no slack. The *body* ends on a byte of the bitmap, and early enough for the
/// rest of `out` to be its slack.
#[cold]
fn write_exactly(kernels: Kernels, mut symbols: Symbols<'_>, out: &mut [u8]) {
    let body = out.len().saturating_sub(SLACK) / 8 * 8;
    let rest = out.len() - body;
    if body > 0 {
        kernels.write(symbols, body, out);
    }
    let skip_bitmap = |bits: &mut &[u8], ones: &mut &[u8]| {
        let taken = kernels.count_ones(&bits[..body / 8]);
        *bits = &bits[body / 8..];
        *ones = &ones[taken..];
        taken
    };
    match &mut symbols {
        Symbols::Leaf(_) => {}
        Symbols::Indexed { bits, width, .. } => *bits = &bits[body / 8 * usize::from(*width)..],
        Symbols::Merged { bits, zeros, ones } => *zeros = &zeros[body - skip_bitmap(bits, ones)..],
        Symbols::Spread { bits, ones, .. } => _ = skip_bitmap(bits, ones),
    }
    let mut buffer = [0; 2 * SLACK + 8];
    kernels.write(symbols, rest, &mut buffer);
    out[body..].copy_from_slice(&buffer[..rest]);
}
