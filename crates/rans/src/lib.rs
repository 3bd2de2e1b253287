//! Range asymmetric numeral systems: the message is one integer, which each symbol multiplies by about
//! one over its probability.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = rans::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 2);
//! assert_eq!(rans::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), rans::Error>(())
//! ```
//! For probabilities of your own, take [`AnsEncoder`], [`AnsDecoder`] and [`distribution`].
//! [`textbook`] has the algorithm on one page, with a map of the source.
//!
//! # When to choose it
//! When one symbol dominates, so that `static-huffman` wastes bits, and `arithmetic` is too slow. It
//! codes backwards, so a model that adapts must be run over the whole message first.
//!
//! # Limits
//! Each 256 KiB has a table of 12-bit frequencies and 32 states, about 200 bytes together; a segment under
//! 16 KiB has one state. Time is linear, and the encoder takes 550 KiB and the decoder 24 KiB.
//! There are kernels for AVX-512 and AVX2; other processors run the portable loop.
//! Input that would not shrink is stored.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.
//!
//! J. Duda, "Asymmetric numeral systems", 2009; F. Giesen, "Interleaved entropy coders", 2014.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod coder;
mod kernels;
mod stack;
mod state;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::Rans;
#[doc(inline)]
pub use entropy_core::distribution;
pub use stack::{AnsDecoder, AnsEncoder, Position};

/// The registry entry `rans`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("rans", "asymmetric numeral systems, on vector lanes", |_| {
        Ok(Box::new(Rans::new()))
    })];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Rans::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Rans::new().decode_to_vec(input, limit)
}
