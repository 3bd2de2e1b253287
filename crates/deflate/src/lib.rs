//! DEFLATE: LZ77 and then Huffman coding, as in gzip, zlib, zip and PNG (RFC 1950 to 1952).
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = deflate::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 20);
//! assert_eq!(deflate::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), deflate::Error>(())
//! ```
//!
//! | For | Take |
//! | --- | --- |
//! | a level, a [`Wrapper`], a dictionary or a [`GzipHeader`]; whole buffers | [`Deflate`] |
//! | slices, a piece at a time; flushes; the bytes that a stream has consumed | [`Encoder`] and [`Decoder`] |
//! | `Write`, `Read` and `BufRead`, with `std` | `Writer`, `Reader` and `BufReader` |
//!
//! The bytes are the standard's, with no framing of nen's. The decoders read what zlib reads and
//! refuse what it refuses, with the cause and the offset. [`textbook`] has the algorithm on one page,
//! with a map of the source.
//!
//! # Levels
//! | Level | Match finder | Parser |
//! | --- | --- | --- |
//! | 1 and 2 | a hash table, or two | greedy |
//! | 3 to 7; 6 is the default | hash chains, ever deeper | lazy |
//! | 8 and 9 | binary trees | near-optimal |
//!
//! Every level splits blocks where the statistics change, and writes each as the shortest of stored,
//! fixed and dynamic.
//!
//! # When to choose it
//! When another program must read or has written the data. Its window is 32 KiB, so `lz77` finds more
//! repeats, and `bwt` is much smaller on text.
//!
//! # Limits
//! Time is linear. `n` bytes grow by at most 5 for each 65,535 or part of that, beside the wrapper and
//! any flushes. The encoder takes up to 4 MiB, or 24 at levels 8 and 9. Decoding a whole buffer takes
//! 16 KiB beside the output. A raw stream has no checksum: damage may decode to wrong bytes, though never
//! to more than `limit` of them.
//!
//! P. Deutsch, "DEFLATE Compressed Data Format Specification version 1.3", 1996.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod alphabet;
mod codec;
mod decode;
mod dictionary;
mod encode;
mod explain;
mod gzip_header;
#[cfg(feature = "std")]
mod reader;
mod wrapper;
#[cfg(feature = "std")]
mod writer;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

pub use codec::Deflate;
use codec_core::Algorithm;
pub use codec_core::{Budget, Codec, Error, ErrorKind, Incremental, Progress, Status};
pub use decode::Decoder;
pub use encode::{Encoder, Flush};
pub use gzip_header::{GZIP_MAGIC, GzipHeader};
pub use wrapper::Wrapper;
#[cfg(feature = "std")]
pub use {
    reader::{BufReader, Reader},
    writer::Writer,
};

/// The registry entry `deflate`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("deflate", "LZ77 and Huffman codes, as in gzip, zip and PNG", |settings| {
        Ok(Box::new(Deflate::from_settings(settings)?))
    })
    .with_options(&[
        ("level", "1, the quickest, to 9, the smallest (default 6)"),
        ("wrapper", "raw (default), zlib or gzip"),
    ])
    .with_explainer(explain::explain, explain::OPTIONS)
    .with_memory(24 << 20)];

/// Compresses `input` at level 6, with no wrapper.
pub fn compress(input: &[u8]) -> Vec<u8> {
    Deflate::new().encode_to_vec(input).expect("only gzip with a dictionary can fail")
}

/// Restores a stream with no wrapper; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Deflate::new().decode_to_vec(input, limit)
}
