//! Runs of bits: their lengths as varints, zeros first and then in turn.

use alloc::vec::Vec;

use codec_core::{bit_io, varint};

use crate::{Error, error::wrong_length, output::Output};

/// Gives up once the lengths take more room than the input.
pub(crate) fn encode(input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let max_len = out.len() + input.len();
    let total = 8 * input.len() as u64;
    let mut run_start = 0;
    let mut last_bit = 0;
    for at in (0..input.len()).step_by(8) {
        let word = u64::from_be_bytes(bit_io::load(input, at));
        // The bits that differ from the one before, the earliest lowest.
        let mut transitions = (word ^ (word >> 1 | last_bit << 63)).reverse_bits();
        while transitions != 0 {
            let position = 8 * at as u64 + u64::from(transitions.trailing_zeros());
            if position < total {
                varint::write(position - core::mem::replace(&mut run_start, position), out);
            }
            transitions &= transitions - 1;
        }
        if out.len() > max_len {
            return Err(Error::limit_exceeded(input.len()));
        }
        last_bit = word & 1;
    }
    varint::write(total - run_start, out);
    Ok(())
}

pub(crate) fn decode(mut runs: &[u8], len: usize, out: &mut impl Output) -> Result<(), Error> {
    let total = 8 * len as u64;
    let mut position = 0u64;
    let mut fill = 0u8;
    while !runs.is_empty() {
        // The last run filled its final byte to the end, so this run's part of that byte is
        // flipped.
        if !position.is_multiple_of(8) {
            out.flip_last(0xff >> (position % 8));
        }
        let written = position.div_ceil(8);
        position = position.saturating_add(varint::read(&mut runs)?);
        if position > total {
            return Err(wrong_length());
        }
        out.repeat(fill, (position.div_ceil(8) - written) as usize);
        fill = !fill;
    }
    if position == total { Ok(()) } else { Err(wrong_length()) }
}
