//! Our crates on the jobs of the libraries that they replace. `benches/jobs` has the jobs.

use std::{path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use xtask_bench::report::markdown::{figure, table};

use crate::page::Target;

/// A line of the program's output.
#[derive(Deserialize)]
struct Job {
    label: String,
    peer: String,
    /// For encoding and decoding, where that is part of the job.
    targets: [Option<f64>; 2],
    /// Ours and the peer's, for each file.
    pairs: Vec<[Side; 2]>,
}

#[derive(Deserialize)]
struct Side {
    /// In millions of symbols a second, encoding and decoding.
    speeds: [f64; 2],
    bytes: f64,
}

impl Job {
    /// The geometric means over the files: ours, and the peer's.
    fn means(&self, of: impl Fn(&Side) -> f64) -> [f64; 2] {
        let log_sum = |side: usize| self.pairs.iter().map(|it| of(&it[side]).ln()).sum::<f64>();
        [0, 1].map(|side| (log_sum(side) / self.pairs.len() as f64).exp())
    }

    fn row(&self) -> Vec<String> {
        let mut ratios = [const { String::new() }; 2];
        let mut speeds = ratios.clone();
        for (way, target) in self.targets.into_iter().enumerate().filter(|it| it.1.is_some()) {
            let [ours, theirs] = self.means(|side| side.speeds[way]);
            ratios[way] = Target::AtLeast(target).judge(ours / theirs);
            speeds[way] = [ours, theirs].map(figure).join(" / ");
        }
        let [ours, theirs] = self.means(|side| side.bytes);
        let size = Target::AtMost(None).judge(ours / theirs);
        [&[self.label.clone(), self.peer.clone()][..], &ratios, &[size], &speeds].concat()
    }
}

/// Runs `program` on the `files` in `folder`, and returns the page's section.
pub(super) fn run(program: &Path, folder: &Path, files: &[String]) -> Result<String> {
    eprintln!("the peers' own jobs");
    let mut command = Command::new(program);
    let output =
        command.current_dir(folder).env("NEN_ISA", "avx2").arg("all").args(files).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
    section(&output.stdout)
}

fn section(lines: &[u8]) -> Result<String> {
    let jobs = serde_json::Deserializer::from_slice(lines).into_iter::<Job>();
    let rows: Vec<_> =
        jobs.map(|job| Ok(job.context("a job's figures")?.row())).collect::<Result<_>>()?;
    let heading = ["Job", "Peer", "Encode", "Decode", "Size", "Encode M/s", "Decode M/s"];
    Ok(format!(
        "The calls that a user of the peer makes, on input made from the start of each file, with \
         no instruction set above AVX2.\nSpeeds are in millions of symbols a second. Where the peer \
         has several ways to do a job, the quickest counts in each direction.\n`benches/jobs` has \
         both sides' code.\n\n{}",
        table(&heading, 2, rows.into_iter())
    ))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_row_has_geometric_means_and_only_the_directions_of_its_job() {
        let line = br#"{"label": "rows", "peer": "weezl", "targets": [null, 2.5], "pairs": [
            [{"speeds": [1, 100], "bytes": 10}, {"speeds": [1, 100], "bytes": 10}],
            [{"speeds": [1, 400], "bytes": 10}, {"speeds": [1, 100], "bytes": 40}]]}"#;
        let section = super::section(line).unwrap();
        let row = "| rows | weezl |  | 2.00x (2.5, **missed**) | 0.500x |  | 200 / 100 |";
        assert!(section.contains(row), "{section}");
    }
}
