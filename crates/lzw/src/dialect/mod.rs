//! LZW as GIF, TIFF, PDF and Unix `compress` write it.
//!
//! ```
//! use lzw::{Codec, dialect::{Coder, Dialect}};
//!
//! let pixels = [0, 1, 1, 1, 2, 3, 3, 3, 3, 0];
//! let mut gif = Coder::new(Dialect::gif(2)?);
//! let codes = gif.encode_to_vec(&pixels)?;
//!
//! let mut restored = Vec::new();
//! gif.decode_exact(&codes, pixels.len(), &mut restored)?;
//! assert_eq!(restored, pixels);
//! # Ok::<(), lzw::Error>(())
//! ```
//!
//! | For | Take |
//! | --- | --- |
//! | whole buffers | [`Coder`] |
//! | slices, a piece at a time | [`Encoder`] and [`Decoder`] |
//! | `Write`, `Read` and `BufRead`, with `std` | `Writer`, `Reader` and `BufReader` |
//!
//! A stream here is the bare codes: for GIF without the size byte and the sub-block lengths, for
//! TIFF one strip or tile. For `compress` it is the whole `.Z` file. The *end code* is EOI in GIF
//! (89a, appendix F) and TIFF (6.0, section 13), and EOD in PDF (ISO 32000-1, 7.4.4).
//!
//! # Real files
//! Many break the letter of their specification. Given the expected length, all of these decode,
//! and a [strict](Coder::with_strict) coder names the defect instead:
//!
//! - no end code, or garbage after the last needed byte;
//! - an end code one bit too narrow, where the width changes;
//! - no clear code at the start;
//! - in TIFF and PDF, a clear code just before the end code, two in a row, or a full dictionary that
//!   is not cleared. GIF allows all three, so there a strict coder accepts them;
//! - TIFF from before 6.0, which packs its codes as GIF does, and is told by its first two bytes.
//!   A later stream with no clear code at the start may begin alike: only a [`Coder`] tries both.
//!
//! A PDF stream seldom comes with its length. One with no end code therefore ends where its input
//! does, as in qpdf and pypdf, and only a strict coder notices that a stream was cut short.
//!
//! A `.Z` file has no length, end code or checksum, so one that was cut short may decode to the
//! beginning of the original without an error. One with codes of 9 bits is read until its table is
//! full, and refused if it goes on: programs disagree on the width of the codes after that.

mod audit;
mod coder;
mod decoder;
mod encoder;
#[cfg(feature = "std")]
mod reader;
#[cfg(feature = "std")]
mod writer;

use alloc::{format, vec::Vec};

pub use coder::Coder;
pub use decoder::Decoder;
pub use encoder::Encoder;
#[cfg(feature = "std")]
pub use {
    reader::{BufReader, Reader},
    writer::Writer,
};

use crate::{Error, ErrorKind, numbering::Numbering, unpacker::Carry};

/// The first two bytes of a `.Z` file.
pub const COMPRESS_MAGIC: [u8; 2] = [0x1f, 0x9d];
/// In the third byte, beside the widest code: there is a clear code.
const BLOCK_MODE: u8 = 0x80;
/// The magic and that byte.
const COMPRESS_HEADER_LEN: usize = 3;
/// GIF, TIFF and PDF have codes of up to 12 bits.
const MAX_BITS: u8 = 12;
/// The next free code at which a GIF encoder clears: not every reader takes a deferred clear code.
const GIF_CLEAR_AT: u32 = 1 << MAX_BITS;
/// The same for TIFF and PDF. libtiff stops two codes short of a full table.
const TIFF_CLEAR_AT: u32 = GIF_CLEAR_AT - 2;

fn old_bit_order() -> Error {
    Error::corrupt("the old bit order of TIFF from before 6.0")
}

/// One format's way to number and pack its codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    numbering: Numbering,
    is_tiff: bool,
}

impl Dialect {
    /// GIF, for pixels of `root_bits`, from 1 to 8: the file's "minimum code size". Some files have
    /// 1, but the specification wants 2 for pixels of one bit, so write that.
    #[doc(alias = "minimum code size")]
    pub fn gif(root_bits: u8) -> Result<Self, Error> {
        if !(1..=8).contains(&root_bits) {
            return Err(Error::invalid("a GIF's root size must be 1 to 8"));
        }
        let numbering = Numbering { root_bits: root_bits.into(), ..Numbering::native(MAX_BITS) };
        Ok(Self { numbering, is_tiff: false })
    }

    /// TIFF 6.0. Decoding takes the older form too.
    pub fn tiff() -> Self {
        Self { is_tiff: true, ..Self::pdf(true) }
    }

    /// The `LZWDecode` filter of PDF and PostScript, with its `EarlyChange` parameter.
    #[doc(alias("LZWDecode", "EarlyChange"))]
    pub fn pdf(early_change: bool) -> Self {
        let numbering = Numbering { early_change, msb_first: true, ..Numbering::native(MAX_BITS) };
        Self { numbering, is_tiff: false }
    }

    /// Unix `compress`, encoding with codes of up to `max_bits`, from 10 to 16. Decoding goes by the
    /// file's header. Nine bits are not written, since [programs disagree](self#real-files) on them.
    #[doc(alias("ncompress", "LZC"))]
    pub fn compress(max_bits: u8) -> Result<Self, Error> {
        if !(10..=16).contains(&max_bits) {
            return Err(Error::invalid("the widest code of a .Z file must have 10 to 16 bits"));
        }
        let numbering = Numbering { control_codes: 1, ..Numbering::native(max_bits) };
        Ok(Self { numbering, is_tiff: false })
    }

    fn encoder(self) -> crate::encoder::Encoder {
        let clear_at = if self.numbering.msb_first { TIFF_CLEAR_AT } else { GIF_CLEAR_AT };
        let clear_at = (!self.numbering.is_compress()).then_some(clear_at);
        crate::encoder::Encoder::new(self.numbering, clear_at)
    }

    fn start_encoding(self, encoder: &mut crate::encoder::Encoder, out: &mut Vec<u8>) {
        encoder.start();
        if self.numbering.is_compress() {
            out.extend(COMPRESS_MAGIC);
            out.push(BLOCK_MODE | self.numbering.max_bits as u8);
        } else {
            encoder.clear(out);
        }
    }

    /// Whether a stream may stop with `carry` left over, though no end code came.
    fn may_stop(self, carry: Carry) -> bool {
        self.is_pdf() || (self.numbering.is_compress() && !carry.has_byte())
    }

    /// The bytes that [`recognise`](Self::recognise) needs. Those of TIFF are also its first code.
    fn header_len(self) -> usize {
        match self.numbering.is_compress() {
            true => COMPRESS_HEADER_LEN,
            false if self.is_tiff => 2,
            false => 0,
        }
    }

    fn is_old_tiff(self, recognised: Numbering) -> bool {
        self.is_tiff && recognised != self.numbering
    }

    fn is_pdf(self) -> bool {
        self.numbering.msb_first && !self.is_tiff
    }

    fn check_symbols(self, input: &[u8]) -> Result<(), Error> {
        let bits = self.numbering.root_bits;
        if bits < 8 && input.iter().fold(0, |all, byte| all | byte) >> bits != 0 {
            return Err(Error::invalid(format!(
                "a value does not fit the root size of {bits} bits"
            )));
        }
        Ok(())
    }

    /// The numbering of a stream that begins with `start`, and the byte at which its codes begin.
    fn recognise(self, start: &[u8]) -> Result<(Numbering, usize), Error> {
        let unsupported = |message| Err(Error::new(ErrorKind::Unsupported, message));
        match *start {
            // TIFF from before 6.0: a clear code, least significant bit first.
            [0, second, ..] if self.is_tiff && second & 1 == 1 => {
                Ok((Numbering::native(MAX_BITS), 0))
            }
            _ if !self.numbering.is_compress() => Ok((self.numbering, 0)),
            [0x1f, 0x9d, flags, ..] => match flags & !BLOCK_MODE {
                bits @ 9..=16 => {
                    let control_codes = u32::from(flags & BLOCK_MODE != 0);
                    Ok((
                        Numbering { control_codes, ..Numbering::native(bits) },
                        COMPRESS_HEADER_LEN,
                    ))
                }
                bits => unsupported(format!("a .Z file with codes of {bits} bits, not 9 to 16")),
            },
            _ if COMPRESS_MAGIC.starts_with(start) => Err(Error::truncated()),
            _ => unsupported("not a .Z file".into()),
        }
    }
}
