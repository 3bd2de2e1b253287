//! Bits to codes, in either order, from input that comes in pieces.
//!
//! A code is read with one load at its bit position. The position counts from the start of the
//! present piece, and is negative for a code that began in an earlier one. The load's bounds check
//! thus finds both ends of the piece, and the common case has no other test.

/// What is kept between two pieces.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Carry {
    /// The last two bytes that were taken. No code is longer.
    bytes: [u8; 2],
    /// From -16 up. It is positive while the padding of a `.Z` file has still to come.
    position: i64,
}

impl Carry {
    /// Two bytes that have been taken, and not read.
    pub(crate) fn unread(bytes: [u8; 2]) -> Self {
        Self { bytes, position: -16 }
    }

    /// Whether a whole byte has been taken, and not read.
    pub(crate) fn has_byte(self) -> bool {
        self.position <= -8
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unpacker<'a> {
    carried: [u8; 2],
    input: &'a [u8],
    pub(crate) position: i64,
}

impl<'a> Unpacker<'a> {
    pub(crate) fn new(carry: Carry, input: &'a [u8]) -> Self {
        Self { carried: carry.bytes, input, position: carry.position }
    }

    /// The next code of `width` bits, at most 16, if it is all there.
    #[inline(always)]
    pub(crate) fn peek<const MSB: bool>(&self, width: u32) -> Option<usize> {
        self.peek_inside::<MSB>(width).or_else(|| {
            let byte = |index| self.byte((self.position >> 3) + index);
            let has_code = self.bits_left() >= i64::from(width);
            has_code.then(|| self.code_in::<MSB>([byte(0), byte(1), byte(2), 0], width))
        })
    }

    /// The same, unless it is near an end of the piece.
    #[inline(always)]
    pub(crate) fn peek_inside<const MSB: bool>(&self, width: u32) -> Option<usize> {
        // A negative position is out of bounds.
        let at = (self.position as u64 / 8) as usize;
        let bytes = self.input.get(at..at.wrapping_add(4))?.first_chunk()?;
        Some(self.code_in::<MSB>(*bytes, width))
    }

    #[inline(always)]
    fn code_in<const MSB: bool>(&self, bytes: [u8; 4], width: u32) -> usize {
        let used = self.position as u32 % 8;
        let code = match MSB {
            true => u32::from_be_bytes(bytes) << used >> (32 - width),
            false => u32::from_le_bytes(bytes) >> used & ((1 << width) - 1),
        };
        code as usize
    }

    #[inline(always)]
    fn byte(&self, at: i64) -> u8 {
        match at {
            -2 => self.carried[0],
            -1 => self.carried[1],
            _ => self.input.get(at as usize).copied().unwrap_or(0),
        }
    }

    #[inline(always)]
    pub(crate) fn skip(&mut self, bits: u32) {
        self.position += i64::from(bits);
    }

    #[inline(always)]
    pub(crate) fn bits_left(&self) -> i64 {
        8 * self.input.len() as i64 - self.position
    }

    /// The bytes of the piece of which a bit has been read.
    pub(crate) fn touched(&self) -> usize {
        ((self.position + 7) >> 3).clamp(0, self.input.len() as i64) as usize
    }

    /// What to keep if the next piece begins `consumed` bytes into this one.
    pub(crate) fn carry(&self, consumed: usize) -> Carry {
        let end = consumed as i64;
        Carry { bytes: [self.byte(end - 2), self.byte(end - 1)], position: self.position - 8 * end }
    }
}
