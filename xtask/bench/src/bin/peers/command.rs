//! The `nen` command as a whole: files, checksums and threads included.

use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use xtask_bench::report::markdown::table;

const ROUNDS: usize = 3;
/// One thread and two take turns, so that a slow spell of the machine falls on both. Their times are
/// summed: on a shared machine one core has a lucky run more often than two have.
const THREAD_TURNS: usize = 15;

pub(super) struct Bench<'a> {
    nen: &'a Path,
    folder: TempDir,
    /// What the large files repeat.
    data: &'a [u8],
}

impl<'a> Bench<'a> {
    pub(super) fn new(nen: &'a Path, data: &'a [u8]) -> Result<Self> {
        Ok(Self { nen, folder: TempDir::new_in(nen.parent().context("no folder")?)?, data })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn make_input(&self, len: usize) -> Result<()> {
        let mut file = File::create(self.path("in"))?;
        for start in (0..len).step_by(self.data.len()) {
            file.write_all(&self.data[..self.data.len().min(len - start)])?;
        }
        // Otherwise the system writes it to disk while the clock runs.
        Ok(file.sync_all()?)
    }

    /// The wall time of `copies` of a program that run side by side.
    fn time(&self, program: &Path, arguments: &str, copies: usize) -> Result<f64> {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(&self.folder).stdout(Stdio::null());
        let start = Instant::now();
        let running: Vec<_> = (0..copies).map(|_| command.spawn()).collect();
        for child in running {
            ensure!(child?.wait()?.success(), "{} {arguments} failed", program.display());
        }
        Ok(start.elapsed().as_secs_f64())
    }

    /// The least wall time of a program that makes the file `output` anew.
    fn seconds(&self, program: &Path, arguments: &str, output: &str) -> Result<f64> {
        let mut best = f64::MAX;
        for _ in 0..ROUNDS {
            let _ = fs::remove_file(self.path(output));
            best = best.min(self.time(program, arguments, 1)?);
        }
        Ok(best)
    }

    pub(super) fn against_zstd(&self) -> Result<String> {
        let zstd = Path::new("zstd");
        if Command::new(zstd).arg("--version").output().is_err() {
            return Ok("Left out: `zstd` is not installed.\n\n".to_owned());
        }
        eprintln!("nen against zstd");
        self.make_input(1_000_000_000)?;
        let mut rows = Vec::new();
        for threads in [1, 2] {
            let runs = [
                (self.nen, "compress -a huffman -q in", "in.nen"),
                (zstd, "-1 -q in", "in.zst"),
                (self.nen, "decompress -q -o out in.nen", "out"),
                (zstd, "-d -q -o out in.zst", "out"),
            ];
            let mut row = vec![threads.to_string()];
            for (program, arguments, output) in runs {
                let seconds = self.seconds(program, &format!("{arguments} -T{threads}"), output)?;
                row.push(format!("{seconds:.2} s"));
            }
            rows.push(row);
        }
        let heading =
            ["Threads", "`nen compress -a huffman`", "`zstd -1`", "`nen decompress`", "`zstd -d`"];
        Ok(table(&heading, 1, rows))
    }

    pub(super) fn two_threads(&self) -> Result<String> {
        eprintln!("two threads against one");
        let mut rows = Vec::new();
        for (spec, len) in [("lzw", 300_000_000), ("vitter", 60_000_000)] {
            self.make_input(len)?;
            self.seconds(self.nen, &format!("compress -a {spec} -q in"), "in.nen")?;
            File::open(self.path("in.nen"))?.sync_all()?;
            let mut row = vec![format!("`{spec}`"), format!("{} MB", len / 1_000_000)];
            for arguments in [&format!("compress -a {spec} -c in"), "decompress -c in.nen"] {
                row.push(self.gain_from_two(arguments)?);
            }
            rows.push(row);
        }
        Ok(table(&["Codec", "Input", "Compress", "Decompress"], 1, rows))
    }

    /// What two threads gain over one, and in brackets what the machine gives two processes.
    fn gain_from_two(&self, arguments: &str) -> Result<String> {
        let mut totals = [0.0; 3];
        for _ in 0..THREAD_TURNS {
            for (total, (threads, copies)) in totals.iter_mut().zip([(1, 1), (2, 1), (1, 2)]) {
                *total += self.time(self.nen, &format!("{arguments} -T{threads}"), copies)?;
            }
        }
        let [one, threads, processes] = totals;
        Ok(format!("{:.2}x ({:.2}x)", one / threads, 2.0 * one / processes))
    }
}
