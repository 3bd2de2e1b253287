//! The parts of a `Read` or `Write` adapter that do not depend on its format.

use std::io::{self, BufRead, Read, Write};

/// [`Read::read`] for a decoder that is a [`BufRead`].
pub fn read_buffered(reader: &mut impl BufRead, buffer: &mut [u8]) -> io::Result<usize> {
    if buffer.is_empty() {
        return Ok(0);
    }
    let count = reader.fill_buf()?.read(buffer)?;
    reader.consume(count);
    Ok(count)
}

/// Coded bytes on their way to a writer. It remembers how many were taken, so a write that has
/// failed can be tried again without losing or repeating any.
#[derive(Debug)]
pub struct Outbox<W> {
    inner: W,
    bytes: Vec<u8>,
    sent: usize,
}

impl<W> Outbox<W> {
    /// An empty outbox for `inner`.
    pub fn new(inner: W) -> Self {
        Self { inner, bytes: Vec::new(), sent: 0 }
    }

    /// The waiting bytes, to append to.
    pub fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    /// The writer.
    pub fn get_ref(&self) -> &W {
        &self.inner
    }

    /// The writer. The waiting bytes will follow whatever is written to it.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.inner
    }

    /// Gives the writer back, and drops the waiting bytes.
    pub fn into_inner(self) -> W {
        self.inner
    }
}

impl<W: Write> Outbox<W> {
    /// Writes all the waiting bytes.
    pub fn send(&mut self) -> io::Result<()> {
        self.send_with(&[])
    }

    /// Writes all the waiting bytes and then `tail`, which is not copied. After a failure, append
    /// nothing, and try again with the same `tail`.
    pub fn send_with(&mut self, tail: &[u8]) -> io::Result<()> {
        while self.sent < self.bytes.len() + tail.len() {
            let unsent = match self.sent.checked_sub(self.bytes.len()) {
                Some(sent_of_tail) => &tail[sent_of_tail..],
                None => &self.bytes[self.sent..],
            };
            match self.inner.write(unsent) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(taken) => self.sent += taken,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.bytes.clear();
        self.sent = 0;
        Ok(())
    }

    /// Sends, and flushes the writer.
    pub fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        loop {
            match self.inner.flush() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }

    /// Flushes, and gives the writer back.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush()?;
        Ok(self.inner)
    }
}
