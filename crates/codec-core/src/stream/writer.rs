use std::io::{self, Write};

use crate::{
    segment::{SegmentCoder, write_segment},
    support::Outbox,
};

/// Compresses what is written to it. Call [`finish`](Self::finish) at the end: a stream that is
/// only dropped reads as truncated.
///
/// After [`flush`](Write::flush), the other end can decode all that was written so far, and an
/// adaptive model carries on. Without a flush, the bytes equal those of `Codec::encode`.
#[derive(Debug)]
pub struct Writer<C, W> {
    coder: C,
    original: Vec<u8>,
    outbox: Outbox<W>,
}

impl<C: SegmentCoder, W: Write> Writer<C, W> {
    /// Starts a stream on `inner`.
    pub fn new(inner: W, mut coder: C) -> Self {
        let mut outbox = Outbox::new(inner);
        outbox.bytes().push(coder.start_encoding());
        Self { coder, original: Vec::new(), outbox }
    }

    /// The writer that receives the compressed bytes.
    pub fn get_ref(&self) -> &W {
        self.outbox.get_ref()
    }

    /// Ends the stream, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        write_segment(&mut self.coder, &self.original, true, self.outbox.bytes());
        self.outbox.finish()
    }

    fn end_segment(&mut self) -> io::Result<()> {
        if !self.original.is_empty() {
            self.outbox.send()?;
            write_segment(&mut self.coder, &self.original, false, self.outbox.bytes());
            self.original.clear();
        }
        self.outbox.send()
    }
}

impl<C: SegmentCoder, W: Write> Write for Writer<C, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let segment_len = self.coder.segment_len();
        if self.original.len() == segment_len && !bytes.is_empty() {
            self.end_segment()?;
        }
        let taken = bytes.len().min(segment_len - self.original.len());
        let len = self.original.len() + taken;
        if len > self.original.capacity() {
            // It doubles, but never past a segment.
            self.original
                .reserve_exact(len.next_power_of_two().min(segment_len) - self.original.len());
        }
        self.original.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.end_segment()?;
        self.outbox.flush()
    }
}
