//! Each codec beside the best library of its kind.

use std::{path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use nen::{Isa, Measurement};

/// One row of the table, with its targets.
pub(super) struct Duel {
    pub(super) label: &'static str,
    ours: &'static str,
    pub(super) peer: &'static str,
    isa: Option<Isa>,
    /// The length of the pieces, 0 for whole files, or `pixels` for the samples of pictures.
    piece: &'static str,
    /// The sets that the files come from.
    sets: &'static [&'static str],
    /// The least speeds, encoding and decoding, as multiples of the peer's.
    pub(super) speeds: [f64; 2],
    /// The greatest size, as a multiple of the peer's.
    pub(super) size: Option<f64>,
}

const fn duel(ours: &'static str, peer: &'static str, speeds: [f64; 2], size: Option<f64>) -> Duel {
    Duel {
        label: ours,
        ours,
        peer,
        isa: None,
        piece: "0",
        sets: &["text", "silesia"],
        speeds,
        size,
    }
}

const fn huffman(label: &'static str, isa: Isa, speeds: [f64; 2]) -> Duel {
    Duel { label, isa: Some(isa), ..duel("huffman", "huff0", speeds, Some(1.005)) }
}

pub(super) const DUELS: &[Duel] = &[
    huffman("huffman, AVX2", Isa::Avx2, [1.25, 2.0]),
    Duel {
        peer: "openzl",
        size: None,
        ..huffman("huffman, AVX2, same layout", Isa::Avx2, [1.0, 1.0])
    },
    huffman("huffman, AVX-512", Isa::Avx512, [1.4, 2.5]),
    huffman("huffman, portable", Isa::Portable, [0.25, 0.25]),
    Duel {
        label: "huffman, 4 KiB pieces",
        piece: "4096",
        ..duel("huffman", "huff0", [0.8, 0.8], Some(1.01))
    },
    duel("shannon", "huff0", [1.2, 2.0], None),
    duel("fano", "huff0", [1.2, 2.0], None),
    duel("lzw:bits=12", "weezl", [2.0, 2.0], Some(1.005)),
    duel("arithmetic", "constriction", [2.0, 3.0], Some(1.0)),
    duel("arithmetic:model=adaptive,order=0", "htscodecs-0", [2.0, 2.0], Some(1.01)),
    duel("arithmetic:model=adaptive,order=1", "htscodecs-1", [2.0, 2.0], Some(1.01)),
    duel("fgk", "htscodecs-0", [1.0, 1.0], None),
    duel("vitter", "htscodecs-0", [1.0, 1.0], None),
    Duel { sets: &["text"], ..duel("lz77+huffman", "zlib-rs", [1.0, 1.5], None) },
    Duel { sets: &["text"], ..duel("rans", "htscodecs-rans", [1.0, 1.2], Some(1.0)) },
    Duel {
        label: "--pixels --fast",
        piece: "pixels",
        sets: &["kodak"],
        ..duel("fast", "qoi", [1.0, 1.0], None)
    },
    Duel { sets: &["jpeg"], ..duel("jpeg", "lepton", [0.5, 0.5], Some(1.0)) },
];

pub(super) const CEILING: Duel = duel("memcpy", "memcpy", [1.0, 1.0], None);

pub(super) enum Outcome {
    /// Ours and the peer's, for each file.
    Measured(Vec<[Measurement; 2]>),
    LeftOut(String),
}

/// Where duels are fought.
pub(super) struct Arena<'a> {
    /// The `duel` program of the benchmarks' crate, and whether it was built with htscodecs.
    pub(super) program: &'a Path,
    pub(super) htscodecs: bool,
    pub(super) folder: &'a Path,
    pub(super) files: &'a [&'a str],
}

impl Duel {
    pub(super) fn run(&self, arena: &Arena<'_>) -> Result<Outcome> {
        if let Some(isa) = self.isa.filter(|isa| !isa.is_available()) {
            return Ok(Outcome::LeftOut(format!("this machine lacks {isa}")));
        } else if self.peer.starts_with("htscodecs") && !arena.htscodecs {
            return Ok(Outcome::LeftOut("libhtscodecs is not installed".to_owned()));
        }
        eprintln!("{} against {}", self.label, self.peer);
        let mut command = Command::new(arena.program);
        command.current_dir(arena.folder);
        command.args([self.ours, self.peer, self.piece]);
        let is_ours = |file: &&&str| self.sets.iter().any(|set| file.contains(&format!("{set}/")));
        let files: Vec<_> = arena.files.iter().filter(is_ours).collect();
        if files.is_empty() {
            return Ok(Outcome::LeftOut("its files are out of reach".to_owned()));
        }
        command.args(files);
        let output = command.envs(self.isa.map(|isa| ("NEN_ISA", isa.name()))).output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
        Ok(Outcome::Measured(serde_json::from_slice(&output.stdout).context(self.label)?))
    }
}

/// The geometric means of `figure` over the files: ours, and the peer's.
pub(super) fn means(pairs: &[[Measurement; 2]], figure: fn(&Measurement) -> f64) -> [f64; 2] {
    let log_sum = |side: usize| pairs.iter().map(|pair| figure(&pair[side]).ln()).sum::<f64>();
    [0, 1].map(|side| (log_sum(side) / pairs.len() as f64).exp())
}
