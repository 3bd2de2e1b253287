//! The binarisation of a byte: its path in a weight-balanced alphabetic tree.
//!
//! Each node splits its bytes where the frequencies on the two sides are closest, so a frequent byte takes
//! few binary decisions, where its plain bits would always take eight. Unlike a Huffman tree it keeps the
//! bytes in order, so similar bytes share their first decisions and the statistics of those.

use alloc::{vec, vec::Vec};

use entropy_core::scaled::Spans;

/// A child with this bit set is a leaf, and has its byte in the low bits.
pub(crate) const LEAF: u16 = 256;

#[derive(Debug)]
pub(crate) struct SymbolTree {
    /// The two children of each inner node. The root is node 0.
    pub(crate) children: [[u16; 2]; 256],
    /// Each byte's path from the root, the first bit lowest. No tree over 2^12 units is 32 deep.
    pub(crate) paths: [u32; 256],
}

impl SymbolTree {
    /// The tree for these frequencies, if two bytes or more occur.
    pub(crate) fn new(spans: &Spans) -> Option<Self> {
        let bytes: Vec<usize> = (0..256).filter(|&byte| spans[byte][1] > 0).collect();
        let start = |byte: usize| u32::from(spans[byte][0]);
        let end = |byte: usize| start(byte) + u32::from(spans[byte][1]);
        let mut tree = Self { children: [[0; 2]; 256], paths: [0; 256] };
        let mut nodes = 1;
        let mut waiting = vec![(0, &bytes[..], 0, 0)];
        while let Some((node, part, path, depth)) = waiting.pop() {
            // Twice the midpoint. A byte goes left if its own midpoint is below; neither side is empty.
            let middle = start(*part.first()?) + end(*part.last()?);
            let inner = part.get(1..part.len() - 1)?;
            let cut = 1 + inner.partition_point(|&byte| start(byte) + end(byte) < middle);
            for (bit, half) in [&part[..cut], &part[cut..]].into_iter().enumerate() {
                let path = path | (bit as u32).checked_shl(depth)?;
                tree.children[node][bit] = if let &[byte] = half {
                    tree.paths[byte] = path;
                    LEAF | byte as u16
                } else {
                    waiting.push((nodes, half, path, depth + 1));
                    nodes += 1;
                    nodes as u16 - 1
                };
            }
        }
        Some(tree)
    }
}
