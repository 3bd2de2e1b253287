//! The ways to refuse a file.

use std::fmt::Display;

use nen::{Error, ErrorKind};

pub(crate) fn unsupported(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Unsupported, message.into())
}

/// For what a sound file may have, and a picture cannot hold.
pub(crate) fn cannot_keep(what: impl Display) -> Error {
    unsupported(format!("{what} cannot be kept"))
}

/// For a file of several pictures. `whole` names it, and `part` is the word for one of them.
pub(crate) fn several(whole: &str, part: &str) -> Error {
    unsupported(format!("{whole}, of which only the first {part} would be kept"))
}

/// For what a decoder has found in `part` of a file. Its reason follows, on the same line.
pub(crate) fn damaged(part: &str, reason: impl Display) -> Error {
    let reason = reason.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    Error::corrupt(format!("{part} is damaged: {reason}"))
}

/// For a file that ends inside `part`.
pub(crate) fn cut(part: &str) -> Error {
    Error::new(ErrorKind::Truncated, format!("truncated: the file ends inside {part}"))
}

/// What the `image` crate says, without its words about which decoder said it.
pub(crate) fn cause(error: &image::ImageError) -> String {
    std::error::Error::source(error).map_or_else(|| error.to_string(), ToString::to_string)
}
