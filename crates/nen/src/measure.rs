//! The one measuring function behind `nen compare`, the report and the comparison with peers.

use std::{
    io,
    time::{Duration, Instant},
};

use entropy_core::Frequencies;
use serde::{Deserialize, Serialize};

use crate::{Codec, Error};

/// One codec on one input. Figures that divide by the size of an empty input are 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The input's name; empty until [`named`](Self::named).
    pub file: String,
    /// The codec's name; empty until [`named`](Self::named).
    pub codec: String,
    /// The size of the input.
    pub original_bytes: u64,
    /// Every byte that the decoder needs, tables and headers included.
    pub compressed_bytes: u64,
    /// Original over compressed.
    pub ratio: f64,
    /// 1 - 1/ratio.
    pub saving: f64,
    /// Compressed bits for each original byte.
    pub bits_per_symbol: f64,
    /// The order-0 entropy of what is coded, in bits for each original byte: that of the input, or in a
    /// [`Comparison`](crate::Comparison) of a picture that of its residuals.
    pub entropy: f64,
    /// The quickest encoding.
    pub encode_seconds: f64,
    /// The quickest decoding.
    pub decode_seconds: f64,
    /// Millions of original bytes encoded a second.
    pub encode_mb_per_s: f64,
    /// Millions of original bytes decoded a second.
    pub decode_mb_per_s: f64,
    /// For a picture, the size of the file that its samples were decoded from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file_bytes: Option<u64>,
    /// That over compressed, with the stored description of the picture: its profile, palette and so on.
    /// Below 1, the result is larger than the file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ratio_to_file: Option<f64>,
    /// For a picture, the order-0 entropy of the bytes of its samples, before prediction.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sample_entropy: Option<f64>,
}

impl Measurement {
    /// Names the input and the codec.
    #[must_use]
    pub fn named(self, file: &str, codec: &str) -> Self {
        Self { file: file.to_owned(), codec: codec.to_owned(), ..self }
    }

    /// The same size and times, with every other figure as if the input had been `original`. It sets a
    /// codec that was given a picture's file beside those that were given its samples.
    #[must_use]
    pub fn against(self, original: &[u8]) -> Self {
        let divide = |a: f64, b: f64| if b > 0.0 { a / b } else { 0.0 };
        let len = original.len() as f64;
        let compressed = self.compressed_bytes as f64;
        Self {
            original_bytes: original.len() as u64,
            ratio: divide(len, compressed),
            saving: divide(len - compressed, len),
            bits_per_symbol: divide(8.0 * compressed, len),
            entropy: Frequencies::of_bytes(original).entropy(),
            encode_mb_per_s: divide(len / 1e6, self.encode_seconds),
            decode_mb_per_s: divide(len / 1e6, self.decode_seconds),
            ..self
        }
    }
}

/// The last columns of a table that has a picture in it. Its other rows leave them empty.
#[derive(Serialize)]
struct PictureColumns {
    file_bytes: Option<u64>,
    ratio_to_file: Option<f64>,
    sample_entropy: Option<f64>,
}

/// Times `codec` on `input`, in memory on this thread, and verifies the round trip. Each direction
/// runs once, and then again until it has taken `least_time`; the quickest round counts.
pub fn measure(
    codec: &mut dyn Codec,
    input: &[u8],
    least_time: Duration,
) -> Result<Measurement, Error> {
    let (coded, encode_seconds) =
        quickest(least_time, input.len(), |out| codec.encode(input, out))?;
    let (restored, decode_seconds) =
        quickest(least_time, input.len(), |out| codec.decode(&coded, input.len(), out))?;
    if restored != input {
        return Err(Error::corrupt("the round trip gave other bytes back"));
    }
    let compressed_bytes = coded.len() as u64;
    let row =
        Measurement { compressed_bytes, encode_seconds, decode_seconds, ..Measurement::default() };
    Ok(row.against(input))
}

fn quickest(
    least_time: Duration,
    len: usize,
    mut round: impl FnMut(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(Vec<u8>, f64), Error> {
    // Touched beforehand, so that the first round does not pay for the system's page faults.
    let mut out = vec![1; len + 4096];
    let began = Instant::now();
    let mut best = Duration::MAX;
    loop {
        out.clear();
        let start = Instant::now();
        round(&mut out)?;
        best = best.min(start.elapsed());
        if began.elapsed() >= least_time {
            return Ok((out, best.as_secs_f64()));
        }
    }
}

/// Writes a header and one row for each measurement. A name that a spreadsheet would take for a
/// formula gets an apostrophe in front.
pub fn write_csv(measurements: &[Measurement], out: impl io::Write) -> io::Result<()> {
    let as_text = |name: &str| match name.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{name}"),
        false => name.to_owned(),
    };
    let mut writer = csv::Writer::from_writer(out);
    let has_pictures =
        measurements.iter().any(|row| row.file_bytes.is_some() || row.sample_entropy.is_some());
    for row in measurements {
        let mut row = row.clone().named(&as_text(&row.file), &as_text(&row.codec));
        let columns = PictureColumns {
            file_bytes: row.file_bytes.take(),
            ratio_to_file: row.ratio_to_file.take(),
            sample_entropy: row.sample_entropy.take(),
        };
        if has_pictures { writer.serialize((row, columns))? } else { writer.serialize(row)? }
    }
    writer.flush()
}
