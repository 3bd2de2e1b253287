//! LZ77: a string that has occurred within a sliding window becomes a length and a distance.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = lz77::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 20);
//! assert_eq!(lz77::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), lz77::Error>(())
//! ```
//!
//! The match finder uses hash chains, and the parser lazy matching. Literals, lengths and distances
//! (offsets) are written apart, so that in the pipeline `lz77+huffman` each gets a code of its own.
//! [`textbook`] has the algorithm on one page, with a map of the source.
//!
//! To build another format on the match finders, take [`tokens`].
//!
//! # When to choose it
//! When strings repeat and decoding must be fast: with `static-huffman` after it, this is the method of
//! gzip, with a larger window. `bwt` is smaller on text, and slower.
//!
//! # Limits
//! Each 1 MiB is coded alone. Time is linear, since a search ends at a fixed depth. The encoder takes up
//! to 3 MiB, or 7 with the largest window, and the decoder nothing but its output.
//! Input that would not shrink is stored.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.
//!
//! J. Ziv and A. Lempel, "A Universal Algorithm for Sequential Data Compression", 1977.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod binary_trees;
mod coder;
mod decoder;
mod explain;
mod hash_chains;
mod matching;
mod parser;
mod sequences;
pub mod tokens;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::Lz77;

/// The registry entry `lz77`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("lz77", "a length and a distance in place of a repeat", |settings| {
        let window = settings.number("window", coder::WINDOWS, coder::DEFAULT_WINDOW)?;
        let depth = settings.number("depth", coder::DEPTHS, coder::DEFAULT_DEPTH)?;
        Ok(Box::new(Lz77::new().with_window(window as u8)?.with_depth(depth as u16)?))
    })
    .with_explainer(explain::explain, &[])
    .with_options(&[
        ("window", "the bits of a distance, 8 to 20 (default 18)"),
        ("depth", "how many earlier places are tried, 1 to 1024 (default 6)"),
    ])
    .with_lineup(&["lz77", "lz77+huffman"])
    .with_memory(8 << 20)];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Lz77::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Lz77::new().decode_to_vec(input, limit)
}
