//! Runs of bits: their lengths as varints, zeros first and then in turn.

use alloc::vec::Vec;

use codec_core::{bit_io, varint};

use crate::{Error, coder::wrong_length};

/// Gives up once the lengths take more room than the input.
pub(crate) fn encode(input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let (most, total) = (out.len() + input.len(), 8 * input.len() as u64);
    let (mut run_start, mut last_bit) = (0, 0);
    for at in (0..input.len()).step_by(8) {
        let word = u64::from_be_bytes(bit_io::load(input, at));
        let mut changes = (word ^ (word >> 1 | last_bit << 63)).reverse_bits();
        while changes != 0 {
            let place = 8 * at as u64 + u64::from(changes.trailing_zeros());
            if place < total {
                varint::write(place - core::mem::replace(&mut run_start, place), out);
            }
            changes &= changes - 1;
        }
        if out.len() > most {
            return Err(Error::limit_exceeded(input.len()));
        }
        last_bit = word & 1;
    }
    varint::write(total - run_start, out);
    Ok(())
}

pub(crate) fn decode(mut runs: &[u8], len: usize, out: &mut Vec<u8>) -> Result<(), Error> {
    let (start, total) = (out.len(), 8 * len as u64);
    let (mut place, mut fill) = (0u64, 0u8);
    while !runs.is_empty() {
        // The byte in which a run begins is filled to its end, for the next run to overwrite.
        if let Some(last) = out.last_mut().filter(|_| place % 8 != 0) {
            *last ^= 0xff >> (place % 8);
        }
        place = place.saturating_add(varint::read(&mut runs)?);
        if place > total {
            return Err(wrong_length());
        }
        out.resize(start + place.div_ceil(8) as usize, fill);
        fill = !fill;
    }
    if place == total { Ok(()) } else { Err(wrong_length()) }
}
