//! The figures of a run, and the files that show them.

pub(crate) mod charts;
mod findings;
mod machine;
pub(crate) mod markdown;
mod page;
mod totals;

use std::path::Path;

use anyhow::Result;
pub(crate) use findings::findings;
pub(crate) use machine::machine;
use nen::Measurement;
use serde::{Deserialize, Serialize};

use crate::{datasets::Section, files};

/// What `results.json` holds. Everything else is made from it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Report {
    pub(crate) scope: Scope,
    pub(crate) machine: String,
    /// How long each direction is repeated for.
    pub(crate) budget_ms: u64,
    pub(crate) sources: Vec<Source>,
    pub(crate) textbook: Vec<Payload>,
    pub(crate) rows: Vec<Measurement>,
}

/// How much of the real data a run has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scope {
    Full,
    Quick,
    Partial,
    Sample,
}

/// Where an input comes from.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Source {
    /// `set/file`.
    pub(crate) name: String,
    pub(crate) section: Section,
    /// What its set is.
    pub(crate) about: String,
    pub(crate) origin: String,
    /// For a picture, the size of the file that its samples were decoded from.
    pub(crate) file_bytes: Option<u64>,
    pub(crate) pixels: Option<u64>,
}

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
    pub(crate) fn caveat(self) -> &'static str {
        match self {
            Self::Full => "",
            Self::Quick => "> **A quick run**, on the first 256 KiB of a few files.\n\n",
            Self::Partial => "> **An incomplete run**: some of the datasets were out of reach.\n\n",
            Self::Sample => {
                "> **A built-in sample, not real data**: the datasets were out of reach.\n\n"
            }
        }
    }
}

impl Source {
    pub(crate) fn set(&self) -> &str {
        self.name.split('/').next().unwrap_or_default()
    }
}

impl Report {
    /// The names and contents of the files that repeat the figures as text.
    pub(crate) fn tables(&self) -> Result<[(&'static str, String); 2]> {
        let mut csv = Vec::new();
        nen::write_csv(&self.rows, &mut csv)?;
        Ok([("results.md", page::render(self)), ("results.csv", String::from_utf8(csv)?)])
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        // One record on a line, so that a change reads well in a diff. Quotes inside strings are
        // escaped, so these patterns match the structure alone.
        let json =
            serde_json::to_string(self)?.replace("},{\"", "},\n{\"").replace("[{\"", "[\n{\"");
        let mut outputs = Vec::from(self.tables()?);
        outputs.push(("results.json", json + "\n"));
        outputs.extend(page::charts(self)?);
        outputs
            .iter()
            .try_for_each(|(name, text)| files::write(&folder.join(name), text.as_bytes()))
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
