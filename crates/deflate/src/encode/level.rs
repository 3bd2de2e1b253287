//! What each level spends its time on.

use lz77::tokens::Strategy::{self, DoubleGreedy, Greedy, Lazy, Optimal};

#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) strategy: Strategy,
    /// Blocks are cut at multiples of this many tokens. Fewer find a change more exactly, and take
    /// more histograms.
    pub(super) granule: usize,
    /// The most times that the chunk is parsed again under its own codes.
    pub(super) passes: u32,
}

impl Level {
    /// For a `number` from 1 to 9. Levels 1, 6 and 9 are the quickest that are no larger than libdeflate's
    /// 1, 6 and 12, with a little to spare, and the others lie between.
    pub(super) fn new(number: u8) -> Self {
        let (strategy, granule, passes) = match number {
            1 => (Greedy, 8192, 0),
            2 => (DoubleGreedy, 4096, 0),
            3 => (Lazy { depth: 1, nice_len: 16 }, 4096, 0),
            4 => (Lazy { depth: 4, nice_len: 64 }, 2048, 0),
            5 => (Lazy { depth: 8, nice_len: 128 }, 2048, 0),
            6 => (Lazy { depth: 14, nice_len: 258 }, 2048, 0),
            7 => (Lazy { depth: 200, nice_len: 258 }, 512, 0),
            8 => (Optimal { depth: 16, nice_len: 128 }, 1024, 1),
            _ => (Optimal { depth: 48, nice_len: 258 }, 512, 5),
        };
        Self { strategy, granule, passes }
    }
}
