//! The rows as they are measured, and the totals at the end.

use nen::Measurement;

use super::{
    markdown::{count, figure},
    record::Report,
    standings::{self, DIRECTIONS},
};

/// A longer name pushes its own row out of line, and not all of them off the screen.
const MOST_NAME_WIDTH: usize = 44;

pub(crate) struct Columns {
    file_width: usize,
    codec_width: usize,
}

impl Columns {
    pub(crate) fn new<'a>(
        files: impl Iterator<Item = &'a str>,
        codecs: impl Iterator<Item = String>,
    ) -> Self {
        let width =
            |longest: Option<usize>| longest.unwrap_or(0).clamp("codec".len(), MOST_NAME_WIDTH);
        Self {
            file_width: width(files.map(|file| file.chars().count()).max()),
            codec_width: width(codecs.map(|codec| codec.len()).max()),
        }
    }

    pub(crate) fn heading(&self) -> String {
        self.line("file", "codec", ["bytes", "ratio", "enc MB/s", "dec MB/s"].map(String::from))
    }

    pub(crate) fn row(&self, row: &Measurement) -> String {
        let speeds = [row.encode_mb_per_s, row.decode_mb_per_s];
        self.line(&row.file, &row.codec, cells(row.compressed_bytes, row.ratio, speeds))
    }

    fn line(&self, file: &str, codec: &str, [bytes, ratio, encode, decode]: [String; 4]) -> String {
        let Self { file_width, codec_width } = *self;
        format!(
            "{file:file_width$}  {codec:codec_width$} {bytes:>12} {ratio:>9} {encode:>9} {decode:>9}"
        )
    }
}

fn cells(bytes: u64, ratio: f64, speeds: [f64; 2]) -> [String; 4] {
    [count(bytes), format!("{ratio:.3}"), figure(speeds[0]), figure(speeds[1])]
}

/// Each set's totals, smallest first.
pub(crate) fn summary(report: &Report) -> String {
    let sets = standings::of(report);
    let codecs = sets.iter().flat_map(|set| &set.totals).map(|total| total.codec.to_owned());
    let columns = Columns::new(sets.iter().map(|set| set.name), codecs);
    let mut text = "\nTotals, smallest first:\n".to_owned();
    for set in &sets {
        for total in &set.totals {
            let speeds = DIRECTIONS.map(|direction| total.speed(direction));
            text += &columns.line(
                set.name,
                total.codec,
                cells(total.compressed, total.ratio(), speeds),
            );
            text += "\n";
        }
        for absence in &set.absences {
            let reason = absence.reason.replace(char::is_control, " ");
            text += &format!("{}: not measured with {}: {reason}\n", set.name, absence.codec);
        }
    }
    text
}
