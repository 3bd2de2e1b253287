//! A canonical code over symbols that are numbered from 0, however many, in the ordinary layout.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use super::{Construction, bytes::MAX_LENGTH};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader};

/// The decoder looks this many bits up to learn the least length that they can begin.
const HINT_BITS: usize = 10;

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
    words: Vec<(u32, u8)>,
    /// The symbols in the order of their codewords.
    order: Vec<u32>,
    /// For each length, how many symbols have that or less.
    counts: [usize; MAX_LENGTH + 1],
    /// For each length, where its codewords end when read as fractions of 2^32.
    ends: [u64; MAX_LENGTH + 1],
    hints: Vec<u8>,
}

impl WideCode {
    pub(super) fn new(lengths: &[u8]) -> Result<Self, Error> {
        let (mut counts, mut ends) = ([0; MAX_LENGTH + 1], [0; MAX_LENGTH + 1]);
        for length in lengths.iter().map(|&length| usize::from(length)) {
            if !(1..=MAX_LENGTH).contains(&length) {
                return Err(Error::corrupt("a code length outside 1 to 32"));
            }
            counts[length] += 1;
        }
        for length in 1..=MAX_LENGTH {
            ends[length] = ends[length - 1] + ((counts[length] as u64) << (MAX_LENGTH - length));
            counts[length] += counts[length - 1];
        }
        if ends[MAX_LENGTH] > 1 << MAX_LENGTH {
            return Err(Error::corrupt("code lengths that no prefix code has"));
        }

        let (mut order, mut seen) = (vec![0; lengths.len()], [0; MAX_LENGTH + 1]);
        let word = |(symbol, &length): (usize, &u8)| {
            let shorter = usize::from(length) - 1;
            let index = seen[shorter];
            seen[shorter] += 1;
            order[counts[shorter] + index] = symbol as u32;
            (((ends[shorter] >> (MAX_LENGTH - 1 - shorter)) + index as u64) as u32, length)
        };
        let words = lengths.iter().enumerate().map(word).collect();
        let hint = |bits: u64| ends.partition_point(|&end| end <= bits << (MAX_LENGTH - HINT_BITS));
        let hints = (0..1 << HINT_BITS).map(|bits| hint(bits) as u8).collect();
        Ok(Self { words, order, counts, ends, hints })
    }

    pub(super) fn lengths(&self) -> impl Iterator<Item = u8> {
        self.words.iter().map(|word| word.1)
    }

    #[inline]
    pub(super) fn write(&self, symbol: usize, writer: &mut Appender<'_>) {
        let (bits, length) = self.words[symbol];
        writer.put(length.into(), bits.into());
    }

    #[inline(always)]
    pub(super) fn read(&self, reader: &mut WordReader<'_, true>) -> Result<usize, Error> {
        let coming = reader.peek(MAX_LENGTH as u32);
        let mut length = usize::from(self.hints[(coming >> (MAX_LENGTH - HINT_BITS)) as usize]);
        while *self.ends.get(length).ok_or_else(|| Error::corrupt("bits that are no codeword"))?
            <= coming
        {
            length += 1;
        }
        reader.skip(length as u32);
        let index = (coming - self.ends[length - 1]) >> (MAX_LENGTH - length);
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
