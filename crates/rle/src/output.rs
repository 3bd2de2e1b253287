//! Where runs are decoded to. A long run is one fill, so zeroing a vector first would double its
//! cost: the decoders append to a vector, and write in place to a slice.

use alloc::vec::Vec;

/// The decoders check each count against the segment's length first.
pub(crate) trait Output {
    fn repeat(&mut self, byte: u8, count: usize);

    fn copy(&mut self, literals: &[u8]);

    /// Flips these bits of the last byte that was written.
    fn flip_last(&mut self, bits: u8);
}

impl Output for Vec<u8> {
    #[inline(always)]
    fn repeat(&mut self, byte: u8, count: usize) {
        self.resize(self.len() + count, byte);
    }

    #[inline(always)]
    fn copy(&mut self, literals: &[u8]) {
        self.extend_from_slice(literals);
    }

    #[inline(always)]
    fn flip_last(&mut self, bits: u8) {
        let last = self.len() - 1;
        self[last] ^= bits;
    }
}

/// A run up to this long is one store of this fixed size, where a fill would be a call. What lands
/// past its end is overwritten by the next.
const WILD_RUN: usize = 16;

/// A slice, and how much of it has been written.
pub(crate) struct Cursor<'a> {
    room: &'a mut [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(room: &'a mut [u8]) -> Self {
        Self { room, at: 0 }
    }
}

impl Output for Cursor<'_> {
    #[inline(always)]
    fn repeat(&mut self, byte: u8, count: usize) {
        let rest = &mut self.room[self.at..];
        match rest.first_chunk_mut() {
            Some(wild) if count <= WILD_RUN => *wild = [byte; WILD_RUN],
            _ => rest[..count].fill(byte),
        }
        self.at += count;
    }

    #[inline(always)]
    fn copy(&mut self, literals: &[u8]) {
        self.room[self.at..][..literals.len()].copy_from_slice(literals);
        self.at += literals.len();
    }

    #[inline(always)]
    fn flip_last(&mut self, bits: u8) {
        self.room[self.at - 1] ^= bits;
    }
}
