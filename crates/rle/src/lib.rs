//! Run-length coding: a repeated value is sent once, with a count.
//!
//! ```
//! let row = [vec![0; 900], vec![7, 8, 9], vec![255; 900]].concat();
//! let packed = rle::compress(&row);
//! assert!(packed.len() < 20);
//! assert_eq!(rle::decompress(&packed, row.len())?, row);
//! # Ok::<(), rle::Error>(())
//! ```
//!
//! [`Rle::bits`] counts runs of bits instead, for pictures of one bit a pixel. [`textbook`] has the
//! algorithm on one page, and the two forms of the classroom.
//!
//! # When to choose it
//! For flat pictures, sparse tables, and in front of an entropy coder. Text has hardly any runs.
//!
//! # Limits
//! Time is linear, the encoder takes up to 3 MiB, and the decoder nothing but its output.
//! Input that would not shrink is stored.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod bits;
mod bytes;
mod coder;
mod error;
mod explain;
mod kernels;
mod output;
pub mod textbook;

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::Rle;

/// The registry entry `rle`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("rle", "a count in place of a run", |settings| {
        let is_bits = settings.choice("unit", &["byte", "bit"], "byte")? == "bit";
        Ok(Box::new(if is_bits { Rle::bits() } else { Rle::new() }))
    })
    .with_explainer(explain::explain, explain::OPTIONS)
    .with_options(&[("unit", "byte, or bit for two-tone pictures (default byte)")])];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Rle::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Rle::new().decode_to_vec(input, limit)
}
