//! The stored form of a canonical code: which symbols occur, and the length of each.
//!
//! After the [`symbol_set`] come the greatest length less one, in 6 bits, and a Rice parameter `k`,
//! in 2. Each length is then stored as its distance below the greatest: the distance shifted right
//! by `k` in unary, and its low `k` bits. Long codewords are the many, so distances are small.

use alloc::vec::Vec;

use crate::{
    fields::{ReadFields, WriteFields},
    symbol_set,
};
use codec_core::Error;

/// Symbols in rising order, and the code length of each, from 1 to 64.
#[derive(Clone, Debug)]
pub(super) struct LengthTable<S> {
    pub(super) symbols: Vec<S>,
    pub(super) lengths: Vec<u8>,
}

impl<S> Default for LengthTable<S> {
    fn default() -> Self {
        Self { symbols: Vec::new(), lengths: Vec::new() }
    }
}

impl<S: Copy + Into<u32> + TryFrom<u32>> LengthTable<S> {
    pub(super) fn iter(&self) -> impl Iterator<Item = (S, u8)> {
        self.symbols.iter().copied().zip(self.lengths.iter().copied())
    }

    pub(super) fn write(&self, writer: &mut impl WriteFields) -> Result<(), Error> {
        symbol_set::write(&self.symbols, writer)?;
        let longest = self.lengths.iter().copied().max().unwrap_or(1);
        let distances = || self.lengths.iter().map(|&length| longest - length);
        let cost = |&k: &u8| distances().map(|d| u32::from((d >> k) + k)).sum::<u32>();
        let k = (0..4).min_by_key(cost).unwrap_or(0);
        writer.field(6, u64::from(longest - 1))?;
        writer.field(2, k.into())?;
        for distance in distances() {
            let high = distance >> k;
            let low = distance & ((1 << k) - 1);
            writer.unary_and_field(high.into(), k.into(), low.into())?;
        }
        Ok(())
    }

    pub(super) fn read(&mut self, reader: &mut impl ReadFields, max: usize) -> Result<(), Error> {
        symbol_set::read(reader, max, &mut self.symbols)?;
        let longest = reader.field(6)? as u8 + 1;
        let k = reader.field(2)? as u32;
        self.lengths.clear();
        self.lengths.reserve_exact(self.symbols.len());
        for _ in 0..self.symbols.len() {
            let distance = u64::from(reader.unary()?) << k | reader.field(k)?;
            if distance >= u64::from(longest) {
                return Err(Error::corrupt("a code length below 1"));
            }
            self.lengths.push(longest - distance as u8);
        }
        Ok(())
    }
}
