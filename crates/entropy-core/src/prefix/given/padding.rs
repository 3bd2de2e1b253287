//! What fills the last byte of a message.

/// The 0 to 7 bits between a message's last codeword and the end of its byte.
///
/// ```
/// use entropy_core::prefix::{CodeTable, MSB_FIRST, Padding};
///
/// let table = CodeTable::<char, MSB_FIRST>::from_lengths([('a', 1), ('b', 2)])?;
/// assert_eq!(table.encode_to_vec(&['b', 'a'])?, [0b100_00000]);
/// assert_eq!(table.with_padding(Padding::Ones).encode_to_vec(&['b', 'a'])?, [0b100_11111]);
/// # Ok::<(), entropy_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Padding {
    /// Zeros are written, and anything else is refused.
    #[default]
    Zeros,
    /// Ones are written, and anything else is refused, as in HPACK.
    Ones,
    /// Zeros are written, and any bits are accepted, as in DEFLATE.
    Any,
}

impl Padding {
    /// The `width` bits to write, for a `width` below 64.
    #[inline]
    pub(super) fn bits(self, width: u32) -> u64 {
        if self == Self::Ones { (1 << width) - 1 } else { 0 }
    }

    /// Whether the `width` bits of `bits` may be padding.
    #[inline]
    pub(super) fn accepts(self, bits: u64, width: u32) -> bool {
        self == Self::Any || bits == self.bits(width)
    }
}
