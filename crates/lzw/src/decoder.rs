//! Codes to bytes.

use alloc::vec::Vec;

use codec_core::bit_io::WordReader;

use crate::{
    Budget, Error, ErrorKind,
    numbering::Numbering,
    strings::{self, Entry, SLACK},
};

/// Why [`Decoder::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has read an end code.
    End,
    /// Less than a code is left.
    NeedsInput,
    /// The next string does not fit.
    NeedsRoom,
    /// The next code names no string.
    Undefined,
    /// The next code has no agreed width: see [`Numbering::is_nine_bit_compress`].
    AmbiguousWidth,
}

pub(crate) fn undefined_code() -> Error {
    Error::corrupt("a code that is not defined")
}

pub(crate) fn ambiguous_width() -> Error {
    let message =
        "a .Z file with codes of 9 bits whose table is full: programs disagree on the rest";
    Error::new(ErrorKind::Unsupported, message)
}

#[derive(Debug)]
pub(crate) struct Decoder {
    numbering: Numbering,
    entries: Vec<Entry>,
    next: usize,
    /// The last code, which the first byte of the coming string will extend.
    previous: Option<usize>,
    /// The codes read since the last group of eight.
    in_group: u64,
}

impl Decoder {
    pub(crate) fn new(numbering: Numbering) -> Self {
        Self { numbering, entries: Vec::new(), next: 0, previous: None, in_group: 0 }
    }

    /// Begins a stream.
    pub(crate) fn start(&mut self, numbering: Numbering) {
        self.entries.clear();
        self.entries.extend((0..numbering.clear()).map(|byte| Entry::root(byte as u8)));
        self.entries.resize(numbering.first_free() as usize, Entry::default());
        (self.numbering, self.next, self.previous) = (numbering, self.entries.len(), None);
        self.in_group = 0;
    }

    /// The entries that the table has at most after `coded_len` more bytes of codes.
    fn entries_after(&self, coded_len: usize) -> usize {
        let capacity = self.numbering.capacity() as usize;
        let codes = coded_len.min(2 * capacity) * 8 / (self.numbering.root_bits as usize + 1);
        1 << self.numbering.width((self.next + codes) as u32)
    }

    /// What of that table counts against a [`Budget`].
    pub(crate) fn memory_after(&self, coded_len: usize) -> usize {
        (self.entries_after(coded_len) * size_of::<Entry>()).saturating_sub(Budget::SMALL_TABLE)
    }

    /// Takes that table at once, where [`run`](Self::run) would double it at each width.
    pub(crate) fn reserve_for(&mut self, coded_len: usize) {
        self.entries
            .reserve_exact(self.entries_after(coded_len).saturating_sub(self.entries.len()));
    }

    /// Reads codes from bit `*position` of `input`, and writes strings to `out` from `*filled` on,
    /// keeping [`SLACK`] bytes free at its end. Padding may carry `*position` past the input's end.
    pub(crate) fn run(
        &mut self,
        input: &[u8],
        position: &mut u64,
        out: &mut [u8],
        filled: &mut usize,
    ) -> Stop {
        loop {
            let width = self.numbering.width(self.next as u32);
            if self.has_ambiguous_width() {
                let has_code = *position + u64::from(width) <= 8 * input.len() as u64;
                return if has_code { Stop::AmbiguousWidth } else { Stop::NeedsInput };
            }
            if self.entries.len() < 1 << width {
                self.entries.resize(1 << width, Entry::default());
            }
            let start = *position;
            let stop = match self.numbering.msb_first {
                true => self.run_at_width::<true>(width, input, position, out, filled),
                false => self.run_at_width::<false>(width, input, position, out, filled),
            };
            self.in_group = (self.in_group + (*position - start) / u64::from(width)) % 8;
            if let Some(stop) = stop {
                return stop;
            } else if self.numbering.is_compress() && !self.has_ambiguous_width() {
                *position += (8 - core::mem::take(&mut self.in_group)) % 8 * u64::from(width);
            }
        }
    }

    fn has_ambiguous_width(&self) -> bool {
        self.numbering.is_nine_bit_compress() && self.next == self.numbering.capacity() as usize
    }

    /// Returns `None` when the width may have changed.
    fn run_at_width<const MSB: bool>(
        &mut self,
        width: u32,
        input: &[u8],
        position: &mut u64,
        out: &mut [u8],
        filled: &mut usize,
    ) -> Option<Stop> {
        let entries = &mut self.entries[..1 << width];
        let (mut next, mut previous) = (self.next, self.previous);
        let (mut reader, mut at) = (WordReader::<MSB>::at(input, *position), *filled);
        let widen_at = self.numbering.outgrows(width) as usize;
        let stop = loop {
            if reader.position() + u64::from(width) > reader.end() {
                break Some(Stop::NeedsInput);
            }
            let code = reader.peek(width) as usize;
            // The encoder may use a string one step before we know it. It is then the previous
            // string followed by its own first byte.
            let (known, extra) = match previous {
                _ if code < next => (&entries[code], 0),
                Some(previous) if code == next => (&entries[previous], 1),
                _ => break Some(Stop::Undefined),
            };
            let (len, first_byte) = (known.len() + extra, known.first_byte());
            if len == 0 {
                reader.skip(width);
                previous = None;
                if code != self.numbering.clear() as usize {
                    break Some(Stop::End);
                }
                next = self.numbering.first_free() as usize;
                break None;
            }
            if at + len + SLACK > out.len() {
                break Some(Stop::NeedsRoom);
            }
            reader.skip(width);
            let prefix = previous.replace(code).filter(|_| next < entries.len());
            if let Some(prefix) = prefix {
                strings::define(entries, next, prefix, first_byte);
                next += 1;
            }
            strings::write(entries, code, out, at);
            at += len;
            if next == widen_at {
                break None;
            }
        };
        (self.next, self.previous, *position, *filled) = (next, previous, reader.position(), at);
        stop
    }
}
