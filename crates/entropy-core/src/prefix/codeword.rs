use core::{cmp::Ordering, fmt, str::FromStr};

use bitstream_io::BitWrite;

use codec_core::Error;

/// A string of 1 to 64 bits. Codewords print, parse and sort as strings of `0` and `1` do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Codeword {
    bits: u64,
    length: u8,
}

impl Codeword {
    /// The most bits in a codeword.
    pub const MAX_LENGTH: u8 = 64;

    /// The codeword that spells `bits` in `length` binary digits, most significant first.
    pub fn new(bits: u64, length: u8) -> Result<Self, Error> {
        if !(1..=Self::MAX_LENGTH).contains(&length) {
            Err(Error::invalid("a codeword must have 1 to 64 bits"))
        } else if bits >> (length - 1) > 1 {
            Err(Error::invalid("a codeword's value does not fit its length"))
        } else {
            Ok(Self { bits, length })
        }
    }

    /// Checks that `symbols` can all have codewords of at most `limit` bits.
    pub fn check_limit(limit: u8, symbols: usize) -> Result<(), Error> {
        if !(1..=Self::MAX_LENGTH).contains(&limit) {
            Err(Error::invalid("a length limit must be from 1 to 64"))
        } else if symbols as u128 > 1 << limit {
            Err(Error::invalid(alloc::format!(
                "{symbols} symbols do not fit {limit}-bit codewords"
            )))
        } else {
            Ok(())
        }
    }

    /// The codeword as a number, whose most significant bit is sent first.
    pub fn bits(self) -> u64 {
        self.bits
    }

    /// The number of bits.
    pub fn length(self) -> u8 {
        self.length
    }

    /// Whether `other` begins with this codeword.
    pub fn is_prefix_of(self, other: Self) -> bool {
        self.length <= other.length && other.bits >> (other.length - self.length) == self.bits
    }

    /// Sends the bits first to last, whichever way `writer` fills its bytes.
    pub fn write(self, writer: &mut impl BitWrite) -> Result<(), Error> {
        Ok(self.iter().try_for_each(|bit| writer.write_bit(bit))?)
    }

    /// The bits, first to last.
    pub fn iter(self) -> impl ExactSizeIterator<Item = bool> {
        (0..self.length).rev().map(move |place| self.bits >> place & 1 == 1)
    }
}

impl Ord for Codeword {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |word: &Self| (word.bits << (Self::MAX_LENGTH - word.length), word.length);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Codeword {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&alloc::format!("{:01$b}", self.bits, usize::from(self.length)))
    }
}

impl fmt::Debug for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Codeword {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bits = text.bytes().try_fold(0, |bits: u64, digit| match digit {
            b'0' | b'1' => Ok(bits << 1 | u64::from(digit - b'0')),
            _ => Err(Error::invalid("a codeword is written with 0 and 1 alone")),
        })?;
        Self::new(bits, u8::try_from(text.len()).unwrap_or(u8::MAX))
    }
}
