//! The range coder of the byte codec and of `range_encoder.rs`: arithmetic coding in 56-bit integers, with bytes as its digits (G.
//! N. N. Martin, "Range Encoding", 1979).
//!
//! # Algorithm
//! The interval is `low..low + range`, after the bytes that are already out. For a symbol with the
//! cumulative frequency `start`, out of a total of 2^b:
//!
//! ```text
//! unit   = range >> b
//! low   += unit * start
//! range  = unit * frequency
//! ```
//!
//! The decoder keeps `offset`, the coded number less `low`, and finds the symbol whose span holds
//! the slot `offset / unit`. *Renormalisation* shifts whole bytes out of the encoder, and into the
//! decoder. Adding to `low` may *carry* into bytes that are already out. They are still in the
//! buffer, and [`propagate_carry`] adds one to them.
//!
//! # Invariant
//! After renormalisation `2^48 <= range < 2^56`. A symbol takes at most 15 bits of that, so `unit`
//! is still 8 or more at the third symbol after it. In a sound stream `offset < range`.
//!
//! # Optimisations
//! - Witten, Neal and Cleary renormalise bit by bit, in a loop of unpredictable branches. Here the
//!   count of leading zeros gives the shift, and one store or load of 8 bytes moves the digits,
//!   with no branch and only once for three symbols.
//! - The total is a power of two, so the encoder never divides, and the decoder once a symbol.
//! - `low` keeps the last byte that was shifted out in its top 8 bits. A carry leaves the register
//!   only if that byte is 0xff, so there is no count of pending bytes to keep.

use codec_core::{bit_io, support::shift_in};

pub(crate) const FULL_RANGE: u64 = (1 << 56) - 1;
/// The least range after renormalisation.
pub(crate) const LEAST_RANGE: u64 = 1 << 48;
/// The bytes of the coded number that the decoder holds: 56 bits.
pub(crate) const CODE_BYTES: usize = 7;
/// The bytes that the encoder writes at the end. A range of 2^48 or more holds a whole aligned
/// block of 2^40, so two of the seven are enough.
pub(crate) const FLUSH_BYTES: usize = 2;

/// The shift, a multiple of 8, that brings `range` back to 2^48 or more.
#[inline(always)]
pub(crate) fn renorm_shift(range: u64) -> u32 {
    range.leading_zeros().wrapping_sub(8) & 56
}

/// The encoder's state. Its bytes live in a buffer that the caller keeps 8 bytes longer than them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RangeEncoder {
    /// The top byte is the last one shifted out, so that nearly every carry ends in the register.
    low: u64,
    range: u64,
    /// Where that byte goes.
    at: usize,
}

impl RangeEncoder {
    /// An encoder that uses the buffer from `at` on. Its output begins one byte later.
    pub(crate) fn new(at: usize) -> Self {
        Self { low: 0, range: FULL_RANGE, at }
    }

    #[inline(always)]
    pub(crate) fn range(&self) -> u64 {
        self.range
    }

    /// The digits of the lower end that have not been shifted out.
    pub(crate) fn low(&self) -> u64 {
        self.low & FULL_RANGE
    }

    /// Where the last byte that was shifted out goes.
    #[inline(always)]
    pub(crate) fn at(&self) -> usize {
        self.at
    }

    /// Narrows the interval to a symbol's span: `frequency` units from `start` on.
    #[inline(always)]
    pub(crate) fn narrow(&mut self, unit: u64, start: u32, frequency: u32, buffer: &mut [u8]) {
        self.narrow_to(unit * u64::from(start), unit * u64::from(frequency), buffer);
    }

    /// Narrows the interval to `width` from `start` on.
    #[inline(always)]
    pub(crate) fn narrow_to(&mut self, start: u64, width: u64, buffer: &mut [u8]) {
        self.add(start, buffer);
        self.range = width;
    }

    #[inline(always)]
    fn add(&mut self, amount: u64, buffer: &mut [u8]) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(amount);
        if carry {
            propagate_carry(&mut buffer[..self.at]);
        }
    }

    #[inline(always)]
    pub(crate) fn renormalise(&mut self, buffer: &mut [u8]) {
        let shift = renorm_shift(self.range);
        buffer[self.at..self.at + 8].copy_from_slice(&self.low.to_be_bytes());
        self.at += shift as usize / 8;
        self.low <<= shift;
        self.range <<= shift;
    }

    /// The flush: writes a number that stays inside the renormalised interval whatever bytes follow
    /// it, and returns where it ends.
    pub(crate) fn finish(mut self, buffer: &mut [u8]) -> usize {
        self.add((1 << (8 * (CODE_BYTES - FLUSH_BYTES))) - 1, buffer);
        buffer[self.at..self.at + 8].copy_from_slice(&self.low.to_be_bytes());
        self.at + 1 + FLUSH_BYTES
    }
}

/// Adds one to the big-endian number in `bytes`: trailing 0xff bytes become 0, and the one before
/// them grows.
#[cold]
#[inline(never)]
pub(crate) fn propagate_carry(bytes: &mut [u8]) {
    for byte in bytes.iter_mut().rev() {
        *byte = byte.wrapping_add(1);
        if *byte != 0 {
            return;
        }
    }
}

/// The decoder's state. On damaged input it gives wrong symbols, and never overflows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RangeDecoder {
    /// `offset`, the coded number less `low`, with every bit inverted. Dividing a freshly inverted
    /// value keeps the compiler from adding a branch for small operands, which costs more than it
    /// saves.
    inverted_offset: u64,
    range: u64,
    at: usize,
}

impl RangeDecoder {
    /// A decoder of the number that begins at `at`.
    pub(crate) fn new(input: &[u8], at: usize) -> Self {
        let offset = u64::from_be_bytes(bit_io::load(input, at)) >> 8;
        Self { inverted_offset: !offset, range: FULL_RANGE, at: at + CODE_BYTES }
    }

    #[inline(always)]
    pub(crate) fn range(&self) -> u64 {
        self.range
    }

    /// The offset, the range, and the position of the next bytes.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub(crate) fn to_parts(self) -> [u64; 3] {
        [!self.inverted_offset, self.range, self.at as u64]
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub(crate) fn from_parts([offset, range, at]: [u64; 3]) -> Self {
        Self { inverted_offset: !offset, range, at: at as usize }
    }

    /// The scaled cumulative frequency at which the coded number lies.
    #[inline(always)]
    pub(crate) fn slot(&self, unit: u64) -> u64 {
        !self.inverted_offset / unit
    }

    /// Narrows the interval to a symbol's span: `frequency` units from `start` on.
    #[inline(always)]
    pub(crate) fn narrow(&mut self, unit: u64, start: u32, frequency: u32) {
        self.inverted_offset = self.inverted_offset.wrapping_add(unit * u64::from(start));
        self.range = unit * u64::from(frequency);
    }

    #[inline(always)]
    pub(crate) fn renormalise(&mut self, input: &[u8]) {
        let shift = renorm_shift(self.range);
        let next = !u64::from_be_bytes(bit_io::load(input, self.at));
        self.inverted_offset = shift_in(self.inverted_offset, next, shift);
        self.range <<= shift;
        self.at += shift as usize / 8;
    }

    /// Where the encoder's bytes end if it stopped here; `None` if the number has left the interval.
    pub(crate) fn end(&self) -> Option<usize> {
        (!self.inverted_offset < self.range).then_some(self.at - CODE_BYTES + FLUSH_BYTES)
    }
}
