//! How the codecs stand on each set.

use std::collections::HashMap;

use nen::Measurement;
use xtask_datasets::Section;

use super::record::{Absence, Kind, Report, Source};
use crate::names::is_reference;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Encode,
    Decode,
}

pub(super) const DIRECTIONS: [Direction; 2] = [Direction::Encode, Direction::Decode];

/// Below this, a codec has stored nearly all of a set.
const STORED_RATIO: f64 = 1.005;

/// One codec on the files of a set, each coded alone.
#[derive(Clone, Debug, Default)]
pub(super) struct Total<'a> {
    pub(super) codec: &'a str,
    pub(super) original: u64,
    pub(super) compressed: u64,
    entropy_bits: f64,
    seconds: [f64; 2],
    /// On how many files none of nen's codecs is smaller.
    pub(super) wins: usize,
}

impl Total<'_> {
    pub(super) fn ratio(&self) -> f64 {
        self.original as f64 / self.compressed as f64
    }

    pub(super) fn bits_per_byte(&self) -> f64 {
        8.0 / self.ratio()
    }

    /// Of what the codec is given, in bits for each original byte.
    pub(super) fn entropy(&self) -> f64 {
        self.entropy_bits / self.original as f64
    }

    /// In MB/s. A coarse clock may give a tiny file no time at all, which counts as a nanosecond.
    pub(super) fn speed(&self, direction: Direction) -> f64 {
        self.original as f64 / 1e6 / self.seconds[direction as usize].max(1e-9)
    }
}

pub(super) struct Standings<'a> {
    pub(super) name: &'a str,
    pub(super) section: Section,
    pub(super) kind: Kind,
    pub(super) sources: &'a [Source],
    /// Smallest first, and never empty.
    pub(super) totals: Vec<Total<'a>>,
    pub(super) absences: Vec<&'a Absence>,
}

impl<'a> Standings<'a> {
    pub(super) fn find(&self, codec: &str) -> Option<&Total<'a>> {
        self.totals.iter().find(|total| total.codec == codec)
    }

    /// nen's own codecs, smallest first.
    pub(super) fn ours(&self) -> impl Iterator<Item = &Total<'a>> {
        self.totals.iter().filter(|total| !is_reference(total.codec))
    }

    /// Whether it saves next to nothing where another codec does save. Its speed is that of storing.
    pub(super) fn only_copies(&self, total: &Total<'_>) -> bool {
        total.ratio() < STORED_RATIO && self.totals[0].ratio() >= STORED_RATIO
    }

    /// The Pareto frontier: nothing else is as small and faster, or smaller and as fast.
    pub(super) fn is_on_frontier(&self, total: &Total<'_>, direction: Direction) -> bool {
        let speed = total.speed(direction);
        !self.only_copies(total)
            && !self.totals.iter().any(|other| {
                other.compressed <= total.compressed && other.speed(direction) > speed
                    || other.compressed < total.compressed && other.speed(direction) >= speed
            })
    }

    /// The size of the files that a set of samples was decoded from.
    pub(super) fn file_bytes(&self) -> Option<u64> {
        let sum = self.sources.iter().map(|source| source.file_bytes).sum::<Option<u64>>();
        sum.filter(|_| self.kind == Kind::Picture)
    }

    pub(super) fn pixels(&self) -> Option<u64> {
        self.sources.iter().map(|source| source.pixels).sum()
    }
}

/// Each set of the report, in order.
pub(super) fn of(report: &Report) -> Vec<Standings<'_>> {
    let mut rows_of: HashMap<&str, Vec<&Measurement>> = HashMap::new();
    for row in &report.rows {
        rows_of.entry(&row.file).or_default().push(row);
    }
    let mut sets = Vec::new();
    for sources in report.sources.chunk_by(|a, b| a.set == b.set) {
        let name = sources[0].set.as_str();
        let mut totals = Vec::new();
        for rows in sources.iter().filter_map(|source| rows_of.get(source.name.as_str())) {
            add_file(&mut totals, rows);
        }
        // A sum over some of the files would not compare with the others.
        totals.retain(|total| !report.is_absent(name, total.codec));
        totals.sort_by_key(|total| total.compressed);
        let absences = report.absences.iter().filter(|absence| absence.set == name).collect();
        let Source { section, kind, .. } = sources[0];
        if !totals.is_empty() {
            sets.push(Standings { name, section, kind, sources, totals, absences });
        }
    }
    sets
}

fn add_file<'a>(totals: &mut Vec<Total<'a>>, rows: &[&'a Measurement]) {
    let ours = rows.iter().filter(|row| !is_reference(&row.codec));
    let least = ours.map(|row| row.compressed_bytes).min();
    for row in rows {
        let index = totals.iter().position(|it| it.codec == row.codec).unwrap_or_else(|| {
            totals.push(Total { codec: &row.codec, ..Total::default() });
            totals.len() - 1
        });
        let total = &mut totals[index];
        total.original += row.original_bytes;
        total.compressed += row.compressed_bytes;
        total.entropy_bits += row.entropy * row.original_bytes as f64;
        total.seconds[Direction::Encode as usize] += row.encode_seconds;
        total.seconds[Direction::Decode as usize] += row.decode_seconds;
        total.wins += usize::from(Some(row.compressed_bytes) == least);
    }
}
