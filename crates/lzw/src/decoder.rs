//! The decoder: codes to bytes.
//!
//! # Algorithm
//! Each code but the first after a clear code defines a string: that of the previous code, and the
//! first byte of this one's. So the table is one string behind the encoder's, and a code may name
//! the very string that it defines. That happens for input of the form KωKωK where Kω is in the
//! table, the *KwKwK case*. The string is then the previous one and its own first byte.
//!
//! # Optimisations
//! - The inner loop runs at one code width, and is left only when that changes.
//! - The clear code and EOI have entries of length 0, so one test finds both.
//! - A string is defined before it is written, so the KwKwK case needs no copy of its own.
//! - `string_table.rs` writes most strings with one move, and needs no stack.

use alloc::vec::Vec;

use codec_core::bit_io::WordReader;

use crate::{
    Budget, Error, ErrorKind,
    numbering::Numbering,
    string_table::{self, Entry, SLACK},
};

/// Why [`Decoder::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has read the end-of-information code.
    Eoi,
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
    next_code: usize,
    /// The previous code (Welch's OLDcode), which the first byte of the coming string will extend.
    previous: Option<usize>,
    /// The codes read, modulo 8: `compress` pads to a group of eight when the width changes.
    codes_in_group: u64,
}

impl Decoder {
    pub(crate) fn new(numbering: Numbering) -> Self {
        Self { numbering, entries: Vec::new(), next_code: 0, previous: None, codes_in_group: 0 }
    }

    /// Begins a stream.
    pub(crate) fn start(&mut self, numbering: Numbering) {
        self.entries.clear();
        self.entries.extend((0..numbering.clear_code()).map(|byte| Entry::root(byte as u8)));
        self.entries.resize(numbering.first_free() as usize, Entry::default());
        self.numbering = numbering;
        self.next_code = self.entries.len();
        self.previous = None;
        self.codes_in_group = 0;
    }

    /// The entries that the table has at most after `coded_len` more bytes of codes.
    fn entries_after(&self, coded_len: usize) -> usize {
        let capacity = self.numbering.capacity() as usize;
        let codes = coded_len.min(2 * capacity) * 8 / (self.numbering.root_bits as usize + 1);
        1 << self.numbering.width((self.next_code + codes) as u32)
    }

    /// The bytes of that table that count against a [`Budget`].
    pub(crate) fn memory_after(&self, coded_len: usize) -> usize {
        (self.entries_after(coded_len) * size_of::<Entry>()).saturating_sub(Budget::SMALL_TABLE)
    }

    /// Allocates that table at once, where [`run`](Self::run) would double it at each width.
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
            let width = self.numbering.width(self.next_code as u32);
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
            self.codes_in_group =
                (self.codes_in_group + (*position - start) / u64::from(width)) % 8;
            if let Some(stop) = stop {
                return stop;
            } else if self.numbering.is_compress() && !self.has_ambiguous_width() {
                *position += (8 - core::mem::take(&mut self.codes_in_group)) % 8 * u64::from(width);
            }
        }
    }

    fn has_ambiguous_width(&self) -> bool {
        self.numbering.is_nine_bit_compress()
            && self.next_code == self.numbering.capacity() as usize
    }

    /// Decodes codes of one `width`. Returns `None` when the width may have changed.
    fn run_at_width<const MSB: bool>(
        &mut self,
        width: u32,
        input: &[u8],
        position: &mut u64,
        out: &mut [u8],
        filled: &mut usize,
    ) -> Option<Stop> {
        let entries = &mut self.entries[..1 << width];
        let mut next_code = self.next_code;
        let mut previous = self.previous;
        let mut reader = WordReader::<MSB>::at(input, *position);
        let mut at = *filled;
        let widen_at = self.numbering.widen_at(width) as usize;
        let stop = loop {
            if reader.position() + u64::from(width) > reader.end() {
                break Some(Stop::NeedsInput);
            }
            let code = reader.peek(width) as usize;
            // KwKwK: `next_code` itself is the previous string and that string's first byte.
            let (known, kwkwk_byte) = match previous {
                _ if code < next_code => (&entries[code], 0),
                Some(previous) if code == next_code => (&entries[previous], 1),
                _ => break Some(Stop::Undefined),
            };
            let len = known.len() + kwkwk_byte;
            let first_byte = known.first_byte();
            if len == 0 {
                reader.skip(width);
                previous = None;
                if code != self.numbering.clear_code() as usize {
                    break Some(Stop::Eoi);
                }
                next_code = self.numbering.first_free() as usize;
                break None;
            }
            if at + len + SLACK > out.len() {
                break Some(Stop::NeedsRoom);
            }
            reader.skip(width);
            let prefix = previous.replace(code).filter(|_| next_code < entries.len());
            if let Some(prefix) = prefix {
                string_table::define(entries, next_code, prefix, first_byte);
                next_code += 1;
            }
            string_table::write(entries, code, out, at);
            at += len;
            if next_code == widen_at {
                break None;
            }
        };
        self.next_code = next_code;
        self.previous = previous;
        *position = reader.position();
        *filled = at;
        stop
    }
}
