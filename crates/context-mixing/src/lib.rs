//! Context mixing: many models each give the probability of the next bit, and a small neural network
//! learns how far to trust which.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = context_mixing::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 20);
//! assert_eq!(context_mixing::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), context_mixing::Error>(())
//! ```
//!
//! The models are the last 1 to 6 bytes, words and pairs of words, columns, and the longest earlier
//! match. An adaptive probability map (APM) corrects the mixture. All of it is in integers.
//! [`textbook`] has the method on one page.
//!
//! # When to choose it
//! When size is all that matters: it is the smallest of the family, and by far the slowest, in both
//! directions alike. The model carries on after a flush.
//!
//! # Limits
//! Time is linear. The tables take 128 to 256 bytes for each byte of input, and from 1 MiB of it their
//! cap: 256 MiB unless you choose another. The match model takes a quarter as much again.
//! A stream has no checksum: damage may decode to wrong bytes, though never to more than `limit` of
//! them.
//!
//! M. Mahoney, "Adaptive Weighing of Context Models for Lossless Data Compression", 2005.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod apm;
mod bit_history;
mod coder;
mod contexts;
mod match_model;
mod predictor;
mod table;
#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::ContextMixing;

/// The registry entry `cm`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("cm", "context mixing: the smallest and the slowest", |settings| {
        let memory = settings.number("memory", 1..=1024, 256)?;
        settings.set_footprint(32 << 20, coder::footprint((memory as usize) << 20));
        Ok(Box::new(ContextMixing::new().with_memory(memory as u16)?))
    })
    .with_options(&[("memory", "the tables' MiB: 1, 2, 4 and so on to 1024 (default 256)")])];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut ContextMixing::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    ContextMixing::new().decode_to_vec(input, limit)
}
