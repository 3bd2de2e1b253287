//! `--pixels`, and the way back to a picture file.

use std::{
    io::{self, Read},
    path::Path,
};

use nen::{Error, Picture};
use nen_image::FileFormat;

use crate::input::Input;

/// A picture file is decoded from memory. This is enough for plain samples of 16 bits, and metadata.
fn most_file_bytes(max_pixels: u64) -> u64 {
    max_pixels.saturating_mul(8).saturating_add(64 << 20)
}

pub(crate) fn read(input: &mut Input, max_pixels: u64) -> io::Result<(Picture, Vec<u8>)> {
    nen_image::check_start(input.peek(32)?)?;
    let mut file = Vec::new();
    let most = most_file_bytes(max_pixels);
    if input.take(most.saturating_add(1)).read_to_end(&mut file)? as u64 > most {
        return Err(io::Error::other(format!("is too long for a picture of {max_pixels} pixels")));
    }
    Ok(nen_image::read(&file, max_pixels)?)
}

/// The format that the extension of `path` asks for, if any.
pub(crate) fn format_of(path: &Path) -> Result<Option<FileFormat>, Error> {
    FileFormat::from_extension(&path.extension().unwrap_or_default().to_string_lossy())
}

/// The picture that `input` holds, if it is a `.nen` file whose description of one is sound. Reading
/// still begins at the start.
pub(crate) fn described_in(input: &mut Input) -> Option<Picture> {
    nen::inspect_picture(Peeking { input, position: 0 }).ok().flatten()
}

struct Peeking<'a> {
    input: &'a mut Input,
    position: usize,
}

impl Read for Peeking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count =
            (&self.input.peek(self.position + buffer.len())?[self.position..]).read(buffer)?;
        self.position += count;
        Ok(count)
    }
}
