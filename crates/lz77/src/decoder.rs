//! Sequences to bytes.
//!
//! # Optimisations
//! A copy of the exact length is a call or a loop, and most are a few bytes. So short ones are
//! *wild copies*, as in LZ4: a fixed 16 bytes for literals and [`SLACK`] for a match. What lands
//! past their end is overwritten by the next sequence.
//!
//! # Invariant
//! `out[..at]` is final, and each sequence is checked against the segment before anything is
//! copied. A wild copy that would pass the end of `out` gives way to an exact one.

use core::hint::select_unpredictable;

use codec_core::{bit_io::WordReader, varint};

use crate::{
    Error,
    sequences::{
        DISTANCE_CODES, LITERAL_LEN_MASK, MATCH_LEN_BITS, MATCH_LEN_MASK, MIN_MATCH, Match,
        REPEAT_CODE,
    },
};

/// The size of a match's wild copy, and so the most room after the segment that is of use.
pub(crate) const SLACK: usize = 32;

/// Writes `out[..len]`, and may overwrite the rest. `observe` is told of each sequence.
#[inline(always)]
pub(crate) fn decode(
    mut payload: &[u8],
    len: usize,
    out: &mut [u8],
    mut observe: impl FnMut(usize, Option<Match>),
) -> Result<(), Error> {
    let mut length =
        || varint::read(&mut payload).map(|it| usize::try_from(it).unwrap_or(usize::MAX));
    let sequences = length()?;
    let extra_lengths_len = length()?;
    let extra_bits_len = length()?;
    let mut part = |len: usize| payload.split_off(..len).ok_or_else(Error::truncated);
    let tokens = part(sequences)?;
    let distance_codes = part(sequences)?;
    let mut extra_lengths = part(extra_lengths_len)?;
    let mut extra_bits = WordReader::<false>::new(part(extra_bits_len)?);
    let mut literals = payload;

    let mut at = 0;
    // A repeat code in the first sequence takes this distance, and is refused.
    let mut distance = usize::MAX;
    for (&token, &code) in tokens.iter().zip(distance_codes) {
        let mut literal_len = usize::from(token >> MATCH_LEN_BITS);
        let mut match_len = usize::from(token) & MATCH_LEN_MASK;
        if literal_len == LITERAL_LEN_MASK {
            literal_len += read_extra_length(&mut extra_lengths)?;
        }
        if match_len == MATCH_LEN_MASK {
            match_len += read_extra_length(&mut extra_lengths)?;
        }
        match_len += MIN_MATCH;
        let (base, width) = DISTANCE_CODES[usize::from(code)];
        let coded = (u64::from(base) + (extra_bits.peek(24) & ((1 << width) - 1))) as usize;
        distance = select_unpredictable(code == REPEAT_CODE, distance, coded);
        extra_bits.skip(width);
        let match_at = at + literal_len;
        if match_at + match_len > len || literal_len > literals.len() || distance > match_at {
            return Err(Error::corrupt("a sequence that reaches outside its segment"));
        }

        match (literals.first_chunk::<16>(), out.get_mut(at..at + 16)) {
            (Some(wild), Some(place)) if literal_len <= 16 => place.copy_from_slice(wild),
            _ => copy_literals(&literals[..literal_len], &mut out[at..]),
        }
        literals = &literals[literal_len..];
        copy_match(out, match_at, distance, match_len);
        observe(literal_len, Some(Match { len: match_len, distance }));
        at = match_at + match_len;
    }
    if at + literals.len() != len || !extra_lengths.is_empty() || !extra_bits.is_finished() {
        return Err(Error::corrupt("sequences and length disagree"));
    }
    if at < len {
        observe(len - at, None);
    }
    out[at..len].copy_from_slice(literals);
    Ok(())
}

/// A length that no segment holds is cut down to one that cannot overflow a sum.
#[inline(always)]
fn read_extra_length(extra_lengths: &mut &[u8]) -> Result<usize, Error> {
    Ok(varint::read(extra_lengths)?.min(1 << 24) as usize)
}

#[cold]
#[inline(never)]
fn copy_literals(literals: &[u8], out: &mut [u8]) {
    out[..literals.len()].copy_from_slice(literals);
}

#[inline(always)]
fn copy_match(out: &mut [u8], at: usize, distance: usize, len: usize) {
    if len <= SLACK.min(distance) && at + SLACK <= out.len() {
        out.copy_within(at - distance..at - distance + SLACK, at);
    } else {
        copy_long_match(out, at, distance, len);
    }
}

/// A match may overlap itself. Each copy then doubles what there is to copy from.
#[cold]
#[inline(never)]
fn copy_long_match(out: &mut [u8], at: usize, distance: usize, len: usize) {
    let start = at - distance;
    let mut done = 0;
    while done < len {
        let count = (distance + done).min(len - done);
        out.copy_within(start..start + count, at + done);
        done += count;
    }
}
