//! The steps that the explanations of all prefix codes share.

use alloc::{format, string::ToString, vec, vec::Vec};

use bitstream_io::{BigEndian, BitReader, BitWrite, BitWriter};

use super::PrefixCode;
use codec_core::{
    Error, Settings,
    trace::{Figure, Subject, Trace},
};

/// With more symbols than this, the steps of a construction are told and not drawn.
pub const MAX_DRAWN: usize = 64;
/// The same for its finished tree.
pub const MAX_LEAVES: usize = 300;

/// Records the table of weights, and returns the symbols and their weights, heaviest first.
pub fn rank(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(Vec<usize>, Vec<u64>), Error> {
    settings.choice("symbols", &["chars"], "chars")?;
    let ranked = subject.weights().ranked();
    let row = |&(&symbol, weight): &(&usize, u64)| {
        [subject.name(symbol).to_string(), subject.weight(weight), subject.probability(weight)]
    };
    let table = Figure::table(["symbol", "weight", "probability"], ranked.iter().map(row));
    trace.milestone("Order the symbols by falling weight.", vec![table]);
    Ok(ranked.into_iter().map(|(&symbol, weight)| (symbol, weight)).unzip())
}

/// Records the table of `code`, and how it writes and reads the message.
pub fn apply(code: &PrefixCode<usize>, subject: &Subject, trace: &mut Trace) -> Result<(), Error> {
    let word = |symbol: usize| {
        code.codeword(&symbol).ok_or_else(|| Error::invalid("a symbol has no codeword"))
    };
    let row = |(&symbol, weight): (&usize, u64)| {
        let word = word(symbol)?;
        Ok([
            subject.name(symbol).to_string(),
            subject.weight(weight),
            word.to_string(),
            word.length().to_string(),
        ])
    };
    let rows: Vec<_> =
        subject.weights().ranked().into_iter().map(row).collect::<Result<_, Error>>()?;
    trace.milestone(
        "The code.",
        vec![Figure::table(["symbol", "weight", "codeword", "length"], rows.into_iter())],
    );
    if subject.symbols().len() == 0 {
        trace.count(code.payload_bits(subject.weights())?);
        return Ok(());
    }

    let mut writer = BitWriter::endian(Vec::new(), BigEndian);
    let mut groups = Vec::new();
    for symbol in subject.symbols() {
        let word = word(symbol)?;
        word.write(&mut writer)?;
        trace.send(word.bits(), word.length().into());
        groups.extend(
            (groups.len() < MAX_DRAWN)
                .then(|| [word.to_string(), subject.name(symbol).to_string()]),
        );
    }
    let others = subject.symbols().len() - groups.len();
    let caption = if others > 0 {
        format!("Write each symbol's codeword; {others} more follow.")
    } else {
        "Write each symbol's codeword.".into()
    };
    trace.milestone(caption, vec![Figure::Bits { groups }]);

    if trace.begin_decoding() {
        writer.byte_align()?;
        let bytes = writer.into_writer();
        let mut at = 0;
        let mut reader = BitReader::endian(&bytes[..], BigEndian);
        for _ in subject.symbols() {
            let symbol = *code.read(&mut reader)?;
            let word = word(symbol)?;
            trace.step(|| {
                let row = [
                    ("at bit", at.to_string()),
                    ("read", word.to_string()),
                    ("symbol", subject.name(symbol).to_string()),
                ];
                ("Read bits until they are a codeword.".into(), vec![Figure::row(row)])
            });
            at += u64::from(word.length());
        }
    }
    Ok(())
}
