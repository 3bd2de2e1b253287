//! The figures of a run.

use nen::Measurement;
use serde::{Deserialize, Serialize};
use xtask_datasets::Section;

/// What `results.json` holds. Everything else is made from it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Report {
    pub(crate) scope: Scope,
    pub(crate) machine: String,
    /// How long each direction is repeated for.
    pub(crate) budget_ms: u64,
    pub(crate) sources: Vec<Source>,
    pub(crate) absences: Vec<Absence>,
    pub(crate) textbook: Vec<Payload>,
    pub(crate) rows: Vec<Measurement>,
}

/// How much of the real data a run has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scope {
    /// All of it.
    Full,
    /// The start of a few files.
    Quick,
    /// What was cached.
    Partial,
    /// None: the built-in sample stood in.
    Sample,
    /// None: the user named the files.
    Own,
}

/// What the rows of an input are set against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The file.
    Bytes,
    /// The samples that it decodes to.
    Picture,
    /// The file, which the JPEG repackers are given too.
    Jpeg,
}

/// Where an input comes from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    /// `set/file`, or the path that the user gave.
    pub name: String,
    /// The files of a set are summed, and stand together.
    pub set: String,
    pub(crate) section: Section,
    pub(crate) kind: Kind,
    /// What its set is.
    pub(crate) about: String,
    pub(crate) origin: String,
    /// For a picture, the size of its file.
    pub(crate) file_bytes: Option<u64>,
    pub(crate) pixels: Option<u64>,
}

/// A codec that sits out a set.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Absence {
    pub(crate) set: String,
    pub(crate) codec: String,
    pub(crate) reason: String,
}

/// The sizes that a textbook would give for one file.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Payload {
    pub(crate) file: String,
    pub(crate) original_bytes: u64,
    pub(crate) entropy_bits: u64,
    pub(crate) huffman_bits: u64,
    pub(crate) fano_bits: u64,
    pub(crate) shannon_bits: u64,
    pub(crate) lzw_codes: u64,
    pub(crate) lzw_bits: u64,
}

impl Scope {
    /// The warning that opens a page.
    pub fn caveat(self) -> &'static str {
        match self {
            Self::Full | Self::Own => "",
            Self::Quick => {
                "> **A quick run**, on the first 256 KiB of a few files; a JPEG file is whole.\n\n"
            }
            Self::Partial => "> **An incomplete run**: some of the datasets were out of reach.\n\n",
            Self::Sample => {
                "> **A built-in sample, not real data**: the datasets were out of reach.\n\n"
            }
        }
    }
}

impl Report {
    pub(crate) fn is_absent(&self, set: &str, codec: &str) -> bool {
        self.absences.iter().any(|absence| absence.set == set && absence.codec == codec)
    }
}

/// `row` with six significant digits to each figure.
pub(crate) fn rounded(mut row: Measurement) -> Measurement {
    for figure in [
        &mut row.ratio,
        &mut row.saving,
        &mut row.bits_per_symbol,
        &mut row.entropy,
        &mut row.encode_seconds,
        &mut row.decode_seconds,
        &mut row.encode_mb_per_s,
        &mut row.decode_mb_per_s,
    ]
    .into_iter()
    .chain(&mut row.ratio_to_file)
    .chain(&mut row.sample_entropy)
    {
        *figure = format!("{figure:.5e}").parse().unwrap_or(*figure);
    }
    row
}
