//! The static model's tables, which the scalar and the vector decoder both read.

use entropy_core::scaled::Spans;

/// Frequencies add up to 2^14. More would push the decoder's table out of the first-level cache.
pub(crate) const SCALE_BITS: u32 = 14;
pub(crate) const TOTAL: usize = 1 << SCALE_BITS;
/// The lanes of a segment of [`WIDEST_FROM`] bytes or more: four AVX-512 registers. Each lane costs
/// about four bytes, so a segment in which one byte has a probability above 1/2, and whose payload
/// may be very short, keeps to fewer.
pub(crate) const WIDEST: usize = 32;
pub(crate) const WIDEST_FROM: usize = 64 << 10;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Each byte's cumulative frequency and frequency.
    pub(crate) spans: Spans,
    /// The byte of each slot, and padding for a gather of four bytes at the last.
    pub(crate) symbols: [u8; TOTAL + 3],
}

impl Default for Table {
    fn default() -> Self {
        Self { spans: [[0; 2]; 256], symbols: [0; TOTAL + 3] }
    }
}
