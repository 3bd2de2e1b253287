//! Names for the symbols that are hard to type.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use super::entry::Entry;

/// Puts characters in the place of their names. `space` and `comma` always name one. Any other word may
/// be a symbol in its own right, so it does only where `message` has the character and the list has not.
pub(super) fn resolve_names(entries: &mut [Entry], message: &[u8]) {
    let mut wanted: BTreeSet<char> = String::from_utf8_lossy(message).chars().collect();
    for entry in entries.iter_mut() {
        match &entry.symbol[..] {
            "space" => entry.symbol = " ".into(),
            "comma" => entry.symbol = ",".into(),
            _ => {}
        }
        if let Some(character) = only_character(&entry.symbol) {
            wanted.remove(&character);
        }
    }
    for entry in entries {
        if let Some(character) = named(&entry.symbol).filter(|it| wanted.remove(it)) {
            entry.symbol = character.into();
        }
    }
}

fn named(name: &str) -> Option<char> {
    let argument = name.strip_prefix(['P', 'p', 'f']).and_then(|it| it.strip_prefix('('));
    let name = argument.and_then(|it| it.strip_suffix(')')).unwrap_or(name);
    match name.to_lowercase().trim_matches(['(', ')', '<', '>', '[', ']']) {
        "space" | "sp" | "blank" => Some(' '),
        "comma" => Some(','),
        "semicolon" => Some(';'),
        "colon" => Some(':'),
        "tab" | "\\t" => Some('\t'),
        "newline" | "lf" | "\\n" => Some('\n'),
        "cr" | "\\r" => Some('\r'),
        _ => only_character(&name.nfc().collect::<String>()),
    }
}

fn only_character(text: &str) -> Option<char> {
    text.parse().ok()
}
