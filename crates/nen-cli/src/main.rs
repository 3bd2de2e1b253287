//! The `nen` command: arguments, files and progress. The algorithms are in the library.

mod args;
mod compare;
mod convert;
mod describe;
mod failure;
mod gzip;
#[cfg(unix)]
mod ignored_signals;
mod input;
mod level;
mod manual;
mod model;
mod naming;
mod output;
mod packing;
mod pending;
mod pictures;
mod precious;
mod removal;
mod stdout;
mod teach;
mod text;
mod unfinished;
mod unpacking;

use std::process::ExitCode;

use crate::{
    args::{Cli, Command},
    failure::{Failure, Status},
};

fn main() -> ExitCode {
    let mut status = Status::default();
    let outcome = run(Cli::from_arguments().command, &mut status);
    status.record(outcome);
    status.exit_code()
}

/// A failure that concerns one file among several goes to `status`, and the others are still done.
fn run(command: Command, status: &mut Status) -> Result<(), Failure> {
    args::check_environment()?;
    match command {
        Command::Compress(options) => convert::compress(&options, status),
        Command::Decompress(options) => convert::decompress(&options, status),
        Command::Test(options) => convert::test(&options, status),
        Command::Info { files } => describe::info(&files, status),
        Command::List => describe::list(),
        Command::Compare(options) => compare::compare(&options, status),
        Command::Explain(options) => teach::explain(&options),
        Command::Serve { port } => teach::serve(port),
        Command::Train(options) => model::train(&options),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
    }
}
