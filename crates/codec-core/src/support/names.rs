//! The hint for a misspelt name.

use alloc::{format, vec::Vec};

use crate::Error;

/// The error for a `name` that is not among the `known` ones, offering the nearest of them.
pub fn unknown_name(what: &str, name: &str, known: &[&str]) -> Error {
    let shown = name.escape_debug();
    let nearest = known.iter().min_by_key(|known| edit_distance(name, known));
    Error::invalid(match nearest {
        Some(nearest) if known.len() == 1 => {
            format!("unknown {what} '{shown}'; did you mean '{nearest}'?")
        }
        Some(nearest) => {
            let all = known.join(", ");
            format!("unknown {what} '{shown}'; did you mean '{nearest}'? (choices: {all})")
        }
        None => format!("unknown {what} '{shown}'; there are none"),
    })
}

/// Edits from `typed` to `known`, where letters missing at the end count half. It is written out
/// here so that a codec crate needs no dependency for it.
fn edit_distance(typed: &str, known: &str) -> usize {
    let mut row: Vec<usize> = (0..=known.len()).collect();
    for a in typed.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (index, b) in known.bytes().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[index].min(row[index + 1]) + 1);
            diagonal = core::mem::replace(&mut row[index + 1], best);
        }
    }
    let costs = row.iter().enumerate().map(|(kept, edits)| 2 * edits + (known.len() - kept) / 2);
    costs.min().unwrap_or(0)
}
