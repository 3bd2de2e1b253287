//! Characters as they are shown.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Spaces, controls and marks that would cling to a neighbour are all made to stand by themselves.
pub(crate) fn visible(character: char) -> String {
    let is_format = matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{fff0}'..='\u{ffff}');
    match character {
        ' ' => "␣".into(),
        '\n' => "↵".into(),
        '\t' => "⇥".into(),
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).into_iter().collect(),
        _ if is_format || character.is_control() || character.is_whitespace() => {
            format!("‹U+{:04X}›", u32::from(character))
        }
        _ if character.width() == Some(0) => format!("◌{character}"),
        _ => character.into(),
    }
}

/// `text` with each of its characters [`visible`].
pub(crate) fn shown(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// The columns that `text` takes in a terminal.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// `text`, and spaces up to `columns`.
pub(crate) fn padded(text: &str, columns: usize) -> String {
    text.to_owned() + &" ".repeat(columns.saturating_sub(width(text)))
}

/// `text` in lines of about `columns`, broken at spaces where it has any.
pub(crate) fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        for piece in word.chars().collect::<Vec<_>>().chunks(columns).map(String::from_iter) {
            match lines.last_mut() {
                Some(line)
                    if line.is_empty() || width(line) + width(piece.trim_end()) <= columns =>
                {
                    *line += &piece
                }
                _ => lines.push(piece),
            }
        }
    }
    lines.into_iter().map(|line| line.trim_end().to_owned()).collect()
}

/// Text for HTML and SVG.
pub(crate) fn escaped(text: &str) -> String {
    html_escape::encode_quoted_attribute(text).into_owned()
}
