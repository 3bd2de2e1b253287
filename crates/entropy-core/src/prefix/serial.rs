//! The ordinary layout, for short segments: canonical codewords one after another.

use alloc::vec::Vec;

use super::bytes::{ByteCode, MAX_LENGTH};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader};

pub(super) fn encode(code: &ByteCode, input: &[u8], writer: &mut Appender<'_>) {
    let mut words = [(0, 0); 256];
    let mut next = 0u64;
    for length in 1..=code.longest() {
        for &symbol in code.symbols_of_length(length) {
            words[usize::from(symbol)] = (length as u32, next as u32);
            next += 1;
        }
        next <<= 1;
    }
    for &byte in input {
        let (length, bits) = words[usize::from(byte)];
        writer.put(length, bits.into());
    }
}

/// Canonical codewords count upwards, shortest first. Read as fractions, those of one length fill
/// one stretch, and the stretch in which the coming bits lie tells the length.
pub(super) fn decode(
    code: &ByteCode,
    reader: &mut WordReader<'_, true>,
    len: usize,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut ends = [0u64; MAX_LENGTH + 1];
    for length in 1..=code.longest() {
        let count = code.symbols_of_length(length).len() as u64;
        ends[length] = ends[length - 1] + (count << (MAX_LENGTH - length));
    }
    let ends = &ends[..=code.longest()];
    for _ in 0..len {
        let coming = reader.peek(MAX_LENGTH as u32);
        let length = ends.iter().filter(|&&end| end <= coming).count();
        if length == ends.len() {
            return Err(Error::corrupt("bits that are no codeword"));
        }
        let index = (coming - ends[length - 1]) >> (MAX_LENGTH - length);
        out.push(code.symbols_of_length(length)[index as usize]);
        reader.skip(length as u32);
    }
    Ok(())
}
