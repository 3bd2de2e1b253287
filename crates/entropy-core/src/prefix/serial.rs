//! The ordinary layout, for short segments: canonical codewords one after another.
//!
//! The decoder is that of Moffat and Turpin, "On the Implementation of Minimum Redundancy Prefix
//! Codes", 1997. Left-justified, the codewords of one length fill one range of numbers, so comparing
//! the next 32 bits with the limit of each range gives the length. It needs no look-up table, which
//! a short segment would not repay.

use super::canonical::{ByteCode, MAX_LENGTH};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader};

pub(super) fn encode(code: &ByteCode, input: &[u8], writer: &mut Appender<'_>) {
    let mut codewords = [(0, 0); 256];
    let mut next = 0u64;
    for length in 1..=code.longest() {
        for &symbol in code.symbols_of_length(length) {
            codewords[usize::from(symbol)] = (length as u32, next as u32);
            next += 1;
        }
        next <<= 1;
    }
    for &byte in input {
        let (length, bits) = codewords[usize::from(byte)];
        writer.put(length, bits.into());
    }
}

pub(super) fn decode(
    code: &ByteCode,
    reader: &mut WordReader<'_, true>,
    out: &mut [u8],
) -> Result<(), Error> {
    let mut limits = [0u64; MAX_LENGTH + 1];
    for length in 1..=code.longest() {
        let count = code.symbols_of_length(length).len() as u64;
        limits[length] = limits[length - 1] + (count << (MAX_LENGTH - length));
    }
    let limits = &limits[..=code.longest()];
    for byte in out {
        let window = reader.peek(MAX_LENGTH as u32);
        let length = limits.iter().filter(|&&end| end <= window).count();
        if length == limits.len() {
            return Err(Error::corrupt("bits that are no codeword"));
        }
        let index = (window - limits[length - 1]) >> (MAX_LENGTH - length);
        *byte = code.symbols_of_length(length)[index as usize];
        reader.skip(length as u32);
    }
    Ok(())
}
