//! Lempel-Ziv-Welch coding: each code names the longest string that a growing dictionary holds.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = lzw::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 5);
//! assert_eq!(lzw::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), lzw::Error>(())
//! ```
//!
//! Codes start at 9 bits and widen with the dictionary. 256 is the clear code, and 257 the end code
//! (EOI), which ends a segment. A full dictionary is kept for as long as it does better than
//! starting afresh would.
//! [`textbook`] has the algorithm on one page, and [`dialect`] the forms in GIF, TIFF, PDF and `.Z`
//! files. `Reader` and `Writer` code a stream as it comes, and [`IncrementalEncoder`] and
//! [`IncrementalDecoder`] do so from slice to slice.
//!
//! # When to choose it
//! When strings repeat, as in text, logs and tables: the other classic codecs see single bytes. It
//! needs one pass and no table.
//!
//! # Limits
//! Time is linear on every input. With 16-bit codes the encoder takes 1.6 MiB and the decoder up to
//! 1.1 MiB; with 12-bit codes, 200 KiB and 80 KiB; for a stream of up to 1 KiB, under 64 KiB each.
//! Random bytes grow by about 40%. A stream has no checksum: damage may decode to wrong bytes, though
//! never to more than `limit` of them.
//!
//! T. A. Welch, "A Technique for High-Performance Data Compression", 1984.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod backlog;
mod coder;
mod decoder;
pub mod dialect;
mod dictionary;
mod encoder;
mod expand;
mod explain;
mod numbering;
mod packer;
mod ratio;
mod string_table;
pub mod textbook;
mod unpacker;

use alloc::{boxed::Box, vec::Vec};

pub use codec_core::segment::{Decoder as IncrementalDecoder, Encoder as IncrementalEncoder};
#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, Settings, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind, Incremental, Progress, Status};
pub use coder::Lzw;
use dialect::Dialect;

/// The registry entry `lzw`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("lzw", "a dictionary of the strings seen so far", build)
        .with_options(&[
            ("dialect", "native, gif, tiff, pdf or compress (default native)"),
            ("bits", "the widest code: 9 to 16 for native, 10 to 16 for compress (default 16)"),
            ("root", "for gif, the bits of a pixel, 1 to 8 (default 8)"),
            ("early-change", "for pdf, on or off (default on)"),
            ("strict", "for gif, tiff and pdf, on to refuse the usual defects (default off)"),
        ])
        .with_explainer(explain::explain, explain::OPTIONS)
        .with_lineup(&["lzw", "lzw:bits=12"])
        .with_block_size(4 << 20)];

fn build(settings: &mut Settings) -> Result<Box<dyn Codec>, Error> {
    let names = ["native", "gif", "tiff", "pdf", "compress"];
    let dialect = match settings.choice("dialect", &names, "native")? {
        "gif" => Dialect::gif(settings.number("root", 1..=8, 8)? as u8)?,
        "tiff" => Dialect::tiff(),
        "pdf" => Dialect::pdf(settings.switch("early-change", true)?),
        "compress" => {
            let dialect = Dialect::compress(settings.number("bits", 10..=16, 16)? as u8)?;
            return Ok(Box::new(dialect::Coder::new(dialect)));
        }
        _ => return Ok(Box::new(Lzw::of_width(settings.number("bits", 9..=16, 16)? as u8)?)),
    };
    Ok(Box::new(dialect::Coder::new(dialect).with_strict(settings.switch("strict", false)?)))
}

/// Compresses `input` with codes of 9 to 16 bits.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Lzw::new(), input)
}

/// Restores the output of any [`Lzw`]; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Lzw::new().decode_to_vec(input, limit)
}
