//! Two columns or two rows, from a spreadsheet, a CSV file, Markdown or a book.
//!
//! Each delimiter is tried in turn. Its grid is then read in every way that fits (by columns or rows,
//! symbols or values first, with or without a heading), and the most natural of them is taken.

use std::collections::BTreeSet;

use nen::Error;

use super::{
    bare,
    entry::{Entry, Kind, List},
    grid::{self, Grid},
    headings, number,
    tokens::{excerpt, is_integer, is_separator},
};

/// Those that are seldom anything else come first.
const DELIMITERS: [char; 5] = ['\t', '|', ';', ',', ' '];
const TOTALS: [&str; 5] = ["total", "totals", "grand total", "sum", "σ"];

/// One way to read a grid.
struct Fit {
    heading: Option<Entry>,
    entries: Vec<Entry>,
    is_value_first: bool,
}

pub(super) fn read(text: &str, kind: Kind) -> Result<Option<List>, Error> {
    for delimiter in DELIMITERS.into_iter().filter(|&it| it == ' ' || text.contains(it)) {
        let mut grid = grid::parse(text, delimiter);
        let narrowed = if delimiter == ' ' { None } else { narrow(&mut grid, kind)? };
        let mut fits = fits(&grid, kind);
        fits.sort_by_key(|fit| fit.oddness(kind));
        let Some(best) = fits.first() else { continue };
        let mut notices = Vec::from_iter(narrowed.or_else(|| best.heading_notice(kind)));
        if best.is_all_values(kind) && !matches!(delimiter, '\t' | '|') {
            // Bare values may be spread over lines too. Only symbols that count up tell the two apart.
            let is_from_zero = best.entries[0].symbol == "0";
            let is_wrapped_list = !is_from_zero && delimiter != ' ' && grid.len() == 2;
            if !best.counts_up() || !best.is_plausible(kind) || is_wrapped_list {
                continue;
            } else if delimiter == ',' && text.lines().all(|line| kind.is_value(line.trim())) {
                return Err(bare::ambiguous_comma(text.lines().next().unwrap_or_default()));
            } else if !is_from_zero {
                notices.push(format!(
                    "{} and the numbers that count up from it are read as the symbols.",
                    excerpt(&best.entries[0].symbol)
                ));
            }
        }
        if fits.get(1).is_some_and(|next| next.rivals(best, kind)) {
            return Err(Error::invalid(format!(
                "the table is ambiguous, since its symbols may be the first row or the first column: add headings, or write it as in {}",
                kind.example()
            )));
        }
        let mut entries = fits.swap_remove(0).entries;
        if kind == Kind::Weight && ends_in_total(&entries) {
            entries.pop();
        }
        return Ok(Some(List { entries, notices }));
    }
    Ok(None)
}

fn fits(grid: &Grid, kind: Kind) -> Vec<Fit> {
    let mut arrangements: Vec<Vec<[&String; 2]>> = Vec::new();
    if grid.len() > 1 && grid.iter().all(|row| row.len() == 2) {
        arrangements.push(grid.iter().map(|row| [&row[0], &row[1]]).collect());
    }
    match &grid[..] {
        [top, bottom] if top.len() == bottom.len() && top.len() > 1 => {
            arrangements.push(top.iter().zip(bottom).map(<[_; 2]>::from).collect());
        }
        // One row or one column, in which symbols and values take turns.
        _ if grid.len() == 1 || grid.iter().all(|row| row.len() == 1) => {
            let cells: Vec<&String> = grid.iter().flatten().collect();
            if let (pairs, []) = cells.as_chunks::<2>()
                && pairs.iter().all(|[symbol, _]| !kind.is_value(symbol))
            {
                arrangements.push(pairs.to_vec());
            }
        }
        _ => {}
    }
    let both_orders = |pairs| [false, true].map(|is_swapped| Fit::new(pairs, is_swapped, kind));
    arrangements.iter().map(Vec::as_slice).flat_map(both_orders).flatten().collect()
}

impl Fit {
    fn new(pairs: &[[&String; 2]], is_value_first: bool, kind: Kind) -> Option<Self> {
        let entry = |pair: &[&String; 2]| Entry {
            symbol: pair[usize::from(is_value_first)].clone(),
            value: pair[usize::from(!is_value_first)].trim().to_owned(),
        };
        let mut entries: Vec<Entry> = pairs.iter().map(entry).collect();
        let first = entries.first()?;
        let heading = headings::may_be(&first.symbol, &first.value).then(|| entries.remove(0));
        let is_sound = |it: &Entry| {
            kind.is_value(&it.value) && !it.symbol.is_empty() && !is_miscut(&it.symbol, kind)
        };
        (entries.len() > usize::from(heading.is_some()) && entries.iter().all(is_sound))
            .then_some(Self { heading, entries, is_value_first })
    }

    fn has_numeric_symbols(&self, kind: Kind) -> bool {
        self.entries.iter().all(|it| is_integer(&it.symbol) || kind.is_value(&it.symbol))
    }

    /// Whether nothing but the arrangement says that this is a table.
    fn is_all_values(&self, kind: Kind) -> bool {
        self.heading.is_none() && self.entries.iter().all(|it| kind.is_value(&it.symbol))
    }

    fn counts_up(&self) -> bool {
        let counts_from = |first: usize| {
            self.entries.iter().zip(first..).all(|(it, number)| it.symbol == number.to_string())
        };
        counts_from(0) || counts_from(1)
    }

    /// Whether the symbols differ and are no fractions, and no weight is zero.
    fn is_plausible(&self, kind: Kind) -> bool {
        let mut seen = BTreeSet::new();
        self.entries.iter().all(|Entry { symbol, value }| {
            let is_fraction = !is_integer(symbol) && number::any_reading(symbol).is_some();
            let is_zero = kind == Kind::Weight && number::any_reading(value) == Some(0.0);
            seen.insert(symbol) && !is_fraction && !is_zero
        })
    }

    fn has_characters(&self) -> bool {
        self.entries.iter().all(|it| it.symbol.chars().count() == 1)
    }

    fn has_usual_heading(&self) -> bool {
        self.heading.as_ref().is_some_and(|it| headings::is_usual(&it.value))
    }

    /// What speaks against this reading, the gravest first.
    fn oddness(&self, kind: Kind) -> [bool; 6] {
        [
            self.has_numeric_symbols(kind),
            !self.has_usual_heading(),
            self.is_value_first,
            !self.is_plausible(kind),
            !self.counts_up(),
            !self.has_characters(),
        ]
    }

    fn rivals(&self, best: &Self, kind: Kind) -> bool {
        self.oddness(kind) == best.oddness(kind) && self.entries != best.entries
    }

    /// A heading needs no notice if it cannot be an entry with a faulty value.
    fn heading_notice(&self, kind: Kind) -> Option<String> {
        let Entry { symbol, value } = self.heading.as_ref()?;
        let stands_out = !self.has_numeric_symbols(kind) && self.has_characters();
        (!stands_out && !self.has_usual_heading())
            .then(|| headings::notice(&format!("{symbol} {value}")))
    }
}

/// Whether `symbol` is a piece of another layout, as `A 1`, `1,B` and `A:` are.
fn is_miscut(symbol: &str, kind: Kind) -> bool {
    let hides_value =
        symbol.contains(is_separator) && symbol.split(is_separator).any(|it| kind.is_value(it));
    hides_value || (symbol.ends_with(['=', ':']) && symbol.contains(char::is_alphanumeric))
}

fn ends_in_total(entries: &[Entry]) -> bool {
    let weight = |entry: &Entry| number::any_reading(&entry.value).unwrap_or(0.0);
    let [others @ .., last] = entries else { return false };
    // Cells are rounded for show, so their sum may be a little off.
    TOTALS.contains(&last.symbol.to_lowercase().trim_end_matches(':'))
        && others.len() > 1
        && (others.iter().map(weight).sum::<f64>() / weight(last) - 1.0).abs() < 0.02
}

/// Cuts a full table of three columns or more down to the two that its headings name, and gives the
/// notice of that. Fails if they name none, since any column may be the one that is meant.
fn narrow(grid: &mut Grid, kind: Kind) -> Result<Option<String>, Error> {
    let Some(top) = grid.first().filter(|top| top.len() > 2 && grid.len() > 2) else {
        return Ok(None);
    };
    let is_full = !top.contains(&String::new()) && grid.iter().all(|row| row.len() == top.len());
    if !is_full || grid.iter().flatten().all(|cell| cell.contains(char::is_numeric)) {
        return Ok(None);
    }
    let symbols = top.iter().position(|it| headings::names_symbols(it)).unwrap_or(0);
    let Some(values) = (0..top.len()).find(|&it| it != symbols && headings::names(kind, &top[it]))
    else {
        return Err(Error::invalid(format!(
            "the table has {} rows and {} columns: copy only the symbols and their {}s",
            grid.len(),
            top.len(),
            kind.noun()
        )));
    };
    let notice = format!(
        "Only the columns '{}' and '{}' are read.",
        excerpt(&top[symbols]),
        excerpt(&top[values])
    );
    *grid = grid.iter().map(|row| vec![row[symbols].clone(), row[values].clone()]).collect();
    Ok(Some(notice))
}

/// The first row of two columns that has no value.
pub(super) fn first_fault(text: &str, kind: Kind) -> Option<Error> {
    let delimiter = DELIMITERS.into_iter().find(|&it| text.contains(it) && text.contains('\n'))?;
    let mut grid = grid::parse(text, delimiter);
    narrow(&mut grid, kind).ok()?;
    grid.iter().find_map(|row| {
        let value = row.get(1).map_or("", String::as_str);
        let is_faulty = row.len() <= 2
            && !row.iter().any(|cell| kind.is_value(cell) || cell.contains(['=', ':']))
            && !headings::is_usual(value);
        is_faulty.then(|| match &row[0][..] {
            "" => Error::invalid(format!("the row with '{}' has no symbol", excerpt(value))),
            symbol => kind.bad_value(symbol, value),
        })
    })
}
