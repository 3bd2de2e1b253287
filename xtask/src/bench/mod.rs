//! `cargo xtask bench`: every registered codec on every file.

mod check;
pub(crate) mod inputs;
mod jobs;
mod references;
mod textbook;

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::Result;
use clap::Args;
use nen::Measurement;

use self::{inputs::Input, jobs::Job};
pub(crate) use self::{
    jobs::{PIXELS, has_own_model},
    references::is_reference,
};
use crate::{
    datasets::Store,
    peers,
    report::{self, Report, Scope},
};

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// Measure the start of a few files, and write under target/
    #[arg(long)]
    quick: bool,
    /// Write nothing, and fail if a size in the committed report differs from today's
    #[arg(long)]
    check: bool,
    /// Measure against other libraries instead, and rewrite docs/performance.md
    #[arg(long, conflicts_with = "check")]
    peers: bool,
    /// Measure the command on large inputs instead, and rewrite docs/scaling.md
    #[arg(long, conflicts_with_all = ["check", "peers", "quick"])]
    scaling: bool,
}

pub(crate) fn run(options: &Options, store: &Store, root: &Path) -> Result<()> {
    if options.check {
        return check::run(store, &root.join("docs"), options.quick);
    } else if options.peers {
        return peers::run(store, root, options.quick);
    } else if options.scaling {
        return peers::run_scaling(store, root);
    }
    let wanted = inputs::wanted(store, options.quick);
    let (inputs, scope) = inputs::gather(store, &wanted, options.quick)?;
    let budget_ms = if options.quick { 5 } else { 40 };
    let report = Report {
        scope,
        machine: report::machine(),
        budget_ms,
        rows: measure_all(&inputs, Duration::from_millis(budget_ms))?,
        textbook: textbook::payloads(&inputs)?,
        sources: inputs.into_iter().map(|input| input.source).collect(),
    };
    let folder = destination(root, scope);
    report.write(&folder)?;
    println!("{}", report::findings(&report).join("\n"));
    println!("Wrote {}", folder.join("results.md").display());
    Ok(())
}

/// Only a run on all of the real data may change the manual.
pub(crate) fn destination(root: &Path, scope: Scope) -> PathBuf {
    if scope == Scope::Full { root.join("docs") } else { root.join("target").join("bench") }
}

/// Slow codecs run two at a time, after all the others have run alone.
fn measure_all(inputs: &[Input], budget: Duration) -> Result<Vec<Measurement>> {
    let measure = |job: &Job<'_>| {
        let row = job.measure(budget)?;
        Ok(report::rounded(row.named(&job.input.source.name, &job.name)))
    };
    let all = jobs::all(inputs);
    let (slow, quick): (Vec<&Job<'_>>, Vec<&Job<'_>>) = all.iter().partition(|job| job.is_slow());
    let mut rows = [Vec::new(), Vec::new()];
    for (index, part) in [quick, slow].iter().enumerate() {
        for set in part.chunk_by(|a, b| a.input.source.set() == b.input.source.set()) {
            eprintln!(
                "{}: {} {} runs",
                set[0].input.source.set(),
                set.len(),
                ["quick", "slow"][index]
            );
            rows[index].extend(jobs::run(set, 1 + index, measure)?);
        }
    }
    let mut rows = rows.map(Vec::into_iter);
    Ok(all.iter().filter_map(|job| rows[usize::from(job.is_slow())].next()).collect())
}
