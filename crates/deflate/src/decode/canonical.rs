//! A canonical code, decoded without a look-up table (A. Moffat and A. Turpin, "On the
//! Implementation of Minimum Redundancy Prefix Codes", 1997).
//!
//! Padded on the right to 15 bits, canonical codewords rise with their length. So the length of the
//! next one is the number of `limits` that the next 15 bits reach, and its rank follows by a shift
//! and a sum. That is slower than a table, but needs next to no building and takes any length.

use crate::alphabet::{MAX_CODE_BITS, for_each_used, reversed};

const LENGTHS: usize = MAX_CODE_BITS + 1;
/// A Kraft sum of 1, in units of the longest codeword.
const COMPLETE: u32 = 1 << MAX_CODE_BITS;

/// How a set of code lengths fills the code space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fill {
    Complete,
    /// No codeword, or one of one bit: the incomplete codes that zlib reads.
    Degenerate,
    Incomplete,
    OverFull,
}

#[derive(Clone, Debug)]
pub(crate) struct Canonical<const N: usize> {
    /// For each length, one past its last codeword, padded.
    limits: [u16; LENGTHS],
    /// For each length, the rank of its first codeword; then the number of codewords.
    first_ranks: [u16; LENGTHS + 1],
    /// By rank: by length, and then by value.
    symbols: [u16; N],
}

impl<const N: usize> Canonical<N> {
    pub(crate) const EMPTY: Self =
        Self { limits: [0; LENGTHS], first_ranks: [0; LENGTHS + 1], symbols: [0; N] };

    /// Takes the code of these lengths, which is of no use if it is over-full.
    pub(crate) fn assign(&mut self, lengths: &[u8]) -> Fill {
        let mut counts = [0u16; LENGTHS];
        for_each_used(lengths, |_, len| counts[len] += 1);
        let mut kraft_sum = 0;
        for (len, &count) in counts.iter().enumerate().skip(1) {
            kraft_sum += u32::from(count) << (MAX_CODE_BITS - len);
            self.limits[len] = kraft_sum as u16;
            self.first_ranks[len + 1] = self.first_ranks[len] + count;
        }
        let used = self.first_ranks[LENGTHS];
        let mut next_ranks = self.first_ranks;
        for_each_used(lengths, |symbol, len| {
            self.symbols[usize::from(next_ranks[len])] = symbol as u16;
            next_ranks[len] += 1;
        });
        match kraft_sum {
            COMPLETE => Fill::Complete,
            sum if sum > COMPLETE => Fill::OverFull,
            _ if used == counts[1] => Fill::Degenerate,
            _ => Fill::Incomplete,
        }
    }

    /// The symbol whose codeword starts `bits`, and its length.
    #[inline(always)]
    pub(crate) fn decode(&self, bits: u64) -> Option<(usize, u32)> {
        let padded = reversed(bits as u16, 16) >> 1;
        let len = self.limits.iter().map(|&limit| u16::from(limit <= padded)).sum::<u16>();
        let len = usize::from(len);
        if !(1..LENGTHS).contains(&len) {
            return None;
        }
        let place = (padded - self.limits[len - 1]) >> (MAX_CODE_BITS - len);
        let symbol = self.symbols.get(usize::from(self.first_ranks[len] + place))?;
        Some((usize::from(*symbol), len as u32))
    }

    /// The symbols of one length, rising.
    #[inline(always)]
    pub(crate) fn symbols(&self, len: usize) -> &[u16] {
        &self.symbols[self.first_ranks[len].into()..self.first_ranks[len + 1].into()]
    }

    /// The same, with their codewords in the order of the stream.
    #[inline(always)]
    pub(crate) fn of_length(&self, len: usize) -> impl Iterator<Item = (usize, usize)> {
        let first = self.limits[len - 1] >> (MAX_CODE_BITS - len);
        self.symbols(len).iter().enumerate().map(move |(place, &symbol)| {
            (usize::from(symbol), usize::from(reversed(first + place as u16, len)))
        })
    }
}
