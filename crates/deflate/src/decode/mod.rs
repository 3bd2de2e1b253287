//! Decoding, from the bits up: [`input`], [`canonical`], [`codes`], [`inflater`] for the blocks,
//! [`member`] for the wrapper, and [`Decoder`] or [`whole`] for the output's buffer. [`tables`] and
//! [`fast`] only make the inflater quicker.

pub(crate) mod canonical;
pub(crate) mod codes;
mod decoder;
mod fast;
pub(crate) mod gzip;
pub(crate) mod inflater;
pub(crate) mod input;
pub(crate) mod member;
mod tables;
pub(crate) mod whole;

pub use decoder::Decoder;
