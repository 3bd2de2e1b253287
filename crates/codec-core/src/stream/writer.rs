use std::{
    io::{self, Write},
    mem,
};

use crate::{
    Error,
    segment::{SegmentCoder, framer::Framer},
    support::Outbox,
};

/// Compresses what is written to it. Call [`finish`](Self::finish) at the end: a stream that is
/// only dropped reads as truncated.
///
/// After [`flush`](Write::flush), the other end can decode all that was written so far, and an
/// adaptive model carries on. With no flush and the coder's own segment length, the bytes equal
/// those of `Codec::encode`. When the inner writer fails, as with
/// [`WouldBlock`](io::ErrorKind::WouldBlock), the call can be tried again, and no byte is lost or
/// repeated.
#[derive(Debug)]
pub struct Writer<C, W> {
    framer: Framer<C>,
    outbox: Outbox<W>,
    /// Whether the end has been sent and flushed, after which finishing cannot fail.
    is_finished: bool,
}

impl<C: SegmentCoder, W: Write> Writer<C, W> {
    /// Starts a stream on `inner`.
    pub fn new(inner: W, coder: C) -> Self {
        let mut outbox = Outbox::new(inner);
        Self { framer: Framer::new(coder, outbox.bytes()), outbox, is_finished: false }
    }

    /// Ends a segment after `len` bytes, or after the [coder's own length](SegmentCoder::segment_len)
    /// if that is less; 0 counts as 1. Shorter segments come out sooner and take less memory at both
    /// ends. Each costs a header, and a table if the coder stores one.
    #[must_use]
    pub fn with_segment_len(mut self, len: usize) -> Self {
        self.framer.limit_segments_to(len);
        self
    }

    /// The writer that receives the compressed bytes.
    pub fn get_ref(&self) -> &W {
        self.outbox.get_ref()
    }

    /// The same. Writing to it before the stream is finished puts bytes into the stream.
    pub fn get_mut(&mut self) -> &mut W {
        self.outbox.get_mut()
    }

    /// Gives the inner writer back, and writes nothing more. A stream that has not been finished
    /// reads as truncated.
    pub fn into_inner(self) -> W {
        self.outbox.into_inner()
    }

    /// Ends the stream and flushes the inner writer. It can be repeated until it succeeds. From the
    /// first call on, a write is an error.
    pub fn try_finish(&mut self) -> io::Result<()> {
        self.framer.end_stream(self.outbox.bytes());
        if !self.is_finished {
            self.outbox.flush()?;
            self.is_finished = true;
        }
        Ok(())
    }

    /// Ends the stream, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.try_finish()?;
        Ok(self.into_inner())
    }

    /// Finishes the stream, starts another on `inner`, and returns the old inner writer. The coder,
    /// the settings and the buffers are kept. A failure drops `inner`, so if the old writer can
    /// block, repeat [`try_finish`](Self::try_finish) first.
    pub fn reset(&mut self, inner: W) -> io::Result<W> {
        self.try_finish()?;
        self.is_finished = false;
        self.framer.restart(self.outbox.bytes());
        Ok(mem::replace(self.get_mut(), inner))
    }

    fn end_segment(&mut self) -> io::Result<()> {
        // The segment before goes first, so that a blocked writer holds only one.
        self.outbox.send()?;
        self.framer.end_segment(self.outbox.bytes());
        self.outbox.send()
    }
}

impl<C: SegmentCoder, W: Write> Write for Writer<C, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.framer.has_ended() {
            return Err(Error::invalid("the stream is finished").into());
        }
        if self.framer.is_full() && !bytes.is_empty() {
            self.end_segment()?;
        }
        Ok(self.framer.take(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.end_segment()?;
        self.outbox.flush()
    }
}
