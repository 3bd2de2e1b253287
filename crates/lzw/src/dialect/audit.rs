//! A second pass over a GIF, TIFF or PDF stream. It follows the codes and the lengths of their
//! strings and writes nothing, which keeps every check out of the decoder's loop.

use alloc::{vec, vec::Vec};

use codec_core::bit_io::WordReader;

use crate::numbering::Numbering;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Code {
    Clear,
    Eoi,
    /// A string of this length.
    String(usize),
    Undefined,
    Missing,
}

struct Codes<'a> {
    numbering: Numbering,
    input: &'a [u8],
    position: u64,
    /// The length of each code's string.
    lengths: Vec<usize>,
    last: Option<Code>,
}

impl<'a> Codes<'a> {
    fn new(numbering: Numbering, input: &'a [u8]) -> Self {
        let lengths = vec![1; numbering.first_free() as usize];
        Self { numbering, input, position: 0, lengths, last: None }
    }

    fn bits_left(&self) -> u64 {
        8 * self.input.len() as u64 - self.position
    }

    fn width(&self) -> u32 {
        self.numbering.width(self.lengths.len() as u32)
    }

    fn is_full(&self) -> bool {
        self.lengths.len() == self.numbering.capacity() as usize
    }

    fn peek(&self, width: u32) -> Option<u32> {
        let code = match self.numbering.msb_first {
            true => WordReader::<true>::at(self.input, self.position).peek(width),
            false => WordReader::<false>::at(self.input, self.position).peek(width),
        };
        (u64::from(width) <= self.bits_left()).then_some(code as u32)
    }

    /// Whether the width has just grown, and the next code is EOI only if read at the old width.
    fn has_narrow_eoi(&self) -> bool {
        let width = self.width();
        let eoi = Some(self.numbering.eoi_code());
        let has_just_widened = self.lengths.len() as u32 == self.numbering.widen_at(width - 1);
        has_just_widened && self.peek(width) != eoi && self.peek(width - 1) == eoi
    }

    fn next(&mut self) -> Code {
        let Some(number) = self.peek(self.width()) else { return Code::Missing };
        self.position += u64::from(self.width());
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

/// Whether what follows the first `len` bytes is data rather than garbage: the rest of a string, or
/// sound codes up to an end code. If the stream `may_lack_end`, sound codes up to the end of the
/// input are data too, unless they are a narrow end code or [filler](is_filler).
pub(super) fn has_more(numbering: Numbering, input: &[u8], len: usize, may_lack_end: bool) -> bool {
    let mut codes = Codes::new(numbering, input);
    let mut decoded = 0usize;
    let mut needed_bits = 0;
    let mut ends_narrowly = false;
    loop {
        if decoded <= len {
            needed_bits = codes.position;
            ends_narrowly =
                codes.has_narrow_eoi() && codes.bits_left() < 8 + u64::from(codes.width());
        }
        match codes.next() {
            Code::String(more) if decoded < len && more > len - decoded => return true,
            Code::String(more) => decoded = decoded.saturating_add(more),
            Code::Clear => {}
            Code::Eoi => return true,
            Code::Undefined => return false,
            Code::Missing => {
                return may_lack_end && !ends_narrowly && !is_filler(input, needed_bits);
            }
        }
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

/// Names the first defect of a stream that has decoded to `len` bytes.
pub(super) fn check(numbering: Numbering, input: &[u8], len: usize) -> Result<(), &'static str> {
    let mut codes = Codes::new(numbering, input);
    let mut decoded = 0;
    // GIF89a allows a clear code "at any point" (appendix F), and a deferred one (its cover sheet).
    // TIFF and PDF, which pack from the most significant bit, want one before the table overflows.
    let clears_freely = !numbering.msb_first;
    loop {
        if decoded == len && codes.has_narrow_eoi() {
            return Err("the end code is one bit too narrow");
        }
        let last = codes.last;
        let was_full = codes.is_full();
        let is_padding = codes.bits_left() < 8;
        return Err(match (last, codes.next()) {
            (Some(Code::Clear), Code::Clear) if !clears_freely => "two clear codes in a row",
            (_, Code::Clear) => continue,
            (None, _) => "no clear code at the start",
            (Some(Code::Clear), Code::Eoi) if decoded > 0 && !clears_freely => {
                "a clear code just before the end code"
            }
            (_, Code::Eoi) if codes.bits_left() >= 8 => "garbage after the end code",
            (_, Code::Eoi) => return Ok(()),
            (_, Code::String(_)) if was_full && decoded < len && !clears_freely => {
                "the full table is never cleared"
            }
            (_, Code::String(more)) if more <= len - decoded => {
                decoded += more;
                continue;
            }
            (_, Code::Missing) => "no end code",
            _ if is_padding && decoded == len => "no end code",
            _ => "garbage after the last needed byte, in place of the end code",
        });
    }
}
