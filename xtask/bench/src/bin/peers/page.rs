//! `performance.md` and its chart.

use nen::Measurement;
use xtask_bench::report::{
    bars::{self, Bar},
    markdown::{figure, table},
};

use crate::duels::{Duel, Outcome, means};

pub(super) const CHART: &str = "performance.svg";
const SPEEDS: [fn(&Measurement) -> f64; 2] = [|it| it.encode_mb_per_s, |it| it.decode_mb_per_s];

pub(super) type Results = [(&'static Duel, Outcome)];

fn ratio(pairs: &[[Measurement; 2]], figure: fn(&Measurement) -> f64) -> f64 {
    let [ours, theirs] = means(pairs, figure);
    ours / theirs
}

fn measured(results: &Results) -> impl Iterator<Item = (&Duel, &[[Measurement; 2]])> {
    results.iter().filter_map(|(duel, outcome)| match outcome {
        Outcome::Measured(pairs) => Some((*duel, &pairs[..])),
        Outcome::LeftOut(_) => None,
    })
}

/// A bound on a ratio, if there is one.
pub(super) enum Target {
    AtLeast(Option<f64>),
    AtMost(Option<f64>),
}

impl Target {
    pub(super) fn judge(self, ratio: f64) -> String {
        let (figure, target, met) = match self {
            Self::AtLeast(least) => (format!("{ratio:.2}x"), least, least <= Some(ratio)),
            Self::AtMost(most) => (format!("{ratio:.3}x"), most, most >= Some(ratio)),
        };
        let verdict = if met { "" } else { ", **missed**" };
        target.map_or(figure.clone(), |target| format!("{figure} ({target}{verdict})"))
    }
}

fn row((duel, outcome): &(&Duel, Outcome)) -> Vec<String> {
    let mut cells = vec![duel.label.to_owned(), duel.peer.to_owned()];
    match outcome {
        Outcome::LeftOut(reason) => cells.push(format!("not measured: {reason}")),
        Outcome::Measured(pairs) => {
            for (speed, target) in SPEEDS.into_iter().zip(duel.speeds) {
                cells.push(Target::AtLeast(Some(target)).judge(ratio(pairs, speed)));
            }
            cells.push(
                Target::AtMost(duel.size).judge(ratio(pairs, |it| it.compressed_bytes as f64)),
            );
            cells.extend(SPEEDS.map(|speed| means(pairs, speed).map(figure).join(" / ")));
        }
    }
    cells.resize(7, String::new());
    cells
}

pub(super) fn duels(results: &Results, ceiling: &Outcome) -> String {
    let heading = ["Ours", "Peer", "Encode", "Decode", "Size", "Encode MB/s", "Decode MB/s"];
    let mut page = format!(
        "`cargo xtask bench --peers` writes this page, or with `--section codecs|jobs|deflate|tools` one \
         part of it.\nEach codec stands beside the best library that does its job.\nRatios are ours over the peer's, with the target in \
         brackets; speeds are ours, then the peer's.\n\n{}",
        table(&heading, 2, results.iter().map(row)),
    );
    if let Outcome::Measured(pairs) = ceiling {
        page += &format!("The ceiling, `memcpy`, is {} MB/s. ", figure(means(pairs, SPEEDS[0])[0]));
    }
    if let Some((duel, pairs)) = measured(results).next() {
        let is_text = |pair: &&[Measurement; 2]| pair[0].file.contains("text/");
        let texts: Vec<[Measurement; 2]> = pairs.iter().filter(is_text).cloned().collect();
        let [encode, decode] = SPEEDS.map(|speed| ratio(&texts, speed));
        page += &format!(
            "On the `text` set alone, the row \"{}\" encodes at {encode:.2}x and decodes at {decode:.2}x.",
            duel.label
        );
    }
    page + &format!(
        "\n\n![Speed against the peers]({CHART})\n\n\
         ## Method\n\n\
         Each figure is the geometric mean over the files of the `text` and `silesia` sets, on one \
         thread, in memory,\nin a default release build. The whole cost counts: histograms, tables \
         and checks. On each file the two take\nturns three times or more, and the quickest round of \
         each counts. A row that names no instruction set uses\nthe machine's best; the targets for \
         `shannon`, `fano` and `arithmetic` are set for AVX-512. On a processor that has it, the AVX2 row's \
         decoding target is 1.5x.\n`lz77+huffman` and `rans` are on `text` alone, `--pixels` on `kodak`, and `jpeg` on its own set,\nwith our verifying pass and without Lepton's. On a shared machine the\nratios move by a tenth \
         or so between runs.\n\n\
         Peers reuse their buffers, and their sizes leave out what they do not store themselves: \
         lengths, and\nconstriction's model. huff0 is zstd's four-stream Huffman coder, with 128 \
         KiB blocks, 11-bit tables and its\nBMI2 loops. openzl is OpenZL's coder of the pivot layout, called below its graphs, with the same blocks and its AVX2 \
         kernels.\nweezl has 8-bit roots. constriction is its \
         small range coder with a 12-bit look-up model.\nzlib-rs is at level 6. htscodecs is its adaptive range coder of \
         order 0 or 1, or its rANS on 32 lanes, and needs the system's library (Debian:\n`libhtscodecs-dev`).\n\n"
    )
}

pub(super) fn chart(results: &Results) -> String {
    let labels: Vec<String> = measured(results).map(|(duel, _)| duel.label.to_owned()).collect();
    let column = |direction: usize| {
        let bar = |(duel, pairs): (&Duel, _)| Bar {
            value: ratio(pairs, SPEEDS[direction]),
            target: duel.speeds[direction],
        };
        measured(results).map(bar).collect()
    };
    let title = "Speed as a multiple of the peer's: the thin line is 1, the black mark the target";
    bars::chart(title, &labels, &[("Encoding", column(0)), ("Decoding", column(1))])
}
