//! PNG. The `png` crate codes the samples. The other chunks are handled here, since it passes over one
//! that is damaged or stands after the samples without a word.

mod chunks;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{holds_palette, write};
