//! The decoder of the general range coder, which `encoder.rs` describes. In place of `low` it keeps
//! the coded number less `low`, so it never sees a carry.

use codec_core::bit_io;

use crate::{
    Error,
    encoder::{MIN_RANGE, free_bits, split},
    model::{self, Model},
};

/// Reads what an [`Encoder`](crate::Encoder) wrote.
///
/// Damaged input gives wrong symbols or an error, and never a panic. Call [`finish`](Self::finish)
/// at the end: it always notices input that was cut short.
#[derive(Clone, Debug)]
#[doc(alias = "range decoder")]
pub struct Decoder<'a> {
    input: &'a [u8],
    /// Past the end of the input, the bytes that are read are zeros.
    bytes_read: usize,
    /// The coded number less `low`. In a sound stream it is below `range`.
    offset: u64,
    range: u64,
}

impl<'a> Decoder<'a> {
    /// A decoder of the number that `input` begins with.
    pub fn new(input: &'a [u8]) -> Self {
        Self {
            input,
            bytes_read: 8,
            offset: u64::from_be_bytes(bit_io::load(input, 0)),
            range: u64::MAX,
        }
    }

    /// The next symbol, which was coded under `model`.
    #[inline]
    pub fn decode(&mut self, model: &(impl Model + ?Sized)) -> Result<usize, Error> {
        let total = model::checked_total(model)?;
        let unit = self.range / u64::from(total);
        let slot = self.offset / unit;
        if self.is_exhausted() {
            return Err(Error::truncated());
        } else if slot >= u64::from(total) {
            return Err(Error::corrupt("a number outside every symbol's interval"));
        }
        let (symbol, span) = model.find(slot as u32);
        if !span.contains(&(slot as u32)) || span.end > total {
            return Err(Error::invalid("a model found a span that does not hold the unit"));
        }
        self.narrow(unit * u64::from(span.start), unit * u64::from(span.end - span.start));
        Ok(symbol)
    }

    /// The next bit, which was coded with this `probability_of_one`.
    #[inline(always)]
    pub fn decode_bit(&mut self, probability_of_one: u16) -> bool {
        let split = split(self.range, probability_of_one);
        let bit = self.offset < split;
        let start = core::hint::select_unpredictable(bit, 0, split);
        self.narrow(start, core::hint::select_unpredictable(bit, split, self.range - split));
        bit
    }

    /// Narrows the interval to `range` from `start` on, and renormalises.
    #[inline(always)]
    fn narrow(&mut self, start: u64, range: u64) {
        self.offset -= start;
        self.range = range;
        if range < MIN_RANGE {
            let next = u64::from_be_bytes(bit_io::load(self.input, self.bytes_read)) >> 32;
            self.offset = self.offset << 32 | next;
            self.range = range << 32;
            self.bytes_read += 4;
        }
    }

    /// Whether decoding has certainly gone past the end of the input, so that a long loop over
    /// [`decode_bit`](Self::decode_bit) may as well stop.
    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.bytes_read > self.input.len() + 7
    }

    /// Checks that the encoder ended here, and that the input does too.
    pub fn finish_all(self) -> Result<(), Error> {
        match self.finish()? {
            [] => Ok(()),
            _ => Err(Error::corrupt("bytes after the end of the coded number")),
        }
    }

    /// Checks that the encoder ended here, and returns the input after its bytes.
    pub fn finish(self) -> Result<&'a [u8], Error> {
        let free = free_bits(self.range);
        let rest =
            self.input.get(self.bytes_read - free as usize / 8..).ok_or_else(Error::truncated)?;
        // The offset's free bits came from whatever follows. Without them, the encoder's flush
        // leaves it below 2^`free`.
        let following = u64::from_be_bytes(bit_io::load(rest, 0)) >> (64 - free);
        match self.offset.wrapping_sub(following) >> free {
            0 => Ok(rest),
            _ => Err(Error::corrupt("the coded number does not end where its symbols do")),
        }
    }
}
