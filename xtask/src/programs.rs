//! The programs that the tasks run. Each is built when it is first needed, with only its own features.
//!
//! If `NEN_PROGRAMS` names a folder, they are taken from there and nothing is built. The tests and
//! `.ci/run` give it `target/debug`.

use std::{
    convert::Infallible,
    env,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::OnceLock,
};

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::Value;

/// A binary target of the workspace.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    name: &'static str,
    package: &'static str,
    /// In place of the default ones.
    features: Option<&'static str>,
    profile: &'static str,
    /// A `--cfg` for the compiler.
    cfg: Option<&'static str>,
}

const fn program(name: &'static str, package: &'static str, features: &'static str) -> Program {
    Program { name, package, features: Some(features), profile: "xtask", cfg: None }
}

/// `cargo xtask datasets`.
pub const DATASETS: Program = program("xtask-datasets", "xtask-datasets", "");
/// One file over HTTP. It alone needs TLS.
pub const DOWNLOAD: Program = program("xtask-download", "xtask-datasets", "download");
/// `cargo xtask bench`. It needs the codecs, and no other compression or picture library.
pub const BENCH: Program = program("xtask-bench", "xtask-bench", "");
/// Decodes pictures, and measures the reference formats.
pub const FORMATS: Program = program("xtask-formats", "xtask-bench", "formats");
/// `cargo xtask bench` with `--peers`, `--duels` or `--scaling`.
pub const PEERS: Program = program("xtask-peers", "xtask-bench", "peers");
/// One codec against one peer.
pub const DUEL: Program = program("duel", "nen-benches", "openzl");
/// [`DUEL`], if the system has libhtscodecs.
pub const DUEL_WITH_HTSCODECS: Program = program("duel", "nen-benches", "openzl,htscodecs");
/// Our crates and the peers on the peers' own jobs.
pub const JOBS: Program = program("jobs", "nen-jobs", "");
/// `deflate` and the other libraries of its format.
pub const DEFLATE_RACES: Program = program("deflate-races", "nen-deflate-races", "peers");
/// [`DEFLATE_RACES`], if the system has the tools that build ISA-L.
pub const DEFLATE_RACES_WITH_ISAL: Program = Program { cfg: Some("isal"), ..DEFLATE_RACES };
/// The command, as a user builds it.
pub const NEN: Program =
    Program { name: "nen", package: "nen-cli", features: None, profile: "release", cfg: None };

impl Program {
    /// Brings the program up to date and returns its path. Cargo's progress goes to `messages`.
    pub fn build(self, root: &Path, messages: Stdio) -> Result<PathBuf> {
        let name = self.name;
        if let Some(folder) = env::var_os("NEN_PROGRAMS").filter(|folder| !folder.is_empty()) {
            let file = format!("{name}{}", env::consts::EXE_SUFFIX);
            return Ok(std::path::absolute(folder)?.join(file));
        }
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args(["build", "--message-format=json-render-diagnostics", "--manifest-path"]);
        cargo.arg(root.join("Cargo.toml"));
        cargo.args(["--profile", self.profile, "--package", self.package, "--bin", name]);
        if let Some(features) = self.features {
            cargo.args(["--no-default-features", "--features", features]);
        }
        if let Some(cfg) = self.cfg {
            let flags = env::var("RUSTFLAGS").unwrap_or_default();
            cargo.env("RUSTFLAGS", format!("{flags} --cfg {cfg}"));
        }
        let output = cargo.stderr(messages).output().context("cannot run cargo")?;
        ensure!(output.status.success(), "cannot build {name}");
        serde_json::Deserializer::from_slice(&output.stdout)
            .into_iter::<Value>()
            .find_map(|record| Some(record.ok()?["executable"].as_str()?.into()))
            .with_context(|| format!("cargo did not say where {name} is"))
    }

    /// Runs the program in place of this one, with the same arguments, folder and exit code.
    pub fn take_over(self, root: &Path) -> Result<Infallible> {
        let path = self.build(root, Stdio::inherit())?;
        let mut command = Command::new(&path);
        command.args(env::args_os().skip(1));
        #[cfg(unix)]
        let error = std::os::unix::process::CommandExt::exec(&mut command);
        #[cfg(not(unix))]
        let error = match command.status() {
            Ok(status) => std::process::exit(status.code().unwrap_or(1)),
            Err(error) => error,
        };
        Err(error).with_context(|| format!("cannot run {}", path.display()))
    }
}

/// A program that may be run many times, or never.
#[derive(Debug)]
pub struct OnDemand {
    program: Program,
    root: PathBuf,
    built: OnceLock<Result<PathBuf>>,
}

impl OnDemand {
    /// Builds nothing yet.
    pub fn new(program: Program, root: &Path) -> Self {
        Self { program, root: root.to_owned(), built: OnceLock::new() }
    }

    /// A command that runs the program. The first call builds it.
    pub fn command(&self) -> Result<Command> {
        match self.built.get_or_init(|| self.program.build(&self.root, Stdio::inherit())) {
            Ok(path) => Ok(Command::new(path)),
            Err(error) => Err(anyhow!("{error:#}")),
        }
    }
}
