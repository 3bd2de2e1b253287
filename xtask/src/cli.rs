//! The command line of `cargo xtask`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Result;
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::files;

/// The tasks of the nen project
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
#[command(after_help = "NEN_DATASETS_MIRROR, a folder or a URL laid out as <set>/<file>, \
                        replaces the download URLs.")]
pub struct Cli {
    /// What to do
    #[command(subcommand)]
    pub task: Task,
    /// Use no network for the datasets
    #[arg(long, global = true)]
    pub offline: bool,
}

/// A verb and its arguments.
#[derive(Debug, Subcommand)]
pub enum Task {
    /// Download, check and unpack what datasets/manifest.toml lists
    Datasets {
        /// The sets to get [default: all]
        #[arg(value_name = "SET")]
        sets: Vec<String>,
    },
    /// Measure every codec on the datasets and rewrite docs/results.md, or chosen codecs on your files
    #[command(
        after_help = "With --only, --pixels, --quick or a FILE, the report goes to target/bench/ \
                            and docs/ is left alone."
    )]
    Bench(Bench),
    /// Make crates/NAME, with a small working codec to replace, and register it
    NewCodec {
        /// Lower-case letters, digits and hyphens
        name: String,
    },
}

const WHOLE_RUNS: [&str; 4] = ["check", "peers", "duels", "scaling"];

/// The arguments of `cargo xtask bench`.
#[derive(Debug, Args)]
pub struct Bench {
    /// Measure these files, and all the files under these folders, in place of the datasets
    #[arg(value_name = "FILE|FOLDER", conflicts_with_all = WHOLE_RUNS)]
    pub paths: Vec<PathBuf>,
    /// Measure this codec, or gzip, bzip2, xz or zstd, beside huffman; may be repeated. With no FILE,
    /// implies --quick
    #[arg(long, value_name = "SPEC", conflicts_with_all = WHOLE_RUNS)]
    pub only: Vec<String>,
    /// Measure pictures alone, on their samples; a SPEC follows prediction, or is fast, default or best
    #[arg(long, conflicts_with_all = WHOLE_RUNS)]
    pub pixels: bool,
    /// Measure the first 256 KiB of each file, and of the datasets only a few files
    #[arg(long)]
    pub quick: bool,
    /// Write nothing, and fail if a size in the committed report differs from today's
    #[arg(long)]
    pub check: bool,
    /// Measure against other libraries and tools instead, and rewrite docs/performance.md
    #[arg(long, conflicts_with = "check")]
    pub peers: bool,
    /// With --peers, measure and rewrite only this section of the page
    #[arg(long, value_name = "NAME", requires = "peers", conflicts_with = "duels")]
    pub section: Option<Section>,
    /// As --peers, but against the libraries alone, and under target/bench/
    #[arg(long, conflicts_with = "check")]
    pub duels: bool,
    /// Measure the command on large inputs instead, and rewrite docs/scaling.md
    #[arg(long, conflicts_with_all = ["check", "peers", "duels", "quick"])]
    pub scaling: bool,
}

/// A section of docs/performance.md.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Section {
    /// Each codec beside the best library of its kind
    Codecs,
    /// The peers' own jobs
    Jobs,
    /// libdeflate, zlib-rs, ISA-L, zopfli and pigz
    Deflate,
    /// The command beside whole tools
    Tools,
}

/// The `main` of a task's program. `run` is given the command line and the project's folder.
pub fn main(run: impl FnOnce(Cli, &Path) -> Result<()>) -> ExitCode {
    match run(Cli::parse(), &files::project_root()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error:#}");
            ExitCode::FAILURE
        }
    }
}
