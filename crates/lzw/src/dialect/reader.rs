use std::io::{self, BufRead, Read};

use super::Dialect;
use crate::{
    Error,
    decoder::{Decoder, Stop, ambiguous_width, undefined_code},
};

/// The most that is read from the inner reader at a time.
const READ_LEN: usize = 32 << 10;
/// Twice the longest string, so that any string fits an empty buffer with its slack.
const OUTPUT_LEN: usize = 128 << 10;

/// Decompresses a stream of a [`Dialect`] as it reads, in bounded memory. It may read past the end
/// code.
///
/// Every sound byte is returned before an error. So where the length is known, [`Read::take`] or
/// [`Read::read_exact`] gets it out of a stream with any of the [usual defects](super#real-files).
/// A PDF stream with no end code ends where its input does.
#[derive(Debug)]
pub struct Reader<R> {
    inner: R,
    dialect: Dialect,
    decoder: Decoder,
    /// Why the decoder has stopped; `None` until the first bytes have been recognised.
    stop: Option<Stop>,
    coded: Vec<u8>,
    /// The next bit of `coded`.
    position: u64,
    original: Vec<u8>,
    filled: usize,
    returned: usize,
}

impl<R: Read> Reader<R> {
    /// Starts to read a stream from `inner`.
    pub fn new(inner: R, dialect: Dialect) -> Self {
        Self {
            inner,
            dialect,
            decoder: Decoder::new(dialect.numbering),
            stop: None,
            coded: Vec::new(),
            position: 0,
            original: vec![0; OUTPUT_LEN],
            filled: 0,
            returned: 0,
        }
    }

    /// Gives the inner reader back.
    pub fn into_inner(self) -> R {
        self.inner
    }

    /// Drops the bytes that are done with and reads more. Returns false at the end of the input.
    fn refill(&mut self) -> io::Result<bool> {
        let done = self.coded.len().min((self.position / 8) as usize);
        self.coded.drain(..done);
        self.position -= 8 * done as u64;
        // The output has all been returned, so its buffer is free.
        loop {
            match self.inner.read(&mut self.original[..READ_LEN]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => {
                    let arrived = &self.original[..count?];
                    self.coded.extend_from_slice(arrived);
                    return Ok(!arrived.is_empty());
                }
            }
        }
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.returned == self.filled {
            self.returned = 0;
            self.filled = 0;
            match self.stop {
                None => {
                    while self.coded.len() < 3 && self.refill()? {}
                    let (numbering, position) = self.dialect.recognise(&self.coded)?;
                    self.decoder.start(numbering);
                    self.position = position;
                }
                Some(Stop::Eoi) => break,
                Some(Stop::Undefined) => return Err(undefined_code().into()),
                Some(Stop::AmbiguousWidth) => return Err(ambiguous_width().into()),
                Some(Stop::NeedsRoom) => {}
                Some(Stop::NeedsInput) => match self.refill()? {
                    true => {}
                    false if self.dialect.may_stop(&self.coded, self.position) => break,
                    false => return Err(Error::truncated().into()),
                },
            }
            let Self { decoder, coded, position, original, filled, .. } = self;
            self.stop = Some(decoder.run(coded, position, original, filled));
        }
        Ok(&self.original[self.returned..self.filled])
    }

    fn consume(&mut self, amount: usize) {
        self.returned = self.filled.min(self.returned.saturating_add(amount));
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        codec_core::support::read_buffered(self, buffer)
    }
}
