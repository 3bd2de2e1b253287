//! `jobs NAME FILE...` times a job, or `all` of them, on input made from each file, and prints a line
//! of JSON for each job. `jobs --once NAME FILE...` runs each side once, for a profiler.

mod job;
mod lzw_frames;
mod models;
mod prefix_codes;

use std::{
    env, fs,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};

use crate::job::{Field, Job};

/// The sides take turns, so that a slow spell of the machine falls on all of them.
const LEAST_TURNS: usize = 5;
const LEAST_TIME: Duration = Duration::from_millis(400);

fn jobs() -> impl Iterator<Item = &'static Job> {
    [lzw_frames::JOBS, prefix_codes::JOBS, models::JOBS].into_iter().flatten()
}

fn main() -> Result<()> {
    let mut arguments: Vec<String> = env::args().skip(1).collect();
    let once = arguments.extract_if(.., |argument| argument == "--once").count() > 0;
    let names = jobs().map(|job| job.name).collect::<Vec<_>>().join(", ");
    let [name, files @ ..] = &arguments[..] else {
        bail!("usage: jobs [--once] NAME FILE...\nNAME is one of: all, {names}");
    };
    let chosen: Vec<&Job> = jobs().filter(|job| name == "all" || name == job.name).collect();
    ensure!(!chosen.is_empty(), "no job is named {name:?}; there are: all, {names}");
    for job in chosen {
        let mut pairs = Vec::new();
        for file in files {
            let bytes = fs::read(file).with_context(|| file.clone())?;
            ensure!(!bytes.is_empty(), "{file}: it is empty");
            let pair = race((job.field)(&bytes), once);
            pairs.push(pair.with_context(|| format!("{}: {file}", job.name))?);
        }
        let Job { label, peer, targets, .. } = job;
        println!("{}", json!({ "label": label, "peer": peer, "targets": targets, "pairs": pairs }));
    }
    Ok(())
}

/// Our figures and the best of the peers': millions of symbols a second each way, and coded bytes.
fn race(mut field: Field, once: bool) -> Result<[Value; 2]> {
    let mut seconds = [[f64::INFINITY; 2]; 2];
    let mut bytes = [usize::MAX; 2];
    let start = Instant::now();
    for turn in 1.. {
        let peers = field.peers.iter_mut().map(|peer| (1, peer));
        for (team, side) in [(0, &mut field.ours)].into_iter().chain(peers) {
            let before = Instant::now();
            bytes[team] = bytes[team].min(side.encode());
            let between = Instant::now();
            side.decode();
            let spent = [between - before, between.elapsed()];
            for (best, spent) in seconds[team].iter_mut().zip(spent) {
                *best = best.min(spent.as_secs_f64());
            }
            ensure!(side.is_restored(), "{} lost data", ["nen", "a peer"][team]);
        }
        if once || turn >= LEAST_TURNS && start.elapsed() >= LEAST_TIME {
            break;
        }
    }
    Ok([0, 1].map(|team| {
        let speeds = seconds[team].map(|seconds| field.symbols as f64 / 1e6 / seconds);
        json!({ "speeds": speeds, "bytes": bytes[team] })
    }))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_side_of_every_job_restores_its_input() {
        let mut rng = fastrand::Rng::with_seed(1);
        let words = ["the ", "quick ", "brown\n", "fox ", "\u{e9}", "\0"];
        let text: String = (0..3000).map(|_| words[rng.usize(..words.len())]).collect();
        for job in super::jobs() {
            for input in [text.as_bytes(), b"a"] {
                super::race((job.field)(input), true).expect(job.name);
            }
        }
    }
}
