//! Public files, downloaded once and checked.

#![forbid(unsafe_code)]

#[cfg(feature = "download")]
pub mod download;
mod manifest;
mod store;
#[cfg(all(test, feature = "download"))]
mod tests;

pub use manifest::{File, Section, Set};
pub use store::{Store, Unreachable};
