//! Every nen codec by name, and the `.nen` container that stores their output safely.
//!
//! ```
//! use std::io::{Read, Write};
//!
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let mut writer = nen::Writer::new(Vec::new(), &"arithmetic:order=1".parse()?);
//! writer.write_all(text.as_bytes())?;
//! let file = writer.finish()?;
//!
//! // The container names its codec, and checks every block.
//! let mut restored = String::new();
//! nen::Reader::new(&file[..]).read_to_string(&mut restored)?;
//! assert_eq!(restored, text);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`codec`] gives the bare codec, with no container. A [`Registry`] takes algorithms of your own,
//! and [`measure()`] compares any [`Codec`] on your data. A [`Model`] is a trained table for short
//! messages.
//!
//! # Features
//! Each codec crate has a Cargo feature of its name, and all are on by default. With
//! `default-features = false, features = ["lzw"]`, no other codec is built, and no C. A file, spec or
//! model that needs a missing codec fails with [`ErrorKind::Unsupported`], and the message names the
//! feature. A [`Picture`] needs `pixel-coding`, and `Writer::choosing` needs `static-huffman`, `lz77`,
//! `bwt` and `jpeg-repack`.

#![forbid(unsafe_code)]

mod comparison;
mod container;
mod features;
mod measure;
mod model;
mod picture;
mod pipeline;
mod registry;
mod spec;

pub use codec_core::{Algorithm, Budget, Built, Codec, Error, ErrorKind, Footprint, Isa, Settings};
pub use comparison::Comparison;
pub use container::{
    DEFAULT_MAX_MEMORY, Gap, Reader, Summary, Writer, holds_picture, inspect, inspect_picture,
};
pub use entropy_core::Frequencies;
pub use measure::{Measurement, measure, write_csv};
pub use model::Model;
pub use picture::{Bands, Picture};
pub use registry::Registry;
pub use spec::Spec;

/// The bare codec or pipeline that `spec` names: one thread, no container.
///
/// A spec is stages joined by `+`, each `name` or `name:key=value,key=value`, in any letter case.
///
/// ```
/// let packed = nen::codec("lzw:bits=12")?.encode_to_vec(b"banana")?;
/// assert_eq!(nen::codec("LZW")?.decode_to_vec(&packed, 6)?, b"banana");
/// # Ok::<(), nen::Error>(())
/// ```
pub fn codec(spec: &str) -> Result<Box<dyn Codec>, Error> {
    spec.parse::<Spec>()?.codec()
}

/// The code in the manual is compiled and run with the tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
#[doc = include_str!("../../../docs/incremental.md")]
#[doc = include_str!("../../../docs/deflate.md")]
#[doc = include_str!("../../../docs/prefix-codes.md")]
#[doc = include_str!("../../../docs/models.md")]
#[doc = include_str!("../../../docs/adding-a-codec.md")]
struct Manual;
