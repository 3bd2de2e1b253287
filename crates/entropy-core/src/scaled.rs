//! Normalised byte frequencies, which add up to a power of two, and their stored form.
//!
//! After the set of bytes that occur, each frequency is stored as the place of its highest bit, in 4
//! bits, and the bits below that. The table is padded to a byte.

use alloc::vec::Vec;

use bitstream_io::{BigEndian, BitRead, BitReader, BitWrite, BitWriter};

use crate::{fields::Stream, symbol_set};
use codec_core::Error;

/// Each byte's cumulative frequency and its own. Both are 0 for a byte that does not occur.
#[doc(alias = "CDF", alias = "cumulative frequency")]
pub type Spans = [[u16; 2]; 256];

/// The stored frequencies add up to 2 to this power: a short segment has no use for finer ones.
fn stored_bits(len: u64, bits: u32) -> u32 {
    len.next_power_of_two().ilog2().min(bits)
}

/// Shares 2^`bits` units out in proportion to `counts`, and appends the table. `bits` is from 8 to
/// 15, and the counts add up to a segment's length.
#[doc(alias = "normalise", alias = "normalize")]
pub fn write(counts: &[u64; 256], bits: u32, out: &mut Vec<u8>) -> Result<Spans, Error> {
    let symbols: Vec<u8> = (0..=u8::MAX).filter(|&byte| counts[usize::from(byte)] > 0).collect();
    let stored = stored_bits(counts.iter().sum(), bits);
    let frequencies = normalise(counts, &symbols, 1 << stored);

    let mut writer = BitWriter::endian(out, BigEndian);
    symbol_set::write(&symbols, &mut Stream(&mut writer))?;
    let mut spans = [[0; 2]; 256];
    let mut start = 0;
    for symbol in symbols.into_iter().map(usize::from) {
        let frequency = frequencies[symbol];
        let magnitude = frequencies[symbol].ilog2();
        writer.write::<4, u32>(magnitude)?;
        writer.write_var(magnitude, frequency - (1 << magnitude))?;
        spans[symbol] = [start, frequency << (bits - stored)];
        start += spans[symbol][1];
    }
    writer.byte_align()?;
    Ok(spans)
}

/// Takes the table of a segment of `len` bytes off the front of `payload`. Its spans are checked to
/// cover the 2^`bits` units exactly.
pub fn read(payload: &mut &[u8], len: usize, bits: u32) -> Result<Spans, Error> {
    let mut reader = BitReader::endian(*payload, BigEndian);
    let mut symbols = [0u8; 256];
    let mut count = 0;
    symbol_set::read_each(&mut Stream(&mut reader), symbols.len(), |symbol| {
        symbols[count] = symbol;
        count += 1;
    })?;
    let mut spans = [[0; 2]; 256];
    let mut start = 0u64;
    for &symbol in &symbols[..count] {
        let magnitude = reader.read::<4, u32>()?;
        let frequency = 1 << magnitude | reader.read_var::<u64>(magnitude)?;
        let units = frequency << (bits - stored_bits(len as u64, bits));
        spans[usize::from(symbol)] = [start as u16, units as u16];
        start += units;
    }
    if start != 1 << bits {
        return Err(Error::corrupt("frequencies that do not add up"));
    }
    *payload = reader.into_reader();
    Ok(spans)
}

/// Scales `counts` to add up to `total`, leaving each of `symbols` at least 1. The rarest go first,
/// so what rounding gives to them is shared out among the common ones.
fn normalise(counts: &[u64; 256], symbols: &[u8], mut total: u64) -> [u16; 256] {
    let mut rising: Vec<usize> = symbols.iter().map(|&symbol| usize::from(symbol)).collect();
    rising.sort_unstable_by_key(|&symbol| (counts[symbol], symbol));
    let mut remaining: u64 = counts.iter().sum();
    let mut frequencies = [0; 256];
    for symbol in rising {
        let frequency = ((counts[symbol] * total + remaining / 2) / remaining).max(1);
        frequencies[symbol] = frequency as u16;
        total -= frequency;
        remaining -= counts[symbol];
    }
    frequencies
}
