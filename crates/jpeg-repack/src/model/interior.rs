//! The 49 coefficients that vary in both directions: how many are not zero, and then each in zigzag
//! order until that many have come.

use alloc::{vec, vec::Vec};

use arithmetic::{
    Coder,
    model::{Bit, logistic::Mixer},
};

use super::{
    Around,
    number::{Mixers, Row, code_magnitude, code_mixed, code_plain, level, mixers},
};
use crate::{Error, frame::ZIGZAG, planes::Block};

const COUNT: usize = 49;

/// Their places, in the order of coding.
const ORDER: [u8; COUNT] = {
    let (mut order, mut len, mut index) = ([0; COUNT], 0, 0);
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
    /// The bit tree of the count: by the neighbours' counts, and by the other component's.
    counts: Vec<[Bit; 64]>,
    counts_by_other: Vec<[Bit; 64]>,
    count_mixers: [Mixer<8>; 6],
    by_neighbours: Vec<Row>,
    by_block: Vec<Row>,
    by_all: Vec<Row>,
    mixers: [Mixers; 8],
    signs: [[Bit; 27]; COUNT],
}

#[inline(always)]
fn count(block: &Block) -> u32 {
    let all = block[8..].iter().map(|&value| u16::from(value != 0)).sum::<u16>();
    u32::from(all) - (1..8).map(|row| u32::from(block[8 * row] != 0)).sum::<u32>()
}

/// The magnitudes of a block, small enough to be added up, with zeros after them.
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
            by_neighbours: vec![Row::default(); COUNT * 16 * 6],
            by_block: vec![Row::default(); COUNT * 12 * 12],
            by_all: vec![Row::default(); 22 * 12 * 12],
            mixers: [mixers(3); 8],
            signs: [[Bit::new(); 27]; COUNT],
        }
    }

    /// Codes the interior of `block` into `known`, and returns how many are not zero.
    #[inline(always)]
    pub(super) fn code(
        &mut self,
        coder: &mut impl Coder,
        around: &Around<'_>,
        block: &Block,
        known: &mut Block,
    ) -> Result<u32, Error> {
        let total = self.code_count(coder, around, count(block));
        if total == 0 {
            return Ok(0);
        }
        let [above, left, corner, other] = [
            magnitudes(around.above),
            magnitudes(around.left),
            magnitudes(around.corner),
            magnitudes(around.other),
        ];
        // With zeros after the last row, so that every place has one below it.
        let (mut sides, mut own) = ([0; 73], [0u16; 64]);
        for place in 0..64 {
            sides[place] = above[place] + left[place];
        }
        let mut left_over = total;
        for (index, place) in ORDER.into_iter().map(usize::from).enumerate() {
            let place = place % 64;
            let same = 3 * u32::from(sides[place]) + 2 * u32::from(corner[place]);
            let near = [sides[place - 1], sides[place - 8], sides[place + 1], sides[place + 8]];
            let near = near.into_iter().map(u32::from).sum::<u32>();
            let inside = 2 * u32::from(own[place - 1] + own[place - 8]) + u32::from(own[place - 9]);
            let (remaining, beside) = (level(left_over, 11), u32::from(other[place]));
            let density = level(32 * left_over / (COUNT - index) as u32, 11);
            let rows = [
                &mut self.by_all[(level(same + near + 3 * inside, 21) * 12 + density) * 12
                    + level(2 * beside, 5) * 2
                    + usize::from(left_over > 2)],
                &mut self.by_neighbours
                    [(index * 16 + level(same + near / 2, 15)) * 6 + remaining / 2],
                &mut self.by_block[(index * 12 + level(inside + beside, 11)) * 12 + remaining],
            ];
            let is_forced = left_over as usize >= COUNT - index;
            let magnitude = code_magnitude(
                coder,
                rows,
                &mut self.mixers[index / 7],
                is_forced.into(),
                block[place].unsigned_abs(),
            );
            if magnitude != 0 {
                let sign = |block: &Block| (block[place].signum() + 1) as usize;
                let model = &mut self.signs[index]
                    [(sign(around.above) * 3 + sign(around.left)) * 3 + sign(around.other)];
                known[place] = with_sign(magnitude, code_plain(coder, model, block[place] < 0));
                (own[place], left_over) = (magnitude.min(1023), left_over - 1);
                if left_over == 0 {
                    return Ok(total);
                }
            }
        }
        Err(Error::corrupt("more coefficients than a block has"))
    }

    #[inline(always)]
    fn code_count(&mut self, coder: &mut impl Coder, around: &Around<'_>, total: u32) -> u32 {
        let sum = (count(around.above) + count(around.left)) << u32::from(around.has != [true; 2]);
        let near = &mut self.counts[sum.min(6 + sum / 3).min(13 + sum / 7).min(25) as usize];
        let other = &mut self.counts_by_other
            [level(count(around.other) + count(around.corner), 11) * 12 + level(sum / 2, 11)];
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

#[inline(always)]
pub(super) fn with_sign(magnitude: u16, is_negative: bool) -> i16 {
    if is_negative { (magnitude as i16).wrapping_neg() } else { magnitude as i16 }
}
