//! Lossless coding of pictures, from plain buffers of samples.
//!
//! ```
//! use pixel_coding::{Codec, Format, Pixels, Preset};
//!
//! let (width, height) = (200, 100);
//! let shade = |at: u32| [(at % width) as u8, (at / width) as u8, (at % width + at / width) as u8];
//! let samples: Vec<u8> = (0..width * height).flat_map(shade).collect();
//!
//! let packed = Pixels::new(Format::new(width, 3, 8)?, Preset::Default).encode_to_vec(&samples)?;
//! assert!(packed.len() < samples.len() / 20);
//! assert_eq!(pixel_coding::decompress(&packed, samples.len())?, samples);
//! # Ok::<(), pixel_coding::Error>(())
//! ```
//!
//! Each sample is predicted from its neighbours and from the other channels, and only the residual is
//! coded; see [`Preset`]. Screenshots, drawings and palette pictures are noticed, and take a path of
//! their own that finds repeated shapes. [`textbook`] has the method on one page.
//!
//! # When to choose it
//! For decoded pictures, where it is smaller than PNG and lossless WebP. A JPEG file is far smaller
//! than its pixels can be made: give that to `jpeg-repack`.
//!
//! # Limits
//! One to four channels of 8 or 16 bits. Rows are coded in bands of 4 MiB, each alone, in linear time
//! and up to 24 MiB for usual widths. Any bytes come back exactly, also under the wrong format. A stream
//! has no checksum: damage may decode to wrong bytes, though never to more than `limit` of them.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod coder;
mod flat;
mod format;
mod med;
mod palette;
mod photo;
mod planes;
mod residual;
#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{
    Algorithm, Settings,
    segment::{self, SegmentCoder},
};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
pub use coder::{Pixels, Preset};
pub use format::Format;

/// The width of the grey picture that bytes are taken for when no format is given.
const PLAIN_WIDTH: u32 = 1024;

/// The registry entry `pixels`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("pixels", "raw samples of a picture; --pixels sets this up for you", build)
        .with_options(&[
            ("preset", "fast, default, best, or predict for another stage to follow"),
            ("width", "the pixels in a row (default 1024)"),
            ("channels", "1 to 4 (default 1)"),
            ("bits", "8 or 16 (default 8)"),
        ])
        .with_lineup(&[])];

fn build(settings: &mut Settings) -> Result<Box<dyn Codec>, Error> {
    let preset =
        match settings.choice("preset", &["fast", "default", "best", "predict"], "default")? {
            "fast" => Preset::Fast,
            "best" => Preset::Best,
            "predict" => Preset::Predict,
            _ => Preset::Default,
        };
    let width = settings.number("width", 1..=u32::MAX, PLAIN_WIDTH)?;
    let channels = settings.number("channels", 1..=4, 1)?;
    let bits = settings.number("bits", 8..=16, 8)?;
    let pixels = Pixels::new(Format::new(width, channels as u8, bits as u8)?, preset);
    settings.set_footprint(pixels.segment_len(), 18 << 20);
    Ok(Box::new(pixels))
}

/// The residuals of the MED predictor on the whole rows of `samples`, to look at: a plane for each byte
/// of a pixel.
#[doc(alias = "residuals")]
pub fn prediction_errors(format: Format, samples: &[u8]) -> Vec<u8> {
    let whole = samples.len() - samples.len() % format.row_bytes();
    let mut residuals = Vec::new();
    if whole > 0 {
        planes::encode(format, &samples[..whole], &mut residuals);
    }
    residuals
}

fn plain() -> Pixels {
    Pixels::new(Format::new(PLAIN_WIDTH, 1, 8).expect("this is a format"), Preset::Default)
}

/// Compresses `input` as a grey picture 1,024 pixels wide. For any other, use [`Pixels`].
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut plain(), input)
}

/// Restores the output of any [`Pixels`]; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    plain().decode_to_vec(input, limit)
}
