//! Sums over several files.

use super::{Report, Source};
use crate::datasets::Section;

/// One codec on a group of files, each coded alone.
#[derive(Clone, Debug, Default)]
pub(super) struct Total {
    pub(super) codec: String,
    pub(super) original: u64,
    pub(super) compressed: u64,
    pub(super) entropy_bits: f64,
    pub(super) encode_seconds: f64,
    pub(super) decode_seconds: f64,
}

impl Total {
    pub(super) fn ratio(&self) -> f64 {
        self.original as f64 / self.compressed as f64
    }

    /// Of what the codec is given, in bits for each original byte.
    pub(super) fn entropy(&self) -> f64 {
        self.entropy_bits / self.original as f64
    }

    pub(super) fn encode_speed(&self) -> f64 {
        self.original as f64 / 1e6 / self.encode_seconds
    }

    pub(super) fn decode_speed(&self) -> f64 {
        self.original as f64 / 1e6 / self.decode_seconds
    }
}

impl Report {
    /// Each codec's total on the chosen inputs, in the registry's order.
    pub(super) fn totals(&self, choose: impl Fn(&Source) -> bool) -> Vec<Total> {
        let chosen: Vec<&String> =
            self.sources.iter().filter(|source| choose(source)).map(|it| &it.name).collect();
        let mut totals: Vec<Total> = Vec::new();
        for row in self.rows.iter().filter(|row| chosen.contains(&&row.file)) {
            let index = totals.iter().position(|it| it.codec == row.codec).unwrap_or_else(|| {
                totals.push(Total { codec: row.codec.clone(), ..Total::default() });
                totals.len() - 1
            });
            let total = &mut totals[index];
            total.original += row.original_bytes;
            total.compressed += row.compressed_bytes;
            total.entropy_bits += row.entropy * row.original_bytes as f64;
            total.encode_seconds += row.encode_seconds;
            total.decode_seconds += row.decode_seconds;
        }
        totals
    }

    /// Each set's section, name and totals.
    pub(super) fn sets(&self) -> Vec<(Section, &str, Vec<Total>)> {
        let firsts = self.sources.chunk_by(|a, b| a.set() == b.set()).map(|set| &set[0]);
        firsts
            .map(|first| (first.section, first.set(), self.totals(|it| it.set() == first.set())))
            .collect()
    }
}
