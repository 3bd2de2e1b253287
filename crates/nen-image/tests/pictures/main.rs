//! Picture files, held to samples that are known beforehand or that other programs read.

mod bmp;
mod cases;
mod changed;
mod imagemagick;
mod jpeg;
mod libtiff;
mod png;
mod pnm;
mod tiff_file;
mod tiff_grid;
mod tiff_refusals;

use std::{
    io::Write,
    process::{Command, Stdio},
};

use nen::Picture;
use nen_image::{FileFormat, MAX_PIXELS};

type Decoded = (Picture, Vec<u8>);

#[track_caller]
fn read(file: &[u8]) -> Decoded {
    nen_image::read(file, MAX_PIXELS).unwrap()
}

#[track_caller]
fn write(format: FileFormat, (picture, samples): &Decoded) -> Vec<u8> {
    format.write(picture, samples.clone()).unwrap()
}

#[track_caller]
fn refused(file: &[u8], cause: &str) {
    let message = nen_image::read(file, MAX_PIXELS).map(|it| it.0).unwrap_err().to_string();
    assert!(message.contains(cause), "'{cause}' is not in '{message}'");
}

/// The samples as numbers.
fn values((picture, samples): &Decoded) -> Vec<u16> {
    match picture.bits() {
        8 => samples.iter().map(|&it| it.into()).collect(),
        _ => samples.as_chunks().0.iter().map(|&it| u16::from_le_bytes(it)).collect(),
    }
}

/// What a program writes to its standard output. It must succeed, and warn of nothing.
#[track_caller]
fn run(line: &str, stdin: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::File::create(folder.path().join("in")).unwrap().write_all(stdin).unwrap();
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", line]).current_dir(&folder).stdin(Stdio::null()).output().unwrap();
    let said = String::from_utf8_lossy(if output.status.success() {
        &output.stderr
    } else {
        &output.stdout
    });
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.is_empty(), "{line}: {said} {errors}");
    output.stdout
}
