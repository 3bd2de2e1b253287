use std::{
    io::{self, Write},
    panic::{self, AssertUnwindSafe},
};

use codec_core::support::Outbox;

use super::Dialect;
use crate::encoder::Encoder;

/// The most input that is taken at a time, and the output that is gathered before it is sent.
const PIECE: usize = 64 << 10;
const PRESENT: &str = "only `finish` takes the outbox";

/// Compresses what is written to it in a [`Dialect`], in bounded memory. Call
/// [`finish`](Self::finish) at the end.
///
/// Any beginning of a `.Z` file or a PDF stream passes for a whole one. A writer that is dropped
/// unfinished therefore sends what it holds and then an undefined code, which decoders report as
/// corrupt. It cannot do so if the inner writer takes no more bytes, or if the process is killed.
///
/// These formats cannot mark a pause, so [`flush`](Write::flush) holds the last string back. The
/// [native writer](crate::Writer) holds nothing back.
#[derive(Debug)]
pub struct Writer<W> {
    dialect: Dialect,
    encoder: Encoder,
    /// Whether the encoder has put the stream's last byte into the outbox.
    has_ended: bool,
    outbox: Option<Outbox<W>>,
    /// [`Outbox::flush`], which `drop` could name only with a bound on the type's `W`.
    flush: fn(&mut Outbox<W>) -> io::Result<()>,
}

impl<W: Write> Writer<W> {
    /// Starts a stream on `inner`.
    pub fn new(inner: W, dialect: Dialect) -> Self {
        let mut encoder = dialect.encoder();
        let mut outbox = Outbox::new(inner);
        dialect.start_encoding(&mut encoder, outbox.bytes());
        Self { dialect, encoder, has_ended: false, outbox: Some(outbox), flush: Outbox::flush }
    }

    /// The writer that receives the compressed bytes.
    pub fn get_ref(&self) -> &W {
        self.outbox.as_ref().expect(PRESENT).get_ref()
    }

    /// Ends the stream, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        let outbox = self.outbox.as_mut().expect(PRESENT);
        self.encoder.end(outbox.bytes());
        self.has_ended = true;
        // If this fails part of the way, `drop` tries the rest once more.
        outbox.send()?;
        self.outbox.take().expect(PRESENT).finish()
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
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
        let Some(outbox) = &mut self.outbox else { return };
        if !self.has_ended {
            self.encoder.abandon(outbox.bytes());
        }
        // It may be the inner writer that has panicked, and a second panic that escaped would abort.
        let _ = panic::catch_unwind(AssertUnwindSafe(|| (self.flush)(outbox)));
    }
}
