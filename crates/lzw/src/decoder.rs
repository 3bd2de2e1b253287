//! The decoder: codes to bytes.
//!
//! # Algorithm
//! Each code but the first after a clear code defines a string: that of the previous code, and the
//! first byte of this one's. So the table is one string behind the encoder's, and a code may name
//! the very string that it defines. That happens for input of the form KωKωK where Kω is in the
//! table, the *KwKwK case*. The string is then the previous one and its own first byte.
//!
//! # Optimisations
//! - The inner loop, in `expand.rs`, runs at one code width.
//! - `string_table.rs` writes most strings with one move, and needs no stack.
//! - That move needs room after the string. So the loop writes to the caller's slice while that has
//!   some, and then decodes ahead into a backlog, from which the end of this slice and the start of
//!   the next are copied. The loop never stops inside a string, and short rows do not interrupt it.
//! - A new stream keeps the table: its roots are the same, and no entry is read before it is defined.

use alloc::vec::Vec;

use crate::{
    Budget, Error, ErrorKind,
    backlog::Backlog,
    expand::{Cursor, Exit, Run, expand},
    numbering::Numbering,
    string_table::{Entry, SLACK},
    unpacker::{Carry, Unpacker},
};

/// The least room in the backlog. With more, long strings are more often copied from the one before.
const LEAST_BACKLOG: usize = 8 << 10;
/// The entries that are allocated at once: 32 KiB, so that short streams share one allocation.
const LEAST_ENTRIES: usize = 2048;

/// Why the decoder has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has read the end-of-information code.
    Eoi,
    /// Less than a code is left.
    NeedsInput,
    /// There is more to write.
    NeedsRoom,
    /// The next code names no string.
    Undefined,
    /// The next code has no agreed width: see [`Numbering::is_nine_bit_compress`].
    AmbiguousWidth,
}

/// What one call of [`Decoder::decode`] did.
pub(crate) struct Step {
    pub(crate) consumed: usize,
    pub(crate) produced: usize,
    pub(crate) stop: Stop,
}

pub(crate) fn undefined_code() -> Error {
    Error::corrupt("a code that is not defined")
}

pub(crate) fn ambiguous_width() -> Error {
    let message =
        "a .Z file with codes of 9 bits whose table is full: programs disagree on the rest";
    Error::new(ErrorKind::Unsupported, message)
}

#[derive(Clone, Debug)]
pub(crate) struct Decoder {
    numbering: Numbering,
    entries: Vec<Entry>,
    cursor: Cursor,
    /// The codes read, modulo 8: `compress` pads to a group of eight when the width changes.
    codes_in_group: u32,
    carry: Carry,
    backlog: Backlog,
    /// The end code or the error that comes after the backlog.
    ending: Option<Stop>,
}

impl Decoder {
    pub(crate) fn new(numbering: Numbering) -> Self {
        Self {
            numbering,
            entries: Vec::new(),
            cursor: Cursor::default(),
            codes_in_group: 0,
            carry: Carry::default(),
            backlog: Backlog::default(),
            ending: None,
        }
    }

    /// Begins a stream, whose first bits are those of `carry`.
    pub(crate) fn start(&mut self, numbering: Numbering, carry: Carry) {
        if numbering != self.numbering {
            self.entries.clear();
        }
        self.numbering = numbering;
        self.clear();
        self.codes_in_group = 0;
        self.start_segment();
        self.carry = carry;
    }

    fn clear(&mut self) {
        self.cursor = Cursor { next_code: self.numbering.first_free() as usize, previous: None };
    }

    /// Goes on after an end code, at a new byte and with the same table.
    pub(crate) fn start_segment(&mut self) {
        self.carry = Carry::default();
        self.backlog.waiting = 0..0;
        self.ending = None;
    }

    pub(crate) fn carry(&self) -> Carry {
        self.carry
    }

    /// The entries that the table has at most after `coded_len` more bytes of codes.
    fn entries_after(&self, coded_len: usize) -> usize {
        let capacity = self.numbering.capacity() as usize;
        let codes = coded_len.min(2 * capacity) * 8 / (self.numbering.root_bits as usize + 1);
        1 << self.numbering.width((self.cursor.next_code + codes) as u32)
    }

    /// The bytes of that table that count against a [`Budget`].
    pub(crate) fn memory_after(&self, coded_len: usize) -> usize {
        (self.entries_after(coded_len) * size_of::<Entry>()).saturating_sub(Budget::SMALL_TABLE)
    }

    /// Allocates that table at once, where [`run`](Self::run) would double it at each width.
    pub(crate) fn reserve_for(&mut self, coded_len: usize) {
        self.reserve(self.entries_after(coded_len));
    }

    fn reserve(&mut self, entries: usize) {
        let entries = entries.max(LEAST_ENTRIES);
        self.entries.reserve_exact(entries.saturating_sub(self.entries.len()));
        // No string is longer than the table has entries.
        let len = entries.max(LEAST_BACKLOG) + SLACK;
        let buffer = &mut self.backlog.buffer;
        if buffer.len() < len {
            buffer.reserve_exact(len - buffer.len());
            buffer.resize(len, 0);
        }
    }

    #[cold]
    fn grow(&mut self, entries: usize) {
        self.reserve(entries);
        if self.entries.is_empty() {
            let roots = 0..self.numbering.clear_code();
            self.entries.extend(roots.map(|byte| Entry::root(byte as u8)));
        }
        self.entries.resize(entries, Entry::default());
    }

    /// Decodes as much of `input` as it can into `out`. It takes no byte after an end code, and
    /// reports that code or an error only when all that came before has been handed out.
    #[inline]
    pub(crate) fn decode(&mut self, input: &[u8], out: &mut [u8]) -> Step {
        let mut produced = self.backlog.drain(out);
        let mut consumed = 0;
        if self.backlog.is_empty() && self.ending.is_none() {
            consumed = self.decode_more(input, out, &mut produced);
        }
        let stop = match self.backlog.is_empty() {
            true => self.ending.unwrap_or(Stop::NeedsInput),
            false => Stop::NeedsRoom,
        };
        Step { consumed, produced, stop }
    }

    /// Runs until there is a backlog, or the codes stop. Returns the bytes consumed.
    fn decode_more(&mut self, input: &[u8], out: &mut [u8], produced: &mut usize) -> usize {
        let mut codes = Unpacker::new(self.carry, input);
        let mut stop = Stop::NeedsRoom;
        while stop == Stop::NeedsRoom && self.backlog.is_empty() {
            // Once slices have run out, copying a short one costs less than leaving the loop for it.
            if self.backlog.waiting.end == 0 || out.len() - *produced >= LEAST_BACKLOG {
                stop = self.run(&mut codes, Some(out), produced);
            }
            if stop == Stop::NeedsRoom {
                let mut filled = 0;
                stop = self.run(&mut codes, None, &mut filled);
                self.backlog.waiting = 0..filled;
                *produced += self.backlog.drain(&mut out[*produced..]);
            }
        }
        let consumed = if stop == Stop::NeedsInput { input.len() } else { codes.touched() };
        self.carry = codes.carry(consumed);
        self.ending = Some(stop).filter(|stop| !matches!(stop, Stop::NeedsInput | Stop::NeedsRoom));
        consumed
    }

    /// Writes strings to `out`, or else to the backlog's buffer, from `*filled` on. It keeps
    /// [`SLACK`] bytes free at the end.
    fn run(
        &mut self,
        codes: &mut Unpacker<'_>,
        mut out: Option<&mut [u8]>,
        filled: &mut usize,
    ) -> Stop {
        loop {
            let is_first = self.cursor.next_code == self.numbering.first_free() as usize;
            let width = match self.cursor.previous {
                None if is_first => self.numbering.first_width(),
                _ => self.numbering.width(self.cursor.next_code as u32),
            };
            if self.has_ambiguous_width() {
                let has_code = codes.bits_left() >= i64::from(width);
                return if has_code { Stop::AmbiguousWidth } else { Stop::NeedsInput };
            }
            if self.entries.len() < 1 << width {
                self.grow(1 << width);
            }
            let start = codes.position;
            let stop = self.run_at_width(width, codes, out.as_deref_mut(), filled);
            if self.numbering.is_compress() {
                let read = (codes.position - start) / i64::from(width);
                self.codes_in_group = (self.codes_in_group + (read % 8) as u32) % 8;
                if stop.is_none() && !self.has_ambiguous_width() {
                    codes.skip((8 - core::mem::take(&mut self.codes_in_group)) % 8 * width);
                }
            }
            if let Some(stop) = stop {
                return stop;
            }
        }
    }

    fn has_ambiguous_width(&self) -> bool {
        self.numbering.is_nine_bit_compress()
            && self.cursor.next_code == self.numbering.capacity() as usize
    }

    /// Decodes codes of one `width`. Returns `None` when the width may have changed.
    fn run_at_width(
        &mut self,
        width: u32,
        codes: &mut Unpacker<'_>,
        out: Option<&mut [u8]>,
        filled: &mut usize,
    ) -> Option<Stop> {
        let out = out.unwrap_or(&mut self.backlog.buffer);
        let widen_at = self.numbering.widen_at(width) as usize;
        let entries = &mut self.entries[..widen_at.min(1 << width)];
        let run =
            &mut Run { entries, cursor: &mut self.cursor, codes, width, widen_at, out, filled };
        let exit =
            if self.numbering.msb_first { expand::<true>(run) } else { expand::<false>(run) };
        match exit {
            Exit::NeedsInput => Some(Stop::NeedsInput),
            Exit::NeedsRoom => Some(Stop::NeedsRoom),
            Exit::Undefined => Some(Stop::Undefined),
            Exit::Widen => None,
            Exit::Control(code) if code == self.numbering.clear_code() as usize => {
                self.clear();
                None
            }
            Exit::Control(_) => Some(Stop::Eoi),
        }
    }
}
