//! What the nen codecs share: the [`Codec`] contract, frequency tables and prefix codes.
//!
//! ```
//! use entropy_core::{Frequencies, prefix::PrefixCode};
//!
//! let code = PrefixCode::canonical([('A', 1), ('R', 2), ('Y', 2)])?;
//! assert_eq!(code.bit_string("ARRAY".chars())?, "01010011");
//! assert_eq!(code.payload_bits(&Frequencies::of("ARRAY".chars()))?, 8);
//! # Ok::<(), entropy_core::Error>(())
//! ```
//!
//! To compress, depend on a codec crate, which re-exports what it needs from here. Depend on this
//! one to write a codec: implement [`Codec`], or [`segment::SegmentCoder`] to get framing and
//! streaming as well, and describe it with an [`Algorithm`].
//!
//! What is hidden from these pages serves nen's own crates, which name this one's exact version, and may
//! change in any release.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod algorithm;
mod budget;
mod codec;
mod error;
mod fields;
mod frequencies;
mod histogram;
mod isa;
pub mod kernels;
pub mod prefix;
#[doc(hidden)]
pub mod scaled;
pub mod segment;
#[cfg(feature = "serde")]
mod serde_forms;
mod settings;
#[cfg(feature = "std")]
pub mod stream;
mod symbol_set;
pub mod trace;
#[doc(hidden)]
pub mod trained;
#[doc(hidden)]
pub mod trie;
pub mod varint;
pub mod words;

pub use algorithm::{Algorithm, Built, Footprint};
pub use bitstream_io;
pub use budget::Budget;
pub use codec::{Codec, append_or_undo};
pub use error::{Error, ErrorKind};
pub use frequencies::Frequencies;
pub use histogram::histogram;
pub use isa::{DetectedIsa, Isa};
pub use settings::Settings;
#[doc(hidden)]
pub use settings::unknown_name;
