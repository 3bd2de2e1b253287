//! What codecs with a trained table share. Their messages carry no table, only a header of three
//! bytes that tells which one they need.

use alloc::{format, vec::Vec};

use crate::Frequencies;
use codec_core::{Error, ErrorKind, support::TRAINED_MODE};

/// A weight for every byte, in proportion to `sample`. They add up to about 2^16, and none is zero,
/// so bytes that the sample lacks can still be coded.
pub fn weights(sample: &Frequencies<u8>) -> [u64; 256] {
    let total = u128::from(sample.total().max(1));
    core::array::from_fn(|byte| {
        1 + (u128::from(sample.count(&(byte as u8))) * 65_280 / total) as u64
    })
}

/// Sixteen bits that tell tables apart. One wrong table in 65,536 goes unnoticed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag([u8; 2]);

impl Tag {
    /// The tag of the table that holds these numbers: their FNV-1a hash, folded.
    pub fn of(table: impl IntoIterator<Item = u32>) -> Self {
        let step = |hash: u32, number: u32| (hash ^ number).wrapping_mul(0x0100_0193);
        let hash = table.into_iter().fold(0x811c_9dc5, step);
        Self(((hash ^ hash >> 16) as u16).to_le_bytes())
    }

    /// Appends the header of a message.
    pub fn write_header(self, out: &mut Vec<u8>) {
        out.extend([TRAINED_MODE, self.0[0], self.0[1]]);
    }

    /// What follows the header in `message`. Fails unless that was coded with this table.
    pub fn strip_header(self, message: &[u8]) -> Result<&[u8], Error> {
        let cause = match *message {
            [TRAINED_MODE, a, b, ref rest @ ..] if [a, b] == self.0 => return Ok(rest),
            [TRAINED_MODE, _, _, ..] => "with another one",
            [] | [TRAINED_MODE, ..] => return Err(Error::truncated()),
            _ => "without one",
        };
        Err(Error::new(ErrorKind::WrongModel, format!("wrong model: the data was coded {cause}")))
    }
}
