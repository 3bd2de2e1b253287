//! What the codes mean and how they are packed, which both ends must agree on.

/// The codes of one stream: the roots (single symbols), the clear code, the end-of-information code
/// (EOI), and then the strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Numbering {
    /// The bits of a root: GIF's "minimum code size".
    pub(crate) root_bits: u32,
    pub(crate) max_bits: u32,
    /// 2 with a clear code and EOI, 1 with a clear code alone, or 0.
    pub(crate) control_codes: u32,
    /// Whether codes widen one code before they need to, as in TIFF: PDF's `EarlyChange`.
    pub(crate) early_change: bool,
    /// Whether bytes fill from their most significant bit.
    pub(crate) msb_first: bool,
}

impl Numbering {
    pub(crate) fn native(max_bits: u8) -> Self {
        let max_bits = max_bits.into();
        Self { root_bits: 8, max_bits, control_codes: 2, early_change: false, msb_first: false }
    }

    pub(crate) fn clear_code(self) -> u32 {
        1 << self.root_bits
    }

    pub(crate) fn eoi_code(self) -> u32 {
        self.clear_code() + 1
    }

    pub(crate) fn first_free(self) -> u32 {
        self.clear_code() + self.control_codes
    }

    /// Whether this is Unix `compress`. It has no EOI, and writes codes in groups of eight,
    /// filling the group up whenever the width changes or the dictionary is cleared.
    pub(crate) fn is_compress(self) -> bool {
        self.control_codes < 2
    }

    /// Whether this is `compress -b9`. Once its dictionary is full, some programs keep to 9 bits and
    /// others go on to 10, and the file does not say which has written it.
    pub(crate) fn is_nine_bit_compress(self) -> bool {
        self.is_compress() && self.max_bits == 9
    }

    /// The number of codes in a full dictionary.
    pub(crate) fn capacity(self) -> u32 {
        1 << self.max_bits
    }

    /// The width of the first code after a clear code. It is less than the [`width`](Self::width)
    /// of the first free code only for roots of one bit, where that code cannot come yet.
    pub(crate) fn first_width(self) -> u32 {
        self.root_bits + 1
    }

    /// The width of a code when `next` is the decoder's next free one, which the encoder may send.
    pub(crate) fn width(self, next: u32) -> u32 {
        ((next + u32::from(self.early_change)).ilog2() + 1).min(self.max_bits)
    }

    /// The decoder's next free code at which codes of `width` bits give way to wider ones. At the
    /// greatest width it is never reached, and leaves room for the encoder to add one.
    pub(crate) fn widen_at(self, width: u32) -> u32 {
        let may_widen = width < self.max_bits || self.is_nine_bit_compress();
        if may_widen { (1 << width) - u32::from(self.early_change) } else { u32::MAX - 1 }
    }
}
