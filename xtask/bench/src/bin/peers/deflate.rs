//! `deflate` beside the other libraries of its format, and the command beside pigz. `benches/deflate`
//! has the libraries' side.

use std::{
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use xtask::programs;
use xtask_bench::report::markdown::{figure, plain, table};

use crate::{Input, page::Target, tools};

/// A line of the program's output: one library in one race on one file.
#[derive(Deserialize)]
struct Run {
    race: String,
    file: String,
    side: String,
    /// In MB/s, encoding and decoding.
    speeds: [Option<f64>; 2],
    bytes: f64,
}

/// Ours against one peer in one race. It makes a row for each set.
struct Pairing {
    label: &'static str,
    race: &'static str,
    /// The side's name, and then any level.
    peer: &'static str,
    /// The least speeds and the greatest size, as multiples of the peer's.
    targets: [Option<f64>; 3],
}

const fn pairing(label: &'static str, race: &'static str, peer: &'static str) -> Pairing {
    Pairing { label, race, peer, targets: [None; 3] }
}

const AT_A_LEVEL: [Option<f64>; 3] = [Some(1.0), Some(1.1), Some(1.0)];
const OF_ZLIB: [Option<f64>; 3] = [None, Some(1.1), None];
const ZLIB_1: &str = "streams of zlib 1";
const ZLIB_6: &str = "streams of zlib 6";

const TARGETED: &[Pairing] = &[
    Pairing { targets: AT_A_LEVEL, ..pairing("level 1", "level-1", "libdeflate 1") },
    Pairing { targets: AT_A_LEVEL, ..pairing("level 6", "level-6", "libdeflate 6") },
    Pairing { targets: AT_A_LEVEL, ..pairing("level 9", "level-9", "libdeflate 12") },
    Pairing { targets: OF_ZLIB, ..pairing(ZLIB_1, "zlib-1", "libdeflate") },
    Pairing { targets: OF_ZLIB, ..pairing(ZLIB_6, "zlib-6", "libdeflate") },
    Pairing {
        targets: [None, Some(1.2), None],
        ..pairing("streams of zlib 6, in pieces", "pieces", "zlib-rs")
    },
];

const OTHERS: &[Pairing] = &[
    pairing("level 1", "level-1", "zlib-rs 1"),
    pairing("level 6", "level-6", "zlib-rs 6"),
    pairing("level 9", "level-9", "zlib-rs 9"),
    pairing(ZLIB_6, "zlib-6", "zlib-rs"),
    pairing("level 1", "level-1", "ISA-L 1"),
    pairing("level 6", "level-6", "ISA-L 3"),
    pairing(ZLIB_6, "zlib-6", "ISA-L"),
    pairing("level 9", "zopfli", "zopfli"),
];

/// Encoding speed, decoding speed and size, each if the run has it.
const FIGURES: [fn(&Run) -> Option<f64>; 3] = [
    |run| run.speeds[0],
    // Another library decodes for zopfli.
    |run| run.speeds[1].filter(|_| run.side != "zopfli"),
    // Those that only decode are given the same stream.
    |run| run.speeds[0].and(Some(run.bytes)),
];
const SIZE: usize = 2;

const HEADING: [&str; 8] =
    ["Ours", "Peer", "Set", "Encode", "Decode", "Size", "Encode MB/s", "Decode MB/s"];

fn set_of(run: &Run) -> &str {
    run.file.split('/').next().unwrap_or_default()
}

impl Pairing {
    /// Ours and the peer's, for each file.
    fn pairs<'a>(&self, runs: &'a [Run]) -> Vec<[&'a Run; 2]> {
        let peer = self.peer.split(' ').next().unwrap_or_default();
        let of = |side| runs.iter().filter(move |run| run.race == self.race && run.side == side);
        of("nen").zip(of(peer)).map(Into::into).collect()
    }

    fn judge(&self, column: usize, ratio: f64) -> String {
        let target = self.targets[column];
        if column == SIZE { Target::AtMost(target) } else { Target::AtLeast(target) }.judge(ratio)
    }

    /// A row of geometric means for each set.
    fn rows(&self, runs: &[Run]) -> Vec<Vec<String>> {
        let row = |cells: &[String]| {
            let mut row = [&[self.label.to_owned(), self.peer.to_owned()], cells].concat();
            row.resize(HEADING.len(), String::new());
            row
        };
        let of_set = |pairs: &[[&Run; 2]]| {
            let means = FIGURES.map(|figure| {
                let mean = |side: usize| {
                    let logs = pairs.iter().map(|pair| Some(figure(pair[side])?.ln()));
                    Some((logs.sum::<Option<f64>>()? / pairs.len() as f64).exp())
                };
                Some([mean(0)?, mean(1)?])
            });
            let ratio = |column: usize| means[column].map(|[a, b]| self.judge(column, a / b));
            let speeds = |column: usize| means[column].map(|both| both.map(figure).join(" / "));
            let set = Some(set_of(pairs[0][0]).to_owned());
            let cells = [set, ratio(0), ratio(1), ratio(SIZE), speeds(0), speeds(1)];
            row(&cells.map(Option::unwrap_or_default))
        };
        match &self.pairs(runs)[..] {
            [] => vec![row(&["not measured: it needs nasm and autotools".to_owned()])],
            pairs => pairs.chunk_by(|a, b| set_of(a[0]) == set_of(b[0])).map(of_set).collect(),
        }
    }

    /// For each figure, the file on which we do worst.
    fn worst(&self, runs: &[Run]) -> Vec<String> {
        let pairs = self.pairs(runs);
        let cell = |column: usize| {
            let figure = FIGURES[column];
            let ratios = pairs.iter().filter_map(|[a, b]| Some((figure(a)? / figure(b)?, &a.file)));
            let sign = if column == SIZE { -1.0 } else { 1.0 };
            let (ratio, file) = ratios.min_by(|a, b| (sign * a.0).total_cmp(&(sign * b.0)))?;
            let untargeted = pairing(self.label, self.race, self.peer);
            Some(format!("{}, {}", untargeted.judge(column, ratio), plain(file)))
        };
        let cells = [0, 1, SIZE].map(|column| cell(column).unwrap_or_default());
        [&[self.label.to_owned(), self.peer.to_owned()][..], &cells].concat()
    }
}

/// Measures the libraries on the `inputs`, which are in `folder`, and returns their part of the section.
pub(super) fn libraries(root: &Path, folder: &Path, inputs: &[Input]) -> Result<String> {
    eprintln!("building the DEFLATE peers");
    let program = programs::DEFLATE_RACES_WITH_ISAL
        .build(root, Stdio::null())
        .or_else(|_| programs::DEFLATE_RACES.build(root, Stdio::inherit()))?;
    let mut command = Command::new(program);
    command.current_dir(folder).arg("all").args(inputs.iter().map(|(source, _)| &source.name));
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the DEFLATE races have failed");
    tables(&output.stdout)
}

fn tables(lines: &[u8]) -> Result<String> {
    let runs = serde_json::Deserializer::from_slice(lines).into_iter();
    let runs: Vec<Run> = runs.collect::<Result<_, _>>().context("a race's figures")?;
    let means = |all: &[Pairing]| table(&HEADING, 3, all.iter().flat_map(|it| it.rows(&runs)));
    let worst = TARGETED.iter().map(|pairing| pairing.worst(&runs));
    Ok(format!(
        "Raw streams, on one thread, in memory, with coders and buffers reused; `benches/deflate` has \
         every side's code.\nEach figure is the geometric mean over the files of a set. On each file \
         the libraries take turns three times or more,\nthe quickest round of each counts, and every \
         output is compared with the original. At a level, each decodes its own stream.\n\"In pieces\" \
         is the streaming decoders, given at most 32 KiB of input and of room in a call.\n\n{}\
         The file on which each of those ratios is worst:\n\n{}\
         Other libraries, with no targets. ISA-L's highest level is 3. zopfli is slow, so its rows \
         are one round on the first\n500 KB of each file, with its default of 15 iterations.\n\n{}",
        means(TARGETED),
        table(&["Ours", "Peer", "Encode", "Decode", "Size"], 5, worst),
        means(OTHERS),
    ))
}

/// The command's part of the section.
pub(super) fn command(nen: &Path, inputs: &[Input]) -> Result<String> {
    let mut rows = Vec::new();
    for set in inputs.chunk_by(|a, b| a.0.set == b.0.set) {
        let joined: Vec<u8> = set.iter().flat_map(|(_, bytes)| bytes).copied().collect();
        let mut row = tools::PIGZ.row(nen, &[&joined])?;
        row.insert(2, set[0].0.set.clone());
        rows.push(row);
    }
    let mut heading = tools::HEADING.to_vec();
    heading.insert(2, "Set");
    Ok(format!(
        "The command and pigz, each at level 6 on two threads, from file to file, with the files of \
         a set joined into one.\nThe quickest of three wall times counts.\n\n{}",
        table(&heading, 3, rows)
    ))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn each_set_has_its_means_and_each_figure_its_worst_file() {
        let lines: String = [
            ("level-1", "text/a", "nen", [Some(100), Some(900)], 10),
            ("level-1", "text/a", "libdeflate", [Some(100), Some(100)], 10),
            ("level-1", "text/b", "nen", [Some(400), Some(100)], 10),
            ("level-1", "text/b", "libdeflate", [Some(100), Some(100)], 40),
            ("level-1", "silesia/c", "nen", [Some(50), Some(200)], 30),
            ("level-1", "silesia/c", "libdeflate", [Some(100), Some(100)], 20),
            ("pieces", "text/a", "nen", [None, Some(300)], 10),
            ("pieces", "text/a", "zlib-rs", [None, Some(200)], 10),
        ]
        .map(|(race, file, side, speeds, bytes)| {
            json!({ "race": race, "file": file, "side": side, "speeds": speeds, "bytes": bytes })
                .to_string()
        })
        .concat();
        let text = super::tables(lines.as_bytes()).unwrap();
        for row in [
            "| text | 2.00x (1) | 3.00x (1.1) | 0.500x (1) | 200 / 100 | 300 / 100 |",
            "| silesia | 0.50x (1, **missed**) | 2.00x (1.1) | 1.500x (1, **missed**) |",
            "| libdeflate 1 | 0.50x, silesia/c | 1.00x, text/b | 1.500x, silesia/c |",
            "| zlib-rs | text |  | 1.50x (1.2) |  |  | 300 / 200 |",
            "| ISA-L 1 | not measured",
        ] {
            assert!(text.contains(row), "{row} in\n{text}");
        }
    }
}
