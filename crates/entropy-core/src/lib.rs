//! Frequency tables, probability models and prefix codes.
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
//! | For | Take |
//! | --- | --- |
//! | counting symbols | [`Frequencies`], or [`histogram`] for bytes |
//! | a stored table whose total is a power of two, as range coding and rANS need | [`scaled`] |
//! | probability models for `arithmetic` and `rans` | [`distribution`] |
//! | a table that both ends know beforehand | [`trained`] |
//! | codewords, and codecs that differ only in their code lengths | [`prefix`] |
//!
//! The other items are those of [`codec_core`], which is all that a codec without tables needs.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod distribution;
mod fields;
pub mod prefix;
pub mod scaled;
#[cfg(feature = "serde")]
mod serde_forms;
mod symbol_set;
pub mod trained;

pub use bitstream_io;
#[doc(no_inline)]
pub use codec_core::{
    Algorithm, Budget, Built, Codec, Error, ErrorKind, Footprint, Isa, Settings, append_or_undo,
    bit_io as words, kernels, segment,
    support::{trie, unknown_name},
    trace, varint,
};
#[doc(inline)]
pub use codec_core::{Frequencies, histogram};

/// The stream adapters of [`codec_core`].
#[cfg(feature = "std")]
pub mod stream {
    #[doc(no_inline)]
    pub use codec_core::{
        stream::{Reader, Writer},
        support::{Outbox, read_buffered},
    };
}
