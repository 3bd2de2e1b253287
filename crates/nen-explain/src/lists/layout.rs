//! Which layout a list has.

use std::collections::BTreeSet;

use nen::Error;

use super::{
    bare,
    entry::{Entry, Kind, List},
    headings,
    pairs::{self, Binding},
    symbols, table,
    tokens::excerpt,
    wrapping,
};
use crate::visible::shown;

const MAX_ENTRIES: usize = 4096;
/// Room for that many entries with long names.
const MAX_BYTES: usize = 1 << 20;
/// More lines than this above a table are no title.
const MAX_TITLE_LINES: usize = 4;

/// The entries of `text`, each with a symbol of its own.
pub(super) fn read(text: &str, kind: Kind, message: &[u8]) -> Result<List, Error> {
    let wrong_size = || Error::invalid("a list has 1 to 4,096 items");
    if text.len() > MAX_BYTES {
        return Err(wrong_size());
    }
    let mut list = below_titles(&wrapping::strip(text), kind)?;
    if !(1..=MAX_ENTRIES).contains(&list.entries.len()) {
        return Err(wrong_size());
    }
    symbols::resolve_names(&mut list.entries, message);
    let mut seen = BTreeSet::new();
    match list.entries.iter().find(|entry| !seen.insert(shown(&entry.symbol))) {
        Some(Entry { symbol, value }) => Err(Error::invalid(format!(
            "'{}={}' names a symbol a second time",
            excerpt(symbol),
            excerpt(value)
        ))),
        None => Ok(list),
    }
}

/// Reads `text`, leaving out as few title lines as it takes.
fn below_titles(text: &str, kind: Kind) -> Result<List, Error> {
    let mut rest = text;
    let mut notices = Vec::new();
    for _ in 0..=MAX_TITLE_LINES {
        if let Some(mut list) = any_layout(rest, kind)? {
            list.notices.splice(0..0, notices);
            return Ok(list);
        }
        let Some((title, below)) = headings::split_title(rest, kind) else { break };
        if !headings::is_usual(title) {
            notices.push(headings::notice(title));
        }
        rest = below;
    }
    Err(table::first_fault(rest, kind).unwrap_or_else(|| pairs::first_fault(rest, kind)))
}

/// `None` if no layout fits, and an error if more than one does.
fn any_layout(text: &str, kind: Kind) -> Result<Option<List>, Error> {
    if let Some(list) = pairs::read(text, kind, Binding::Sign) {
        return Ok(Some(list));
    }
    if let Some(list) = table::read(text, kind)? {
        return Ok(Some(list));
    }
    Ok(bare::read(text, kind)?.or_else(|| pairs::read(text, kind, Binding::Blank)))
}
