//! Makes a JPEG file about a quarter smaller, and gives it back byte for byte.
//!
//! ```
//! # let photo = b"any bytes will do".to_vec();
//! let packed = jpeg_repack::compress(&photo);
//! assert_eq!(jpeg_repack::decompress(&packed, photo.len())?, photo);
//! # Ok::<(), jpeg_repack::Error>(())
//! ```
//!
//! It undoes the file's Huffman coding, predicts each DCT coefficient from its neighbours, and codes it
//! with `arithmetic`. Baseline and progressive files are repacked, with any subsampling, 1 to 4
//! components, restart markers, odd padding, metadata and trailing bytes. The encoder rebuilds the
//! file before it commits. What it cannot rebuild (arithmetic coding, 12 bits, a truncated file, or no
//! JPEG at all) goes through a general codec, so nothing is refused. Embedded thumbnails count as metadata.
//!
//! # When to choose it
//! For JPEG files, which general codecs shrink by a percent or two. For decoded pictures, take
//! `pixel-coding`.
//!
//! # Limits
//! A file is taken whole, so there are no stream adapters. Time is linear. Memory is 2 bytes for each
//! coefficient, which is 3 to 6 a pixel, and a file of over 6,250,000 blocks goes through the general
//! codec. A stream has no checksum: damage may decode to wrong bytes, though never to more than
//! `limit` of them.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod check;
mod coder;
mod frame;
mod huffman;
mod markers;
mod model;
mod parts;
mod progression;
mod scan;
mod standard;

use alloc::{boxed::Box, vec::Vec};

pub use check::components;
pub use coder::Jpeg;
use entropy_core::Algorithm;
pub use entropy_core::{Budget, Codec, Error, ErrorKind};

/// The first three bytes of a JPEG file.
pub const MAGIC: [u8; 3] = [0xff, 0xd8, 0xff];

/// The registry entry `jpeg`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("jpeg", "repacks a JPEG file, and restores it byte for byte", |_| {
        Ok(Box::new(Jpeg::new()))
    })
    .with_lineup(&[])
    .with_block_size(64 << 20)
    .with_memory(128 << 20)];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    Jpeg::new().encode_to_vec(input).expect("any bytes can be encoded")
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Jpeg::new().decode_to_vec(input, limit)
}

fn unsupported(what: &'static str) -> Error {
    Error::new(ErrorKind::Unsupported, what)
}
