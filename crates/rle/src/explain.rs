//! The table of runs, in either classroom form.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use codec_core::{
    Settings,
    trace::{Figure, Subject, Trace},
};

use crate::{Error, textbook};

pub(crate) const OPTIONS: &[(&str, &str)] =
    &[("form", "counts, or escape; counts unless the text has digits")];
const ESCAPE: char = 'Q';

pub(crate) fn explain(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let text = str::from_utf8(subject.bytes()?)
        .map_err(|_| Error::invalid("its classroom forms need UTF-8 text"))?;
    let usual = if text.contains(|character: char| character.is_ascii_digit()) {
        "escape"
    } else {
        "counts"
    };
    let has_counts = settings.choice("form", &["counts", "escape"], usual)? == "counts";
    let caption = match has_counts {
        true => "Write a count before each run of 3 or more.",
        false => {
            "Write each run of 4 or more, and any Q, as Q, its length as a letter, and its symbol."
        }
    };
    let show = |text: &str| {
        let start: String = text.chars().take(200).collect();
        subject.show(&start) + if start.len() < text.len() { "…" } else { "" }
    };

    // Each run is written by itself, so the pieces add up to the whole.
    let mut pieces = Vec::new();
    for (character, count) in textbook::runs(text) {
        let run = character.to_string().repeat(count);
        let piece = if has_counts {
            textbook::encode_counts(&run)?
        } else {
            textbook::encode_escapes(&run, ESCAPE)
        };
        piece.bytes().for_each(|byte| trace.send(byte.into(), 8));
        trace.step(|| {
            (
                caption.into(),
                vec![Figure::row([
                    ("run", show(&run)),
                    ("length", count.to_string()),
                    ("output", show(&piece)),
                ])],
            )
        });
        pieces.push(piece);
    }
    trace.milestone(format!("The output: {}", show(&pieces.concat())), Vec::new());

    if trace.begin_decoding() {
        for piece in pieces {
            let run = if has_counts {
                textbook::decode_counts(&piece, text.len())
            } else {
                textbook::decode_escapes(&piece, ESCAPE, text.len())
            }?;
            trace.step(|| {
                (
                    "Repeat each symbol as often as its count says.".into(),
                    vec![Figure::row([("read", show(&piece)), ("write", show(&run))])],
                )
            });
        }
    }
    Ok(())
}
