//! Telling headings and titles from entries with a faulty value, which must not be left out.

use super::{
    entry::Kind,
    tokens::{excerpt, is_separator},
};

// How the words of the usual headings begin, in lower case.
const OF_SYMBOLS: [&str; 4] = ["sym", "char", "letter", "digit"];
const OF_WEIGHTS: [&str; 7] = ["weight", "count", "freq", "prob", "occur", "percent", "p("];
const OF_CODEWORDS: [&str; 1] = ["code"];
/// Whole headings of weights.
const SHORT: [&str; 6] = ["p", "f", "n", "w", "%", "#"];
/// What programs write where a number is missing.
const MISSING: [&str; 7] = ["nan", "inf", "infinity", "n/a", "na", "null", "none"];

fn has_word(text: &str, starts: &[&str]) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|it| is_separator(it) || "=:_\"".contains(it));
    words.any(|word| starts.iter().any(|start| word.starts_with(start)))
}

pub(super) fn names_symbols(cell: &str) -> bool {
    has_word(cell, &OF_SYMBOLS)
}

/// Whether `cell` is a usual heading for values of this kind.
pub(super) fn names(kind: Kind, cell: &str) -> bool {
    match kind {
        Kind::Weight => {
            SHORT.contains(&&cell.trim().to_lowercase()[..]) || has_word(cell, &OF_WEIGHTS)
        }
        Kind::Codeword => has_word(cell, &OF_CODEWORDS),
    }
}

/// Whether `text` is so plainly a heading that leaving it out needs no notice. `sep=;` is Excel's.
pub(super) fn is_usual(text: &str) -> bool {
    names(Kind::Weight, text) || names(Kind::Codeword, text) || text.starts_with("sep=")
}

/// Whether these two cells may head the symbols and the values, unlike `A x` or `cat NaN`.
pub(super) fn may_be(symbol: &str, value: &str) -> bool {
    let is_words = value.starts_with(char::is_alphabetic)
        && value.len() > 1
        && !value.contains(char::is_numeric)
        && !is_missing(value);
    is_usual(value) || (is_words && symbol.chars().count() != 1)
}

fn is_missing(cell: &str) -> bool {
    cell.starts_with('#') || MISSING.iter().any(|it| cell.eq_ignore_ascii_case(it))
}

pub(super) fn notice(heading: &str) -> String {
    format!("'{}' is taken for a heading, and left out.", excerpt(heading.trim()))
}

/// The first line and those below it, if it has words and does not look like an entry.
pub(super) fn split_title(text: &str, kind: Kind) -> Option<(&str, &str)> {
    let (line, below) = text.split_once('\n')?;
    let has_words = line.split(|it: char| !it.is_alphabetic()).any(|word| word.len() > 2);
    let cells: Vec<&str> = line
        .split(|it| is_separator(it) || ":=".contains(it))
        .filter(|it| !it.is_empty())
        .collect();
    let last = cells.last()?;
    let has_symbol = line.contains('=') || (cells.len() == 2 && cells[0].chars().count() == 1);
    let is_entry = kind.is_value(last) || is_missing(last) || (has_symbol && !is_usual(line));
    // Above one line of values stand their symbols, however badly they match.
    let is_over_values = !below.contains('\n') && !below.contains(char::is_alphabetic);
    (has_words && !is_entry && !is_over_values).then_some((line, below))
}
