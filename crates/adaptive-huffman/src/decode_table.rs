//! The decoder's lookup table, from the next [`TABLE_BITS`] bits to the node that they lead to.
//!
//! # Algorithm
//! This is the usual table of a Huffman decoder: a leaf at depth `d` fills the `2^(TABLE_BITS - d)`
//! entries that begin with its codeword. A longer codeword's entry names the internal node at depth
//! [`TABLE_BITS`], and the decoder walks on from there. Walking all the way from the root would
//! cost a dependent load for each bit, and a mispredicted branch at the leaf.
//!
//! # Invariant
//! Between symbols, each entry agrees with the tree. It holds a node number, not a symbol, so
//! swapping two leaves changes none. Where the shape changes, [`DecodeTable::refresh`] refills the
//! entries of that subtree alone.

use codec_core::bit_io::WordReader;

use crate::{
    routes::Path,
    tree::{Node, ROOT, Tree},
};

/// Each further bit resolves longer codewords in one lookup, and doubles both the table (4 KiB) and
/// the entries that a change of shape must refill.
const TABLE_BITS: u32 = 10;

/// For each value of the next [`TABLE_BITS`] bits, a node number and its depth.
#[derive(Clone, Debug)]
pub(crate) struct DecodeTable([(u16, u16); 1 << TABLE_BITS]);

impl DecodeTable {
    pub(crate) fn new() -> Self {
        Self([(ROOT as u16, 0); 1 << TABLE_BITS])
    }

    /// Refills the entries for the subtree at `number`, whose codeword is the given path.
    pub(crate) fn refresh(&mut self, tree: &Tree, number: usize, Path { bits, length }: Path) {
        match tree.node(number) {
            Node::Internal(left) if length < TABLE_BITS => {
                for bit in 0..2 {
                    let path = Path { bits: bits << 1 | u64::from(bit), length: length + 1 };
                    self.refresh(tree, usize::from(left + bit), path);
                }
            }
            _ if length > TABLE_BITS => {}
            _ => {
                let span = 1 << (TABLE_BITS - length);
                self.0[bits as usize * span..][..span].fill((number as u16, length as u16));
            }
        }
    }

    /// Reads one codeword, and returns the number of its leaf, which may be NYT.
    #[inline(always)]
    pub(crate) fn descend(&self, tree: &Tree, reader: &mut WordReader<'_, true>) -> usize {
        let (number, depth) = self.0[reader.peek(TABLE_BITS) as usize];
        reader.skip(u32::from(depth));
        let mut number = usize::from(number);
        while let Node::Internal(left) = tree.node(number) {
            number = usize::from(left) + reader.read(1) as usize;
        }
        number
    }
}
