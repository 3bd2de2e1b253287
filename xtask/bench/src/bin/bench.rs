//! `cargo xtask bench`, but for the comparisons with peers.

use std::process::ExitCode;

use anyhow::bail;
use xtask::cli::{self, Task};

fn main() -> ExitCode {
    cli::main(|cli, root| match cli.task {
        Task::Bench(options) if options.check => {
            xtask_bench::check(root, options.quick, cli.offline)
        }
        Task::Bench(options) => xtask_bench::run(root, &options, cli.offline),
        _ => bail!("run `cargo xtask` instead"),
    })
}
