//! Reports on standard output.

use std::io::{self, Write};

use crate::failure::Failure;

pub(crate) const STDOUT: &str = "standard output";

/// Prints to standard output. Any file name in `text` must be [printable](crate::text::printable) already.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref())
        .and_then(|()| out.flush())
        .map_err(|error| Failure::io(STDOUT, &error))
}
