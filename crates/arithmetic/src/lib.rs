//! Arithmetic coding: a message is one number, inside an interval that each symbol narrows.
//!
//! ```
//! use arithmetic::{Arithmetic, Codec};
//!
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = arithmetic::compress(text.as_bytes());
//! assert_eq!(arithmetic::decompress(&packed, text.len())?, text.as_bytes());
//!
//! // Knowing the two bytes before each one helps.
//! let smaller = Arithmetic::adaptive(2)?.encode_to_vec(text.as_bytes())?;
//! assert!(smaller.len() < packed.len() / 3);
//! # Ok::<(), arithmetic::Error>(())
//! ```
//!
//! | For | Take |
//! | --- | --- |
//! | a stream; the adaptive models carry on after a flush | `Reader` and `Writer`, with `std` |
//! | the same from slice to slice, without `std` | [`IncrementalEncoder`] and [`IncrementalDecoder`] |
//! | your own probabilities: tables, rows of floats, Gaussians | [`RangeEncoder`], [`RangeDecoder`] and [`distribution`] |
//! | models that learn as they go, and single bits | [`Encoder`], [`Decoder`] and [`model`] |
//! | messages too short to carry a table | [`train`] |
//! | the intervals of a lecture, as fractions | the module and feature `exact` |
//! [`textbook`] has the algorithm on one page, with a map of the source.
//!
//! # When to choose it
//! It spends fractions of a bit, so it reaches the entropy where a prefix code cannot, and its
//! adaptive models of order 1 and 2 learn from context. `static-huffman` is several times faster.
//!
//! # Limits
//! Time is linear. The static model stores a table for each 128 KiB. The adaptive ones store none,
//! and grow random bytes by a few percent. The decoder takes 24 KiB, 160 KiB at order 1, and at order 2
//! up to 9 MiB, as the input grows; the encoder takes up to 600 KiB more. A stream has no checksum:
//! damage may decode to wrong bytes, though never to more than `limit` of them.
//!
//! G. N. N. Martin, "Range Encoding", 1979; I. H. Witten, R. M. Neal and J. G. Cleary, "Arithmetic
//! Coding for Data Compression", 1987.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod adaptive;
mod cdf;
mod coder;
mod decoder;
mod encoder;
#[cfg(feature = "exact")]
pub mod exact;
#[cfg(feature = "exact")]
mod explain;
mod kernels;
mod lanes;
pub mod model;
mod predictor;
mod range;
mod range_decoder;
mod range_encoder;
mod static_model;
mod static_table;
mod symmetric;
mod trained;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, Settings, segment};
pub use codec_core::{
    Budget, Codec, Error, ErrorKind, Incremental, Progress, Status,
    segment::{Decoder as IncrementalDecoder, Encoder as IncrementalEncoder},
};
pub use coder::Arithmetic;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use entropy_core::Frequencies;
#[doc(inline)]
pub use entropy_core::distribution;
pub use predictor::BytePredictor;
pub use range_decoder::RangeDecoder;
pub use range_encoder::{Position, RangeEncoder};
pub use symmetric::Coder;
pub use trained::{Trained, train};

/// The registry entry `arithmetic`.
#[cfg(not(feature = "exact"))]
pub const ALGORITHMS: &[Algorithm] = &[ENTRY];
/// The registry entry `arithmetic`.
#[cfg(feature = "exact")]
pub const ALGORITHMS: &[Algorithm] = &[ENTRY.with_explainer(explain::explain, &[])];

const ENTRY: Algorithm =
    Algorithm::new("arithmetic", "a range coder, which spends fractions of a bit", build)
        .with_options(&[
            ("model", "static or adaptive (default static, or adaptive if an order is given)"),
            (
                "order",
                "how many bytes before each one the adaptive model knows, 0 to 2 (default 0)",
            ),
        ])
        .with_lineup(&[
            "arithmetic",
            "arithmetic:model=adaptive,order=0",
            "arithmetic:model=adaptive,order=1",
            "arithmetic:model=adaptive,order=2",
        ])
        .with_block_size(2 << 20)
        .with_memory(12 << 20);

fn build(settings: &mut Settings) -> Result<Box<dyn Codec>, Error> {
    let default = if settings.has("order") { "adaptive" } else { "static" };
    Ok(Box::new(match settings.choice("model", &["static", "adaptive"], default)? {
        "adaptive" => Arithmetic::adaptive(settings.number("order", 0..=2, 0)? as u8)?,
        _ if settings.has("order") => {
            settings.number("order", 0..=0, 0).map_err(|error| error.at("with model=static"))?;
            Arithmetic::new()
        }
        _ => Arithmetic::new(),
    }))
}

/// Compresses `input` with the static model.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Arithmetic::new(), input)
}

/// Restores the output of any model; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Arithmetic::new().decode_to_vec(input, limit)
}
