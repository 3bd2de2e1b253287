//! Weights and codes as people type or paste them.
//!
//! A list is read in two stages. The first finds its layout and gives the entries as text: [`pairs`]
//! (`A=15,B=7`), a [`table`] of two rows or columns, or [`bare`] values. The second reads the values,
//! all together, since one number can tell what the comma in another means.
//!
//! A layout must account for the whole list, so nothing is left over unnoticed. Where two readings
//! fit, the list is refused if they are about as likely, and a notice names the one taken if not.

mod bare;
mod grid;
mod headings;
mod number;
mod pairs;
mod symbols;
mod table;
mod tokens;
mod weights;
mod wrapping;

use std::collections::BTreeSet;

use entropy_core::prefix::{Codeword, PrefixCode};
use nen::Error;
pub(crate) use weights::weights;

use self::{pairs::Binding, tokens::excerpt};
use crate::visible::shown;

const MAX_ENTRIES: usize = 4096;
/// Room for that many entries with long names.
const MAX_BYTES: usize = 1 << 20;
/// More lines than this above a table are no title.
const MAX_TITLE_LINES: usize = 4;

/// What the values of a list are.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Weight,
    Codeword,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Self::Weight => "weight",
            Self::Codeword => "codeword",
        }
    }

    fn example(self) -> &'static str {
        match self {
            Self::Weight => "A=15,B=7",
            Self::Codeword => "A=0,B=10",
        }
    }

    fn is_value(self, text: &str) -> bool {
        match self {
            Self::Weight => number::any_reading(text).is_some(),
            Self::Codeword => !text.is_empty() && text.chars().all(|it| matches!(it, '0' | '1')),
        }
    }

    fn bad_value(self, symbol: &str, value: &str) -> Error {
        let rule = match self {
            Self::Weight => "a positive number",
            Self::Codeword => "1 to 64 digits, 0 and 1 alone",
        };
        Error::invalid(format!(
            "the {} of {} must be {rule}, not '{}'",
            self.noun(),
            excerpt(symbol),
            excerpt(value)
        ))
    }
}

#[derive(Clone, PartialEq)]
struct Entry {
    symbol: String,
    value: String,
}

/// The entries in the order typed, and what the reader had to assume.
#[derive(Default)]
struct List {
    entries: Vec<Entry>,
    notices: Vec<String>,
}

/// A prefix code for `message`, by the way that its symbols are shown.
pub(crate) fn code(
    text: &str,
    message: &[u8],
    notices: &mut Vec<String>,
) -> Result<PrefixCode<String>, Error> {
    let list = read(text, Kind::Codeword, message)?;
    notices.extend(list.notices);
    let parse = |Entry { symbol, value }: &Entry| match value.parse::<Codeword>() {
        Ok(codeword) => Ok((shown(symbol), codeword)),
        Err(_) => Err(Kind::Codeword.bad_value(symbol, value)),
    };
    PrefixCode::from_codewords(list.entries.iter().map(parse).collect::<Result<Vec<_>, _>>()?)
}

/// The entries of `text`, each with a symbol of its own.
fn read(text: &str, kind: Kind, message: &[u8]) -> Result<List, Error> {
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
