//! A part of the input that one thread codes.
//!
//! A piece is raw DEFLATE whose dictionary is the 32 KiB before it, so its matches reach as far
//! back as those of one stream. All but the last end in a sync flush, which stops at a byte
//! boundary and marks no block as final. Laid end to end, the pieces are therefore one stream.

use std::io::{self, Read};

use crc32fast::Hasher;
use deflate::{Encoder, Flush, Incremental, Progress, Status};

/// Four full stored blocks, which is what the encoder codes at a time. Longer pieces would spend
/// less on dictionaries and flushes, and would share a file of a few MB less evenly among threads.
const LEN: usize = 4 * 65_535;
/// The longest distance of a match.
const WINDOW: usize = 32 << 10;

#[derive(Default)]
pub(super) struct Piece {
    dictionary: Vec<u8>,
    original: Buffer,
    coded: Buffer,
    crc: Hasher,
}

impl Piece {
    /// Takes the next bytes of `source`, however few each read gives. `window` holds what came
    /// before them, and is moved on.
    pub(super) fn fill(&mut self, source: &mut impl Read, window: &mut Vec<u8>) -> io::Result<()> {
        self.original.len = 0;
        while self.original.len < LEN {
            match source.read(self.original.room(LEN)) {
                Ok(0) => break,
                Ok(count) => self.original.len += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.dictionary.clone_from(window);
        window.clear();
        window.extend(&self.original.filled()[self.original.len.saturating_sub(WINDOW)..]);
        Ok(())
    }

    /// Only the last piece is short. It is empty if the input ends where a piece does.
    pub(super) fn is_last(&self) -> bool {
        self.original.len < LEN
    }

    pub(super) fn encode(&mut self, encoder: &mut Encoder) -> io::Result<()> {
        let is_last = self.is_last();
        let mut rest = self.original.filled();
        self.crc.reset();
        self.crc.update(rest);
        self.coded.len = 0;
        encoder.reset_with_dictionary(&self.dictionary);
        self.coded.append(|out| {
            let progress = encoder.process(rest, out);
            rest = &rest[progress.consumed..];
            progress
        })?;
        self.coded.append(|out| {
            if is_last { encoder.finish(out) } else { encoder.flush(Flush::Sync, out) }
        })
    }

    pub(super) fn original_len(&self) -> usize {
        self.original.len
    }

    pub(super) fn coded(&self) -> &[u8] {
        self.coded.filled()
    }

    pub(super) fn crc(&self) -> &Hasher {
        &self.crc
    }
}

/// Bytes that are zeroed once, and not each time that they are used again.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    len: usize,
}

impl Buffer {
    fn filled(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The unused end, which has grown by `step` if there was none.
    fn room(&mut self, step: usize) -> &mut [u8] {
        if self.bytes.is_empty() {
            // Fresh zeros cost nothing until they are touched, which a small file never does.
            self.bytes = vec![0; step];
        } else if self.len == self.bytes.len() {
            self.bytes.resize(self.len + step, 0);
        }
        &mut self.bytes[self.len..]
    }

    /// Repeats `call` for as long as it has more to write.
    fn append(&mut self, mut call: impl FnMut(&mut [u8]) -> Progress) -> io::Result<()> {
        loop {
            // Stored blocks and a flush add a few bytes to a piece that does not shrink.
            let progress = call(self.room(LEN + 64));
            self.len += progress.produced;
            if progress.status? != Status::NeedsOutput {
                return Ok(());
            }
        }
    }
}
