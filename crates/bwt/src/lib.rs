//! Block sorting. The Burrows-Wheeler transform sorts the bytes of a block by what follows them, which
//! brings like bytes together for a simple model to code.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = bwt::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 20);
//! assert_eq!(bwt::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), bwt::Error>(())
//! ```
//!
//! | Stage | In a spec | Does |
//! | --- | --- | --- |
//! | [`Bwt`] | `bwt` | sorts, and makes nothing smaller |
//! | [`MoveToFront`] | `mtf` | replaces each byte by its rank: how many others have occurred since it did |
//! | [`ZeroRuns`] | `zrle` | writes the length of each run of zeros in two digits |
//! | [`Recency`] | `recency` | does the work of those two and of an entropy coder, with context |
//!
//! [`compress`] and [`BlockSorter`] are `bwt+recency`. The classic chain, `bwt+mtf+zrle+huffman`, is faster
//! and about 15% larger. [`textbook`] has the method on one page.
//!
//! # When to choose it
//! For text: it comes near `ppm` in size and is faster. `lz77` decodes many times faster still.
//!
//! # Limits
//! A block is 8 MiB unless you choose another size, up to 16. Time is linear on every input, and memory
//! is 4 times the block beside the input and the output, or 5 times for a [`BlockSorter`]. A shorter
//! input counts as a shorter block.
//! The default feature `libsais` sorts with that C library. Without it the sort is SA-IS in Rust,
//! gives the same bytes, and takes more time and memory.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.
//!
//! M. Burrows and D. J. Wheeler, "A Block-sorting Lossless Data Compression Algorithm", 1994.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod coder;
mod explain;
mod move_to_front;
mod recency;
mod suffix_array;
mod symbol_tree;
#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}
mod transform;
mod zero_runs;

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use {
    coder::BlockSorter, move_to_front::MoveToFront, recency::Recency, transform::Bwt,
    zero_runs::ZeroRuns,
};

/// The registry entries `bwt`, `mtf`, `zrle` and `recency`.
pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm::new(
        "bwt",
        "the Burrows-Wheeler transform: a first stage, as in bwt+recency",
        |settings| {
            let bwt = Bwt::new().with_block(settings.number("block", 1..=16, 8)? as u8)?;
            let block = segment::SegmentCoder::segment_len(&bwt);
            settings.set_footprint(block, 4 * block);
            Ok(Box::new(bwt))
        },
    )
    .with_explainer(explain::transform, &[])
    .with_options(&[("block", "the MiB that are sorted together, 1 to 16 (default 8)")])
    .with_lineup(&["bwt+mtf+zrle+huffman", "bwt+recency"]),
    Algorithm::new("mtf", "move-to-front, a stage after bwt", |_| Ok(Box::new(MoveToFront::new())))
        .with_explainer(explain::move_to_front, &[])
        .with_lineup(&[])
        .with_memory(0),
    Algorithm::new("zrle", "runs of zeros, a stage after mtf", |_| Ok(Box::new(ZeroRuns::new())))
        .with_lineup(&[])
        .with_memory(0),
    Algorithm::new("recency", "the strongest last stage after bwt", |_| {
        Ok(Box::new(Recency::new()))
    })
    .with_lineup(&[])
    .with_memory(1 << 20),
];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut BlockSorter::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    BlockSorter::new().decode_to_vec(input, limit)
}
