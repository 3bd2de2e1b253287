//! A canonical code over symbols that are numbered from 0, however many, in the ordinary layout.
//!
//! It decodes by left-justified limits, as `serial` does. The search for the length begins where a
//! table of the first few bits says, so it usually limits at once (Moffat and Turpin's `search_start`).

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use super::{Construction, canonical::MAX_LENGTH};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader};

/// The decoder looks this many bits up to learn the least length that they can begin. The table
/// is 1 KiB, and is built anew for each segment.
const START_BITS: usize = 10;

/// The length that `construction` gives each of `counts`, which are positive.
pub(super) fn choose_lengths(construction: &dyn Construction, counts: &[u64]) -> Vec<u8> {
    if counts.len() < 2 {
        return vec![1; counts.len()];
    }
    let mut ranked: Vec<usize> = (0..counts.len()).collect();
    ranked.sort_by_key(|&symbol| Reverse(counts[symbol]));
    let weights: Vec<u64> = ranked.iter().map(|&symbol| counts[symbol]).collect();
    let mut lengths = vec![0; counts.len()];
    for (symbol, length) in ranked.into_iter().zip(construction.lengths(&weights)) {
        lengths[symbol] = length;
    }
    lengths
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct WideCode {
    /// Each symbol's codeword and its length.
    codewords: Vec<(u32, u8)>,
    /// The symbols in the order of their codewords.
    order: Vec<u32>,
    /// For each length, how many symbols have that or less.
    counts: [usize; MAX_LENGTH + 1],
    /// For each length, the first 32-bit number above its left-justified codewords.
    limits: [u64; MAX_LENGTH + 1],
    /// For each value of the first [`START_BITS`], the least length of a codeword that begins so.
    search_start: Vec<u8>,
}

impl WideCode {
    pub(super) fn new(lengths: &[u8]) -> Result<Self, Error> {
        let mut counts = [0; MAX_LENGTH + 1];
        let mut limits = [0; MAX_LENGTH + 1];
        for length in lengths.iter().map(|&length| usize::from(length)) {
            if !(1..=MAX_LENGTH).contains(&length) {
                return Err(Error::corrupt("a code length outside 1 to 32"));
            }
            counts[length] += 1;
        }
        for length in 1..=MAX_LENGTH {
            limits[length] =
                limits[length - 1] + ((counts[length] as u64) << (MAX_LENGTH - length));
            counts[length] += counts[length - 1];
        }
        if limits[MAX_LENGTH] > 1 << MAX_LENGTH {
            return Err(Error::corrupt("code lengths that no prefix code has"));
        }

        let mut order = vec![0; lengths.len()];
        let mut seen = [0; MAX_LENGTH + 1];
        let word = |(symbol, &length): (usize, &u8)| {
            let shorter = usize::from(length) - 1;
            let index = seen[shorter];
            seen[shorter] += 1;
            order[counts[shorter] + index] = symbol as u32;
            (((limits[shorter] >> (MAX_LENGTH - 1 - shorter)) + index as u64) as u32, length)
        };
        let codewords = lengths.iter().enumerate().map(word).collect();
        let least_length =
            |bits: u64| limits.partition_point(|&end| end <= bits << (MAX_LENGTH - START_BITS));
        let search_start = (0..1 << START_BITS).map(|bits| least_length(bits) as u8).collect();
        Ok(Self { codewords, order, counts, limits, search_start })
    }

    pub(super) fn lengths(&self) -> impl Iterator<Item = u8> {
        self.codewords.iter().map(|word| word.1)
    }

    #[inline]
    pub(super) fn write(&self, symbol: usize, writer: &mut Appender<'_>) {
        let (bits, length) = self.codewords[symbol];
        writer.put(length.into(), bits.into());
    }

    #[inline(always)]
    pub(super) fn read(&self, reader: &mut WordReader<'_, true>) -> Result<usize, Error> {
        let window = reader.peek(MAX_LENGTH as u32);
        let mut length =
            usize::from(self.search_start[(window >> (MAX_LENGTH - START_BITS)) as usize]);
        while *self.limits.get(length).ok_or_else(|| Error::corrupt("bits that are no codeword"))?
            <= window
        {
            length += 1;
        }
        reader.skip(length as u32);
        let index = (window - self.limits[length - 1]) >> (MAX_LENGTH - length);
        Ok(self.order[self.counts[length - 1] + index as usize] as usize)
    }
}

/// Checks that the codewords have made exactly the bytes up to `end`, and used all their input.
pub(super) fn check_end(
    reader: WordReader<'_, true>,
    made: usize,
    end: usize,
) -> Result<(), Error> {
    if made == end && reader.is_finished() {
        Ok(())
    } else {
        Err(Error::corrupt("codewords and length disagree"))
    }
}
