#![doc = include_str!("../TEXTBOOK.md")]
//!
//! ## This module
//!
//! LZ78 as a lecture gives it: a list of pairs, and a dictionary that never fills up.
//!
//! Phrases are numbered from 1, and 0 is the empty one. If the input ends inside a known phrase, the
//! last pair spells that phrase again.
//!
//! ```
//! let pairs = lz78::textbook::encode(b"aaab");
//! assert_eq!(pairs, [(0, b'a'), (1, b'a'), (0, b'b')]);
//! assert_eq!(lz78::textbook::decode(&pairs, 4)?, b"aaab");
//! # Ok::<(), lz78::Error>(())
//! ```

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

use crate::Error;

/// The pairs for `input`.
pub fn encode(input: &[u8]) -> Vec<(usize, u8)> {
    observed_encode(input, |_, _| {})
}

/// `observe` is told of each pair, and where its phrase stands in the input.
pub(crate) fn observed_encode(
    input: &[u8],
    mut observe: impl FnMut((usize, u8), Range<usize>),
) -> Vec<(usize, u8)> {
    let mut start = 0;
    let mut dictionary = BTreeMap::new();
    let mut pairs = Vec::new();
    let mut phrase = 0;
    for (at, &byte) in input.iter().enumerate() {
        match dictionary.get(&(phrase, byte)) {
            Some(&longer) if at + 1 < input.len() => phrase = longer,
            _ => {
                observe((phrase, byte), core::mem::replace(&mut start, at + 1)..at + 1);
                pairs.push((phrase, byte));
                dictionary.insert((phrase, byte), pairs.len());
                phrase = 0;
            }
        }
    }
    pairs
}

/// The bytes for `pairs`; fails rather than return more than `limit` of them.
pub fn decode(pairs: &[(usize, u8)], limit: usize) -> Result<Vec<u8>, Error> {
    observed_decode(pairs, limit, |_, _| {})
}

/// `observe` is told of each pair, and where its phrase stands in the output.
pub(crate) fn observed_decode(
    pairs: &[(usize, u8)],
    limit: usize,
    mut observe: impl FnMut((usize, u8), Range<usize>),
) -> Result<Vec<u8>, Error> {
    let mut out = Vec::new();
    let mut phrases = Vec::new();
    phrases.push(0..0);
    for &(index, byte) in pairs {
        let phrase = phrases.get(index).ok_or_else(|| Error::corrupt("an undefined phrase"))?;
        let start = out.len();
        if phrase.len() >= limit - start {
            return Err(Error::limit_exceeded(limit));
        }
        out.extend_from_within(phrase.clone());
        out.push(byte);
        observe((index, byte), start..out.len());
        phrases.push(start..out.len());
    }
    Ok(out)
}
