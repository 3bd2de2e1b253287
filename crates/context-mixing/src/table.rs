//! The hash table from contexts to [bit histories](crate::bit_history).
//!
//! # Algorithm
//! A 16-byte *slot* serves one context for one nibble: a *check byte* from the hash, and a bit history
//! for each of the 15 nodes of the nibble's binary tree. A hash picks a bucket of four slots. If none
//! has its check byte, the slot whose root history has seen the fewest bits is cleared and taken over.
//!
//! Contexts are not stored, so two can share a slot by accident. That costs a little compression and
//! never correctness, since the encoder and the decoder collide alike.
//!
//! # Optimisations
//! A look-up for each bit would miss the cache eight times a byte in each context. With a slot for a
//! nibble, and a bucket that is one aligned cache line, it is twice, and both can be prefetched. The
//! layout follows Mahoney's lpaq.

use alloc::{vec, vec::Vec};

use codec_core::kernels::{prefer_huge_pages, prefetch};

use crate::bit_history::bits_seen;

const SLOT: usize = 16;
/// A bucket, which is one cache line.
const LINE: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct HashTable {
    pub(crate) bytes: Vec<u8>,
    /// Where the first whole cache line begins.
    start: usize,
    mask: usize,
}

impl HashTable {
    /// `size` is a power of two.
    pub(crate) fn new(size: usize) -> Self {
        let bytes = vec![0; size + LINE];
        prefer_huge_pages(&bytes);
        Self { start: bytes.as_ptr().addr().wrapping_neg() % LINE, bytes, mask: size - LINE }
    }

    #[inline(always)]
    fn line(&self, hash: u64) -> usize {
        self.start + ((hash >> 26) as usize & self.mask)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, hash: u64) {
        prefetch(&self.bytes, self.line(hash));
    }

    /// Where the slot of `hash` begins in `bytes`. If it has none, it takes its bucket's least used one.
    #[inline(always)]
    pub(crate) fn find(&mut self, hash: u64) -> usize {
        let line = self.line(hash);
        let check = (hash >> 56) as u8;
        let slots = self.bytes[line..line + LINE].as_chunks_mut::<SLOT>().0;
        let index = slots.iter().position(|slot| slot[0] == check).unwrap_or_else(|| {
            let weakest =
                (0..LINE / SLOT).min_by_key(|&index| bits_seen(slots[index][1])).unwrap_or(0);
            slots[weakest] = [0; SLOT];
            slots[weakest][0] = check;
            weakest
        });
        line + SLOT * index
    }
}
