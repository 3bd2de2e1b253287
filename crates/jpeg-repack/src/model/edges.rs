//! Edge prediction: Lepton's 7x1 and 1x7 coefficients, the first row and column, and then DC.
//!
//! # Algorithm
//! A picture is mostly continuous across block borders. Take one horizontal frequency `u`. The column of
//! coefficients `B[v][u]`, weighted by the DCT basis at the border, gives that frequency's amplitude along
//! the block's top border. The block above gives the same for its bottom border, with the sign of each odd
//! `v` flipped. The two should agree, and once the 7x7 is coded the only unknown is `B[0][u]`.
//!
//! The left border predicts the first column in the same way, and each border then predicts DC.
//!
//! An edge coefficient's prediction is a context for its magnitude and its sign, and is not subtracted:
//! most are zero, which the count of nonzeros exploits. DC is coded as a residual from the mean of its two
//! predictions, and their disagreement tells how large that will be.
//!
//! # Optimisations
//! It all stays in the DCT domain: a prediction is eight products, with no inverse transform.
//!
//! Lepton takes the edge formula from G. Lakhani's work on DCT coefficient prediction.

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
use crate::planes::Block;

/// Each DCT basis function at the block's border, where that of DC is 256. It is `√2 cos(kπ/16)` at the
/// outermost pixel, extrapolated a little along the slope from the next one.
const BASIS_AT_BORDER: [i64; 8] = [256, 369, 384, 394, 384, 340, 257, 138];

pub(super) struct Edges {
    /// Binary trees for an edge's number of nonzeros: by that of the 7x7, and how far along the edge it has any.
    counts: Vec<[Bit; 8]>,
    /// The same by the numbers of nonzeros in this edge of the neighbours.
    counts_by_neighbours: Vec<[Bit; 8]>,
    count_mixers: [Mixer<8>; 8],
    /// Magnitudes by position, the prediction's magnitude, and the nonzeros left.
    by_prediction: Vec<MagnitudeModel>,
    /// By position, the neighbours' magnitudes there, and the nonzeros left.
    by_neighbours: Vec<MagnitudeModel>,
    /// By both of those, the adjacent magnitudes in this block, and the zeros left. Every position shares it.
    by_block: Vec<MagnitudeModel>,
    mixers: [Mixers; 7],
    /// Whether the sign is opposite to the prediction's: by position and the two magnitudes.
    signs: Vec<Bit>,
    /// The DC residual's magnitude, by how far its two predictions differ.
    dc_by_disagreement: Vec<MagnitudeModel>,
    /// The same by the block's numbers of nonzeros.
    dc_by_block: Vec<MagnitudeModel>,
    dc_mixers: Mixers,
    /// Its sign, by the fraction that rounding took off the prediction.
    dc_signs: [Bit; 12],
}

/// Four times the coefficient at `first` that would make `block` continuous with `neighbour`. It begins a
/// row or column whose coefficients are `stride` apart, and must still be zero in `block`.
#[inline(always)]
fn predict(
    block: &Block,
    neighbour: &Block,
    steps: &[u16; 64],
    first: usize,
    stride: usize,
) -> i32 {
    let mut sum = 0;
    for (index, weight) in BASIS_AT_BORDER.into_iter().enumerate() {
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
            by_prediction: vec![MagnitudeModel::default(); 14 * 20 * 8],
            by_neighbours: vec![MagnitudeModel::default(); 14 * 16 * 8],
            by_block: vec![MagnitudeModel::default(); 16 * 14 * 8],
            mixers: [mixers(3); 7],
            signs: vec![Bit::new(); 14 * 20 * 4],
            dc_by_disagreement: vec![MagnitudeModel::default(); 20 * 6],
            dc_by_block: vec![MagnitudeModel::default(); 12 * 15],
            dc_mixers: mixers(2),
            dc_signs: [Bit::new(); 12],
        }
    }

    /// Codes the rest of `block` into `known`. `interior` is the number of nonzeros in its 7x7.
    #[inline(always)]
    pub(super) fn code(
        &mut self,
        coder: &mut impl Coder,
        neighbours: &Neighbours<'_>,
        interior: u32,
        block: &Block,
        known: &mut Block,
    ) {
        let row = self.code_edge::<1, 8>(coder, neighbours, interior, block, known);
        let column = self.code_edge::<8, 1>(coder, neighbours, interior, block, known);
        self.code_dc(coder, neighbours, level(interior, 11) * 15 + row + column, block, known);
    }

    /// Codes one edge, and returns its number of nonzeros. Its coefficients are `ALONG` apart, and the line
    /// of the 7x7 behind each goes in steps of `INWARD`.
    #[inline(always)]
    fn code_edge<const ALONG: usize, const INWARD: usize>(
        &mut self,
        coder: &mut impl Coder,
        neighbours: &Neighbours<'_>,
        interior: u32,
        block: &Block,
        known: &mut Block,
    ) -> usize {
        let (side, neighbour) =
            if ALONG == 1 { (0, neighbours.above) } else { (1, neighbours.left) };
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
        let second = &mut self.counts_by_neighbours[(side * 15
            + count(neighbours.above)
            + count(neighbours.left))
            * 8
            + count(neighbours.other)];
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

        let total = node - 8;
        let mut nonzeros_left = node - 8;
        for index in 1..8 {
            if nonzeros_left == 0 {
                break;
            }
            let place = index * ALONG;
            let slot = 7 * side + index - 1;
            let prediction = if neighbours.has[side] {
                predict(known, neighbour, neighbours.steps, place, INWARD)
            } else {
                0
            };
            let size = |block: &Block| u32::from(block[place].unsigned_abs());
            let near =
                2 * (size(neighbours.above) + size(neighbours.left)) + size(neighbours.corner);
            let before =
                if index > 1 { u32::from(known[place - ALONG].unsigned_abs()) } else { lines[1] };
            let strength = level(prediction.unsigned_abs(), 19);
            let zeros_left = (8 - index).saturating_sub(nonzeros_left);
            let contexts = [
                &mut self.by_prediction[(slot * 20 + strength) * 8 + nonzeros_left],
                &mut self.by_neighbours
                    [(slot * 16 + level(near + size(neighbours.other), 15)) * 8 + nonzeros_left],
                &mut self.by_block[(level(prediction.unsigned_abs() / 2 + near / 2, 15) * 14
                    + level(lines[index] + before, 13))
                    * 8
                    + zeros_left],
            ];
            let magnitude = code_magnitude(
                coder,
                contexts,
                &mut self.mixers[index - 1],
                usize::from(zeros_left == 0),
                block[place].unsigned_abs(),
            );
            if magnitude != 0 {
                let model =
                    &mut self.signs[(slot * 20 + strength) * 4 + magnitude.ilog2().min(3) as usize];
                let is_opposite = code_plain(coder, model, (block[place] < 0) != (prediction < 0));
                known[place] = with_sign(magnitude, is_opposite != (prediction < 0));
                nonzeros_left -= 1;
            }
        }
        total
    }

    #[inline(always)]
    fn code_dc(
        &mut self,
        coder: &mut impl Coder,
        neighbours: &Neighbours<'_>,
        activity: usize,
        block: &Block,
        known: &mut Block,
    ) {
        let above = predict(known, neighbours.above, neighbours.steps, 0, 8);
        let left = predict(known, neighbours.left, neighbours.steps, 0, 1);
        let (eighths, disagreement) = match neighbours.has {
            [true, true] => (above + left, level(above.abs_diff(left), 18)),
            [true, false] => (2 * above, 19),
            [false, _] => (2 * left, 19),
        };
        let expected = (eighths + 4) >> 3;
        let fraction = eighths - 8 * expected;
        let residual = block[0].wrapping_sub(expected as i16);
        let contexts = [
            &mut self.dc_by_disagreement[disagreement * 6 + activity / 30],
            &mut self.dc_by_block[activity],
        ];
        let magnitude =
            code_magnitude(coder, contexts, &mut self.dc_mixers, 0, residual.unsigned_abs());
        let model = &mut self.dc_signs[if magnitude == 1 {
            (fraction + 4) as usize
        } else {
            8 + (fraction + 4) as usize / 2
        }];
        let is_negative = magnitude != 0 && code_plain(coder, model, residual < 0);
        known[0] = with_sign(magnitude, is_negative).wrapping_add(expected as i16);
    }
}
