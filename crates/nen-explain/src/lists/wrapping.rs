//! What comes along with a copied list: invisible marks, a code fence, bullets, brackets, quotes, a full stop.

use super::{
    number::any_reading,
    tokens::{closing_quote, is_separator, quoted},
};

const BRACKETS: [(char, char); 3] = [('{', '}'), ('[', ']'), ('(', ')')];
/// Enough for `x = Counter({…})` or `"[(…), (…)]"`.
const MAX_LAYERS: usize = 4;

/// The list alone, with `\n` for each line end. Its first line keeps its indentation, which may be the
/// space as a symbol.
pub(super) fn strip(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let is_content = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with("```");
    let mut lines: Vec<&str> = text.lines().filter(is_content).collect();
    let has_bullets =
        |bullet: &&str| lines.len() > 1 && lines.iter().all(|it| it.starts_with(bullet));
    if let Some(bullet) = ["- ", "* ", "• "].into_iter().find(has_bullets) {
        lines.iter_mut().for_each(|line| *line = &line[bullet.len()..]);
    }
    let mut text = lines.join("\n");
    for _ in 0..MAX_LAYERS {
        let whole = text.trim().trim_end_matches([';', '.']);
        match inside_quotes(whole).or_else(|| inside_brackets(whole)) {
            Some(inner) => text = inner.trim().to_owned(),
            None => break,
        }
    }
    match text.trim_end().strip_suffix('.') {
        Some(sentence) if sentence.ends_with(|it: char| it.is_numeric() || it == '%') => {
            sentence.to_owned()
        }
        _ => text,
    }
}

/// `"A=1,B=2"`, or `"A=1", "B=2"` as a line for each, or `"1","2"` as a row of cells.
fn inside_quotes(text: &str) -> Option<String> {
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some(opening) = rest.chars().next() {
        let (part, after) = rest[opening.len_utf8()..].split_once(closing_quote(opening)?)?;
        parts.push(part);
        rest = after.trim_start_matches(is_separator);
    }
    let is_entry = |part: &&str| part.len() > 2 && part.contains(['=', ':']);
    if parts.len() == 1 || parts.iter().all(is_entry) {
        return Some(parts.join("\n"));
    }
    let is_number = |part: &&str| any_reading(part).is_some();
    (!text.contains('\n') && parts.iter().all(is_number)).then(|| parts.join("\t"))
}

/// `{…}`, also after a name as in `p = (…)`; or the tuples `(A, 1), (B, 2)` as a line for each.
fn inside_brackets(text: &str) -> Option<String> {
    let name_and_sign = text.trim_start_matches(char::is_alphabetic).trim_start();
    let mut rest = name_and_sign.trim_start_matches(['=', ':']).trim_start();
    let has_name = rest.len() < text.len();
    let mut parts = Vec::new();
    while !rest.is_empty() {
        let (part, after) = bracketed(rest)?;
        parts.push(part);
        rest = after.trim_start_matches(is_separator);
    }
    (parts.len() == 1 || (parts.len() > 1 && !has_name)).then(|| parts.join("\n"))
}

/// What is between the bracket that `text` begins with and its match, and what follows.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let &(opening, closing) = BRACKETS.iter().find(|pair| text.starts_with(pair.0))?;
    let mut rest = &text[1..];
    let mut depth = 1;
    while let Some(character) = rest.chars().next() {
        let before = rest;
        rest = quoted(rest, |_| true).map_or(&rest[character.len_utf8()..], |(_, after)| after);
        // A bracket before a sign is a symbol.
        if !rest.starts_with(['=', ':']) {
            depth += i32::from(character == opening) - i32::from(character == closing);
        }
        if depth == 0 {
            return Some((&text[1..text.len() - before.len()], rest));
        }
    }
    None
}
