//! The table of steps.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use codec_core::{
    Settings, segment,
    trace::{Figure, Subject, Trace},
};

use crate::{
    Error,
    coder::{DEFAULT_DEPTH, DEFAULT_WINDOW, DEPTHS, WINDOWS},
    decoder,
    hash_chains::HashChains,
    parser,
    sequences::{Match, Parts},
};

pub(crate) fn explain(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let mut chains = HashChains::new(
        settings.number("window", WINDOWS, DEFAULT_WINDOW)?,
        settings.number("depth", DEPTHS, DEFAULT_DEPTH)?,
    );
    let bytes = subject.bytes()?;
    let mut payloads = Vec::new();
    // A step is some literals, which begin at `from`, and then a match.
    let row = |caption: &str, from: usize, literals: usize, found: Option<Match>| {
        let at = from + literals;
        let cell = |text: &dyn Fn(Match) -> String| found.map(text).unwrap_or_default();
        let row = Figure::row([
            ("at byte", from.to_string()),
            ("literals", subject.spell(from..at)),
            ("match", cell(&|found| subject.spell(at..at + found.len))),
            ("length", cell(&|found| found.len.to_string())),
            ("distance", cell(&|found| found.distance.to_string())),
        ]);
        (caption.into(), vec![row])
    };

    let mut at = 0;
    for segment in bytes.chunks(segment::MAX_LEN) {
        let mut parts = Parts::default();
        let mut payload = Vec::new();
        parser::parse(segment, &mut chains, &mut parts, |literals, found| {
            trace.step(|| row("Send literals until four bytes or more repeat, and then how many and from how far back.", at, literals, found));
            at += literals + found.map_or(0, |found| found.len);
        });
        let len: usize = parts.drain_into(&mut payload).iter().sum();
        payload[payload.len() - len..].iter().for_each(|&byte| trace.send(byte.into(), 8));
        payloads.push((payload, segment.len()));
    }
    let caption = format!(
        "A match takes two bytes, and a few bits more if it is far. The literals follow them all. {} bytes.",
        trace.payload_bits() / 8
    );
    trace.milestone(caption, Vec::new());

    if trace.begin_decoding() {
        let mut at = 0;
        for (payload, len) in payloads {
            decoder::decode(&payload, len, &mut vec![0; len], |literals, found| {
                trace.step(|| {
                    row(
                        "Write the literals, and copy the match from what has been written.",
                        at,
                        literals,
                        found,
                    )
                });
                at += literals + found.map_or(0, |found| found.len);
            })?;
        }
    }
    Ok(())
}
