//! The byte codec's range coder: arithmetic coding in 56-bit integers, a byte at a time.
//!
//! The interval is `low..low + range`. To code a symbol, cut `range` into as many equal units as the
//! frequencies add up to, and keep the symbol's units. To normalise, shift out whole bytes until
//! `range` is 2^48 or more again. That leaves room for three symbols between normalisations.

use codec_core::bit_io;

const FULL_RANGE: u64 = (1 << 56) - 1;
/// The bytes that the decoder holds ahead of those shifted out.
const WINDOW: usize = 7;
/// The bytes that the encoder adds at the end.
const CLOSING: usize = 2;

/// The bits to shift out: a multiple of 8.
#[inline(always)]
fn shift_for(range: u64) -> u32 {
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

    /// Keeps `count` units from unit `start` on.
    #[inline(always)]
    pub(crate) fn narrow(&mut self, unit: u64, start: u32, count: u32, buffer: &mut [u8]) {
        self.add(unit * u64::from(start), buffer);
        self.range = unit * u64::from(count);
    }

    #[inline(always)]
    fn add(&mut self, amount: u64, buffer: &mut [u8]) {
        let overflow;
        (self.low, overflow) = self.low.overflowing_add(amount);
        if overflow {
            carry(&mut buffer[..self.at]);
        }
    }

    #[inline(always)]
    pub(crate) fn normalise(&mut self, buffer: &mut [u8]) {
        let shift = shift_for(self.range);
        buffer[self.at..self.at + 8].copy_from_slice(&self.low.to_be_bytes());
        self.at += shift as usize / 8;
        self.low <<= shift;
        self.range <<= shift;
    }

    /// Writes a number that stays inside the normalised interval whatever bytes follow it, and
    /// returns where it ends.
    pub(crate) fn finish(mut self, buffer: &mut [u8]) -> usize {
        self.add((1 << (8 * (WINDOW - CLOSING))) - 1, buffer);
        buffer[self.at..self.at + 8].copy_from_slice(&self.low.to_be_bytes());
        self.at + 1 + CLOSING
    }
}

/// Adds one to the number that `bytes` spell.
#[cold]
#[inline(never)]
pub(crate) fn carry(bytes: &mut [u8]) {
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
    /// The coded number less `low`, with every bit inverted. Dividing a freshly inverted value keeps
    /// the compiler from adding a branch for small operands, which costs more than it saves.
    inverted: u64,
    range: u64,
    at: usize,
}

impl RangeDecoder {
    /// A decoder of the number that begins at `at`.
    pub(crate) fn new(input: &[u8], at: usize) -> Self {
        let offset = u64::from_be_bytes(bit_io::load(input, at)) >> 8;
        Self { inverted: !offset, range: FULL_RANGE, at: at + WINDOW }
    }

    #[inline(always)]
    pub(crate) fn range(&self) -> u64 {
        self.range
    }

    /// The coded number less `low`, the range, and where the next bytes are.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub(crate) fn to_parts(self) -> [u64; 3] {
        [!self.inverted, self.range, self.at as u64]
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub(crate) fn from_parts([offset, range, at]: [u64; 3]) -> Self {
        Self { inverted: !offset, range, at: at as usize }
    }

    /// The unit in which the number lies.
    #[inline(always)]
    pub(crate) fn locate(&self, unit: u64) -> u64 {
        !self.inverted / unit
    }

    /// Keeps `count` units from unit `start` on.
    #[inline(always)]
    pub(crate) fn narrow(&mut self, unit: u64, start: u32, count: u32) {
        self.inverted = self.inverted.wrapping_add(unit * u64::from(start));
        self.range = unit * u64::from(count);
    }

    #[inline(always)]
    pub(crate) fn normalise(&mut self, input: &[u8]) {
        let shift = shift_for(self.range);
        let next = u64::from_be_bytes(bit_io::load(input, self.at));
        self.inverted = self.inverted << shift | (!next >> 1 >> (shift ^ 63));
        self.range <<= shift;
        self.at += shift as usize / 8;
    }

    /// Where the encoder's bytes end if it stopped here; `None` if the number has left the interval.
    pub(crate) fn end(&self) -> Option<usize> {
        (!self.inverted < self.range).then_some(self.at - WINDOW + CLOSING)
    }
}
