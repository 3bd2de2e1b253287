//! Input that can be looked at before it is taken.

use std::io::{self, Read};

use crate::Error;

/// The most that one read asks for.
const STEP: usize = 8 << 10;

#[derive(Debug)]
pub(super) struct Source<R> {
    pub(super) inner: R,
    /// Whether it reads no byte before that is asked for.
    pub(super) is_exact: bool,
    buffer: Vec<u8>,
    /// How much of the buffer has been taken.
    taken: usize,
    /// The bytes taken from the start of the input.
    pub(super) position: u64,
}

impl<R: Read> Source<R> {
    pub(super) fn new(inner: R) -> Self {
        Self { inner, is_exact: false, buffer: Vec::new(), taken: 0, position: 0 }
    }

    /// What has arrived and has not been taken.
    pub(super) fn pending(&self) -> &[u8] {
        &self.buffer[self.taken..]
    }

    /// Reads once, so it never waits for more than one byte. Returns false at the end.
    pub(super) fn read_more(&mut self) -> io::Result<bool> {
        if self.taken >= self.pending().len() {
            self.buffer.drain(..self.taken);
            self.taken = 0;
        }
        let step = if self.is_exact { &mut [0][..] } else { &mut [0; STEP][..] };
        let count = loop {
            match self.inner.read(step) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => break count?,
            }
        };
        self.buffer.extend_from_slice(&step[..count]);
        Ok(count > 0)
    }

    /// [`pending`](Self::pending), of at least `len` bytes unless the input ends before.
    pub(super) fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        while self.pending().len() < len && self.read_more()? {}
        Ok(self.pending())
    }

    /// Takes `len` of the pending bytes.
    pub(super) fn skip(&mut self, len: usize) {
        self.taken += len;
        self.position += len as u64;
    }

    /// Takes `len` bytes. `bytes` grows with those that arrive, not with the length that is claimed.
    pub(super) fn read_into(&mut self, len: usize, bytes: &mut Vec<u8>) -> io::Result<()> {
        bytes.clear();
        bytes.extend_from_slice(&self.pending()[..len.min(self.pending().len())]);
        self.skip(bytes.len());
        let missing = (len - bytes.len()) as u64;
        self.position += self.inner.by_ref().take(missing).read_to_end(bytes)? as u64;
        if bytes.len() == len { Ok(()) } else { Err(Error::truncated().into()) }
    }
}
