use core::fmt;

use crate::sequences::Match;

/// A literal, or a match of 3 to 258 bytes. It is one word, and no method branches on its kind.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Token(u32);

impl Token {
    /// The shortest match.
    pub const MIN_MATCH: usize = 3;
    /// The longest match.
    pub const MAX_MATCH: usize = 258;
    /// The number of values of [`litlen`](Self::litlen).
    pub const LITLENS: usize = 1 << Self::LITLEN_BITS;
    /// The number of values of [`slot`](Self::slot).
    pub const SLOTS: usize = 32;

    const LITLEN_BITS: u32 = 9;
    /// What [`litlen`](Self::litlen) adds to a match's length.
    pub(super) const LENGTH_BIAS: usize = 256 - Self::MIN_MATCH;

    #[inline(always)]
    pub(super) fn literal(byte: u8) -> Self {
        Self(byte.into())
    }

    #[inline(always)]
    pub(super) fn copy(found: Match) -> Self {
        Self(((found.distance << Self::LITLEN_BITS) + found.len + Self::LENGTH_BIAS) as u32)
    }

    /// A literal's byte, or 256 for the shortest match, 257 for one of 4 bytes, and so on.
    #[inline(always)]
    pub fn litlen(self) -> usize {
        self.0 as usize % Self::LITLENS
    }

    /// The number of bytes that it stands for.
    #[inline(always)]
    pub fn length(self) -> usize {
        let litlen = self.litlen() as u32;
        (if litlen < 256 { 1 } else { litlen - Self::LENGTH_BIAS as u32 }) as usize
    }

    /// How far back a match begins, and 0 for a literal.
    #[inline(always)]
    pub fn distance(self) -> usize {
        (self.0 >> Self::LITLEN_BITS) as usize
    }

    /// The class of a match's distance, with two for each power of two: DEFLATE's distance symbol,
    /// and LZMA's slot. It is under [`SLOTS`](Self::SLOTS); a literal's is over 255.
    #[inline(always)]
    pub fn slot(self) -> usize {
        // A float's sign, exponent and first fraction bit give the slot, and a vector converts eight at once.
        let float = (self.0 >> Self::LITLEN_BITS) as i32 as f32 - 0.5;
        ((float.to_bits() >> 22) as i32 - 2 * 127).max(0) as usize
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.distance() {
            0 => write!(f, "'{}'", (self.0 as u8).escape_ascii()),
            distance => write!(f, "({}, {distance})", self.length()),
        }
    }
}
