//! One-pass Huffman coding: both ends start with an empty tree and update it after every byte.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = adaptive_huffman::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 2);
//! assert_eq!(adaptive_huffman::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), adaptive_huffman::Error>(())
//! ```
//!
//! A byte that has not occurred is sent as the path to the "not yet transmitted" leaf, NYT, and then
//! its 8 bits. Left is 0. The two [`Rule`]s differ in how they update the tree.
//!
//! With `std`, `Writer` and `Reader` are live: after a flush the other end has all that was written,
//! and the tree carries on.
//! [`textbook`] has both algorithms on one page, with a map of the source.
//!
//! # From slice to slice
//! [`IncrementalEncoder`] and [`IncrementalDecoder`] need no `std`, and stop and resume at any byte.
//! A stream that is cut short gives every byte whose codeword has arrived.
//!
//! ```
//! use adaptive_huffman::{AdaptiveHuffman, Incremental, IncrementalDecoder, IncrementalEncoder, Status};
//!
//! let mut packed = [0; 64];
//! let mut encoder = IncrementalEncoder::new(AdaptiveHuffman::new());
//! let mut len = encoder.process(b"abracadabra", &mut packed).produced;
//! len += encoder.finish(&mut packed[len..]).produced;
//!
//! let mut text = [0; 64];
//! let mut decoder = IncrementalDecoder::new(AdaptiveHuffman::new());
//! assert_eq!(decoder.process(&packed[..len - 1], &mut text).status?, Status::NeedsInput);
//! let end = decoder.finish(&mut text);
//! assert!(end.status.is_err() && text[..end.produced].starts_with(b"abracad"));
//! # Ok::<(), adaptive_huffman::Error>(())
//! ```
//!
//! # When to choose it
//! When bytes must be sent as they come, with no table in front. With the whole input at hand,
//! `static-huffman` is as small and many times faster.
//!
//! # Limits
//! The tree and its tables take under 40 KiB, and time is linear. All weights are halved when their sum
//! reaches 2^24, so no stream is too long. Random bytes grow by a fraction of a percent.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of them.
//!
//! D. E. Knuth, "Dynamic Huffman Coding", 1985; J. S. Vitter, "Design and Analysis of Dynamic
//! Huffman Codes", 1987.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod coder;
mod decode_table;
mod explain;
mod fgk;
mod model;
mod rescale;
mod routes;
mod rule;
#[cfg(test)]
mod tests;
mod tree;
mod vitter;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{
    Budget, Codec, Error, ErrorKind, Incremental, Progress, Status,
    segment::{Decoder as IncrementalDecoder, Encoder as IncrementalEncoder},
};
pub use coder::AdaptiveHuffman;
pub use entropy_core::prefix::Codeword;
pub use rule::Rule;

/// The registry entries `fgk` and `vitter`.
pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm::new("fgk", "adaptive Huffman in one pass (Faller, Gallager, Knuth)", |_| {
        Ok(Box::new(AdaptiveHuffman::new().with_rule(Rule::Fgk)))
    })
    .with_explainer(|subject, _, trace| explain::explain(Rule::Fgk, subject, trace), &[]),
    Algorithm::new("vitter", "adaptive Huffman that keeps its tree as shallow as can be", |_| {
        Ok(Box::new(AdaptiveHuffman::new().with_rule(Rule::Vitter)))
    })
    .with_explainer(|subject, _, trace| explain::explain(Rule::Vitter, subject, trace), &[]),
];

/// Compresses `input` with Vitter's rule.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut AdaptiveHuffman::new(), input)
}

/// Restores the output of either rule; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    AdaptiveHuffman::new().decode_to_vec(input, limit)
}
