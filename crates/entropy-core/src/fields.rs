//! The two kinds of field that tables are made of, over either kind of bit stream: a caller's own
//! [`bitstream_io`] stream, or the quicker kind that the block coder uses.

use alloc::vec::Vec;

use bitstream_io::{BitRead, BitWrite};

use codec_core::{Error, bit_io::WordReader};

pub(crate) trait WriteFields {
    /// Writes `value` in `width` bits, from 0 to 32.
    fn field(&mut self, width: u32, value: u64) -> Result<(), Error>;

    /// Writes `zeros` zeros, at most 63, then a one, then a [`field`](Self::field).
    fn unary_and_field(&mut self, zeros: u32, width: u32, value: u64) -> Result<(), Error>;
}

pub(crate) trait ReadFields {
    /// Reads a value of `width` bits, from 0 to 32.
    fn field(&mut self, width: u32) -> Result<u64, Error>;

    /// Counts the zeros before the next one, and takes that too.
    fn unary(&mut self) -> Result<u32, Error>;
}

/// A caller's own bit stream.
pub(crate) struct Stream<'a, S>(pub(crate) &'a mut S);

impl<W: BitWrite> WriteFields for Stream<'_, W> {
    fn field(&mut self, width: u32, value: u64) -> Result<(), Error> {
        Ok(self.0.write_var(width, value)?)
    }

    fn unary_and_field(&mut self, zeros: u32, width: u32, value: u64) -> Result<(), Error> {
        self.0.write_unary::<1>(zeros)?;
        self.field(width, value)
    }
}

impl<R: BitRead> ReadFields for Stream<'_, R> {
    fn field(&mut self, width: u32) -> Result<u64, Error> {
        Ok(self.0.read_var(width)?)
    }

    fn unary(&mut self) -> Result<u32, Error> {
        Ok(self.0.read_unary::<1>()?)
    }
}

/// Appends to a vector, most significant bit first, 32 bits at a time.
pub(crate) struct Appender<'a> {
    out: &'a mut Vec<u8>,
    pending: u64,
    count: u32,
}

impl<'a> Appender<'a> {
    pub(crate) fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, pending: 0, count: 0 }
    }

    /// Appends `value`, which must fit `width` bits, from 0 to 32.
    #[inline(always)]
    pub(crate) fn put(&mut self, width: u32, value: u64) {
        self.pending = self.pending << width | value;
        self.count += width;
        if self.count >= 32 {
            self.count -= 32;
            self.out.extend_from_slice(&((self.pending >> self.count) as u32).to_be_bytes());
        }
    }

    /// Fills the last byte with ones.
    pub(crate) fn pad_with_ones(&mut self) {
        let width = self.count.wrapping_neg() % 8;
        self.put(width, (1 << width) - 1);
    }

    /// Appends the bits that are held back, and fills the last byte with zeros.
    pub(crate) fn finish(self) {
        let last = (self.pending << (32 - self.count)) as u32;
        self.out.extend_from_slice(&last.to_be_bytes()[..self.count.div_ceil(8) as usize]);
    }
}

impl WriteFields for Appender<'_> {
    #[inline(always)]
    fn field(&mut self, width: u32, value: u64) -> Result<(), Error> {
        self.put(width, value);
        Ok(())
    }

    #[inline(always)]
    fn unary_and_field(&mut self, zeros: u32, width: u32, value: u64) -> Result<(), Error> {
        if zeros + width < 32 {
            return self.field(zeros + 1 + width, 1 << width | value);
        }
        self.put(zeros / 2, 0);
        self.put(zeros - zeros / 2, 0);
        self.put(1, 1);
        self.field(width, value)
    }
}

/// Reading past the end gives zeros, which the caller finds out from the position.
impl ReadFields for WordReader<'_, true> {
    #[inline(always)]
    fn field(&mut self, width: u32) -> Result<u64, Error> {
        let value = self.peek(32) >> (32 - width);
        self.skip(width);
        Ok(value)
    }

    #[inline(always)]
    fn unary(&mut self) -> Result<u32, Error> {
        match self.peek(56).leading_zeros() - 8 {
            56 => Err(Error::corrupt("a malformed number in a table")),
            zeros => {
                self.skip(zeros + 1);
                Ok(zeros)
            }
        }
    }
}
