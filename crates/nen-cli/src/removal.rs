//! `--rm`: the input goes only when the output is on the disk and has been checked against it.

use std::{
    fs::{self, File, Metadata},
    io::{self, BufRead, BufReader, Write},
    path::Path,
};

use nen_image::FileFormat;

use crate::{failure::Failure, input::Input, unpacking::Unpacking};

/// Reads both files afresh, and fails unless the one at `packed` decodes to the one at `original`.
pub(crate) fn verify(
    unpacking: &Unpacking,
    format: FileFormat,
    packed: &Path,
    original: &Path,
) -> io::Result<()> {
    let mut packed = Input::open(packed).map_err(io::Error::other)?;
    let mut expected = Comparison(BufReader::with_capacity(128 << 10, File::open(original)?));
    unpacking.run(&mut packed, Some(format), &mut expected)?;
    if expected.0.fill_buf()?.is_empty() { Ok(()) } else { Err(difference()) }
}

/// Removes the file at `path`, unless it is no longer the one that was `opened`.
pub(crate) fn remove(path: &Path, opened: &Metadata) -> Result<(), Failure> {
    let kept =
        |cause: &str| Failure::of(&path.display().to_string(), format!("not removed: {cause}"));
    let stamp = |file: &Metadata| (file.len(), file.modified().ok(), file.created().ok());
    if fs::metadata(path).is_ok_and(|now| stamp(&now) != stamp(opened)) {
        return Err(kept("it has changed meanwhile"));
    }
    fs::remove_file(path).map_err(|error| kept(&crate::failure::cause(&error)))
}

/// Takes only the bytes that its reader has next.
struct Comparison<R>(R);

impl<R: BufRead> Write for Comparison<R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let expected = self.0.fill_buf()?;
        let len = expected.len().min(bytes.len());
        if expected[..len] != bytes[..len] || (len == 0 && !bytes.is_empty()) {
            return Err(difference());
        }
        self.0.consume(len);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn difference() -> io::Error {
    io::Error::other("it does not match the input")
}
