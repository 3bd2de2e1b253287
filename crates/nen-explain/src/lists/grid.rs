//! Delimited text as rows of cells.

use std::collections::BTreeSet;

use super::{
    bare,
    tokens::{is_space, quoted},
};

pub(super) type Grid = Vec<Vec<String>>;

/// The cells, without rules and without empty rows and columns.
pub(super) fn parse(text: &str, delimiter: char) -> Grid {
    // On one line, as in `1 40, 2 1, 3 9`, punctuation ends the rows.
    let row_ends = ["\n", ";", ", ", ","].into_iter().filter(|it| !it.starts_with(delimiter));
    let row_end = row_ends.into_iter().find(|it| text.contains(it)).unwrap_or("\n");
    let is_rule = |line: &str| line.contains("--") && line.chars().all(|it| "-:|+ ".contains(it));
    let mut rows: Grid = text
        .split(row_end)
        .filter(|line| !is_rule(line))
        .map(|line| cells(line, delimiter))
        .filter(|row| row.iter().any(|cell| !cell.trim().is_empty()))
        .collect();

    let mut used = BTreeSet::new();
    for row in &rows {
        used.extend((0..row.len()).filter(|&column| !row[column].trim().is_empty()));
    }
    for row in &mut rows {
        *row = used.iter().map_while(|&column| row.get(column).cloned()).collect();
    }
    rows
}

/// A cell of nothing but spaces is kept as one space, which may be a symbol.
fn cells(line: &str, delimiter: char) -> Vec<String> {
    if delimiter == ' ' {
        return bare::words(line, true);
    }
    let ends = |rest: &str| {
        rest.trim_start_matches(is_space).chars().next().is_none_or(|it| it == delimiter)
    };
    let mut cells = Vec::new();
    let mut rest = Some(line);
    while let Some(start) = rest {
        let (content, after) = match quoted(start.trim_start_matches(is_space), ends) {
            Some((content, after)) => (Some(content), after),
            None => (None, start),
        };
        let plain = after.split(delimiter).next().unwrap_or_default();
        rest = after[plain.len()..].strip_prefix(delimiter);
        let is_one_space = !plain.is_empty() && plain.trim().is_empty();
        cells.push(content.unwrap_or_else(|| if is_one_space { " " } else { plain.trim() }.into()));
    }
    cells
}
