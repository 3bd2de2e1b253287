//! The pivot layout, after M. Żukowski, "PivCo-Huffman" (arXiv:2606.05765).
//!
//! Codewords that follow one another must be decoded one after another. Here the same bits are
//! sorted by the tree node at which they are decided: each node stores one bitmap, of the turns
//! taken by the symbols that pass through it. Encoding splits a node's symbols between its two
//! children, decoding merges the children again, and both handle a vector of symbols at a time.

mod decode;
mod encode;
mod kernels;
mod tree;

use alloc::vec::Vec;

use self::{decode::Decoder, encode::Encoder, kernels::Kernels, tree::Tree};
use super::bytes::ByteCode;
use codec_core::Error;

/// The symbols that go through the tree together: enough to spread the cost of visiting a node,
/// and few enough to stay in the cache.
const CHUNK_LEN: usize = 32 << 10;

/// Scratch space for both directions.
#[derive(Debug, Default)]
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

    /// Appends `len` symbols to `out`, and returns the input that is left.
    pub(super) fn decode<'a>(
        &mut self,
        code: &ByteCode,
        mut input: &'a [u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<&'a [u8], Error> {
        self.tree.rebuild(code);
        codec_core::segment::reserve_with_slack(out, len, kernels::SLACK);
        for start in (0..len).step_by(CHUNK_LEN) {
            let chunk_len = CHUNK_LEN.min(len - start);
            input = self.decoder.decode_chunk(self.kernels, &self.tree, input, chunk_len, out)?;
        }
        Ok(input)
    }
}

/// Each node's symbols begin on a cache line, so that whole vectors of them straddle none.
const LINE: usize = 64;

/// At least `len` bytes of `buffer`, from a cache line on. Their contents are arbitrary.
fn lines(buffer: &mut Vec<u8>, len: usize) -> &mut [u8] {
    if buffer.len() < len + LINE {
        *buffer = alloc::vec![0; len + LINE];
    }
    let start = buffer.as_ptr().addr().wrapping_neg() % LINE;
    &mut buffer[start..]
}
