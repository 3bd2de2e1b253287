//! How time and memory grow with the input, on the inputs that are hardest for some codec.

use std::{
    fs,
    io::Write,
    path::Path,
    process::{Child, Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use codec_core::support::trie::Trie;
use xtask_bench::{
    generated,
    report::markdown::{figure, table},
};

/// The smaller input. The larger repeats it ten times.
const LEN: usize = 10_000_000;

struct Trip {
    seconds: f64,
    /// The greater peak of the two processes, where the system tells it.
    megabytes: Option<f64>,
}

pub(super) fn run(nen: &Path) -> Result<String> {
    let fibonacci = generated::fibonacci(24, 1).into_iter().cycle().take(LEN).collect();
    let colliding = colliding().into_iter().cycle().take(LEN).collect();
    let hard = [
        ("one run", vec![7; LEN]),
        ("random", generated::random(LEN, 1)),
        ("Fibonacci", fibonacci),
        ("colliding", colliding),
    ];
    let mut rows = Vec::new();
    for spec in nen::Registry::standard()
        .lineup()
        .into_iter()
        .filter(|it| !["ppm", "cm", "bwt+mtf+zrle+huffman", "lz77"].contains(&it.as_str()))
    {
        eprintln!("{spec} from 10 MB to 100 MB");
        let mut pairs = Vec::new();
        for (name, bytes) in &hard[..if spec == "lzw" { 4 } else { 3 }] {
            let [small, large] = [1, 10].map(|times| quickest_trip(nen, &spec, bytes, times));
            pairs.push((name, small?, large?));
        }
        let growth = pairs.iter().map(|(_, small, large)| large.seconds / small.seconds);
        let (name, _, slowest) =
            pairs.iter().max_by(|a, b| a.2.seconds.total_cmp(&b.2.seconds)).context("no input")?;
        let peak = |trips: Vec<&Trip>| {
            let most = trips.iter().filter_map(|trip| trip.megabytes).reduce(f64::max);
            most.map_or("unknown".to_owned(), figure)
        };
        rows.push(vec![
            format!("`{spec}`"),
            name.to_string(),
            figure(100.0 / slowest.seconds),
            format!("{:.1}x", growth.fold(0.0, f64::max)),
            peak(pairs.iter().map(|pair| &pair.1).collect()),
            peak(pairs.iter().map(|pair| &pair.2).collect()),
        ]);
    }
    let heading = [
        "Codec",
        "Slowest input",
        "Its MB/s",
        "Most time for 10x",
        "Peak MB at 10 MB",
        "At 100 MB",
    ];
    Ok(table(&heading, 2, rows))
}

/// Bytes whose strings all fall into the first 64th of a 16-bit LZW encoder's hash table.
fn colliding() -> Vec<u8> {
    let mut trie = Trie::default();
    trie.reset(16);
    let mut table = trie.view();
    let mut string = table.root(0);
    let crowded = table.root(0) / 64;
    let next = |first: u8| {
        let mut bytes = (0..=u8::MAX).map(|step| first.wrapping_add(step));
        let byte = bytes.find(|&byte| table.home(string, byte) < crowded).unwrap_or(first);
        string = table.extend(string, byte).unwrap_or_else(|vacancy| {
            table.insert(vacancy, 0);
            table.root(byte)
        });
        byte
    };
    [0].into_iter().chain(generated::random(1 << 20, 2).into_iter().map(next)).collect()
}

/// A trip of under a second is at the mercy of the machine, so it is made three times.
fn quickest_trip(nen: &Path, spec: &str, bytes: &[u8], times: usize) -> Result<Trip> {
    let mut best = trip(nen, spec, bytes, times)?;
    for _ in 0..if best.seconds < 1.0 { 2 } else { 0 } {
        best.seconds = trip(nen, spec, bytes, times)?.seconds.min(best.seconds);
    }
    Ok(best)
}

/// Sends `bytes`, `times` over, through `nen compress | nen decompress`.
fn trip(nen: &Path, spec: &str, bytes: &[u8], times: usize) -> Result<Trip> {
    let spawn = |arguments: &[&str], stdin: Stdio, stdout: Stdio| {
        Command::new(nen).args(arguments).arg("-T1").stdin(stdin).stdout(stdout).spawn()
    };
    let start = Instant::now();
    let mut packer = spawn(&["compress", "-a", spec], Stdio::piped(), Stdio::piped())?;
    let packed = packer.stdout.take().context("no pipe")?;
    let mut unpacker = spawn(&["decompress"], packed.into(), Stdio::null())?;
    let mut stdin = packer.stdin.take().context("no pipe")?;
    (0..times).try_for_each(|_| stdin.write_all(bytes))?;
    let megabytes = [&packer, &unpacker].into_iter().filter_map(peak_megabytes).reduce(f64::max);
    drop(stdin);
    ensure!(packer.wait()?.success() && unpacker.wait()?.success(), "{spec} failed");
    Ok(Trip { seconds: start.elapsed().as_secs_f64(), megabytes })
}

/// Only Linux tells this of a process that is still running.
fn peak_megabytes(process: &Child) -> Option<f64> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    let status = fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
