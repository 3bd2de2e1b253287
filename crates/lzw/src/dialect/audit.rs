//! A second pass over a GIF, TIFF or PDF stream. It follows the codes and the lengths of their
//! strings and writes nothing, which keeps every check out of the decoder's loop.

use alloc::vec::Vec;

use crate::{
    Error,
    numbering::Numbering,
    unpacker::{Carry, Unpacker},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Code {
    Clear,
    Eoi,
    /// A string of this length.
    String(u16),
    Undefined,
    Missing,
}

type Verdict = Result<(), &'static str>;

#[derive(Clone, Debug)]
pub(super) struct Audit {
    numbering: Numbering,
    carry: Carry,
    /// The length of each code's string.
    lengths: Vec<u16>,
    last: Option<Code>,
    decoded: u64,
    /// It is there from the end code or the first defect on.
    verdict: Option<Verdict>,
}

impl Audit {
    pub(super) fn new(numbering: Numbering) -> Self {
        let carry = Carry::default();
        Self { numbering, carry, lengths: Vec::new(), last: None, decoded: 0, verdict: None }
    }

    /// Begins a stream, whose first bits are those of `carry`.
    pub(super) fn start(&mut self, numbering: Numbering, carry: Carry) {
        let mut lengths = core::mem::take(&mut self.lengths);
        lengths.clear();
        lengths.reserve_exact(numbering.capacity() as usize);
        lengths.resize(numbering.first_free() as usize, 1);
        *self = Self { carry, lengths, ..Self::new(numbering) };
    }

    /// Checks the next piece of a stream whose length is not known.
    pub(super) fn follow(&mut self, piece: &[u8]) {
        if self.verdict.is_none() {
            let mut codes = Unpacker::new(self.carry, piece);
            self.verdict = self.judge(&mut codes, u64::MAX);
            self.carry = codes.carry(piece.len());
        }
    }

    /// Names the first defect of the stream that has been followed.
    pub(super) fn verdict(&mut self) -> Result<(), Error> {
        match self.verdict {
            Some(verdict) => verdict.map_err(Error::corrupt),
            None => self.check(&[], self.decoded),
        }
    }

    /// Names the first defect of a stream that ends with `input`, and has decoded to `len` bytes.
    pub(super) fn check(&mut self, input: &[u8], len: u64) -> Result<(), Error> {
        let verdict = self.judge(&mut Unpacker::new(self.carry, input), len);
        verdict.unwrap_or(Err("no end code")).map_err(Error::corrupt)
    }

    /// Reads up to the end code or a defect. Returns `None` if the codes run out first.
    fn judge(&mut self, codes: &mut Unpacker<'_>, len: u64) -> Option<Verdict> {
        // GIF89a allows a clear code "at any point" (appendix F), and a deferred one (its cover
        // sheet). TIFF and PDF, which pack from the most significant bit, want one before the table
        // overflows.
        let clears_freely = !self.numbering.msb_first;
        loop {
            let decoded = self.decoded;
            if decoded == len && self.has_narrow_eoi(codes) {
                return Some(Err("the end code is one bit too narrow"));
            }
            let last = self.last;
            let was_full = self.is_full();
            let is_padding = codes.bits_left() < 8;
            return Some(Err(match (last, self.next(codes)) {
                (Some(Code::Clear), Code::Clear) if !clears_freely => "two clear codes in a row",
                (_, Code::Clear) => continue,
                (_, Code::Missing) if last.is_some() || len == u64::MAX => return None,
                (None, _) => "no clear code at the start",
                (Some(Code::Clear), Code::Eoi) if decoded > 0 && !clears_freely => {
                    "a clear code just before the end code"
                }
                (_, Code::Eoi) if codes.bits_left() >= 8 => "garbage after the end code",
                (_, Code::Eoi) => return Some(Ok(())),
                (_, Code::String(_)) if was_full && decoded < len && !clears_freely => {
                    "the full table is never cleared"
                }
                (_, Code::String(more)) if u64::from(more) <= len - decoded => {
                    self.decoded += u64::from(more);
                    continue;
                }
                _ if is_padding && decoded == len => "no end code",
                _ => "garbage after the last needed byte, in place of the end code",
            }));
        }
    }

    /// Whether what follows the first `len` bytes of a whole stream is data rather than garbage: the
    /// rest of a string, or sound codes up to an end code. If the stream `may_lack_end`, sound codes
    /// up to the end of the input are data too, unless they are a narrow end code or
    /// [filler](is_filler).
    pub(super) fn has_more(&mut self, input: &[u8], len: usize, may_lack_end: bool) -> bool {
        let mut codes = Unpacker::new(Carry::default(), input);
        let mut decoded = 0usize;
        let mut needed_bits = 0;
        let mut ends_narrowly = false;
        loop {
            if decoded <= len {
                needed_bits = codes.position as u64;
                ends_narrowly =
                    self.has_narrow_eoi(&codes) && codes.bits_left() < 8 + i64::from(self.width());
            }
            match self.next(&mut codes) {
                Code::String(more) if decoded < len && usize::from(more) > len - decoded => {
                    return true;
                }
                Code::String(more) => decoded = decoded.saturating_add(more.into()),
                Code::Clear => {}
                Code::Eoi => return true,
                Code::Undefined => return false,
                Code::Missing => {
                    return may_lack_end && !ends_narrowly && !is_filler(input, needed_bits);
                }
            }
        }
    }

    fn width(&self) -> u32 {
        match self.last {
            None | Some(Code::Clear) => self.numbering.first_width(),
            _ => self.numbering.width(self.lengths.len() as u32),
        }
    }

    fn is_full(&self) -> bool {
        self.lengths.len() == self.numbering.capacity() as usize
    }

    fn peek(&self, codes: &Unpacker<'_>, width: u32) -> Option<u32> {
        let code = match self.numbering.msb_first {
            true => codes.peek::<true>(width),
            false => codes.peek::<false>(width),
        };
        code.map(|code| code as u32)
    }

    /// Whether the width has just grown, and the next code is EOI only if read at the old width.
    fn has_narrow_eoi(&self, codes: &Unpacker<'_>) -> bool {
        let width = self.width();
        let eoi = Some(self.numbering.eoi_code());
        let has_just_widened = self.lengths.len() as u32 == self.numbering.widen_at(width - 1);
        has_just_widened && self.peek(codes, width) != eoi && self.peek(codes, width - 1) == eoi
    }

    fn next(&mut self, codes: &mut Unpacker<'_>) -> Code {
        let Some(number) = self.peek(codes, self.width()) else { return Code::Missing };
        codes.skip(self.width());
        let code = if number == self.numbering.clear_code() {
            self.lengths.truncate(self.numbering.first_free() as usize);
            Code::Clear
        } else if number == self.numbering.eoi_code() {
            Code::Eoi
        } else {
            if let Some(Code::String(len)) = self.last.filter(|_| !self.is_full()) {
                self.lengths.push(len + 1);
            }
            self.lengths.get(number as usize).map_or(Code::Undefined, |&len| Code::String(len))
        };
        self.last = Some(code);
        code
    }
}

/// Whether all that follows bit `position` of a PDF stream is padding to a byte, with zeros or with
/// ones, and then NULs or the line end that a wrong `/Length` takes in.
fn is_filler(input: &[u8], position: u64) -> bool {
    let (used, rest) = input.split_at(position.div_ceil(8) as usize);
    let mask = (1 << (position.wrapping_neg() % 8)) - 1;
    let padding = used.last().map_or(0, |last| last & mask);
    let is_line_end = matches!(rest, b"\n" | b"\r" | b"\r\n");
    (padding == 0 || padding == mask) && (is_line_end || rest.iter().all(|&byte| byte == 0))
}
