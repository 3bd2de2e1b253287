use std::{
    io::{self, BufRead, Read},
    mem,
};

use codec_core::support::read_buffered;

use crate::{
    Decoder, Deflate, GZIP_MAGIC, GzipHeader, Incremental, Status, Wrapper,
    decode::whole::trailing_bytes,
};

/// The most that a [`Reader`] reads from the inner reader at a time.
const READ_LEN: usize = 32 << 10;

/// Decompresses one stream, or one gzip member, from a [`BufRead`]. It consumes nothing past the end,
/// and is otherwise as a [`Reader`].
///
/// ```
/// use std::io::read_to_string;
/// use deflate::{BufReader, Deflate};
///
/// let mut reader = BufReader::new(&b"\x4b\x4c\x4a\x06\x00 and what follows"[..], Deflate::new());
/// assert_eq!(read_to_string(&mut reader)?, "abc");
/// assert_eq!(reader.into_inner(), b" and what follows");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct BufReader<R> {
    inner: R,
    decoder: Decoder,
}

impl<R> BufReader<R> {
    /// Starts to read from `inner`, with the wrapper and the dictionary of `codec`.
    pub fn new(inner: R, codec: Deflate) -> Self {
        Self { inner, decoder: Decoder::new(codec) }
    }

    /// The gzip header, once a read or a `fill_buf` has passed it.
    pub fn header(&self) -> Option<&GzipHeader> {
        self.decoder.header()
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
    /// The settings and the buffers are kept.
    pub fn reset(&mut self, inner: R) -> R {
        self.decoder.reset();
        mem::replace(&mut self.inner, inner)
    }
}

impl<R: BufRead> BufRead for BufReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.decoder.waiting().is_empty() {
            let input = match self.decoder.status().clone()? {
                Status::Done => break,
                // What the decoder still holds must not wait for `inner`.
                Status::NeedsOutput => &[],
                Status::NeedsInput => match self.inner.fill_buf() {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    // Not `finish`, which is final: a file that grows can be read on.
                    Ok([]) => return Err(self.decoder.member().truncated().into()),
                    input => input?,
                },
            };
            let consumed = self.decoder.decode(input);
            self.inner.consume(consumed);
        }
        Ok(self.decoder.waiting())
    }

    fn consume(&mut self, amount: usize) {
        self.decoder.deliver(amount);
    }
}

impl<R: BufRead> Read for BufReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}

/// Decompresses as it reads, in bounded memory. Every sound byte is returned before an error.
///
/// A gzip file is read to its end: all its members, and any zeros after the last. Other bytes there
/// are an error. A raw or zlib stream ends where it says, and the reader may have read past that,
/// which a [`BufReader`] does not.
///
/// The output is not bounded: one byte can stand for a thousand. Bound it with [`Read::take`].
#[derive(Debug)]
#[doc(alias("MultiGzDecoder", "GzDecoder", "ZlibDecoder", "DeflateDecoder"))]
pub struct Reader<R> {
    member: BufReader<io::BufReader<R>>,
    has_members: bool,
    /// Whether zeros have followed the last member.
    is_padded: bool,
}

impl<R: Read> Reader<R> {
    /// Starts to read from `inner`, with the wrapper and the dictionary of `codec`.
    pub fn new(inner: R, codec: Deflate) -> Self {
        let has_members = codec.settings.wrapper == Wrapper::Gzip;
        let member = BufReader::new(io::BufReader::with_capacity(READ_LEN, inner), codec);
        Self { member, has_members, is_padded: false }
    }

    /// The header of the gzip member that is being read, once a read or a `fill_buf` has passed it.
    pub fn header(&self) -> Option<&GzipHeader> {
        self.member.header()
    }

    /// The reader that gives the compressed bytes.
    pub fn get_ref(&self) -> &R {
        self.member.inner.get_ref()
    }

    /// The same. Reading from it before the end of the stream takes bytes out of the stream.
    pub fn get_mut(&mut self) -> &mut R {
        self.member.inner.get_mut()
    }

    /// Gives the inner reader back.
    pub fn into_inner(self) -> R {
        self.member.inner.into_inner()
    }

    /// Forgets the stream and what was read ahead, starts to read another from `inner`, and returns
    /// the old inner reader. The settings and the buffers are kept.
    pub fn reset(&mut self, inner: R) -> R {
        let read_ahead = self.member.inner.buffer().len();
        self.member.inner.consume(read_ahead);
        self.member.decoder.reset();
        self.is_padded = false;
        mem::replace(self.get_mut(), inner)
    }

    /// After a member: starts the next, or returns false at the end of the file.
    fn next_member(&mut self) -> io::Result<bool> {
        let BufReader { inner, decoder } = &mut self.member;
        let offset = decoder.member().offset();
        loop {
            let zeros = match inner.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok([]) => return Ok(false),
                Ok([first, ..]) if *first == GZIP_MAGIC[0] && !self.is_padded => {
                    decoder.reset_at(offset);
                    return Ok(true);
                }
                rest => rest?.iter().take_while(|&&byte| byte == 0).count(),
            };
            if zeros == 0 {
                return Err(trailing_bytes(offset).into());
            }
            inner.consume(zeros);
            self.is_padded = true;
        }
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.member.fill_buf()?.is_empty() && self.has_members && self.next_member()? {}
        Ok(self.member.decoder.waiting())
    }

    fn consume(&mut self, amount: usize) {
        self.member.consume(amount);
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
