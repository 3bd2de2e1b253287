//! A file or standard input, with a progress bar.

use std::{
    fs::{File, Metadata},
    io::{self, IsTerminal, Read},
    path::{Path, PathBuf},
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{failure::Failure, text};

/// The paths to open: standard input if there are none.
pub(crate) fn or_stdin(files: &[PathBuf]) -> impl Iterator<Item = &Path> {
    files.iter().map(PathBuf::as_path).chain(files.is_empty().then_some(Path::new("-")))
}

pub(crate) struct Input {
    pub(crate) name: String,
    /// `None` for standard input.
    pub(crate) path: Option<PathBuf>,
    /// Of a regular file only.
    pub(crate) metadata: Option<Metadata>,
    pub(crate) bytes_read: u64,
    peeked: io::Cursor<Vec<u8>>,
    source: Box<dyn Read>,
    progress: ProgressBar,
}

impl Input {
    /// Opens `path`, or standard input for `-`.
    pub(crate) fn open(path: &Path) -> Result<Self, Failure> {
        let mut input = Self {
            name: "standard input".to_owned(),
            path: None,
            metadata: None,
            bytes_read: 0,
            peeked: io::Cursor::default(),
            source: Box::new(io::stdin()),
            progress: ProgressBar::hidden(),
        };
        if path != Path::new("-") {
            input.name = path.display().to_string();
            let file = File::open(path).map_err(|error| input.blame(&error))?;
            let metadata = file.metadata().map_err(|error| input.blame(&error))?;
            if metadata.is_dir() {
                return Err(Failure::of(&input.name, "is a folder (a directory), not a file"));
            }
            input.metadata = metadata.is_file().then_some(metadata);
            input.path = Some(path.to_owned());
            input.source = Box::new(file);
        } else if let Ok(stdin) = same_file::Handle::stdin() {
            // A private file stays private when the shell has opened it.
            input.metadata = stdin.as_file().metadata().ok().filter(Metadata::is_file);
        }
        Ok(input)
    }

    /// The first `len` bytes, or all if there are fewer. Reading still begins with them.
    pub(crate) fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        let missing = len.saturating_sub(self.peeked.get_ref().len());
        self.source.by_ref().take(missing as u64).read_to_end(self.peeked.get_mut())?;
        let start = self.peeked.get_ref();
        Ok(&start[..len.min(start.len())])
    }

    /// Whether this is a `.nen` file of a picture.
    pub(crate) fn holds_picture(&mut self) -> io::Result<bool> {
        self.peek(2048).map(nen::holds_picture)
    }

    /// Whether this begins as a JPEG file does: SOI, and another marker.
    pub(crate) fn is_jpeg(&mut self) -> io::Result<bool> {
        Ok(self.peek(3)? == [0xff, 0xd8, 0xff])
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.path.is_none() && io::stdin().is_terminal()
    }

    /// Shows how far reading has come, if standard error is a terminal.
    pub(crate) fn show_progress(&mut self) {
        let (bar, template) = match &self.metadata {
            Some(file) => {
                (ProgressBar::new(file.len()), "{msg} {wide_bar} {percent}% {bytes_per_sec} {eta}")
            }
            None => (ProgressBar::no_length(), "{msg} {bytes} {bytes_per_sec}"),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        let bar = bar.with_style(style).with_message(text::printable(&self.name));
        self.progress = bar.with_finish(ProgressFinish::AndClear);
    }

    pub(crate) fn hide_progress(&self) {
        self.progress.finish_and_clear();
    }

    pub(crate) fn blame(&self, error: &io::Error) -> Failure {
        Failure::io(&self.name, error)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.peeked.read(buffer)? {
            0 => self.source.read(buffer)?,
            count => count,
        };
        self.bytes_read += count as u64;
        self.progress.inc(count as u64);
        Ok(count)
    }
}
