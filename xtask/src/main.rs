//! `cargo xtask`: the tasks of the project itself.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use xtask::{
    cli::{self, Task},
    new_codec, programs,
};

fn main() -> ExitCode {
    cli::main(|cli, root| {
        let program = match cli.task {
            Task::NewCodec { name } => return new_codec::run(root, &name),
            Task::Datasets { .. } => programs::DATASETS,
            Task::Bench(bench) if bench.peers || bench.duels || bench.scaling => programs::PEERS,
            Task::Bench(_) => programs::BENCH,
        };
        match program.take_over(root)? {}
    })
}
