//! `cargo xtask datasets`.

use std::process::ExitCode;

use anyhow::bail;
use xtask::cli::{self, Task};
use xtask_datasets::Store;

fn main() -> ExitCode {
    cli::main(|cli, root| {
        let Task::Datasets { sets: names } = cli.task else { bail!("run `cargo xtask` instead") };
        let store = Store::open(root, cli.offline)?;
        let known: Vec<&str> = store.sets.iter().map(|set| set.name.as_str()).collect();
        if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
            bail!("there is no set {name:?}; the sets are {}", known.join(", "));
        }
        let wanted = store.select(|set| names.is_empty() || names.contains(&set.name));
        let new = store.fill(&wanted)?;
        println!("{} files are in {}, {new} of them new", wanted.len(), store.folder.display());
        Ok(())
    })
}
