//! Bit streams for hot loops: a whole word is stored or loaded for each field, with no branch on
//! where the bytes end. `MSB` says whether bytes fill from their most significant bit.
//!
//! Tables and everything else that is not hot go through the `bitstream-io` crate.

use alloc::vec::Vec;

/// The widest field.
pub const MAX_WIDTH: u32 = 56;

/// Appends fields to a vector, holding back the bits that do not yet fill a byte.
#[derive(Clone, Copy, Debug, Default)]
#[doc(alias = "BitWriter")]
pub struct WordWriter<const MSB: bool> {
    pending: u64,
    count: u32,
}

impl<const MSB: bool> WordWriter<MSB> {
    /// Appends `value`, which must fit `width` bits, from 0 to [`MAX_WIDTH`]. Only a debug build checks
    /// that, and panics; mask a negative number first.
    #[inline(always)]
    pub fn write(&mut self, value: u64, width: u32, out: &mut Vec<u8>) {
        debug_assert!(width <= MAX_WIDTH && value >> width == 0);
        let count = self.count + width;
        let len = out.len();
        let whole = count & !7;
        if MSB {
            self.pending = self.pending << width | value;
            out.extend_from_slice(&self.pending.wrapping_shl(64 - count).to_be_bytes());
        } else {
            self.pending |= value << self.count;
            out.extend_from_slice(&self.pending.to_le_bytes());
            self.pending >>= whole;
        }
        out.truncate(len + whole as usize / 8);
        self.count = count - whole;
    }

    /// The bits that the last byte still has room for. To pad with ones, write that many.
    #[inline]
    pub fn spare(&self) -> u32 {
        (8 - self.count) % 8
    }

    /// Fills the last byte with zeros and appends it.
    #[inline]
    pub fn align(&mut self, out: &mut Vec<u8>) {
        if self.count > 0 {
            self.write(0, 8 - self.count, out);
        }
    }
}

/// Reads fields from a slice, and zeros once past its end. Compare [`position`](Self::position)
/// with [`end`](Self::end) to tell.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "BitReader")]
pub struct WordReader<'a, const MSB: bool> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a, const MSB: bool> WordReader<'a, MSB> {
    /// Starts at the first bit of `bytes`.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::at(bytes, 0)
    }

    /// Starts `position` bits into `bytes`.
    pub fn at(bytes: &'a [u8], position: u64) -> Self {
        Self { bytes, position }
    }

    /// The next `width` bits, from 0 to [`MAX_WIDTH`], without taking them.
    #[inline(always)]
    pub fn peek(&self, width: u32) -> u64 {
        let word = load(self.bytes, (self.position / 8) as usize);
        let used = self.position % 8;
        if MSB {
            u64::from_be_bytes(word) << used >> 1 >> (63 - width)
        } else {
            u64::from_le_bytes(word) >> used & ((1 << width) - 1)
        }
    }

    /// Moves on by `width` bits.
    #[inline(always)]
    pub fn skip(&mut self, width: u32) {
        self.position += u64::from(width);
    }

    /// Takes the next `width` bits, from 0 to [`MAX_WIDTH`].
    #[inline(always)]
    pub fn read(&mut self, width: u32) -> u64 {
        let value = self.peek(width);
        self.skip(width);
        value
    }

    /// The number of bits taken.
    #[inline(always)]
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The number of bits in the slice.
    #[inline(always)]
    pub fn end(&self) -> u64 {
        8 * self.bytes.len() as u64
    }

    /// Whether the last bit taken lies in the last byte.
    pub fn is_finished(&self) -> bool {
        self.position.next_multiple_of(8) == self.end()
    }
}

/// The 8 bytes from `at` on, with zeros for those past the end.
#[inline(always)]
pub fn load(bytes: &[u8], at: usize) -> [u8; 8] {
    #[cold]
    fn near_the_end(bytes: &[u8], at: usize) -> [u8; 8] {
        core::array::from_fn(|index| bytes.get(at.saturating_add(index)).copied().unwrap_or(0))
    }
    match bytes.get(at..at.wrapping_add(8)).and_then(<[u8]>::first_chunk) {
        Some(word) => *word,
        None => near_the_end(bytes, at),
    }
}

#[cfg(test)]
mod tests {
    use bitstream_io::{BigEndian, BitWrite, BitWriter, Endianness, LittleEndian};

    use super::*;

    fn agrees<const MSB: bool>(order: impl Endianness) {
        let mut rng = fastrand::Rng::with_seed(2);
        let widths: Vec<u32> = (0..999).map(|_| rng.u32(..=MAX_WIDTH)).chain([0]).rev().collect();
        let fields: Vec<(u32, u64)> = widths.iter().map(|&w| (w, rng.u64(..1 << w))).collect();
        let mut ours = WordWriter::<MSB>::default();
        let mut out = Vec::new();
        let mut theirs = BitWriter::endian(Vec::new(), order);
        for &(width, value) in &fields {
            ours.write(value, width, &mut out);
            theirs.write_var(width, value).unwrap();
        }
        ours.align(&mut out);
        theirs.byte_align().unwrap();
        assert_eq!(out, theirs.into_writer());

        let mut reader = WordReader::<MSB>::new(&out);
        assert!(fields.iter().all(|&(width, value)| reader.read(width) == value));
        assert!(reader.is_finished());
    }

    #[test]
    fn both_orders_agree_with_bitstream_io() {
        agrees::<true>(BigEndian);
        agrees::<false>(LittleEndian);
    }
}
