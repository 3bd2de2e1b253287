//! Gathers input into segments, for [`Encoder`](super::Encoder) and the `Write` adapter.
//!
//! A header says whether its segment is the last. So a full segment is written only when more input
//! comes, and the bytes equal those of one call on the whole input.

use alloc::vec::Vec;

use super::{coder::SegmentCoder, header::write_segment};

#[derive(Clone, Debug)]
pub(crate) struct Framer<C> {
    coder: C,
    /// The caller's bound on the coder's segment length.
    longest: usize,
    /// The input of the next segment.
    original: Vec<u8>,
    has_ended: bool,
}

impl<C: SegmentCoder> Framer<C> {
    /// Begins a stream in `out`.
    pub(crate) fn new(mut coder: C, out: &mut Vec<u8>) -> Self {
        out.push(coder.start_encoding());
        Self { coder, longest: usize::MAX, original: Vec::new(), has_ended: false }
    }

    /// Forgets the stream, and begins another in `out`.
    pub(crate) fn restart(&mut self, out: &mut Vec<u8>) {
        out.push(self.coder.start_encoding());
        self.original.clear();
        self.has_ended = false;
    }

    pub(crate) fn limit_segments_to(&mut self, len: usize) {
        self.longest = len.max(1);
    }

    fn segment_len(&self) -> usize {
        self.coder.segment_len().min(self.longest)
    }

    #[cfg(feature = "std")]
    pub(crate) fn is_full(&self) -> bool {
        self.original.len() >= self.segment_len()
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Takes as much of `input` as the segment has room for, and returns how much.
    pub(crate) fn take(&mut self, input: &[u8]) -> usize {
        let segment_len = self.segment_len();
        let taken = input.len().min(segment_len.saturating_sub(self.original.len()));
        let len = self.original.len() + taken;
        if len > self.original.capacity() {
            // It doubles, but never past a segment.
            let capacity = len.next_power_of_two().min(segment_len);
            self.original.reserve_exact(capacity - self.original.len());
        }
        self.original.extend_from_slice(&input[..taken]);
        taken
    }

    /// Appends a segment of what has been taken, unless that is nothing.
    pub(crate) fn end_segment(&mut self, out: &mut Vec<u8>) {
        if !self.original.is_empty() {
            write_segment(&mut self.coder, &self.original, false, out);
            self.original.clear();
        }
    }

    /// Appends the last segment, unless it has been written.
    pub(crate) fn end_stream(&mut self, out: &mut Vec<u8>) {
        if !self.has_ended {
            write_segment(&mut self.coder, &self.original, true, out);
            self.original.clear();
            self.has_ended = true;
        }
    }
}
