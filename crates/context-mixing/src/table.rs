//! The hash table of histories. A slot serves one context for one nibble: a check byte, and a history
//! for each of the 15 places in a nibble's bit tree. Four slots share a cache line.

use alloc::{vec, vec::Vec};

use codec_core::kernels::{prefer_huge_pages, prefetch};

use crate::history::experience;

const SLOT: usize = 16;
const LINE: usize = 64;

#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) bytes: Vec<u8>,
    /// Where the first whole cache line begins.
    start: usize,
    mask: usize,
}

impl Table {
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

    /// Where the slot of `hash` begins. If it has none, it takes the least used one of its line.
    #[inline(always)]
    pub(crate) fn find(&mut self, hash: u64) -> usize {
        let (line, check) = (self.line(hash), (hash >> 56) as u8);
        let slots = self.bytes[line..line + LINE].as_chunks_mut::<SLOT>().0;
        let index = slots.iter().position(|slot| slot[0] == check).unwrap_or_else(|| {
            let weakest =
                (0..LINE / SLOT).min_by_key(|&index| experience(slots[index][1])).unwrap_or(0);
            slots[weakest] = [0; SLOT];
            slots[weakest][0] = check;
            weakest
        });
        line + SLOT * index
    }
}
