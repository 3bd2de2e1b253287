//! Lepton's 7x7: the 49 AC coefficients outside the first row and column.
//!
//! First comes the number of nonzero ones. Then each is coded in zigzag order, until that many have come.
//! Their values cannot be predicted, but their magnitudes can, from these sums of magnitudes:
//!
//! | Name | Of |
//! | --- | --- |
//! | `same` | the same frequency in the blocks above, to the left and in the corner |
//! | `near` | the four adjacent frequencies in the blocks above and to the left |
//! | `inside` | the three adjacent lower frequencies in this block |
//! | `other_component` | the same frequency in the component before |
//!
//! One context of them all would be too sparse to learn, so three smaller ones are mixed.

use alloc::{vec, vec::Vec};

use arithmetic::{
    Coder,
    model::{Bit, logistic::Mixer},
};

use super::{
    Neighbours,
    binarisation::{
        MagnitudeModel, Mixers, code_magnitude, code_mixed, code_plain, level, mixers, with_sign,
    },
};
use crate::{
    Error,
    planes::{Block, ZIGZAG},
};

const COUNT: usize = 49;

/// Their natural indexes, in zigzag order.
const ORDER: [u8; COUNT] = {
    let mut order = [0; COUNT];
    let mut len = 0;
    let mut index = 0;
    while index < 64 {
        if ZIGZAG[index] > 8 && !ZIGZAG[index].is_multiple_of(8) {
            order[len] = ZIGZAG[index];
            len += 1;
        }
        index += 1;
    }
    order
};

pub(super) struct Interior {
    /// Binary trees for the number of nonzeros: by that of the blocks above and to the left.
    counts: Vec<[Bit; 64]>,
    /// The same, also by that of the other component's block and the corner's.
    counts_by_other: Vec<[Bit; 64]>,
    count_mixers: [Mixer<8>; 6],
    /// Magnitudes by zigzag position, `same` and `near`, and the nonzeros left.
    by_neighbours: Vec<MagnitudeModel>,
    /// By zigzag position, `inside` and `other_component`, and the nonzeros left.
    by_block: Vec<MagnitudeModel>,
    /// By all four sums and the density of the nonzeros left. Every position shares it, so it learns soonest.
    by_all: Vec<MagnitudeModel>,
    mixers: [Mixers; 8],
    /// By zigzag position, and the signs there above, to the left and in the other component.
    signs: [[Bit; 27]; COUNT],
}

/// The number of nonzero coefficients in the 7x7.
#[inline(always)]
fn nonzeros(block: &Block) -> u32 {
    let all = block[8..].iter().map(|&value| u16::from(value != 0)).sum::<u16>();
    u32::from(all) - (1..8).map(|row| u32::from(block[8 * row] != 0)).sum::<u32>()
}

/// The magnitudes of a block, capped so that their sums fit 16 bits.
#[inline(always)]
fn magnitudes(block: &Block) -> [u16; 64] {
    let mut magnitudes = [0; 64];
    for place in 0..64 {
        magnitudes[place] = block[place].unsigned_abs().min(1023);
    }
    magnitudes
}

impl Interior {
    pub(super) fn new() -> Self {
        Self {
            counts: vec![[Bit::new(); 64]; 26],
            counts_by_other: vec![[Bit::new(); 64]; 12 * 12],
            count_mixers: [Mixer::new(8500); 6],
            by_neighbours: vec![MagnitudeModel::default(); COUNT * 16 * 6],
            by_block: vec![MagnitudeModel::default(); COUNT * 12 * 12],
            by_all: vec![MagnitudeModel::default(); 22 * 12 * 12],
            mixers: [mixers(3); 8],
            signs: [[Bit::new(); 27]; COUNT],
        }
    }

    /// Codes the interior of `block` into `known`, and returns how many are not zero.
    #[inline(always)]
    pub(super) fn code(
        &mut self,
        coder: &mut impl Coder,
        neighbours: &Neighbours<'_>,
        block: &Block,
        known: &mut Block,
    ) -> Result<u32, Error> {
        let total = self.code_count(coder, neighbours, nonzeros(block));
        if total == 0 {
            return Ok(0);
        }
        let [above, left, corner, other] = [
            magnitudes(neighbours.above),
            magnitudes(neighbours.left),
            magnitudes(neighbours.corner),
            magnitudes(neighbours.other),
        ];
        // With zeros after the last row, so that every place has one below it.
        let mut sides = [0; 73];
        let mut own = [0u16; 64];
        for place in 0..64 {
            sides[place] = above[place] + left[place];
        }
        let mut nonzeros_left = total;
        for (index, place) in ORDER.into_iter().map(usize::from).enumerate() {
            let place = place % 64;
            let same = 3 * u32::from(sides[place]) + 2 * u32::from(corner[place]);
            let near = [sides[place - 1], sides[place - 8], sides[place + 1], sides[place + 8]];
            let near = near.into_iter().map(u32::from).sum::<u32>();
            let inside = 2 * u32::from(own[place - 1] + own[place - 8]) + u32::from(own[place - 9]);
            let remaining = level(nonzeros_left, 11);
            let other_component = u32::from(other[place]);
            let density = level(32 * nonzeros_left / (COUNT - index) as u32, 11);
            let contexts = [
                &mut self.by_all[(level(same + near + 3 * inside, 21) * 12 + density) * 12
                    + level(2 * other_component, 5) * 2
                    + usize::from(nonzeros_left > 2)],
                &mut self.by_neighbours
                    [(index * 16 + level(same + near / 2, 15)) * 6 + remaining / 2],
                &mut self.by_block
                    [(index * 12 + level(inside + other_component, 11)) * 12 + remaining],
            ];
            // If every remaining coefficient must be nonzero, the first unary decision is known.
            let is_forced = nonzeros_left as usize >= COUNT - index;
            let magnitude = code_magnitude(
                coder,
                contexts,
                &mut self.mixers[index / 7],
                is_forced.into(),
                block[place].unsigned_abs(),
            );
            if magnitude != 0 {
                let sign = |block: &Block| (block[place].signum() + 1) as usize;
                let model = &mut self.signs[index][(sign(neighbours.above) * 3
                    + sign(neighbours.left))
                    * 3
                    + sign(neighbours.other)];
                known[place] = with_sign(magnitude, code_plain(coder, model, block[place] < 0));
                own[place] = magnitude.min(1023);
                nonzeros_left -= 1;
                if nonzeros_left == 0 {
                    return Ok(total);
                }
            }
        }
        Err(Error::corrupt("more coefficients than a block has"))
    }

    #[inline(always)]
    fn code_count(
        &mut self,
        coder: &mut impl Coder,
        neighbours: &Neighbours<'_>,
        total: u32,
    ) -> u32 {
        // At the picture's border one neighbour is missing, and the other counts twice.
        let sum = (nonzeros(neighbours.above) + nonzeros(neighbours.left))
            << u32::from(neighbours.has != [true; 2]);
        let near = &mut self.counts[sum.min(6 + sum / 3).min(13 + sum / 7).min(25) as usize];
        let other = &mut self.counts_by_other[level(
            nonzeros(neighbours.other) + nonzeros(neighbours.corner),
            11,
        ) * 12
            + level(sum / 2, 11)];
        // Many blocks are empty, and that takes one decision.
        if !code_mixed(coder, [&mut near[0], &mut other[0]], &mut self.count_mixers[0], total > 0) {
            return 0;
        }
        let mut node = 1;
        for place in (0..6).rev() {
            let bit = total.wrapping_sub(1) >> place & 1 == 1;
            node = 2 * node
                + usize::from(code_mixed(
                    coder,
                    [&mut near[node % 64], &mut other[node % 64]],
                    &mut self.count_mixers[place.max(1)],
                    bit,
                ));
        }
        node as u32 - 63
    }
}
