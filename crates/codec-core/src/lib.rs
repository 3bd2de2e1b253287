//! What every nen codec needs.
//!
//! To compress, depend on a codec crate, which re-exports what it needs from here. Depend on this
//! one to write a codec.
//!
//! | For | Take |
//! | --- | --- |
//! | the contract | [`Codec`], [`Error`], and [`Budget`] for a decoder's memory |
//! | the contract, framing and `stream` adapters at once | [`segment::SegmentCoder`] |
//! | coding a piece at a time, from slice to slice | [`Incremental`], and for segments [`segment::Encoder`] and [`segment::Decoder`] |
//! | a name and options in a registry | [`Algorithm`] and [`Settings`] |
//! | bits and numbers | [`bit_io`] and [`varint`] |
//! | vector kernels | [`DetectedIsa`] and [`kernels`] |
//! | steps for `nen explain` | [`trace`] |
//! | what several of nen's codecs happen to share | [`support`] |
//!
//! Prefix codes and stored frequency tables are in `entropy-core`. [`Frequencies`] is defined here
//! because every [`Algorithm`] can be given a [`trace::Subject`], whose weights are of that type.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod algorithm;
pub mod bit_io;
mod budget;
mod codec;
mod error;
mod footprint;
mod frequencies;
mod incremental;
mod isa;
pub mod kernels;
pub mod segment;
mod settings;
#[cfg(feature = "std")]
pub mod stream;
pub mod support;
pub mod trace;
pub mod varint;

pub use algorithm::{Algorithm, Built};
pub use budget::Budget;
pub use codec::{Codec, append_or_undo};
pub use error::{Error, ErrorKind};
pub use footprint::Footprint;
pub use frequencies::{Frequencies, histogram};
pub use incremental::{Incremental, Progress, Status};
pub use isa::{DetectedIsa, Isa};
pub use settings::Settings;
