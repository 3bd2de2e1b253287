#![doc = include_str!("../TEXTBOOK.md")]
//!
//! ## This module
//!
//! LZW as a lecture gives it: a list of codes, and a dictionary that never fills up.
//!
//! Codes 0 to 255 are the bytes. New strings are numbered from `first_free`: 256 in most books, 258
//! where clear and end codes are set aside.
//!
//! ```
//! let codes = lzw::textbook::encode(b"BABAABAAA", 256)?;
//! assert_eq!(codes, [66, 65, 256, 257, 65, 260]);
//! assert_eq!(lzw::textbook::decode(&codes, 256, 9)?, b"BABAABAAA");
//! # Ok::<(), lzw::Error>(())
//! ```

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

use crate::{Error, decoder::undefined_code};

/// The codes for `input`. Fails if `first_free` is below 256.
pub fn encode(input: &[u8], first_free: u16) -> Result<Vec<usize>, Error> {
    observed_encode(input, first_free, |_, _| {})
}

/// `observe` is told of each position after the first, the end too, with any code sent there.
pub(crate) fn observed_encode(
    input: &[u8],
    first_free: u16,
    mut observe: impl FnMut(usize, Option<usize>),
) -> Result<Vec<usize>, Error> {
    let first_free = check(first_free)?;
    // A string is a shorter string's code and one more byte.
    let mut dictionary: BTreeMap<(usize, u8), usize> = BTreeMap::new();
    let mut codes = Vec::new();
    let Some((&first, rest)) = input.split_first() else { return Ok(codes) };
    let mut prefix = usize::from(first);
    for (&byte, at) in rest.iter().zip(1..) {
        if let Some(&longer) = dictionary.get(&(prefix, byte)) {
            observe(at, None);
            prefix = longer;
        } else {
            observe(at, Some(prefix));
            codes.push(prefix);
            dictionary.insert((prefix, byte), first_free + dictionary.len());
            prefix = usize::from(byte);
        }
    }
    observe(input.len(), Some(prefix));
    codes.push(prefix);
    Ok(codes)
}

/// The bytes for `codes`; fails rather than return more than `limit` of them.
pub fn decode(codes: &[usize], first_free: u16, limit: usize) -> Result<Vec<u8>, Error> {
    observed_decode(codes, first_free, limit, |_, _| {})
}

/// `observe` is told of each code, and where its string stands in the output.
pub(crate) fn observed_decode(
    codes: &[usize],
    first_free: u16,
    limit: usize,
    mut observe: impl FnMut(usize, Range<usize>),
) -> Result<Vec<u8>, Error> {
    let first_free = check(first_free)?;
    // Each string is where one code's output stands, and the byte after it.
    let mut dictionary: Vec<Range<usize>> = Vec::new();
    let mut out = Vec::new();
    for &code in codes {
        let start = out.len();
        if let Ok(byte) = u8::try_from(code) {
            out.push(byte);
        } else {
            let string = code.checked_sub(first_free).and_then(|index| dictionary.get(index));
            // Byte by byte, for the KwKwK case: the newest string ends with the first byte that is
            // written here.
            for index in string.ok_or_else(undefined_code)?.clone() {
                out.push(out[index]);
            }
        }
        if out.len() > limit {
            return Err(Error::limit_exceeded(limit));
        }
        observe(code, start..out.len());
        dictionary.push(start..out.len() + 1);
    }
    Ok(out)
}

fn check(first_free: u16) -> Result<usize, Error> {
    match first_free {
        256.. => Ok(usize::from(first_free)),
        _ => Err(Error::invalid("the first free code must be 256 or more")),
    }
}
