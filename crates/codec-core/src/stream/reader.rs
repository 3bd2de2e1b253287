use std::{
    io::{self, BufRead, Read},
    mem,
};

use crate::{
    Error,
    segment::{
        MAX_LEN, SegmentCoder,
        deframer::{Deframer, Step},
    },
    support::read_buffered,
};

/// Decompresses what it reads.
///
/// It takes no byte beyond the segment that it is about to return, so it never waits for more than
/// the writer has flushed, and leaves the inner reader, buffered or not, just after the end of the
/// stream. It returns whole segments only, so a read can be tried again after the inner reader has
/// failed or run dry. To bound the output, use [`Read::take`].
#[derive(Debug)]
pub struct Reader<C, R> {
    deframer: Deframer<C>,
    inner: R,
}

impl<C: SegmentCoder, R: Read> Reader<C, R> {
    /// Starts to read a stream from `inner`.
    pub fn new(inner: R, coder: C) -> Self {
        Self { deframer: Deframer::new(coder, false), inner }
    }

    /// The reader that gives the compressed bytes.
    pub fn get_ref(&self) -> &R {
        &self.inner
    }

    /// The same. Reading from it before the end of the stream takes bytes out of the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }

    /// Gives the inner reader back.
    pub fn into_inner(self) -> R {
        self.inner
    }

    /// Forgets the stream, starts to read another from `inner`, and returns the old inner reader.
    /// The coder and the buffers are kept.
    pub fn reset(&mut self, inner: R) -> R {
        self.deframer.reset();
        mem::replace(&mut self.inner, inner)
    }
}

impl<C: SegmentCoder, R: Read> BufRead for Reader<C, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while let Step::Input(missing) = self.deframer.advance()? {
            let coded = &mut self.deframer.coded;
            // A header can claim a long payload, so beyond this the buffer grows as it fills.
            coded.reserve_exact(missing.min(MAX_LEN));
            if self.inner.by_ref().take(missing as u64).read_to_end(coded)? < missing {
                return Err(Error::truncated().into());
            }
        }
        Ok(self.deframer.decoded())
    }

    fn consume(&mut self, amount: usize) {
        self.deframer.consume(amount);
    }
}

impl<C: SegmentCoder, R: Read> Read for Reader<C, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
