//! Runs of bytes, in the manner of PackBits (TIFF 6.0, section 9): each control says "copy so many
//! literals" or "repeat the next byte so often". The controls stand together before the bytes, so
//! that an entropy coder can give each their own table.
//!
//! # Optimisations
//! Comparing byte by byte costs a branch for each. The encoder first makes a bitmap of the bytes
//! that equal the next, with vectors. A run of three begins at two set bits in a row, and ends at
//! the next clear bit, so counting trailing zeros finds either, 64 bytes at a time.

use alloc::vec::Vec;

use codec_core::varint;

use crate::{Error, error::wrong_length, kernels, output::Output};

/// A run takes a control and a byte, so a shorter one would save nothing.
const MIN_RUN: usize = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct Encoder {
    /// Bit `i` says that byte `i + 1` equals byte `i`.
    repeats: Vec<u64>,
    bytes: Vec<u8>,
}

impl Encoder {
    /// Returns the lengths of the controls and of the bytes.
    pub(crate) fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> [usize; 2] {
        kernels::find_repeats(input, &mut self.repeats);
        self.bytes.clear();
        let mut controls_len = 0;
        varint::write_with_length(out, 0, |controls| {
            let mut at = 0;
            let first = controls.len();
            while at < input.len() {
                let run = self.first_set(at, |word, next| word & (word >> 1 | next << 63));
                let run = run.unwrap_or(input.len());
                if run > at {
                    varint::write((run - at - 1) as u64 * 2, controls);
                    self.bytes.extend_from_slice(&input[at..run]);
                }
                let Some(&byte) = input.get(run) else { break };
                at = self.first_set(run, |word, _| !word).map_or(input.len(), |last| last + 1);
                varint::write((at - run - MIN_RUN) as u64 * 2 + 1, controls);
                self.bytes.push(byte);
            }
            controls_len = controls.len() - first;
        });
        out.extend_from_slice(&self.bytes);
        [controls_len, self.bytes.len()]
    }

    /// The first position from `from` on whose bit is set in `pick(word, next word)` of the bitmap.
    #[inline(always)]
    fn first_set(&self, from: usize, pick: impl Fn(u64, u64) -> u64) -> Option<usize> {
        let mut mask = u64::MAX << (from % 64);
        for (pair, index) in self.repeats[from / 64..].windows(2).zip(from / 64..) {
            match pick(pair[0], pair[1]) & core::mem::replace(&mut mask, u64::MAX) {
                0 => {}
                found => return Some(64 * index + found.trailing_zeros() as usize),
            }
        }
        None
    }
}

pub(crate) fn decode(mut bytes: &[u8], len: usize, out: &mut impl Output) -> Result<(), Error> {
    let mut controls = varint::read_with_length(&mut bytes)?;
    let mut left = len;
    while !controls.is_empty() {
        let control = varint::read(&mut controls)?;
        let is_run = control & 1 == 1;
        let count = (control >> 1).min(len as u64) as usize;
        let count = count + if is_run { MIN_RUN } else { 1 };
        match bytes.split_off(..if is_run { 1 } else { count }) {
            Some(_) if count > left => return Err(wrong_length()),
            Some(&[byte]) => out.repeat(byte, count),
            Some(literals) => out.copy(literals),
            None => return Err(Error::truncated()),
        }
        left -= count;
    }
    if left == 0 && bytes.is_empty() { Ok(()) } else { Err(wrong_length()) }
}
