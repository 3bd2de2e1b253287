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
//! with `arithmetic`. Baseline and progressive pictures are repacked, with any subsampling and 1 to 4
//! components, and so is every other picture in the file: thumbnails, previews, gain maps, the views of
//! an MPO file, the frames of Motion JPEG. Of a cut or damaged picture, the sound part is. Metadata goes
//! through `context-mixing`, or `ppm` if there is much. [`textbook`] has the method on one page.
//!
//! The encoder rebuilds each picture before it commits. A file with none that it can rebuild (arithmetic
//! coding, 12 bits, or no JPEG at all) goes through a general codec, so nothing is refused.
//! [`Jpeg::repack`] says why.
//!
//! # When to choose it
//! For JPEG files, which general codecs shrink by a percent or two. For decoded pictures, take
//! `pixel-coding`.
//!
//! # Limits
//! A file is taken whole, so there are no stream adapters. Time is linear. Decoding takes 3 MiB, twice the
//! bytes that are not picture data, and the larger of two things: 2 bytes for each coefficient of the
//! largest picture, which is 3 to 6 a pixel, or the model of the metadata. That is at most 7 MiB for up
//! to 32 KiB of metadata, and beyond that `ppm`'s with a cap of 16 MiB. A picture of over 6,250,000 blocks
//! goes through the general codec. A stream has no checksum: damage may decode to wrong bytes, though
//! never to more than `limit` of them.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod coder;
mod frame;
mod headers;
mod huffman;
mod layout;
mod markers;
mod memory;
mod model;
mod outline;
mod output;
mod pack;
mod part;
mod picture;
mod planes;
mod progression;
mod refusal;
mod scan;
mod skeleton;
mod standard;
#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}
mod unpack;

use alloc::{boxed::Box, vec::Vec};

use codec_core::Algorithm;
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::Jpeg;
use picture::PictureReader;
use planes::{Allowance, Significance};
use refusal::not_a_jpeg;

/// The first three bytes of a JPEG file: the SOI marker, and the prefix of the next marker.
#[doc(alias = "SOI")]
pub const MAGIC: [u8; 3] = [0xff, markers::SOI, 0xff];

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

/// The number of components of the picture that `file` begins with, if every block of each is sound.
///
/// It is strict where repacking is not. A picture that is cut, lacks a scan or a restart interval, or
/// has data left over is an error that names the damage. Fill bytes, implied Huffman tables and whatever
/// follows the picture are not. [`ErrorKind::Unsupported`] is only for a kind of file that this crate does
/// not read. A picture of any size is checked, in 8 bytes a block.
pub fn components(file: &[u8]) -> Result<usize, Error> {
    if !file.starts_with(&MAGIC[..2]) {
        return Err(not_a_jpeg());
    }
    let mut reader = PictureReader::<Significance>::new(file, 0);
    let picture = reader.read(&mut Allowance::for_file(file.len()))?;
    picture.findings.damage.map_or(Ok(picture.layout.frame.components.len()), Err)
}
