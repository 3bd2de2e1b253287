//! Picture files to plain samples and back.
//!
//! ```
//! use nen_image::{FileFormat, MAX_PIXELS};
//!
//! let (picture, samples) = nen_image::read(b"P5 2 1 255\n\x00\xff", MAX_PIXELS)?;
//! assert_eq!((picture.width(), picture.channels(), &samples[..]), (2, 1, &[0, 255][..]));
//!
//! let png = FileFormat::Png.write(&picture, samples.clone())?;
//! assert_eq!(nen_image::read(&png, MAX_PIXELS)?, (picture, samples));
//! # Ok::<(), nen::Error>(())
//! ```
//!
//! [`read`] goes by each format's own description of the picture, and succeeds only if all that decides
//! how the samples look fits in a [`Picture`](nen::Picture). Palettes and depths of 1, 2 and 4 bits are
//! expanded to 8 bits, and [`FileFormat::write`] narrows them again. Any other depth keeps its own
//! [maximum](nen::Picture::maximum). Metadata that does not bear on the look, such as text, is not kept.

#![forbid(unsafe_code)]

mod attributes;
mod bmp;
mod describe;
mod errors;
mod exif;
mod gif;
mod jpeg;
mod limits;
mod packing;
mod palette;
mod png;
mod pnm;
mod preview;
mod raster;
mod read;
mod resolution;
mod tiff;
mod webp;
mod write;

pub use describe::describe;
pub use limits::{MAX_PIXELS, check_size};
pub use preview::preview;
pub use read::{check_start, read};
pub use write::FileFormat;

/// A picture and its samples.
type Decoded = (nen::Picture, Vec<u8>);
