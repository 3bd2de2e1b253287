use std::{
    io::{self, Write},
    mem,
};

use codec_core::support::Outbox;

use crate::{Deflate, Error, Flush, encode::deflater::Ending};

/// Compresses what is written to it, in bounded memory. Call [`finish`](Self::finish) at the end: a writer
/// that is dropped leaves a stream that every decoder finds to be cut.
///
/// [`flush`](Write::flush) is a [sync flush](Flush::Sync). When the inner writer fails, as with
/// [`WouldBlock`](io::ErrorKind::WouldBlock), the call can be tried again, and no byte is lost or repeated.
///
/// ```
/// use std::io::{Write, read_to_string};
/// use deflate::{Deflate, Reader, Wrapper, Writer};
///
/// let gzip = Deflate::new().with_wrapper(Wrapper::Gzip);
/// let mut writer = Writer::new(Vec::new(), gzip.clone());
/// writer.write_all(b"to be or not to be")?;
/// let file = writer.finish()?;
/// assert_eq!(read_to_string(Reader::new(&file[..], gzip))?, "to be or not to be");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
#[doc(alias("GzEncoder", "ZlibEncoder", "DeflateEncoder"))]
pub struct Writer<W> {
    codec: Deflate,
    outbox: Outbox<W>,
    is_started: bool,
}

impl<W: Write> Writer<W> {
    /// Starts a stream on `inner`, with the settings of `codec`.
    pub fn new(inner: W, codec: Deflate) -> Self {
        Self { codec, outbox: Outbox::new(inner), is_started: false }
    }

    /// The writer that receives the compressed bytes.
    pub fn get_ref(&self) -> &W {
        self.outbox.get_ref()
    }

    /// The same. Writing to it before the stream is finished puts bytes into the stream.
    pub fn get_mut(&mut self) -> &mut W {
        self.outbox.get_mut()
    }

    /// Gives the inner writer back. A stream that is not finished is left cut.
    pub fn into_inner(self) -> W {
        self.outbox.into_inner()
    }

    /// Makes a [full flush](Flush::Full), and flushes the inner writer.
    pub fn full_flush(&mut self) -> io::Result<()> {
        self.end(Ending::Flush(Flush::Full))
    }

    /// Ends the stream and flushes the inner writer. It can be repeated until it succeeds. From the
    /// first call on, a write is an error.
    pub fn try_finish(&mut self) -> io::Result<()> {
        self.end(Ending::Finish)
    }

    /// Ends the stream, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.try_finish()?;
        Ok(self.into_inner())
    }

    /// Finishes the stream, starts another on `inner`, and returns the old inner writer. The settings
    /// and the tables are kept. A failure drops `inner`, so if the old writer can block, repeat
    /// [`try_finish`](Self::try_finish) first.
    pub fn reset(&mut self, inner: W) -> io::Result<W> {
        self.try_finish()?;
        self.is_started = false;
        Ok(mem::replace(self.get_mut(), inner))
    }

    fn start(&mut self) -> Result<(), Error> {
        if !self.is_started {
            self.codec.deflater.start(&self.codec.settings, self.outbox.bytes())?;
            self.is_started = true;
        }
        Ok(())
    }

    fn end(&mut self, ending: Ending) -> io::Result<()> {
        self.start()?;
        self.codec.deflater.end(ending, self.outbox.bytes());
        self.outbox.flush()
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.start()?;
        if self.codec.deflater.is_finished() {
            return Err(Error::invalid("the stream is finished").into());
        }
        self.outbox.send()?;
        Ok(self.codec.deflater.write(bytes, self.outbox.bytes()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.end(Ending::Flush(Flush::Sync))
    }
}
