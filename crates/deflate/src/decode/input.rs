//! The bits of an input that arrives in pieces.
//!
//! # Invariant
//! A field is taken whole or not at all. When a piece ends inside one, its bits so far are
//! [held](Held) for the next piece. At any other stop, the bytes that were read ahead are
//! [given back](Input::give_back). So no byte past the end of a stream is ever consumed.

use alloc::format;
use core::fmt;

use crate::Error;

/// Why decoding stops before the end of the stream.
#[derive(Debug)]
pub(crate) enum Stop {
    NeedsInput,
    NeedsOutput,
    Failed(Error),
}

/// What is kept between two pieces.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Held {
    bits: u64,
    count: u32,
    /// The bytes consumed before the next piece.
    pub(crate) offset: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'a> {
    pub(super) bytes: &'a [u8],
    /// The first byte that is not counted in `bits`.
    pub(super) at: usize,
    /// The next bits, lowest first. Those above `count` are zero, or the true start of `bytes[at..]`.
    pub(super) bits: u64,
    /// Under 64.
    pub(super) count: u32,
    offset: u64,
}

impl<'a> Input<'a> {
    pub(crate) fn new(bytes: &'a [u8], held: Held) -> Self {
        Self { bytes, at: 0, bits: held.bits, count: held.count, offset: held.offset }
    }

    /// The bytes consumed of this piece, and what the next one starts with.
    pub(crate) fn end(self) -> (usize, Held) {
        let offset = self.offset + self.at as u64;
        (self.at, Held { bits: low_bits(self.bits, self.count), count: self.count, offset })
    }

    /// The bits taken since the start of the stream.
    pub(crate) fn position(&self) -> u64 {
        8 * (self.offset + self.at as u64) - u64::from(self.count)
    }

    /// The bytes from the start of the stream to the end of this piece.
    pub(super) fn known_len(&self) -> u64 {
        self.offset + self.bytes.len() as u64
    }

    /// The next 56 bits or more, with zeros for those that have not come.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> u64 {
        if let Some(&word) = self.bytes[self.at..].first_chunk() {
            self.bits |= u64::from_le_bytes(word) << self.count;
            self.at += (63 - self.count) as usize / 8;
            self.count |= 56;
        } else {
            while self.count < 56 && self.at < self.bytes.len() {
                self.bits |= u64::from(self.bytes[self.at]) << self.count;
                self.at += 1;
                self.count += 8;
            }
        }
        self.bits
    }

    /// Fails unless that many of the bits that were peeked at have come.
    #[inline(always)]
    pub(crate) fn need(&self, width: u32) -> Result<(), Stop> {
        if width <= self.count { Ok(()) } else { Err(Stop::NeedsInput) }
    }

    /// Takes that many of the bits that were peeked at.
    #[inline(always)]
    pub(crate) fn skip(&mut self, width: u32) -> Result<(), Stop> {
        self.need(width)?;
        self.bits >>= width;
        self.count -= width;
        Ok(())
    }

    /// The next field, of up to 32 bits, which stays in the input.
    #[inline]
    pub(crate) fn look(&mut self, width: u32) -> Result<u32, Stop> {
        let field = low_bits(self.peek(), width) as u32;
        self.need(width).map(|()| field)
    }

    #[inline]
    pub(crate) fn take(&mut self, width: u32) -> Result<u32, Stop> {
        let field = self.look(width)?;
        self.skip(width).map(|()| field)
    }

    /// Drops the rest of the current byte.
    pub(crate) fn align(&mut self) {
        self.bits >>= self.count % 8;
        self.count -= self.count % 8;
    }

    pub(crate) fn give_back(&mut self) {
        let bytes = self.at.min(self.count as usize / 8);
        self.at -= bytes;
        self.count -= 8 * bytes as u32;
        self.bits = low_bits(self.bits, self.count);
    }

    /// Up to `most` bytes, after a field that ended on a byte's boundary.
    pub(crate) fn take_bytes(&mut self, most: usize) -> &'a [u8] {
        self.give_back();
        debug_assert_eq!(self.count, 0);
        let rest = &self.bytes[self.at..];
        let taken = &rest[..most.min(rest.len())];
        self.at += taken.len();
        taken
    }

    /// `error`, placed at the byte that holds the next bit.
    #[cold]
    pub(crate) fn fail(&self, error: Error) -> Stop {
        Stop::Failed(at_byte(error, self.position() / 8))
    }

    #[cold]
    pub(crate) fn corrupt(&self, defect: impl fmt::Display) -> Stop {
        self.fail(Error::corrupt(defect))
    }
}

pub(crate) fn at_byte(error: Error, offset: u64) -> Error {
    Error::new(error.kind(), format!("{error}, at byte {offset}"))
}

#[inline(always)]
pub(crate) fn low_bits(bits: u64, width: u32) -> u64 {
    bits & ((1 << width) - 1)
}
