//! Encoding. The [`deflater`] has `lz77` parse a chunk, as its [`level`] says. [`split`] cuts the
//! tokens into blocks by their [`histogram`]s, [`block`] and [`header`] choose each one's form and
//! codes, and [`bits`] writes it. At the top levels, [`refine`] parses again under those codes.

mod bits;
pub(crate) mod block;
pub(crate) mod deflater;
mod encoder;
mod header;
pub(crate) mod histogram;
mod level;
mod refine;
mod split;

pub use encoder::{Encoder, Flush};
