#![doc = include_str!("../TEXTBOOK.md")]
//!
//! ## This module
//!
//! The two forms that are taught, on text.
//!
//! ```
//! use rle::textbook;
//!
//! assert_eq!(textbook::encode_counts("AAAABBC")?, "4ABBC");
//! assert_eq!(textbook::encode_escapes("AAAABBC", 'Q'), "QDABBC");
//! # Ok::<(), rle::Error>(())
//! ```

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::iter::repeat_n;

use crate::Error;

/// The longest run that one letter can count.
const LETTERS: usize = 26;

/// Each character of `text` that differs from the one before, and how often it stands there.
pub fn runs(text: &str) -> Vec<(char, usize)> {
    let characters: Vec<char> = text.chars().collect();
    characters.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
}

/// Writes a decimal count before each run of 3 or more. Fails if `text` has a digit, which would
/// read as a count.
pub fn encode_counts(text: &str) -> Result<String, Error> {
    let mut coded = String::new();
    for (character, count) in runs(text) {
        match count {
            _ if character.is_ascii_digit() => {
                return Err(Error::invalid("text with digits cannot take counts in digits"));
            }
            ..3 => coded.extend(repeat_n(character, count)),
            _ => coded.extend(count.to_string().chars().chain([character])),
        }
    }
    Ok(coded)
}

/// Undoes [`encode_counts`]; fails rather than return more than `limit` bytes.
pub fn decode_counts(mut coded: &str, limit: usize) -> Result<String, Error> {
    let mut text = String::new();
    while !coded.is_empty() {
        let rest = coded.trim_start_matches(|character: char| character.is_ascii_digit());
        let digits = &coded[..coded.len() - rest.len()];
        let count = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(usize::MAX) };
        let mut rest = rest.chars();
        append(&mut text, rest.next().ok_or_else(Error::truncated)?, count, limit)?;
        coded = rest.as_str();
    }
    Ok(text)
}

/// Writes each run of 4 or more as `escape`, its length as a letter from `A` to `Z`, and its
/// character. The escape itself is always written as a run.
pub fn encode_escapes(text: &str, escape: char) -> String {
    let mut coded = String::new();
    for (character, total) in runs(text) {
        for count in (0..total).step_by(LETTERS).map(|done| LETTERS.min(total - done)) {
            if count >= 4 || character == escape {
                coded.extend([escape, char::from(b'A' + count as u8 - 1), character]);
            } else {
                coded.extend(repeat_n(character, count));
            }
        }
    }
    coded
}

/// Undoes [`encode_escapes`]; fails rather than return more than `limit` bytes.
pub fn decode_escapes(coded: &str, escape: char, limit: usize) -> Result<String, Error> {
    let mut text = String::new();
    let mut coded = coded.chars();
    while let Some(first) = coded.next() {
        let (character, count) = match first == escape {
            false => (first, 1),
            true => match coded.next().zip(coded.next()).ok_or_else(Error::truncated)? {
                (letter @ 'A'..='Z', character) => (character, letter as usize - 'A' as usize + 1),
                _ => return Err(Error::corrupt("a count that is not a letter from A to Z")),
            },
        };
        append(&mut text, character, count, limit)?;
    }
    Ok(text)
}

fn append(text: &mut String, character: char, count: usize, limit: usize) -> Result<(), Error> {
    let fits = count.saturating_mul(character.len_utf8()) <= limit - text.len();
    if !fits || text.try_reserve(count.saturating_mul(character.len_utf8())).is_err() {
        return Err(Error::limit_exceeded(limit));
    }
    text.extend(repeat_n(character, count));
    Ok(())
}
