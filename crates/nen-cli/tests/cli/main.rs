//! The `nen` command, run as a user would.

mod bad_input;
mod datasets;
mod explain;
#[cfg(unix)]
mod faults;
mod files;
mod filter;
mod gzip_programs;
mod gzip_reading;
mod gzip_writing;
mod limits;
mod models;
mod pictures;
mod recovery;
mod removal;
mod reports;
#[cfg(unix)]
mod unix;
mod z_files;

use std::{fs, path::PathBuf, process::Command};

use assert_cmd::cargo::cargo_bin;
use codec_testkit::inputs;
use tempfile::TempDir;

/// A folder that holds `a.txt`, in which commands run.
struct Folder {
    root: TempDir,
    text: Vec<u8>,
}

struct Outcome {
    code: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self { root: TempDir::new().unwrap(), text: inputs::text(50_000, 1) };
        folder.write("a.txt", &folder.text);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.root).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(cargo_bin!("nen"));
        command.current_dir(&self.root).args(line.split_terminator(' '));
        command
    }

    fn pipe(&self, line: &str, stdin: &[u8]) -> Outcome {
        Outcome::of(self.command(line), stdin)
    }

    #[track_caller]
    fn ok(&self, line: &str) -> Outcome {
        let outcome = self.pipe(line, b"");
        assert_eq!(outcome.code, Some(0), "{line}: {}", outcome.stderr);
        outcome
    }

    #[track_caller]
    fn fails(&self, line: &str, code: i32, message: &str) {
        self.command_fails(self.command(line), code, message);
    }

    /// Checks for one line that holds `message`, and that no file has come, gone or changed.
    #[track_caller]
    fn command_fails(&self, command: Command, code: i32, message: &str) {
        let state = || -> Vec<_> {
            let content = |name: &str| {
                self.path(name)
                    .symlink_metadata()
                    .unwrap()
                    .is_file()
                    .then(|| fs::read(self.path(name)).ok())
            };
            self.names().into_iter().map(|name| (content(&name), name)).collect()
        };
        let before = state();
        let shown = format!("{command:?}");
        let Outcome { code: actual, stderr, .. } = Outcome::of(command, b"");
        assert_eq!((actual, stderr.lines().count()), (Some(code), 1), "{shown}: {stderr}");
        assert!(stderr.contains(message), "{shown}: '{message}' is not in {stderr}");
        assert!(state() == before, "{shown} has left {:?}", self.names());
    }
}

impl Outcome {
    fn of(command: Command, stdin: &[u8]) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(stdin).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self { code: output.status.code(), stdout: output.stdout, stderr }
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }
}
