//! A Huffman table of a DHT segment (ITU-T T.81, annex C), for reading and for writing.
//!
//! The standard's DECODE procedure takes a bit at a time. Here one look-up decodes a short codeword, and a
//! binary search the rare long ones.

use alloc::vec::Vec;

use codec_core::bit_io::WordReader;

use crate::Error;

/// Codewords up to this long take one look-up. Each bit more doubles the table, which is built anew for
/// every scan.
const LOOKAHEAD_BITS: u32 = 10;

#[derive(Debug)]
pub(crate) struct Table {
    /// Each symbol's codeword and its length, which is 0 if it has none.
    pub(crate) codewords: [(u16, u8); 256],
    /// The length and the symbol that the coming bits begin with, or zeros.
    lookahead: [(u8, u8); 1 << LOOKAHEAD_BITS],
    /// The longer codewords, each moved up to 16 bits, rising, with its length and its symbol.
    long: Vec<(u16, u8, u8)>,
}

impl Table {
    /// `definition` is `BITS`, the number of codewords of each length, and then their symbols, `HUFFVAL`.
    pub(crate) fn new(definition: &[u8]) -> Result<Self, Error> {
        let missing = || Error::corrupt("a scan whose Huffman table is not in the file");
        let (counts, symbols) = definition.split_first_chunk::<16>().ok_or_else(missing)?;
        let lengths =
            (1..=16).zip(counts).flat_map(|(len, &count)| core::iter::repeat_n(len, count.into()));
        let mut table = Self {
            codewords: [(0, 0); 256],
            lookahead: [(0, 0); 1 << LOOKAHEAD_BITS],
            long: Vec::new(),
        };
        let mut start = 0usize;
        for (len, &symbol) in lengths.zip(symbols) {
            let end = start + (1 << (16 - len));
            if end > 1 << 16 {
                return Err(Error::corrupt("an over-full Huffman table"));
            } else if u32::from(len) <= LOOKAHEAD_BITS {
                table.lookahead[start >> (16 - LOOKAHEAD_BITS)..end >> (16 - LOOKAHEAD_BITS)]
                    .fill((len, symbol));
            } else {
                table.long.push((start as u16, len, symbol));
            }
            table.codewords[usize::from(symbol)] = ((start >> (16 - len)) as u16, len);
            start = end;
        }
        Ok(table)
    }

    /// The next symbol, or `None` for bits that are no codeword.
    #[inline(always)]
    pub(crate) fn read(&self, reader: &mut WordReader<'_, true>) -> Option<u8> {
        let coming = reader.peek(16) as u16;
        let (len, symbol) = match self.lookahead[usize::from(coming >> (16 - LOOKAHEAD_BITS))] {
            (0, _) => self.find_long(coming)?,
            found => found,
        };
        reader.skip(len.into());
        Some(symbol)
    }

    fn find_long(&self, coming: u16) -> Option<(u8, u8)> {
        let (start, len, symbol) =
            self.long[self.long.partition_point(|it| it.0 <= coming).checked_sub(1)?];
        ((coming - start) >> (16 - len) == 0).then_some((len, symbol))
    }
}
