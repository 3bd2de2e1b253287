//! A JPEG Huffman table, for reading and for writing.

use alloc::vec::Vec;

use codec_core::bit_io::WordReader;

use crate::Error;

/// Codewords up to this long are found with one look.
const QUICK_BITS: u32 = 10;

#[derive(Debug)]
pub(crate) struct Table {
    /// Each symbol's codeword and its length, which is 0 if it has none.
    pub(crate) words: [(u16, u8); 256],
    /// The length and the symbol that the coming bits begin with, or zeros.
    quick: [(u8, u8); 1 << QUICK_BITS],
    /// The longer codewords, each moved up to 16 bits, rising, with its length and its symbol.
    long: Vec<(u16, u8, u8)>,
}

impl Table {
    /// `definition` is the number of codewords of each length, and then their symbols.
    pub(crate) fn new(definition: &[u8]) -> Result<Self, Error> {
        let missing = || Error::corrupt("a scan whose Huffman table is not in the file");
        let (counts, symbols) = definition.split_first_chunk::<16>().ok_or_else(missing)?;
        let lengths =
            (1..=16).zip(counts).flat_map(|(len, &count)| core::iter::repeat_n(len, count.into()));
        let mut table =
            Self { words: [(0, 0); 256], quick: [(0, 0); 1 << QUICK_BITS], long: Vec::new() };
        let mut start = 0usize;
        for (len, &symbol) in lengths.zip(symbols) {
            let end = start + (1 << (16 - len));
            if end > 1 << 16 {
                return Err(Error::corrupt("an over-full Huffman table"));
            } else if u32::from(len) <= QUICK_BITS {
                table.quick[start >> (16 - QUICK_BITS)..end >> (16 - QUICK_BITS)]
                    .fill((len, symbol));
            } else {
                table.long.push((start as u16, len, symbol));
            }
            table.words[usize::from(symbol)] = ((start >> (16 - len)) as u16, len);
            start = end;
        }
        Ok(table)
    }

    /// The next symbol, or `None` for bits that are no codeword.
    #[inline(always)]
    pub(crate) fn read(&self, reader: &mut WordReader<'_, true>) -> Option<u8> {
        let coming = reader.peek(16) as u16;
        let (len, symbol) = match self.quick[usize::from(coming >> (16 - QUICK_BITS))] {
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
