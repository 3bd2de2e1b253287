//! What each level spends its time on.

use lz77::tokens::{Strategy, knob};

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
    /// For a `number` from 1 to 9.
    pub(super) fn new(number: u8) -> Self {
        let lazy = |depth, nice_len, lookahead| Strategy::Lazy {
            depth: knob(16, depth) as u16,
            nice_len: knob(17, nice_len) as u16,
            lookahead: knob(18, lookahead) as u8,
        };
        let optimal = |depth, nice_len| Strategy::Optimal {
            depth: knob(16, depth) as u16,
            nice_len: knob(17, nice_len) as u16,
        };
        let (strategy, granule, passes) = match number {
            1 => (Strategy::Greedy, 4096, 0),
            2 => (lazy(2, 32, 0), 2048, 0),
            3 => (lazy(4, 32, 1), 2048, 0),
            4 => (lazy(6, 32, 1), 2048, 0),
            5 => (lazy(10, 48, 1), 1024, 0),
            6 => (lazy(16, 64, 1), 1024, 0),
            7 => (lazy(100, 258, 2), 512, 0),
            8 => (optimal(16, 64), 512, 1),
            _ => (optimal(200, 258), 256, 6),
        };
        Self { strategy, granule: knob(19, granule) as usize, passes: knob(20, passes) as u32 }
    }
}
