use std::{
    io::{self, Write},
    mem,
    panic::{self, AssertUnwindSafe},
};

use codec_core::support::Outbox;

use super::Dialect;
use crate::{Error, encoder::Encoder};

/// The most input that is taken at a time, and the output that is gathered before it is sent.
const PIECE: usize = 64 << 10;
const PRESENT: &str = "only what consumes the writer takes the outbox";

/// Compresses what is written to it in a [`Dialect`], in bounded memory. Call
/// [`finish`](Self::finish) at the end.
///
/// Any beginning of a `.Z` file or a PDF stream passes for a whole one. A writer that is dropped
/// unfinished therefore sends what it holds and then an undefined code, which decoders report as
/// corrupt. It cannot do so if the inner writer takes no more bytes, or if the process is killed.
///
/// These formats cannot mark a pause, so [`flush`](Write::flush) holds the last string back. The
/// [native writer](crate::Writer) holds nothing back. When the inner writer fails, as with
/// [`WouldBlock`](io::ErrorKind::WouldBlock), the call can be tried again, and no byte is lost or
/// repeated.
#[derive(Debug)]
pub struct Writer<W> {
    dialect: Dialect,
    encoder: Encoder,
    stage: Stage,
    outbox: Option<Outbox<W>>,
    /// [`Outbox::flush`], which `drop` could name only with a bound on the type's `W`.
    flush: fn(&mut Outbox<W>) -> io::Result<()>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Open,
    /// The stream's last byte is in the outbox.
    Ended,
    /// It has been sent and flushed.
    Finished,
}

impl<W: Write> Writer<W> {
    /// Starts a stream on `inner`.
    pub fn new(inner: W, dialect: Dialect) -> Self {
        let mut encoder = dialect.encoder();
        let mut outbox = Outbox::new(inner);
        dialect.start_encoding(&mut encoder, outbox.bytes());
        Self { dialect, encoder, stage: Stage::Open, outbox: Some(outbox), flush: Outbox::flush }
    }

    /// The writer that receives the compressed bytes.
    pub fn get_ref(&self) -> &W {
        self.outbox.as_ref().expect(PRESENT).get_ref()
    }

    /// The same. Writing to it before the stream is finished puts bytes into the stream.
    pub fn get_mut(&mut self) -> &mut W {
        self.outbox.as_mut().expect(PRESENT).get_mut()
    }

    /// Gives the inner writer back. A stream that is not finished is left as dropping leaves it.
    pub fn into_inner(mut self) -> W {
        self.abandon();
        self.outbox.take().expect(PRESENT).into_inner()
    }

    /// Ends the stream and flushes the inner writer. It can be repeated until it succeeds. From the
    /// first call on, a write is an error.
    pub fn try_finish(&mut self) -> io::Result<()> {
        let outbox = self.outbox.as_mut().expect(PRESENT);
        if self.stage == Stage::Open {
            self.encoder.end(outbox.bytes());
            self.stage = Stage::Ended;
        }
        if self.stage == Stage::Ended {
            outbox.flush()?;
            self.stage = Stage::Finished;
        }
        Ok(())
    }

    /// Ends the stream, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        // If this fails part of the way, `drop` tries the rest once more.
        self.try_finish()?;
        Ok(self.into_inner())
    }

    /// Finishes the stream, starts another on `inner`, and returns the old inner writer. The dialect
    /// and the tables are kept. A failure drops `inner`, so if the old writer can block, repeat
    /// [`try_finish`](Self::try_finish) first.
    pub fn reset(&mut self, inner: W) -> io::Result<W> {
        self.try_finish()?;
        let outbox = self.outbox.as_mut().expect(PRESENT);
        self.dialect.start_encoding(&mut self.encoder, outbox.bytes());
        self.stage = Stage::Open;
        Ok(mem::replace(outbox.get_mut(), inner))
    }
}

impl<W> Writer<W> {
    /// Sends what is held, and marks a stream that has not ended as corrupt.
    fn abandon(&mut self) {
        let Some(outbox) = &mut self.outbox else { return };
        match self.stage {
            Stage::Open => self.encoder.abandon(outbox.bytes()),
            Stage::Ended => {}
            Stage::Finished => return,
        }
        // It may be the inner writer that has panicked, and a second panic that escaped would abort.
        let _ = panic::catch_unwind(AssertUnwindSafe(|| (self.flush)(outbox)));
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stage != Stage::Open {
            return Err(Error::invalid("the stream is finished").into());
        }
        let piece = &bytes[..bytes.len().min(PIECE)];
        self.dialect.check_symbols(piece)?;
        let outbox = self.outbox.as_mut().expect(PRESENT);
        if outbox.bytes().len() >= PIECE {
            outbox.send()?;
        }
        self.encoder.write(piece, outbox.bytes());
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.outbox.as_mut().expect(PRESENT).flush()
    }
}

impl<W> Drop for Writer<W> {
    fn drop(&mut self) {
        self.abandon();
    }
}
