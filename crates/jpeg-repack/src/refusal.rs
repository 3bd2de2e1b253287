//! The errors for a file of a kind that is not repacked.

use crate::{Error, ErrorKind};

pub(crate) fn not_a_jpeg() -> Error {
    unsupported("not a JPEG file")
}

pub(crate) fn unsupported(what: &'static str) -> Error {
    Error::new(ErrorKind::Unsupported, what)
}
