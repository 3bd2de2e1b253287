//! Sequences to bytes. Short copies are one wide move each, which may run past their end.

use core::hint::select_unpredictable;

use codec_core::{bit_io::WordReader, varint};

use crate::{
    Error,
    layout::{CLASSES, LENGTH_FIELD, LITERALS_FIELD, MIN_MATCH, Match},
};

/// The room that wide moves need after the segment.
pub(crate) const SLACK: usize = 32;

/// `out` is the segment and [`SLACK`] bytes more. `observe` is told of each sequence.
#[inline(always)]
pub(crate) fn decode(
    mut payload: &[u8],
    out: &mut [u8],
    mut observe: impl FnMut(usize, Option<Match>),
) -> Result<(), Error> {
    let mut length =
        || varint::read(&mut payload).map(|it| usize::try_from(it).unwrap_or(usize::MAX));
    let (sequences, counts_len, bits_len) = (length()?, length()?, length()?);
    let mut part = |len: usize| payload.split_off(..len).ok_or_else(Error::truncated);
    let (tokens, classes, mut counts) = (part(sequences)?, part(sequences)?, part(counts_len)?);
    let (mut bits, mut literals) = (WordReader::<false>::new(part(bits_len)?), payload);

    let (len, mut at, mut distance) = (out.len() - SLACK, 0, usize::MAX);
    for (&token, &class) in tokens.iter().zip(classes) {
        let (mut literal_count, mut match_len) = (usize::from(token >> 5), usize::from(token & 31));
        if literal_count == LITERALS_FIELD {
            literal_count += read_count(&mut counts)?;
        }
        if match_len == LENGTH_FIELD {
            match_len += read_count(&mut counts)?;
        }
        match_len += MIN_MATCH;
        let (least, width) = CLASSES[usize::from(class)];
        let coded = (u64::from(least) + (bits.peek(24) & ((1 << width) - 1))) as usize;
        distance = select_unpredictable(class == 0, distance, coded);
        bits.skip(width);
        let from = at + literal_count;
        if from + match_len > len || literal_count > literals.len() || distance > from {
            return Err(Error::corrupt("a sequence that reaches outside its segment"));
        }

        match literals.first_chunk::<16>() {
            Some(wide) if literal_count <= 16 => out[at..at + 16].copy_from_slice(wide),
            _ => copy_literals(&literals[..literal_count], &mut out[at..]),
        }
        literals = &literals[literal_count..];
        copy_match(out, from, distance, match_len);
        observe(literal_count, Some(Match { len: match_len, distance }));
        at = from + match_len;
    }
    if at + literals.len() != len || !counts.is_empty() || !bits.is_finished() {
        return Err(Error::corrupt("sequences and length disagree"));
    }
    if at < len {
        observe(len - at, None);
    }
    out[at..len].copy_from_slice(literals);
    Ok(())
}

/// A count that no segment holds is cut down to one that cannot overflow a sum.
#[inline(always)]
fn read_count(counts: &mut &[u8]) -> Result<usize, Error> {
    Ok(varint::read(counts)?.min(1 << 24) as usize)
}

#[cold]
#[inline(never)]
fn copy_literals(literals: &[u8], out: &mut [u8]) {
    out[..literals.len()].copy_from_slice(literals);
}

#[inline(always)]
fn copy_match(out: &mut [u8], at: usize, distance: usize, len: usize) {
    if len <= SLACK.min(distance) {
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
