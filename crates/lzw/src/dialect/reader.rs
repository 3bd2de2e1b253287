use std::{
    io::{self, BufRead, Read},
    mem,
};

use codec_core::support::read_buffered;

use super::{Decoder, Dialect};
use crate::{Incremental, Status, backlog::Backlog};

/// The most that a [`Reader`] reads from the inner reader at a time.
const READ_LEN: usize = 32 << 10;
/// The most that is decoded at a time.
const OUTPUT_LEN: usize = 128 << 10;

/// Decompresses a stream of a [`Dialect`] from a [`BufRead`], in bounded memory. It consumes nothing
/// past the end code, and is otherwise as a [`Reader`].
///
/// ```
/// use std::io::Read;
/// use lzw::dialect::{BufReader, Dialect};
///
/// let mut reader = BufReader::new(&b"\x44\x5e and what follows"[..], Dialect::gif(2)?);
/// let mut pixels = Vec::new();
/// reader.read_to_end(&mut pixels)?;
/// assert_eq!(pixels, [0, 1, 1, 1]);
/// assert_eq!(reader.into_inner(), b" and what follows");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct BufReader<R> {
    inner: R,
    decoder: Decoder,
    original: Backlog,
    /// Whether the decoder can do no more without input. Until then, `inner` is not waited for.
    needs_input: bool,
}

impl<R> BufReader<R> {
    /// Starts to read a stream from `inner`.
    pub fn new(inner: R, dialect: Dialect) -> Self {
        let original = Backlog { buffer: vec![0; OUTPUT_LEN], waiting: 0..0 };
        Self { inner, decoder: Decoder::new(dialect), original, needs_input: false }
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
    /// The dialect and the buffers are kept.
    pub fn reset(&mut self, inner: R) -> R {
        self.restart();
        mem::replace(&mut self.inner, inner)
    }

    fn restart(&mut self) {
        self.decoder.reset();
        self.original.waiting = 0..0;
        self.needs_input = false;
    }
}

impl<R: BufRead> BufRead for BufReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.original.is_empty() {
            let input = match self.needs_input.then(|| self.inner.fill_buf()) {
                None => &[],
                Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => continue,
                // Not `finish`, which is final: a file that grows can be read on.
                Some(Ok([])) => return Ok(self.decoder.ending().map(|_| &[][..])?),
                Some(input) => input?,
            };
            let progress = self.decoder.process(input, &mut self.original.buffer);
            self.inner.consume(progress.consumed);
            self.original.waiting = 0..progress.produced;
            self.needs_input = progress.status == Ok(Status::NeedsInput);
            // An error that comes with bytes is repeated after them.
            if progress.produced == 0 && progress.status? == Status::Done {
                break;
            }
        }
        Ok(&self.original.buffer[self.original.waiting.clone()])
    }

    fn consume(&mut self, amount: usize) {
        self.original.waiting.start += amount.min(self.original.waiting.len());
    }
}

impl<R: BufRead> Read for BufReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}

/// Decompresses a stream of a [`Dialect`] as it reads, in bounded memory. It may read past the end
/// code, which a [`BufReader`] does not.
///
/// Every sound byte is returned before an error. So where the length is known, [`Read::take`] or
/// [`Read::read_exact`] gets it out of a stream with any of the [usual defects](super#real-files).
/// A PDF stream with no end code ends where its input does.
#[derive(Debug)]
pub struct Reader<R>(BufReader<io::BufReader<R>>);

impl<R: Read> Reader<R> {
    /// Starts to read a stream from `inner`.
    pub fn new(inner: R, dialect: Dialect) -> Self {
        Self(BufReader::new(io::BufReader::with_capacity(READ_LEN, inner), dialect))
    }

    /// The reader that gives the compressed bytes.
    pub fn get_ref(&self) -> &R {
        self.0.inner.get_ref()
    }

    /// The same. Reading from it before the end of the stream takes bytes out of the stream.
    pub fn get_mut(&mut self) -> &mut R {
        self.0.inner.get_mut()
    }

    /// Gives the inner reader back.
    pub fn into_inner(self) -> R {
        self.0.inner.into_inner()
    }

    /// Forgets the stream and what was read ahead, starts to read another from `inner`, and returns
    /// the old inner reader. The dialect and the buffers are kept.
    pub fn reset(&mut self, inner: R) -> R {
        let read_ahead = self.0.inner.buffer().len();
        self.0.inner.consume(read_ahead);
        self.0.restart();
        mem::replace(self.get_mut(), inner)
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}
