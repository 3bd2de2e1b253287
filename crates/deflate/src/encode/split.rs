//! Where to cut the tokens into blocks.
//!
//! # Algorithm
//! A cut pays if codes of their own save the two sides more than a header costs. The tokens are first
//! cut into equal *granules*. Then the two neighbours whose union saves the most are merged, again and
//! again, until no union saves anything. Unlike a test at the end of a growing block, that sees both
//! sides of each cut, and it needs about four estimates for each granule.

use alloc::vec::Vec;

use codec_core::kernels::with_vectors;
use lz77::tokens::Token;

use super::histogram::Histogram;

/// A run of granules, whose counts are in the histogram of its first.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: usize,
    bits: f32,
    /// The bits of its union with the next run.
    union_bits: f32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Splitter {
    /// The blocks, in order.
    pub(super) blocks: Vec<Histogram>,
    /// The [distance slot](super::histogram::SLOTS) of each token.
    pub(super) slots: Vec<u8>,
    runs: Vec<Run>,
}

impl Splitter {
    /// Gives at least one block, though it may be empty.
    pub(super) fn split(&mut self, tokens: &[Token], granule: usize) {
        with_vectors(
            #[inline(always)]
            || {
                self.slots.resize(tokens.len(), 0);
                self.blocks.clear();
                for (tokens, slots) in tokens.chunks(granule).zip(self.slots.chunks_mut(granule)) {
                    self.blocks.push(Histogram::of(tokens, slots));
                }
                match self.blocks.len() {
                    0 => self.blocks.push(Histogram::EMPTY),
                    1 => {}
                    _ => self.merge(),
                }
            },
        );
    }

    #[inline(always)]
    fn merge(&mut self) {
        let Self { blocks, runs, .. } = self;
        runs.clear();
        for (first, block) in blocks.iter().enumerate() {
            let bits = block.estimate_with(&Histogram::EMPTY);
            let union_bits =
                block.estimate_with(blocks.get(first + 1).unwrap_or(&Histogram::EMPTY));
            runs.push(Run { first, bits, union_bits });
        }
        while let Some(left) = best_union(runs) {
            let right = runs.remove(left + 1);
            let (before, after) = blocks.split_at_mut(right.first);
            before[runs[left].first] += &after[0];
            runs[left].bits = runs[left].union_bits;
            for index in left.saturating_sub(1)..(left + 1).min(runs.len() - 1) {
                let next = &blocks[runs[index + 1].first];
                runs[index].union_bits = blocks[runs[index].first].estimate_with(next);
            }
        }
        for (index, run) in runs.iter().enumerate() {
            blocks.swap(index, run.first);
        }
        blocks.truncate(runs.len());
    }
}

/// The run that saves the most by a union with the next, if any does.
#[inline(always)]
fn best_union(runs: &[Run]) -> Option<usize> {
    let mut best = None;
    let mut most = 0.0;
    for (index, pair) in runs.windows(2).enumerate() {
        let saved = pair[0].bits + pair[1].bits - pair[0].union_bits;
        if saved > most {
            most = saved;
            best = Some(index);
        }
    }
    best
}
