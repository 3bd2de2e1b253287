//! Prediction by partial matching: each byte is coded in the longest context in which it has occurred,
//! after an escape from each longer one.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = ppm::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 20);
//! assert_eq!(ppm::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), ppm::Error>(())
//! ```
//!
//! Bytes that an escape has ruled out are excluded in the shorter contexts. The probability of an
//! escape is learnt from contexts that look alike (secondary escape estimation, SEE), and a byte that is
//! new to a context inherits some of its probability from the shorter one. [`textbook`] has the method
//! on one page.
//!
//! # When to choose it
//! For text, where it is about as small as `bwt` and needs no blocks: the model carries on after a flush.
//! `context-mixing` is smaller and slower. On random bytes it is slow, and grows them by a few percent.
//!
//! # Limits
//! Time is linear. The model starts afresh when it reaches its cap, 128 MiB unless you choose another.
//! It begins with room for 128 bytes for each byte of input, beside 430 KiB of tables, and doubles up to
//! the cap. A [`Budget`] pays for the most that the input could need: 48 bytes a byte for each order.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.
//!
//! J. G. Cleary and I. H. Witten, "Data Compression Using Adaptive Coding and Partial String Matching",
//! 1984; D. Shkarin, "PPM: One Step to Practicality", 2002.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod coder;
mod model;
mod see;
#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}
mod tree;

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::Ppm;

/// The registry entry `ppm`.
pub const ALGORITHMS: &[Algorithm] = &[Algorithm::new(
    "ppm",
    "prediction from the longest context that knows the byte",
    |settings| {
        let order = settings.number("order", 1..=16, 6)?;
        let memory = settings.number("memory", 1..=1024, 128)?;
        settings.set_footprint(16 << 20, (memory as usize) << 20);
        Ok(Box::new(Ppm::new().with_order(order as u8)?.with_memory(memory as u16)?))
    },
)
.with_options(&[
    ("order", "the longest context, 1 to 16 (default 6)"),
    ("memory", "the model's cap in MiB, 1 to 1024 (default 128)"),
])];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Ppm::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Ppm::new().decode_to_vec(input, limit)
}
