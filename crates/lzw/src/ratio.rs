//! Adaptive reset: when to clear a full table. Like Unix `compress`, it checks the compression
//! ratio at checkpoints, but by another rule.
//!
//! The bits a byte that it cost to fill the table are what starting afresh can be expected to cost.
//! The table is kept while the window of codes since the last checkpoint does better than that.

use crate::numbering::Numbering;

/// Bytes and the bits that they took.
#[derive(Clone, Debug, Default)]
struct Cost {
    bytes: u64,
    bits: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Ratio {
    filling: Cost,
    window: Cost,
}

impl Ratio {
    /// The number of codes between two checkpoints. With fewer, noise clears good tables; with
    /// more, a stale one is kept for longer.
    pub(crate) fn window_codes(numbering: Numbering) -> u32 {
        (numbering.capacity() / 16).max(256)
    }

    pub(crate) fn count(&mut self, bytes: usize, bits: u32) {
        self.window.bytes += bytes as u64;
        self.window.bits += u64::from(bits);
    }

    /// Notes that what has been counted so far has filled the dictionary.
    pub(crate) fn filled(&mut self) {
        self.filling = core::mem::take(&mut self.window);
    }

    /// Ends the window, and says whether it did worse than the filling, or grew the data.
    pub(crate) fn has_fallen(&mut self) -> bool {
        let Cost { bytes, bits } = core::mem::take(&mut self.window);
        bits * self.filling.bytes > self.filling.bits * bytes || bits > 8 * bytes
    }
}
