//! Output that waits for room in the caller's slice.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Debug, Default)]
pub(crate) struct Backlog {
    pub(crate) buffer: Vec<u8>,
    /// The part of `buffer` that has not been handed out.
    pub(crate) waiting: Range<usize>,
}

impl Backlog {
    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Moves as much as fits to the start of `out`, and returns how much that is.
    #[inline]
    pub(crate) fn drain(&mut self, out: &mut [u8]) -> usize {
        let count = self.waiting.len().min(out.len());
        if count > 0 {
            out[..count].copy_from_slice(&self.buffer[self.waiting.start..][..count]);
            self.waiting.start += count;
        }
        count
    }

    /// Replaces the contents with what `append` writes.
    pub(crate) fn refill(&mut self, append: impl FnOnce(&mut Vec<u8>)) {
        self.buffer.clear();
        append(&mut self.buffer);
        self.waiting = 0..self.buffer.len();
    }
}
