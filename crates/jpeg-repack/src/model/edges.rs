//! The first row, the first column and the DC coefficient.
//!
//! Take one horizontal frequency. Its column of coefficients says how strong it is along the block's
//! top edge, and that of the block above says the same for its bottom edge. The two should agree, and
//! the only unknown is the coefficient in the first row. The left edge gives the first column in the
//! same way, and each edge gives a guess at DC.

use alloc::{vec, vec::Vec};

use arithmetic::{
    Coder,
    model::{Bit, logistic::Mixer},
};

use super::{
    Around,
    interior::with_sign,
    number::{Mixers, Row, code_magnitude, code_mixed, code_plain, level, mixers},
};
use crate::planes::Block;

/// What each frequency adds at the edge, where the constant adds 256. That is `√2 cos(kπ/16)` at the
/// outermost pixel, carried a little further along the slope from the next one.
const AT_EDGE: [i64; 8] = [256, 369, 384, 394, 384, 340, 257, 138];

pub(super) struct Edges {
    /// The bit trees of each edge's count: by the interior, and by the neighbours' counts.
    counts: Vec<[Bit; 8]>,
    counts_by_neighbours: Vec<[Bit; 8]>,
    count_mixers: [Mixer<8>; 8],
    by_guess: Vec<Row>,
    by_neighbours: Vec<Row>,
    by_block: Vec<Row>,
    mixers: [Mixers; 7],
    signs: Vec<Bit>,
    dc_by_doubt: Vec<Row>,
    dc_by_block: Vec<Row>,
    dc_mixers: Mixers,
    dc_signs: [Bit; 12],
}

/// Four times the coefficient at `first` that would make `block` meet `neighbour`. The line of
/// coefficients that it begins goes on in steps of `stride`.
#[inline(always)]
fn guess(block: &Block, neighbour: &Block, steps: &[u16; 64], first: usize, stride: usize) -> i32 {
    let mut sum = 0;
    for (index, weight) in AT_EDGE.into_iter().enumerate() {
        let place = (first + index * stride) % 64;
        let theirs = i64::from(neighbour[place]) * if index % 2 == 0 { 1 } else { -1 };
        sum += (theirs - i64::from(block[place])) * weight * i64::from(steps[place]);
    }
    ((sum / 64).clamp(-1 << 30, 1 << 30) as i32 / i32::from(steps[first % 64]))
        .clamp(-1 << 17, 1 << 17)
}

impl Edges {
    pub(super) fn new() -> Self {
        Self {
            counts: vec![[Bit::new(); 8]; 2 * 12 * 8],
            counts_by_neighbours: vec![[Bit::new(); 8]; 2 * 15 * 8],
            count_mixers: [Mixer::new(8500); 8],
            by_guess: vec![Row::default(); 14 * 20 * 8],
            by_neighbours: vec![Row::default(); 14 * 16 * 8],
            by_block: vec![Row::default(); 16 * 14 * 8],
            mixers: [mixers(3); 7],
            signs: vec![Bit::new(); 14 * 20 * 4],
            dc_by_doubt: vec![Row::default(); 20 * 6],
            dc_by_block: vec![Row::default(); 12 * 15],
            dc_mixers: mixers(2),
            dc_signs: [Bit::new(); 12],
        }
    }

    /// Codes the rest of `block` into `known`. `interior` is how many there are not zero.
    #[inline(always)]
    pub(super) fn code(
        &mut self,
        coder: &mut impl Coder,
        around: &Around<'_>,
        interior: u32,
        block: &Block,
        known: &mut Block,
    ) {
        let row = self.code_edge::<1, 8>(coder, around, interior, block, known);
        let column = self.code_edge::<8, 1>(coder, around, interior, block, known);
        self.code_dc(coder, around, level(interior, 11) * 15 + row + column, block, known);
    }

    /// The edge's coefficients are `ALONG` apart, and each begins a line that goes `INWARD`.
    #[inline(always)]
    fn code_edge<const ALONG: usize, const INWARD: usize>(
        &mut self,
        coder: &mut impl Coder,
        around: &Around<'_>,
        interior: u32,
        block: &Block,
        known: &mut Block,
    ) -> usize {
        let (side, neighbour) = if ALONG == 1 { (0, around.above) } else { (1, around.left) };
        let count = |block: &Block| {
            (1..8).map(|index| usize::from(block[index * ALONG] != 0)).sum::<usize>()
        };
        let mut lines = [0; 8];
        for (index, line) in lines.iter_mut().enumerate().skip(1) {
            let size =
                |depth: usize| u32::from(known[index * ALONG + depth * INWARD].unsigned_abs());
            *line = 2 * size(1) + size(2) + size(3);
        }
        let reach = lines.iter().rposition(|&line| line > 0).unwrap_or(0);
        let first = &mut self.counts[(side * 12 + level(interior, 11)) * 8 + reach];
        let second = &mut self.counts_by_neighbours
            [(side * 15 + count(around.above) + count(around.left)) * 8 + count(around.other)];
        let mut node = 1;
        for place in (0..3).rev() {
            let bit = count(block) >> place & 1 == 1;
            node = 2 * node
                + usize::from(code_mixed(
                    coder,
                    [&mut first[node % 8], &mut second[node % 8]],
                    &mut self.count_mixers[node % 8],
                    bit,
                ));
        }

        let (total, mut left_over) = (node - 8, node - 8);
        for index in 1..8 {
            if left_over == 0 {
                break;
            }
            let (place, slot) = (index * ALONG, 7 * side + index - 1);
            let guess = if around.has[side] {
                guess(known, neighbour, around.steps, place, INWARD)
            } else {
                0
            };
            let size = |block: &Block| u32::from(block[place].unsigned_abs());
            let near = 2 * (size(around.above) + size(around.left)) + size(around.corner);
            let before =
                if index > 1 { u32::from(known[place - ALONG].unsigned_abs()) } else { lines[1] };
            let (strength, spare) =
                (level(guess.unsigned_abs(), 19), (8 - index).saturating_sub(left_over));
            let rows = [
                &mut self.by_guess[(slot * 20 + strength) * 8 + left_over],
                &mut self.by_neighbours
                    [(slot * 16 + level(near + size(around.other), 15)) * 8 + left_over],
                &mut self.by_block[(level(guess.unsigned_abs() / 2 + near / 2, 15) * 14
                    + level(lines[index] + before, 13))
                    * 8
                    + spare],
            ];
            let magnitude = code_magnitude(
                coder,
                rows,
                &mut self.mixers[index - 1],
                usize::from(spare == 0),
                block[place].unsigned_abs(),
            );
            if magnitude != 0 {
                let model =
                    &mut self.signs[(slot * 20 + strength) * 4 + magnitude.ilog2().min(3) as usize];
                let is_contrary = code_plain(coder, model, (block[place] < 0) != (guess < 0));
                known[place] = with_sign(magnitude, is_contrary != (guess < 0));
                left_over -= 1;
            }
        }
        total
    }

    #[inline(always)]
    fn code_dc(
        &mut self,
        coder: &mut impl Coder,
        around: &Around<'_>,
        busy: usize,
        block: &Block,
        known: &mut Block,
    ) {
        let (above, left) = (
            guess(known, around.above, around.steps, 0, 8),
            guess(known, around.left, around.steps, 0, 1),
        );
        let (eighths, doubt) = match around.has {
            [true, true] => (above + left, level(above.abs_diff(left), 18)),
            [true, false] => (2 * above, 19),
            [false, _] => (2 * left, 19),
        };
        let expected = (eighths + 4) >> 3;
        let (leaning, error) = (eighths - 8 * expected, block[0].wrapping_sub(expected as i16));
        let rows = [&mut self.dc_by_doubt[doubt * 6 + busy / 30], &mut self.dc_by_block[busy]];
        let magnitude = code_magnitude(coder, rows, &mut self.dc_mixers, 0, error.unsigned_abs());
        let model = &mut self.dc_signs
            [if magnitude == 1 { (leaning + 4) as usize } else { 8 + (leaning + 4) as usize / 2 }];
        let is_negative = magnitude != 0 && code_plain(coder, model, error < 0);
        known[0] = with_sign(magnitude, is_negative).wrapping_add(expected as i16);
    }
}
