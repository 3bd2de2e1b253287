//! Where results go: standard output, a device, or a file that appears when it is complete.

use std::{
    fs::{self, File, Metadata},
    io::{self, IsTerminal, Write},
    path::Path,
};

use same_file::Handle;

use crate::{failure::Failure, input::Input, pending::Pending, stdout::STDOUT};

enum Sink {
    Stdout,
    /// A device or a named pipe, which cannot be replaced.
    Special(File),
    Pending(Pending),
}

pub(crate) struct Output {
    pub(crate) name: String,
    pub(crate) bytes_written: u64,
    sink: Sink,
}

impl Output {
    /// Prepares `path`, or standard output for `None`, to receive what is made of `input`.
    pub(crate) fn create(path: Option<&Path>, input: &Input, force: bool) -> Result<Self, Failure> {
        Self::refuse_input(path, input)?;
        let name = name(path);
        // `/dev/stdout` may lead to a file that the shell appends to, which must not be replaced.
        let sink = match path.filter(|path| !is_stdout(path)) {
            Some(path) => open(path, force).map_err(|error| Failure::io(&name, &error))?,
            None => Sink::Stdout,
        };
        Ok(Self { name, bytes_written: 0, sink })
    }

    /// Fails if writing to `path` would destroy `input`.
    pub(crate) fn refuse_input(path: Option<&Path>, input: &Input) -> Result<(), Failure> {
        match is_input(path, input) {
            true => Err(Failure::of(&name(path), "is the input file too")),
            false => Ok(()),
        }
    }

    pub(crate) fn is_stdout(&self) -> bool {
        matches!(self.sink, Sink::Stdout)
    }

    pub(crate) fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Stdout => io::stdout().is_terminal(),
            Sink::Special(file) => file.is_terminal(),
            Sink::Pending(_) => false,
        }
    }

    /// Gives a file the mode of `original`, its times if `same_times`, and its name.
    pub(crate) fn commit(
        &mut self,
        original: Option<&Metadata>,
        same_times: bool,
    ) -> io::Result<()> {
        self.flush()?;
        self.with_pending(|pending| pending.commit(original, same_times))
    }

    /// Waits until a file is on the disk, under the name that it has now.
    pub(crate) fn sync(&self) -> io::Result<()> {
        self.with_pending(Pending::sync)
    }

    /// Where a file can be read before it has its name.
    pub(crate) fn temporary(&self) -> Option<&Path> {
        if let Sink::Pending(pending) = &self.sink { Some(&pending.temporary) } else { None }
    }

    fn with_pending(&self, work: impl FnOnce(&Pending) -> io::Result<()>) -> io::Result<()> {
        let Sink::Pending(pending) = &self.sink else { return Ok(()) };
        work(pending).map_err(|error| self.blame(error))
    }

    /// Marks an error as the output's, so that it is not put down to the input.
    fn blame(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), Failure::io(&self.name, &error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = match &mut self.sink {
            Sink::Stdout => io::stdout().write(bytes),
            Sink::Special(file) | Sink::Pending(Pending { file, .. }) => file.write(bytes),
        };
        let count = written.map_err(|error| self.blame(error))?;
        self.bytes_written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.is_stdout() {
            io::stdout().flush().map_err(|error| self.blame(error))
        } else {
            Ok(())
        }
    }
}

fn name(path: Option<&Path>) -> String {
    path.map_or(STDOUT.to_owned(), |path| path.display().to_string())
}

/// The regular file at `path`, or else behind the `standard` stream, whatever its names.
fn identity(path: Option<&Path>, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    // Opening a named pipe to look at it would wait for its other end.
    match path {
        Some(path) => path.is_file().then(|| Handle::from_path(path).ok()).flatten(),
        None => standard().ok().filter(|it| it.as_file().metadata().is_ok_and(|m| m.is_file())),
    }
}

fn is_input(path: Option<&Path>, input: &Input) -> bool {
    let output = identity(path, Handle::stdout);
    output.is_some() && output == identity(input.path.as_deref(), Handle::stdin)
}

/// Whether standard output goes to the regular file at `path`.
pub(crate) fn is_stdout(path: &Path) -> bool {
    identity(None, Handle::stdout)
        .is_some_and(|it| Some(it) == identity(Some(path), Handle::stdout))
}

fn open(path: &Path, overwrite: bool) -> io::Result<Sink> {
    match fs::metadata(path) {
        Ok(existing) if existing.is_dir() => Err(io::Error::other("is a folder (a directory)")),
        Ok(existing) if !existing.is_file() => {
            File::options().write(true).open(path).map(Sink::Special)
        }
        _ => Pending::create(path, overwrite).map(Sink::Pending),
    }
}
