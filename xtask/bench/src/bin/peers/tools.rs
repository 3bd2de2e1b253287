//! The `nen` command beside other compressors, file by file.

use std::{
    fs,
    io::ErrorKind,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use xtask_bench::report::markdown::{count, figure, table};

use crate::page::Target;

/// The commands that make the file `packed` of `in`, and `out` of that.
#[derive(Clone, Copy)]
pub(super) struct Tool {
    pub(super) name: &'static str,
    pub(super) commands: [&'static str; 2],
    /// How many it uses, and so how many we get.
    threads: usize,
    /// A trip is made three times, or until this long has passed.
    brief_seconds: f64,
}

pub(super) struct Contest {
    /// The options of `nen compress`.
    pub(super) ours: &'static str,
    pub(super) peer: Tool,
    /// The greatest size, and the least speeds, as multiples of the peer's.
    pub(super) size: Option<f64>,
    pub(super) speeds: [Option<f64>; 2],
}

const fn tool(name: &'static str, pack: &'static str, unpack: &'static str) -> Tool {
    Tool { name, commands: [pack, unpack], threads: 1, brief_seconds: 1.0 }
}

const GZIP: Tool = tool("gzip -9", "gzip -9 -n -c in > packed", "gzip -d -c packed > out");
const BZIP2: Tool = tool("bzip2 -9", "bzip2 -9 -c in > packed", "bzip2 -d -c packed > out");
const BZIP3: Tool = tool("bzip3", "bzip3 -c in > packed", "bzip3 -d -c packed > out");
const XZ: Tool = tool("xz -9", "xz -9 -T1 -c in > packed", "xz -d -T1 -c packed > out");
const PPMD: Tool = tool(
    "7-Zip PPMd, order 6",
    "7zz a -m0=PPMd:o=6:mem=192m -mmt1 packed.7z in",
    "7zz e -so packed.7z > out",
);
const ZPAQ: Tool =
    tool("zpaq -m5", "zpaq a packed.zpaq in -m5 -t1", "zpaq x packed.zpaq in -to out -t1");

pub(super) const TEXT: &[Contest] = &[
    Contest { ours: "-a lz77+huffman", peer: GZIP, size: Some(1.0), speeds: [None; 2] },
    Contest { ours: "-a bwt+recency", peer: BZIP3, size: Some(1.02), speeds: [Some(1.0); 2] },
    Contest { ours: "", peer: BZIP2, size: Some(0.9), speeds: [None; 2] },
    Contest { ours: "", peer: XZ, size: Some(0.9), speeds: [Some(3.0), None] },
    Contest { ours: "-a ppm", peer: PPMD, size: Some(1.06), speeds: [Some(0.5); 2] },
    Contest { ours: "-a cm", peer: ZPAQ, size: Some(1.0), speeds: [Some(2.0); 2] },
];

const CWEBP: Tool =
    tool("cwebp -lossless", "cwebp -lossless in.ppm -o packed", "dwebp packed -ppm -o out.ppm");
const CJXL: Tool = tool(
    "cjxl -d 0 -e 7",
    "cjxl -d 0 -e 7 --num_threads=0 in.ppm packed",
    "djxl --num_threads=0 packed out.ppm",
);

pub(super) const PICTURES: &[Contest] = &[
    Contest { ours: "--pixels", peer: CWEBP, size: Some(1.0), speeds: [Some(3.0), None] },
    Contest { ours: "--pixels --best", peer: CJXL, size: Some(1.0), speeds: [Some(0.34), None] },
];

pub(super) const PIGZ: Contest = Contest {
    ours: "--format gz",
    peer: Tool {
        threads: 2,
        brief_seconds: f64::INFINITY,
        ..tool("pigz", "pigz -p2 -n -c in > packed", "pigz -p2 -d -c packed > out")
    },
    size: Some(1.0),
    speeds: [Some(1.5), None],
};

#[derive(Clone, Copy, Default)]
struct Total {
    bytes: u64,
    seconds: [f64; 2],
}

pub(super) const HEADING: [&str; 8] =
    ["Ours", "Peer", "Encode", "Decode", "Size", "Bytes", "Encode MB/s", "Decode MB/s"];

pub(super) fn run(nen: &Path, contests: &[Contest], inputs: &[&[u8]]) -> Result<String> {
    let rows = contests.iter().map(|contest| contest.row(nen, inputs));
    Ok(table(&HEADING, 2, rows.collect::<Result<Vec<_>>>()?))
}

impl Contest {
    /// The cells under [`HEADING`], from the sums over `inputs`.
    pub(super) fn row(&self, nen: &Path, inputs: &[&[u8]]) -> Result<Vec<String>> {
        let Self { ours, peer, size, speeds } = self;
        let megabytes = inputs.iter().map(|input| input.len() as f64 / 1e6).sum::<f64>();
        eprintln!("nen compress {ours} against {}", peer.name);
        let mut row = vec![
            if ours.is_empty() { "no flag".to_owned() } else { format!("`{ours}`") },
            peer.name.to_owned(),
        ];
        let program = peer.commands[0].split(' ').next().unwrap_or_default();
        let probe = Command::new(program).arg("--help").stdin(Stdio::null()).output();
        if probe.is_err_and(|error| error.kind() == ErrorKind::NotFound) {
            row.push(format!("not measured: `{program}` is not installed"));
        } else {
            let suffix = if ours.contains("--pixels") { ".ppm" } else { "" };
            let threads = peer.threads;
            let pack = format!("nen compress -q -T{threads} {ours} -o packed in{suffix}");
            let unpack = format!("nen decompress -q -T{threads} -o out{suffix} packed");
            let sides = [[&pack[..], &unpack], peer.commands];
            let mut totals = [Total::default(); 2];
            for input in inputs {
                for (commands, total) in sides.iter().zip(&mut totals) {
                    trip(nen, commands, suffix, input, peer.brief_seconds, total)
                        .with_context(|| commands[0].to_owned())?;
                }
            }
            let [us, them] = totals;
            row.extend([0, 1].map(|way| {
                Target::AtLeast(speeds[way]).judge(them.seconds[way] / us.seconds[way])
            }));
            row.push(Target::AtMost(*size).judge(us.bytes as f64 / them.bytes as f64));
            row.push(totals.map(|total| count(total.bytes)).join(" / "));
            row.extend(
                [0, 1].map(|way| totals.map(|it| figure(megabytes / it.seconds[way])).join(" / ")),
            );
        }
        row.resize(HEADING.len(), String::new());
        Ok(row)
    }
}

/// Packs and unpacks `input`, and adds the size and the least times to `total`.
fn trip(
    nen: &Path,
    commands: &[&str; 2],
    suffix: &str,
    input: &[u8],
    brief_seconds: f64,
    total: &mut Total,
) -> Result<()> {
    let began = Instant::now();
    let mut best = [f64::MAX; 2];
    let mut bytes = 0;
    for _ in (0..3).take_while(|_| began.elapsed().as_secs_f64() < brief_seconds) {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join(format!("in{suffix}")), input)?;
        for (command, best) in commands.iter().zip(&mut best) {
            *best = best.min(seconds(nen, command, folder.path())?);
        }
        for entry in fs::read_dir(&folder)? {
            let entry = entry?;
            if entry.file_name().to_string_lossy().starts_with("packed") {
                bytes = entry.metadata()?.len();
            }
        }
        let out = fs::read(folder.path().join(format!("out{suffix}")))?;
        // Programs space a PPM file's header differently.
        let picture = |file: &[u8]| nen_image::read(file, nen_image::MAX_PIXELS);
        ensure!(out == input || picture(&out)? == picture(input)?, "other bytes came back");
    }
    *total = Total {
        bytes: total.bytes + bytes,
        seconds: [0, 1].map(|way| total.seconds[way] + best[way]),
    };
    Ok(())
}

fn seconds(nen: &Path, line: &str, folder: &Path) -> Result<f64> {
    let (line, target) =
        line.split_once(" > ").map_or((line, None), |(line, file)| (line, Some(file)));
    let (program, arguments) = line.split_once(' ').context("no arguments")?;
    let mut command = Command::new(if program == "nen" { nen } else { Path::new(program) });
    command.args(arguments.split_whitespace()).current_dir(folder).stderr(Stdio::null());
    command.stdout(
        target.map_or(Ok(Stdio::null()), |file| {
            fs::File::create(folder.join(file)).map(Stdio::from)
        })?,
    );
    let start = Instant::now();
    ensure!(command.status()?.success(), "`{line}` failed");
    Ok(start.elapsed().as_secs_f64())
}
