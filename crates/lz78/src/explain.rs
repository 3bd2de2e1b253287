//! The table of steps.

use alloc::{format, string::ToString, vec};

use codec_core::{
    Settings,
    trace::{Figure, Subject, Trace},
};

use crate::{Error, coder::pair_bits, textbook};

pub(crate) fn explain(subject: &Subject, _: &mut Settings, trace: &mut Trace) -> Result<(), Error> {
    let bytes = subject.bytes()?;
    let mut number = 0;
    let pairs = textbook::observed_encode(bytes, |(index, byte), phrase| {
        number += 1;
        trace.send((index as u64) << 8 | u64::from(byte), pair_bits(number));
        trace.step(|| {
            let row = Figure::row([
                ("current string", subject.spell(phrase.start..phrase.end - 1)),
                ("next symbol", subject.byte_at(phrase.end - 1)),
                ("output", format!("({index},{})", subject.byte(byte))),
                ("new entry", format!("{number} = {}", subject.spell(phrase))),
            ]);
            ("Take the longest known phrase and one more symbol. Send both, and add them as a phrase.".into(), vec![row])
        });
    });
    if trace.begin_decoding() {
        let mut number = 0;
        textbook::observed_decode(&pairs, bytes.len(), |(index, byte), phrase| {
            number += 1;
            trace.step(|| {
                let row = [
                    ("pair", format!("({index},{})", subject.byte(byte))),
                    ("phrase", subject.spell(phrase)),
                    ("its number", number.to_string()),
                ];
                (
                    "Write the numbered phrase and the symbol, and add them as a phrase.".into(),
                    vec![Figure::row(row)],
                )
            });
        })?;
    }
    Ok(())
}
