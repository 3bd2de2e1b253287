//! The sorted rotations, and the list after each move to the front.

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

use crate::{Error, MoveToFront, suffix_array, transform};

pub(crate) fn transform(
    subject: &Subject,
    _: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let bytes = subject.bytes()?;
    if bytes.len() > transform::MAX_BLOCK {
        return Err(Error::invalid("a block is under 16 MiB"));
    }
    let rotation =
        |at: usize| format!("{}${}", subject.spell(at..bytes.len()), subject.spell(0..at));
    let unsorted = (0..bytes.len() + 1).map(|at| [at.to_string(), rotation(at)]);
    trace.milestone(
        "Add an end mark, $, and write down every rotation.",
        vec![Figure::table(["start", "rotation"], unsorted)],
    );

    let mut rows = vec![bytes.len() as i32; bytes.len() + 1];
    suffix_array::sort(bytes, &mut rows[1..]);
    let last = |at: i32| if at == 0 { "$".into() } else { subject.byte_at(at as usize - 1) };
    let sorted = rows
        .iter()
        .enumerate()
        .map(|(row, &at)| [row.to_string(), rotation(at as usize), last(at)]);
    trace.milestone(
        "Sort them. The mark comes first.",
        vec![Figure::table(["row", "rotation", "last"], sorted)],
    );

    let primary_index = rows.iter().position(|&at| at == 0).unwrap_or(0);
    let column: Vec<u8> =
        rows.iter().filter(|&&at| at > 0).map(|&at| bytes[at as usize - 1]).collect();
    column.iter().for_each(|&byte| trace.send(byte.into(), 8));
    trace.send(primary_index as u64, bytes.len().ilog2() + 1);
    let shown: String = column.iter().take(200).map(|&byte| subject.byte(byte)).collect();
    trace.milestone(
        format!(
            "Send the last column without the mark, {shown}, and the mark's row, {primary_index}."
        ),
        Vec::new(),
    );

    if trace.begin_decoding() {
        transform::invert_lf(&column, primary_index, &mut rows);
        let mut row = primary_index;
        for at in 0..bytes.len() {
            let next = rows[row] as u32 as usize >> 8;
            trace.step(|| {
                let cells = [("row", row.to_string()), ("begins with", subject.byte_at(at)), ("which ends row", next.to_string())];
                ("Sorting the last column gives the first. The k-th of a symbol in one is its k-th in the other.".into(), vec![Figure::row(cells)])
            });
            row = next;
        }
    }
    Ok(())
}

pub(crate) fn move_to_front(
    subject: &Subject,
    _: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let bytes = subject.bytes()?;
    let mut list = MoveToFront::new();
    let mut ranks = Vec::new();
    // The bytes that have not occurred keep their order behind these.
    let front = |list: &MoveToFront, at: usize| {
        let seen = list.bytes().take_while(|byte| bytes[..=at].contains(byte)).take(24);
        seen.map(|byte| subject.byte(byte) + " ").collect::<String>() + "…"
    };
    for (at, &byte) in bytes.iter().enumerate() {
        let rank = list.rank_of(byte);
        list.promote(rank);
        ranks.push(rank);
        trace.send(rank.into(), 8);
        trace.step(|| {
            let row = [
                ("symbol", subject.byte_at(at)),
                ("place", rank.to_string()),
                ("list afterwards", front(&list, at)),
            ];
            (
                "Send each byte's place in the list of all 256, and move it to the front.".into(),
                vec![Figure::row(row)],
            )
        });
    }
    if trace.begin_decoding() {
        list = MoveToFront::new();
        for (at, rank) in ranks.into_iter().enumerate() {
            let byte = list.promote(rank);
            trace.step(|| {
                let row = [
                    ("place", rank.to_string()),
                    ("symbol", subject.byte(byte)),
                    ("list afterwards", front(&list, at)),
                ];
                (
                    "Write the byte at each place, and move it to the front.".into(),
                    vec![Figure::row(row)],
                )
            });
        }
    }
    Ok(())
}
