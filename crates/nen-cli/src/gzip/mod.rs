//! gzip files (RFC 1952): what the command adds to the `deflate` crate's single streams.

mod piece;
mod reading;
mod report;
mod workers;
mod writing;

pub(crate) use reading::{is_gzip_file, read};
pub(crate) use report::describe;
pub(crate) use writing::Settings;
