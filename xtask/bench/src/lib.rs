//! `cargo xtask bench`: codecs on files, and the report that shows the figures.
//!
//! [`run()`] gathers the inputs from `datasets` or `own_files`, asks `lineup` which rows each gets, has
//! `jobs` measure them, and hands them to [`report`]. Pictures are decoded, and the reference formats
//! measured, in a second program behind [`formats`].

#![forbid(unsafe_code)]

mod check;
pub mod datasets;
pub mod formats;
// The file alone: the rest of that crate would bring in proptest.
#[path = "../../../crates/codec-testkit/src/inputs.rs"]
pub mod generated;
pub mod inputs;
mod jobs;
mod lineup;
mod names;
mod own_files;
pub mod report;
mod run;
mod textbook;

pub use check::check;
pub use run::{destination, run};
