//! `nen info` and `nen list`.

use std::path::{Path, PathBuf};

use nen::Registry;

use crate::{
    failure::{Failure, Status},
    gzip::{self, is_gzip_file},
    input::Input,
    stdout,
    text::{self, count},
};

pub(crate) fn info(files: &[PathBuf], status: &mut Status) -> Result<(), Failure> {
    files.iter().for_each(|path| status.record(describe(path).and_then(stdout::print)));
    Ok(())
}

fn describe(path: &Path) -> Result<String, Failure> {
    let mut input = Input::open(path)?;
    let start = input.peek(3).map(<[u8]>::to_vec).map_err(|error| input.blame(&error))?;
    if let Some(&[flags]) = start.strip_prefix(&lzw::dialect::COMPRESS_MAGIC) {
        let name = text::printable(&input.name);
        let bits = flags & 0x1f;
        return Ok(format!(
            "{name}\n  format      .Z, which has no length or checksum\n  \
             algorithm   lzw:dialect=compress,bits={bits}\n"
        ));
    }
    if is_gzip_file(&mut input).map_err(|error| input.blame(&error))? {
        let lines = gzip::describe(&mut input).map_err(|error| input.blame(&error))?;
        return Ok(format!("{}\n  {}\n", text::printable(&input.name), lines.join("\n  ")));
    }
    let file = nen::inspect(&mut input).map_err(|error| input.blame(&error))?;
    let original = file.original_bytes;
    let compressed = file.compressed_bytes;
    let parts =
        if file.members > 1 { format!(", {} files joined", file.members) } else { String::new() };
    // The size of a picture's file is not stored.
    let of_samples =
        if file.picture.is_some() { " of samples, not of the picture's file" } else { "" };
    let mut lines = vec![
        text::printable(&input.name),
        format!("format      nen, version {}{parts}", file.version),
        format!("algorithm   {}", text::algorithms(&file.specs)),
        format!("original    {} bytes{of_samples}", count(original)),
        format!("compressed  {} bytes ({})", count(compressed), text::ratio(original, compressed)),
        format!(
            "blocks      {}, of which {} stored",
            count(file.blocks),
            count(file.stored_blocks)
        ),
    ];
    lines.extend(
        file.picture.map(|picture| format!("picture     {}", nen_image::describe(&picture))),
    );
    Ok(lines.join("\n  ") + "\n")
}

pub(crate) fn list() -> Result<(), Failure> {
    let mut listing = String::new();
    for algorithm in Registry::standard().algorithms() {
        listing += &format!("{:<11} {}\n", algorithm.name(), algorithm.summary());
        for (key, help) in algorithm.options() {
            listing += &format!("{:<14}{key}: {help}\n", "");
        }
    }
    stdout::print(
        listing + "\nSet options as in -a lzw:bits=12, and join stages as in -a lzw+huffman.\n",
    )
}
