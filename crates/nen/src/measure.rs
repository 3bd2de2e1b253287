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
    /// The input's order-0 entropy, in bits a byte.
    pub entropy: f64,
    /// The quickest encoding.
    pub encode_seconds: f64,
    /// The quickest decoding.
    pub decode_seconds: f64,
    /// Millions of original bytes encoded a second.
    pub encode_mb_per_s: f64,
    /// Millions of original bytes decoded a second.
    pub decode_mb_per_s: f64,
}

impl Measurement {
    /// Names the input and the codec.
    #[must_use]
    pub fn named(self, file: &str, codec: &str) -> Self {
        Self { file: file.to_owned(), codec: codec.to_owned(), ..self }
    }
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
    let (original, compressed) = (input.len() as f64, coded.len() as f64);
    let divide = |a: f64, b: f64| if b > 0.0 { a / b } else { 0.0 };
    Ok(Measurement {
        original_bytes: input.len() as u64,
        compressed_bytes: coded.len() as u64,
        ratio: divide(original, compressed),
        saving: divide(original - compressed, original),
        bits_per_symbol: divide(8.0 * compressed, original),
        entropy: Frequencies::of_bytes(input).entropy(),
        encode_seconds,
        decode_seconds,
        encode_mb_per_s: divide(original / 1e6, encode_seconds),
        decode_mb_per_s: divide(original / 1e6, decode_seconds),
        ..Measurement::default()
    })
}

fn quickest(
    least_time: Duration,
    len: usize,
    mut round: impl FnMut(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(Vec<u8>, f64), Error> {
    // Touched beforehand, so that the first round does not pay for the system's page faults.
    let mut out = vec![1; len + 4096];
    let (began, mut best) = (Instant::now(), Duration::MAX);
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
    for row in measurements {
        writer.serialize(row.clone().named(&as_text(&row.file), &as_text(&row.codec)))?;
    }
    writer.flush()
}
