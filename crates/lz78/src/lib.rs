//! LZ78: the input is cut into phrases, each an earlier phrase and one more byte.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = lz78::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 3);
//! assert_eq!(lz78::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), lz78::Error>(())
//! ```
//!
//! [`textbook`] has the algorithm on one page, and gives the pairs as a list.
//!
//! # When to choose it
//! To teach or to compare. `lzw` is the same idea without the bytes, and is smaller and faster.
//!
//! # Limits
//! The dictionary starts afresh when it is full, and with each 1 MiB. Time is linear, and with 16-bit
//! indexes the encoder takes 1.6 MiB and the decoder 520 KiB. Input that would not shrink is stored.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.
//!
//! J. Ziv and A. Lempel, "Compression of Individual Sequences via Variable-Rate Coding", 1978.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod coder;
mod explain;
pub mod textbook;

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::Lz78;

/// The registry entry `lz78`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("lz78", "pairs of a known phrase and one more byte", |settings| {
        Ok(Box::new(Lz78::new().with_max_bits(settings.number("bits", 8..=16, 16)? as u8)?))
    })
    .with_explainer(explain::explain, &[])
    .with_options(&[("bits", "the widest index, 8 to 16 (default 16)")])];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Lz78::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Lz78::new().decode_to_vec(input, limit)
}
