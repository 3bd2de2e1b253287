//! The files and folders on the command line, as inputs.

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use xtask::cli::Bench;
use xtask_datasets::Section;

use crate::{
    inputs::{self, Content, Input, QUICK_BYTES, SetSize},
    report::{Kind, Source},
};

/// A file is measured in memory, with its coded form and a second copy, so a longer one is cut.
const MOST_MIB: usize = 256;
/// A set of more bytes than this would take `cm` over a minute, and ten times as many `ppm` or `xz`.
const LARGE_SET_BYTES: u64 = 20_000_000;

struct Found {
    path: PathBuf,
    len: u64,
    is_jpeg: bool,
}

#[derive(Default)]
struct Walk {
    found: Vec<Found>,
    /// Canonical paths, so that a file that is reached twice counts once.
    seen: HashSet<PathBuf>,
    problems: Vec<String>,
}

/// JPEG files make a set of their own. Every path that cannot be read is named in the error.
pub(crate) fn gather(options: &Bench) -> Result<Vec<Input>> {
    let mut walk = Walk::default();
    options.paths.iter().for_each(|path| walk.visit(path, true));
    ensure!(walk.problems.is_empty(), "{}", walk.problems.join("\nxtask: "));
    ensure!(!walk.found.is_empty(), "there is no file with anything in it to measure");

    let limit = if options.quick { QUICK_BYTES } else { MOST_MIB << 20 };
    let mut names = HashSet::new();
    let mut inputs = Vec::new();
    for is_jpeg in [false, true] {
        let (set, section, kind) = match (is_jpeg, options.pixels) {
            (true, _) => ("jpeg-files", Section::Pictures, Kind::Jpeg),
            (false, true) => ("picture-files", Section::Pictures, Kind::Picture),
            (false, false) => ("files", Section::Text, Kind::Bytes),
        };
        let files = || walk.found.iter().filter(|file| file.is_jpeg == is_jpeg);
        let set_size = match files().map(|file| file.len.min(limit as u64)).sum::<u64>() {
            ..=LARGE_SET_BYTES => SetSize::Modest,
            bytes if bytes <= 10 * LARGE_SET_BYTES => SetSize::Large,
            _ => SetSize::Huge,
        };
        let mut about = "From the command line".to_owned();
        if options.quick && !is_jpeg {
            about += &format!(", each cut to {} KiB", QUICK_BYTES >> 10);
        } else if !is_jpeg && files().any(|file| file.len > limit as u64) {
            about += &format!(", each cut to {MOST_MIB} MiB");
            for file in files().filter(|file| file.len > limit as u64) {
                eprintln!("{}: only the first {MOST_MIB} MiB are measured", printable(&file.path));
            }
        }
        for file in files() {
            let source = Source {
                name: unique(&printable(&file.path), &mut names),
                set: set.to_owned(),
                section,
                kind,
                about: about.clone(),
                origin: String::new(),
                file_bytes: None,
                pixels: None,
            };
            let content = Content::File(file.path.clone());
            inputs.push(Input { source, content, limit, has_samples: options.pixels, set_size });
        }
    }
    Ok(inputs)
}

impl Walk {
    fn visit(&mut self, path: &Path, is_named: bool) {
        if let Err(error) = self.try_visit(path, is_named) {
            self.problems.push(format!("cannot read {}: {error}", printable(path)));
        }
    }

    fn try_visit(&mut self, path: &Path, is_named: bool) -> io::Result<()> {
        let skip = |why: &str| eprintln!("{}: left out, since it is {why}", printable(path));
        if !is_named && path.is_symlink() && !path.exists() {
            skip("a link to nothing");
            return Ok(());
        }
        let facts = fs::metadata(path)?;
        if !facts.is_dir() && !facts.is_file() {
            if is_named {
                return Err(io::Error::other("it is neither a file nor a folder"));
            }
            skip("neither a file nor a folder");
        } else if facts.is_dir() && !is_named && path.is_symlink() {
            // It may lead in a circle, or out to the whole disk.
            skip("a link to a folder");
        } else if !self.seen.insert(fs::canonicalize(path)?) {
            return Ok(());
        } else if facts.is_dir() {
            let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
            let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
            entries.sort();
            entries.iter().for_each(|entry| self.visit(entry, false));
        } else if facts.len() == 0 {
            skip("empty");
        } else {
            let is_jpeg = inputs::is_jpeg(path)? && facts.len() <= (MOST_MIB << 20) as u64;
            self.found.push(Found { path: path.to_owned(), len: facts.len(), is_jpeg });
        }
        Ok(())
    }
}

/// The path, with control characters and bytes that are not UTF-8 as escapes.
fn printable(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            match character.is_control() {
                true => text.extend(character.escape_default()),
                false => text.push(character),
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}

/// An escape may be spelt like another file's name, and rows are told apart by their names.
fn unique(name: &str, taken: &mut HashSet<String>) -> String {
    let mut candidate = name.to_owned();
    let mut count = 1;
    while !taken.insert(candidate.clone()) {
        count += 1;
        candidate = format!("{name} ({count})");
    }
    candidate
}
