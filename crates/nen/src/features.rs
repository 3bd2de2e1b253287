//! What stands in for the codec crates that a build leaves out.

use crate::{Error, ErrorKind};

/// How a JPEG file begins: the SOI marker, and the first byte of the next.
pub(crate) const JPEG_MAGIC: [u8; 3] = [0xff, 0xd8, 0xff];

/// The error for `what`, which needs a Cargo feature that is off.
pub(crate) fn missing(what: &str, feature: &str) -> Error {
    let message = format!("{what} needs the Cargo feature '{feature}' of nen, which is off");
    Error::new(ErrorKind::Unsupported, message)
}

/// Fails unless this build can describe a picture.
pub(crate) fn require_pictures() -> Result<(), Error> {
    if cfg!(feature = "pixel-coding") { Ok(()) } else { Err(missing("a picture", "pixel-coding")) }
}
