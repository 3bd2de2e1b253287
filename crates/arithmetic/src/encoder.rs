//! The general range coder: any total up to 2^24, and single bits. `decoder.rs` mirrors it.
//!
//! # Algorithm
//! A symbol narrows `low..low + range` as in `range.rs`, with `unit = range / total`. A bit is the
//! binary arithmetic coder of the PAQ family: [`split`] cuts the range by a 16-bit probability,
//! with one multiplication and no division, and a one takes the lower part. A carry out of `low` is
//! propagated into the bytes already written.
//!
//! # Invariant
//! Between symbols `range >= 2^32`. So `unit` is at least 2^8, no symbol's part is empty, and one
//! shift by 32 bits always restores the bound.
//!
//! # Optimisations
//! - A coder with a 32-bit range renormalises for every byte of output, on a branch that cannot be
//!   predicted. With 64 bits it is once in four bytes.
//! - A well-modelled bit is still hard to predict for the processor, so its part is chosen by
//!   conditional moves.

use alloc::vec::Vec;

use crate::{
    Error,
    model::{self, Model},
    range::propagate_carry,
};

/// The renormalisation bound: once the range is below it, four bytes are shifted out.
pub(crate) const MIN_RANGE: u64 = 1 << 32;

/// How many low bits of the final number need not be sent: whatever they are, the number stays
/// inside an interval of this `range`. It is a multiple of 8.
pub(crate) fn free_bits(range: u64) -> u32 {
    (range.ilog2() - 1) & !7
}

/// The size of the lower part of `range`, which a one takes.
#[inline(always)]
pub(crate) fn split(range: u64, probability_of_one: u16) -> u64 {
    (range >> 16) * u64::from(probability_of_one.max(1))
}

/// A range coder for your own models. Each symbol may come with another [`Model`], and single bits
/// may come between them; a [`Decoder`](crate::Decoder) must be given the same in the same order.
///
/// The output is at most two bytes longer than the information in the message, and needs no length
/// beside it. The number of symbols is not stored.
///
/// ```
/// use arithmetic::{Decoder, Encoder};
///
/// let mut encoder = Encoder::new();
/// encoder.encode(&[2, 1, 1], 0)?; // Symbol 0 of three, with probability 2/4.
/// encoder.encode(&[1, 99], 1)?;
/// encoder.encode_bit(true, 60_000);
/// let bytes = encoder.finish();
///
/// let mut decoder = Decoder::new(&bytes);
/// assert_eq!((decoder.decode(&[2, 1, 1])?, decoder.decode(&[1, 99])?), (0, 1));
/// assert!(decoder.decode_bit(60_000));
/// decoder.finish()?;
/// # Ok::<(), arithmetic::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "range encoder")]
pub struct Encoder {
    /// The interval is `low..low + range`, after the digits in `bytes`.
    low: u64,
    range: u64,
    bytes: Vec<u8>,
}

impl Encoder {
    /// An encoder whose interval is everything.
    pub fn new() -> Self {
        Self { low: 0, range: u64::MAX, bytes: Vec::new() }
    }

    /// Codes `symbol`. Fails, with nothing coded, if `model` gives it no probability or breaks its
    /// contract.
    #[inline]
    pub fn encode(&mut self, model: &(impl Model + ?Sized), symbol: usize) -> Result<(), Error> {
        let total = model::checked_total(model)?;
        let span = model.span(symbol).filter(|span| !span.is_empty() && span.end <= total);
        let span =
            span.ok_or_else(|| Error::invalid("a symbol has no probability in its model"))?;
        let unit = self.range / u64::from(total);
        self.narrow(unit * u64::from(span.start), unit * u64::from(span.end - span.start));
        Ok(())
    }

    /// Binary arithmetic coding of `bit`, which is true with the probability `probability_of_one` /
    /// 65,536. A value of 0 counts as 1. [`Bit`](model::Bit) learns such probabilities.
    #[inline(always)]
    #[doc(alias = "binary arithmetic coder")]
    pub fn encode_bit(&mut self, bit: bool, probability_of_one: u16) {
        let split = split(self.range, probability_of_one);
        let start = core::hint::select_unpredictable(bit, 0, split);
        self.narrow(start, core::hint::select_unpredictable(bit, split, self.range - split));
    }

    /// Narrows the interval to `range` from `start` on, propagates any carry, and renormalises.
    #[inline(always)]
    fn narrow(&mut self, start: u64, range: u64) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(start);
        if carry {
            propagate_carry(&mut self.bytes);
        }
        self.range = range;
        if range < MIN_RANGE {
            self.bytes.extend_from_slice(&self.low.to_be_bytes()[..4]);
            self.low <<= 32;
            self.range = range << 32;
        }
    }

    /// Ends the number so that it lies in the interval whatever bytes follow, and returns it.
    #[doc(alias = "flush")]
    pub fn finish(mut self) -> Vec<u8> {
        let free = free_bits(self.range);
        self.narrow((1 << free) - 1, self.range);
        self.bytes.extend_from_slice(&self.low.to_be_bytes()[..8 - free as usize / 8]);
        self.bytes
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}
