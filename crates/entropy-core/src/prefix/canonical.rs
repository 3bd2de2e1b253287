//! A canonical code over bytes (Schwartz and Kallick, 1964): the lengths alone decide the codewords,
//! which count upwards by length and then by symbol.

use codec_core::Error;

use super::table::LengthTable;

/// The longest codeword in a segment. None of the three constructions reaches it in 128 KiB.
pub(super) const MAX_LENGTH: usize = 32;

/// A table of lengths that meets Kraft's inequality, with the symbols in canonical order.
pub(super) struct ByteCode {
    symbols: [u8; 256],
    /// Where the symbols of each length begin.
    starts: [u16; MAX_LENGTH + 2],
    longest: usize,
}

impl ByteCode {
    pub(super) fn new(table: &LengthTable<u8>) -> Result<Self, Error> {
        let mut starts = [0; MAX_LENGTH + 2];
        let mut kraft = 0u64;
        let mut longest = 0;
        for length in table.lengths.iter().map(|&length| usize::from(length)) {
            if !(1..=MAX_LENGTH).contains(&length) {
                return Err(Error::corrupt("a code length outside 1 to 32"));
            }
            starts[length + 1] += 1;
            kraft += 1 << (MAX_LENGTH - length);
            longest = longest.max(length);
        }
        if kraft == 0 || kraft > 1 << MAX_LENGTH {
            return Err(Error::corrupt("code lengths that no prefix code has"));
        }
        for length in 1..starts.len() {
            starts[length] += starts[length - 1];
        }
        let mut symbols = [0; 256];
        let mut next = starts;
        for (symbol, length) in table.iter() {
            symbols[usize::from(next[usize::from(length)])] = symbol;
            next[usize::from(length)] += 1;
        }
        Ok(Self { symbols, starts, longest })
    }

    pub(super) fn longest(&self) -> usize {
        self.longest
    }

    pub(super) fn symbols_of_length(&self, length: usize) -> &[u8] {
        &self.symbols[usize::from(self.starts[length])..usize::from(self.starts[length + 1])]
    }
}
