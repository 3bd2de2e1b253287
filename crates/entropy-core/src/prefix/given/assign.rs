//! From a format's description of a code to checked codewords. An error names the entries at fault
//! by their places in the caller's list, since a symbol need not be printable.

use alloc::{format, vec::Vec};
use core::cmp::Ordering;

use super::{
    field::MAX_LENGTH,
    sort::{sorted, sorted_indexes},
};
use crate::prefix::Codeword;
use codec_core::Error;

/// A symbol, its codeword or the length of that, and its place in the caller's list.
struct Listed<S, W> {
    place: usize,
    symbol: S,
    word: W,
}

impl<S: Ord> Listed<S, u8> {
    fn canonical_order(&self, other: &Self) -> Ordering {
        (self.word, &self.symbol).cmp(&(other.word, &other.symbol))
    }
}

fn listed<S, W>(entries: impl IntoIterator<Item = (S, W)>) -> impl Iterator<Item = Listed<S, W>> {
    entries.into_iter().enumerate().map(|(place, (symbol, word))| Listed { place, symbol, word })
}

/// The canonical code of RFC 1951, section 3.2.2, in codeword order.
pub(super) fn from_lengths<S: Ord>(
    lengths: impl IntoIterator<Item = (S, u8)>,
) -> Result<Vec<(S, Codeword)>, Error> {
    let entries: Vec<_> = listed(lengths).filter(|entry| entry.word > 0).collect();
    check_distinct(&entries)?;
    count_upwards(sorted(entries, Listed::canonical_order))
}

/// The code of T.81, annex C, in codeword order.
pub(super) fn from_counts<S: Ord>(
    counts: impl IntoIterator<Item = usize>,
    values: impl IntoIterator<Item = S>,
) -> Result<Vec<(S, Codeword)>, Error> {
    let counts: Vec<usize> = counts.into_iter().collect();
    let values: Vec<S> = values.into_iter().collect();
    let total = counts.iter().fold(0, |total: usize, &count| total.saturating_add(count));
    if total != values.len() {
        let given = values.len();
        return Err(Error::invalid(format!(
            "the counts add up to {total} codewords, but there are {given} values"
        )));
    }
    let lengths = counts.iter().enumerate().flat_map(|(index, &count)| {
        core::iter::repeat_n(u8::try_from(index + 1).unwrap_or(u8::MAX), count)
    });
    let entries: Vec<_> = listed(values.into_iter().zip(lengths)).collect();
    check_distinct(&entries)?;
    count_upwards(entries)
}

/// Exactly these codewords, in codeword order.
pub(super) fn from_codewords<S: Ord>(
    codewords: impl IntoIterator<Item = (S, Codeword)>,
) -> Result<Vec<(S, Codeword)>, Error> {
    let entries: Vec<_> = listed(codewords).collect();
    entries.iter().try_for_each(|entry| check_length(entry.place, entry.word.length()))?;
    check_distinct(&entries)?;
    let entries = sorted(entries, |a, b| a.word.cmp(&b.word));
    // In this order, whatever begins with a codeword comes right after it.
    if let Some([a, b]) = entries.windows(2).find(|pair| pair[0].word.is_prefix_of(pair[1].word)) {
        return Err(Error::invalid(format!(
            "not a prefix code: {} of entry {} begins with {} of entry {}",
            b.word, b.place, a.word, a.place
        )));
    }
    Ok(entries.into_iter().map(|entry| (entry.symbol, entry.word)).collect())
}

/// Gives each entry the least codeword of its length that is still free. Lengths must not fall.
fn count_upwards<S>(entries: Vec<Listed<S, u8>>) -> Result<Vec<(S, Codeword)>, Error> {
    // The Kraft sum so far, in units of 2^-MAX_LENGTH.
    let mut taken = 0u64;
    let mut code = Vec::with_capacity(entries.len());
    for Listed { place, symbol, word: length } in entries {
        check_length(place, length)?;
        if taken >> MAX_LENGTH != 0 {
            return Err(Error::invalid(format!(
                "oversubscribed code: no codeword of length {length} is left for entry {place}"
            )));
        }
        let spare = MAX_LENGTH - u32::from(length);
        code.push((symbol, Codeword::new(taken >> spare, length)?));
        taken += 1 << spare;
    }
    Ok(code)
}

fn check_length(place: usize, length: u8) -> Result<(), Error> {
    if u32::from(length) > MAX_LENGTH {
        return Err(Error::invalid(format!(
            "entry {place} has a codeword of {length} bits, and a table takes at most {MAX_LENGTH}"
        )));
    }
    Ok(())
}

fn check_distinct<S: Ord, W>(entries: &[Listed<S, W>]) -> Result<(), Error> {
    let order = sorted_indexes(entries.len(), &|a, b| entries[a].symbol.cmp(&entries[b].symbol));
    let mut neighbours = order.windows(2).map(|pair| (&entries[pair[0]], &entries[pair[1]]));
    match neighbours.find(|(a, b)| a.symbol == b.symbol) {
        Some((a, b)) => {
            Err(Error::invalid(format!("entries {} and {} have the same symbol", a.place, b.place)))
        }
        None => Ok(()),
    }
}
