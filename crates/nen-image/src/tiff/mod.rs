//! TIFF 6.0 and BigTIFF.
//!
//! A [directory](directory) of tagged fields [describes](description) the picture, whose samples lie in
//! [strips or tiles](chunks), each [compressed](compression) by itself. The `tiff` crate is not used: it
//! refuses palettes and many older files as it opens them, and does not hand over what it cannot decode.
//! Where the specification leaves room, libtiff's reading is followed.

mod chunks;
mod compression;
mod description;
pub(crate) mod directory;
mod fax;
pub(crate) mod fields;
mod read;
pub(crate) mod tag;
mod write;

pub(crate) use directory::is_tiff;
pub(crate) use read::read;
pub(crate) use write::{extra_samples, write};
