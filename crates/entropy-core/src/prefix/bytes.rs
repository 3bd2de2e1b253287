//! A segment as bytes: a table of lengths, then the serial or the pivot layout.

use alloc::vec::Vec;

use super::{
    Construction, canonical::ByteCode, output::Output, pivot::Pivot, serial, table::LengthTable,
};
use crate::{fields::Appender, histogram};
use codec_core::{Error, bit_io::WordReader, segment};

/// Below this length, the pivot layout's padding costs more than its speed is worth.
const PIVOT_FROM: usize = 1024;

/// Scratch space for both directions.
#[derive(Clone, Debug, Default)]
pub(super) struct ByteCoder {
    table: LengthTable<u8>,
    pivot: Pivot,
}

impl ByteCoder {
    /// Appends the payload for `input`, of 1 byte to 1 MiB.
    pub(super) fn encode(
        &mut self,
        construction: &dyn Construction,
        input: &[u8],
        out: &mut Vec<u8>,
    ) {
        segment::encode_or_store(input, out, |out| {
            let bits = self.choose_lengths(construction, &histogram(input));
            self.write_coded(input, bits, out)
        });
    }

    pub(super) fn decode(
        &mut self,
        payload: &[u8],
        len: usize,
        out: Output<'_>,
    ) -> Result<(), Error> {
        out.decode_or_copy(payload, len, |out| self.read_coded(payload, len, out))
    }

    /// Fills `self.table` for `counts`, and returns the bits that the codewords will take.
    fn choose_lengths(&mut self, construction: &dyn Construction, counts: &[u64; 256]) -> u64 {
        let symbols = &mut self.table.symbols;
        // Which symbols occur is hard to predict, so each is written, and kept only if it does.
        let mut present = [0; 256];
        let mut len = 0;
        for (symbol, &count) in counts.iter().enumerate() {
            present[len % 256] = symbol as u8;
            len += usize::from(count > 0);
        }
        symbols.clear();
        symbols.extend_from_slice(&present[..len]);

        // Falling count, then rising symbol, as one key.
        let key = |&symbol: &u8| !(counts[usize::from(symbol)] as u32) << 8 | u32::from(symbol);
        let mut ranked: Vec<u32> = symbols.iter().map(key).collect();
        ranked.sort_unstable();
        let weights: Vec<u64> = ranked.iter().map(|&key| u64::from(!key >> 8)).collect();
        let lengths = construction.lengths(&weights);

        let mut by_symbol = [0; 256];
        for (&key, &length) in ranked.iter().zip(&lengths) {
            by_symbol[usize::from(key as u8)] = length;
        }
        self.table.lengths.clear();
        self.table.lengths.extend(symbols.iter().map(|&symbol| by_symbol[usize::from(symbol)]));
        weights.iter().zip(lengths).map(|(weight, length)| weight * u64::from(length)).sum()
    }

    fn write_coded(&mut self, input: &[u8], bits: u64, out: &mut Vec<u8>) -> Result<(), Error> {
        if bits / 8 >= input.len() as u64 {
            return Err(Error::limit_exceeded(input.len()));
        }
        let code = ByteCode::new(&self.table)?;
        let mut writer = Appender::new(out);
        self.table.write(&mut writer)?;
        if input.len() < PIVOT_FROM {
            serial::encode(&code, input, &mut writer);
            writer.finish();
        } else {
            writer.finish();
            self.pivot.encode(&code, input, bits as usize, out);
        }
        Ok(())
    }

    fn read_coded(&mut self, payload: &[u8], len: usize, mut out: Output<'_>) -> Result<(), Error> {
        let mut reader = WordReader::new(payload);
        // With room for the largest table, no later segment allocates.
        for column in [&mut self.table.symbols, &mut self.table.lengths] {
            column.clear();
            column.reserve_exact(256);
        }
        self.table.read(&mut reader, 256)?;
        let code = ByteCode::new(&self.table)?;
        if len < PIVOT_FROM {
            out.write(len, 0, |room| serial::decode(&code, &mut reader, &mut room[..len]))?;
        }
        let used = reader.position().div_ceil(8) as usize;
        let mut rest = payload.get(used..).ok_or_else(Error::truncated)?;
        if len >= PIVOT_FROM {
            rest = self.pivot.decode(&code, rest, len, out)?;
        }
        if rest.is_empty() { Ok(()) } else { Err(Error::corrupt("bytes after the last codeword")) }
    }
}
