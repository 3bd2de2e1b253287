//! The pivot layout, after M. Żukowski, "PivCo-Huffman" (arXiv:2606.05765).
//!
//! # Algorithm
//! The payload has the bits of ordinary prefix coding in another order: that of a wavelet tree shaped
//! like the code. Each node stores one bitmap, of the branches taken by the symbols that pass through
//! it, in the order of the message. With A = 0, B = 10 and C = 11, `ABACB` is
//!
//! ```text
//! root      0 1 0 1 1     for A B A C B
//! node 1      0   1 0     for   B   C B
//! ```
//!
//! The encoder partitions a node's symbols between its children, stably. The decoder merges the two
//! children's symbols again, and the bitmap says from which one to take the next.
//!
//! # Invariant
//! A node's bitmap has a bit for each symbol that reaches it. So its zeros count the symbols of the
//! left child and its ones those of the right, and no length is stored but the chunk's.
//!
//! # Optimisations
//! A table decoder cannot find a codeword before it knows the length of the last, so each stream
//! gives one symbol for each dependent load. A merge has no such chain: the bitmap is known in
//! advance, and one shuffle moves 16 to 64 symbols (`kernels`). The work grows with the depth of the
//! tree instead, so `tree` gathers symbols of one length into flat subtrees, which take one pass.

mod chunk;
mod decode;
mod encode;
mod kernels;
mod tree;

use alloc::vec::Vec;

use self::{chunk::CHUNK_LEN, decode::Decoder, encode::Encoder, kernels::Kernels, tree::Tree};
use super::{canonical::ByteCode, output::Output};
use codec_core::Error;

/// Scratch space for both directions.
#[derive(Clone, Debug, Default)]
pub(super) struct Pivot {
    kernels: Kernels,
    tree: Tree,
    encoder: Encoder,
    decoder: Decoder,
}

impl Pivot {
    /// Appends `input`, whose codewords take `bits` in all.
    pub(super) fn encode(&mut self, code: &ByteCode, input: &[u8], bits: usize, out: &mut Vec<u8>) {
        self.tree.rebuild(code);
        self.encoder.encode(self.kernels, &self.tree, input, bits, out);
    }

    /// Writes `len` symbols to `out`, and returns the input that is left.
    pub(super) fn decode<'a>(
        &mut self,
        code: &ByteCode,
        mut input: &'a [u8],
        len: usize,
        mut out: Output<'_>,
    ) -> Result<&'a [u8], Error> {
        self.tree.rebuild(code);
        for start in (0..len).step_by(CHUNK_LEN) {
            let chunk_len = CHUNK_LEN.min(len - start);
            input =
                self.decoder.decode_chunk(self.kernels, &self.tree, input, chunk_len, &mut out)?;
        }
        Ok(input)
    }
}
