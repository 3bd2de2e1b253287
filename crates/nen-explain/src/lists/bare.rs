//! Values with no symbols, which are named A, B and so on: `1 3 4`, `12,5%;37,5%;50%`.

use nen::Error;

use super::{
    entry::{Entry, Kind, List},
    headings, number,
    tokens::{begins_with_group, excerpt, is_integer, is_separator, numeral_len, quoted},
};

/// The spaces that typesetters and spreadsheets put between thousands.
const NO_BREAK_SPACES: [char; 4] = ['\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}'];
const LETTERS: usize = 26;

pub(super) fn read(text: &str, kind: Kind) -> Result<Option<List>, Error> {
    let text = without_label(text).trim_matches(is_separator);
    let is_proportion = text.chars().all(|it| it.is_ascii_digit() || ":. ".contains(it));
    let text = if is_proportion { text.replace(':', " ") } else { text.replace(" and ", " ") };
    let cells: Vec<&str> = text
        .split([';', '\t', '\n', '|', '，', '、', '；'])
        .flat_map(|part| part.split(", "))
        .map(|cell| cell.trim_matches(is_separator))
        .filter(|cell| !cell.is_empty())
        .collect();
    let is_parted = cells.len() > 1 || text.contains(' ');
    let mut values: Vec<String> = cells.iter().flat_map(|cell| words(cell, is_parted)).collect();
    let is_values = |word: &String| kind.is_value(word) || pieces(word).all(|it| kind.is_value(it));
    if values.is_empty() || !values.iter().all(is_values) {
        return Ok(None);
    }

    let mut notices = Vec::new();
    let has_two_words_a_cell = cells.len() > 1 && values.len() == 2 * cells.len();
    // In `1 200; 2 500` the spaces part thousands.
    if cells.len() > 1 && cells.iter().all(|cell| kind.is_value(cell)) {
        values = cells.iter().map(|&cell| cell.to_owned()).collect();
    }
    if kind == Kind::Codeword || !has_inner_commas(&values, &text, &mut notices)? {
        values = values.iter().flat_map(|it| pieces(it)).map(str::to_owned).collect();
    }
    if values.len() > LETTERS {
        return Err(Error::invalid(format!(
            "the letters A to Z are too few for {} {}s: name the symbols, as in {}",
            values.len(),
            kind.noun(),
            kind.example()
        )));
    }
    if kind == Kind::Weight {
        refuse_cut_numbers(&values, &text)?;
    }
    if has_two_words_a_cell || is_like_table(&text, values.len()) {
        notices.push(format!(
            "The list is read as {} {}s. If some are symbols, write it as in {}.",
            values.len(),
            kind.noun(),
            kind.example()
        ));
    }
    let entry = |(value, letter): (String, char)| Entry { symbol: letter.into(), value };
    Ok(Some(List { entries: values.into_iter().zip('A'..).map(entry).collect(), notices }))
}

/// Whether `count` values stand in two columns, in two rows, or in pairs as in `7⇥40 3⇥1`.
fn is_like_table(text: &str, count: usize) -> bool {
    let lines = text.lines().count();
    let has_pairs = text.contains(' ') && 2 * text.matches('\t').count() == count;
    count > 2 && count.is_multiple_of(2) && (lines == 2 || 2 * lines == count || has_pairs)
}

/// Leaves out the first word of `weights: 15 7 6`, unless it is the symbol of `p 1`.
fn without_label(text: &str) -> &str {
    let text = text.trim_start();
    let rest = text.trim_start_matches(char::is_alphabetic);
    let label = &text[..text.len() - rest.len()];
    let rest = rest.trim_start().trim_start_matches([':', '=']);
    if headings::is_usual(label) && rest.trim().contains(is_separator) { rest } else { text }
}

/// The words of `line`. One in quotes loses them, and `50 %` or `1 / 8` is one word. So are thousands
/// that a no-break space parts, if `has_thousands`.
pub(super) fn words(line: &str, has_thousands: bool) -> Vec<String> {
    let ends = |rest: &str| rest.chars().next().is_none_or(is_separator);
    let mut words = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        let (word, after) = quoted(rest, ends).unwrap_or_else(|| {
            let (word, after) = rest.split_at(word_len(rest, has_thousands));
            (word.to_owned(), after)
        });
        words.push(word);
        rest = after.trim_start();
    }
    words
}

fn word_len(text: &str, has_thousands: bool) -> usize {
    let mut len = 0;
    while let Some(next) = text[len..].chars().next() {
        let is_in_number = has_thousands
            && NO_BREAK_SPACES.contains(&next)
            && text[..len].ends_with(char::is_numeric)
            && begins_with_group(&text[len + next.len_utf8()..]);
        if next.is_whitespace() && !is_in_number {
            break;
        }
        len += numeral_len(&text[len..]).unwrap_or(next.len_utf8());
    }
    len
}

fn pieces(word: &str) -> impl Iterator<Item = &str> {
    word.split(',').filter(|piece| !piece.is_empty())
}

/// Whether the commas in `words` belong to the numbers, and do not part them.
fn has_inner_commas(
    words: &[String],
    text: &str,
    notices: &mut Vec<String>,
) -> Result<bool, Error> {
    let Some(first) = words.iter().find(|word| word.trim_matches(',').contains(',')) else {
        return Ok(false);
    };
    let weights: Option<Vec<f64>> = words.iter().map(|it| number::any_reading(it)).collect();
    let Some(weights) = weights.filter(|_| words.len() > 1) else { return Ok(false) };
    // No weight begins with a zero, and no percentage stands beside a plain number.
    let is_no_list = |word: &String| {
        let is_zero_led = |piece: &str| piece.starts_with('0') && !piece.starts_with("0.");
        word.contains(',') && (word.ends_with('%') || pieces(word).any(is_zero_led))
    };
    let sums_to_hundred = (weights.iter().sum::<f64>() - 100.0).abs() < 1e-6;
    if words.iter().any(is_no_list) || sums_to_hundred || text.contains([';', '\t', '|']) {
        Ok(true)
    } else if text.contains(", ") || text.contains(",\n") {
        // Commas do part this list, and a space is soon forgotten.
        notices.push(format!(
            "'{}' is read as more than one weight. If it is one number, put ';' between the weights.",
            excerpt(first)
        ));
        Ok(false)
    } else if text.contains('\n') {
        Err(ambiguous_comma(first))
    } else {
        notices.push(format!("'{}' is read as one number.", excerpt(first)));
        Ok(true)
    }
}

/// Fails for `0,5,0,5`, `12,5%,87,5%` and `1 000 2 500`, whose separators are also in their numbers.
fn refuse_cut_numbers(values: &[String], text: &str) -> Result<(), Error> {
    let is_padded = values.iter().all(|it| it.len() == values[0].len() && it.len() > 1);
    // `50,30,20%` has one sign for all.
    let has_one_percent_sign = text.matches('%').count() == 1;
    for pair in values.windows(2) {
        let whole = &pair[0];
        let part = &pair[1];
        let is_cut = whole == "0"
            || (part.ends_with('%') && !has_one_percent_sign)
            || (part.starts_with('0') && part.len() > 1 && is_integer(part) && !is_padded);
        if !is_integer(whole) || !is_cut {
            continue;
        } else if text.contains(&format!("{whole},{part}")) {
            return Err(ambiguous_comma(&format!("{whole},{part}")));
        } else if part.starts_with('0') && begins_with_group(part) {
            return Err(Error::invalid(format!(
                "'{} {}' is ambiguous, since spaces also part the weights: leave out the thousands separators, or put ';' between the weights",
                excerpt(whole),
                excerpt(part)
            )));
        }
    }
    Ok(())
}

pub(super) fn ambiguous_comma(word: &str) -> Error {
    Error::invalid(format!(
        "'{}' is ambiguous, since its comma may part two numbers or be a decimal comma: put ';' between the entries, or name them, as in A=0.5,B=0.5",
        excerpt(word)
    ))
}
