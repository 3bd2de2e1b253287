//! Codewords as they lie in a stream of either bit order.

use crate::prefix::Codeword;

/// The bit order of HPACK, JPEG and bzip2: each byte fills from its most significant bit.
#[doc(alias = "BigEndian")]
pub const MSB_FIRST: bool = true;

/// The bit order of DEFLATE and Brotli: each byte fills from its least significant bit. A codeword
/// is still sent first bit first, and is given as the format's text prints it.
#[doc(alias = "LittleEndian")]
pub const LSB_FIRST: bool = false;

/// The most bits in a codeword of a table.
pub(super) const MAX_LENGTH: u32 = 32;

/// The arguments of `WordWriter::write` that send a codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub(super) value: u32,
    pub(super) width: u32,
}

impl Field {
    /// `codeword` has at most [`MAX_LENGTH`] bits.
    pub(super) fn of<const MSB: bool>(codeword: Codeword) -> Self {
        let width = u32::from(codeword.length());
        Self { value: in_stream_order::<MSB>(codeword.bits() as u32, width), width }
    }
}

/// Turns `width` bits, from 1 to 32, whose first is the most significant, into the number that a
/// stream reads them as. It is its own inverse.
#[inline]
pub(super) fn in_stream_order<const MSB: bool>(bits: u32, width: u32) -> u32 {
    if MSB { bits } else { bits.reverse_bits() >> (u32::BITS - width) }
}
