//! The table of steps.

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
    &[("first-free", "256 as in most books, or 258 as in the codec")];

pub(crate) fn explain(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let is_classroom = !settings.has("dialect");
    settings.choice("dialect", &["native", "gif"], "native")?;
    let first_free =
        settings.number("first-free", 256..=258, if is_classroom { 256 } else { 258 })? as usize;
    let bytes = subject.bytes()?;
    let mut next = first_free;
    let mut start = 0;

    let codes = textbook::observed_encode(bytes, first_free as u16, |at, sent| {
        trace.step(|| {
            let entry = sent.filter(|_| at < bytes.len()).map(|_| format!("{next} = {}", subject.spell(start..at + 1)));
            let row = Figure::row([
                ("current string", subject.spell(start..at)),
                ("next symbol", if at < bytes.len() { subject.byte_at(at) } else { "(end)".into() }),
                ("output", sent.map(|code| code.to_string()).unwrap_or_default()),
                ("new entry", entry.unwrap_or_default()),
            ]);
            ("Lengthen the string while the dictionary has it. Then send its code, and add the longer string.".into(), vec![row])
        });
        if let Some(code) = sent {
            // As wide as the highest code that could stand here, and never under 9 bits.
            trace.send(code as u64, (next - 1).max(256).ilog2() + 1);
            next += 1;
            start = at;
        }
    })?;
    let list: Vec<String> = codes.iter().take(100).map(ToString::to_string).collect();
    let more = if codes.len() > list.len() { " …" } else { "" };
    trace.milestone(format!("The {} codes: {}{more}", codes.len(), list.join(" ")), Vec::new());

    if trace.begin_decoding() {
        let mut next = first_free;
        let mut last_start = None;
        textbook::observed_decode(&codes, first_free as u16, bytes.len(), |code, string| {
            trace.step(|| {
                let entry = last_start.map(|start| format!("{next} = {}", subject.spell(start..string.start + 1)));
                let note = if last_start.is_some() && code == next { "not in the dictionary yet: the last string and its first symbol" } else { "" };
                let cells = [("code", code.to_string()), ("string", subject.spell(string.clone())), ("new entry", entry.unwrap_or_default()), ("note", note.into())];
                ("Write each code's string. Its first symbol completes the entry of the code before.".into(), vec![Figure::row(cells)])
            });
            next += usize::from(last_start.replace(string.start).is_some());
        })?;
    }
    Ok(())
}
