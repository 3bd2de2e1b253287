//! The pieces that every layout is made of: blanks, separators, numerals and quoted strings.

use crate::visible::shown;

const QUOTES: [(char, char); 8] = [
    ('"', '"'),
    ('\'', '\''),
    ('`', '`'),
    ('“', '”'),
    ('‘', '’'),
    ('„', '“'),
    ('”', '”'),
    ('«', '»'),
];
/// No symbol or number in quotes is longer. It bounds the search for a closing quote.
const MAX_QUOTED: usize = 256;
/// How many characters of a list a message repeats.
const MAX_EXCERPT: usize = 40;

/// A space of any width, breaking or not.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\t' | '\n')
}

/// A space or a tab.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

/// What may stand between entries, with the full-width forms of East Asian keyboards.
pub(super) fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '，' | '；' | '、')
}

pub(super) fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The length of the numeral that `text` begins with, such as `-1.5e3`, `1 / 8` or `50 %`. It stops at a
/// comma, and at a space between digits: what those mean is for the layout to say.
pub(super) fn numeral_len(text: &str) -> Option<usize> {
    let mut rest = after_decimal(text)?;
    if let Some(below) = rest.trim_start_matches(is_space).strip_prefix(['/', '⁄']) {
        rest = after_decimal(below.trim_start_matches(is_space)).unwrap_or(rest);
    }
    if let Some(after) = rest.trim_start_matches(is_space).strip_prefix(['%', '％']) {
        // In `A=1 %=2` it is the next symbol.
        if !after.trim_start_matches(is_space).starts_with(['=', ':']) {
            rest = after;
        }
    }
    Some(text.len() - rest.len())
}

fn after_decimal(text: &str) -> Option<&str> {
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let mut rest = unsigned.strip_prefix('.').unwrap_or(unsigned).strip_prefix(char::is_numeric)?;
    loop {
        rest = rest.trim_start_matches(|it: char| it.is_numeric() || it == '.');
        let exponent = rest.strip_prefix(['e', 'E']).map(|it| it.trim_start_matches(['+', '-']));
        match exponent.or(rest.strip_prefix(['\'', '’', '_'])) {
            Some(digits) if digits.starts_with(char::is_numeric) => rest = digits,
            _ => return Some(rest),
        }
    }
}

/// Whether `text` begins with exactly three digits, as what follows a thousands separator does.
pub(super) fn begins_with_group(text: &str) -> bool {
    text.bytes().take(4).take_while(u8::is_ascii_digit).count() == 3
}

/// The quote that closes `opening`, if that is one.
pub(super) fn closing_quote(opening: char) -> Option<char> {
    QUOTES.iter().find(|pair| pair.0 == opening).map(|pair| pair.1)
}

/// The content of the quoted string that `text` begins with, and what follows it. It ends at the first
/// closing quote of the line after which `ends` holds, so `'''` and `"\""` are both a quote.
pub(super) fn quoted(text: &str, ends: impl Fn(&str) -> bool) -> Option<(String, &str)> {
    let closing = closing_quote(text.chars().next()?)?;
    let inside = text.strip_prefix(|_| true)?;
    let line = inside.char_indices().take(MAX_QUOTED).take_while(|it| it.1 != '\n');
    line.filter(|&(at, character)| at > 0 && character == closing)
        .map(|(at, _)| (&inside[..at], &inside[at + closing.len_utf8()..]))
        .find(|(_, rest)| ends(rest))
        .map(|(content, rest)| (unescaped(content), rest))
}

/// Undoes the escapes of JSON, Python and CSV.
fn unescaped(content: &str) -> String {
    let json = format!("\"{}\"", content.replace("\\'", "'").replace("\\x", "\\u00"));
    serde_json::from_str(&json).unwrap_or_else(|_| content.replace("\"\"", "\""))
}

/// The start of `text`, fit for a message.
pub(super) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(MAX_EXCERPT).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    match text {
        " " => shown(text),
        _ => start.split(' ').map(shown).collect::<Vec<_>>().join(" ") + more,
    }
}
