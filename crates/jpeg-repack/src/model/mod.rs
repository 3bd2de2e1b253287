//! The model of the coefficients. It is written once, for the encoder and the decoder alike.
//!
//! A block is coded in three parts, after D. R. Horn and others, "The Design, Implementation, and
//! Deployment of a System to Transparently Compress Hundreds of Petabytes of Image Files", 2017:
//!
//! 1. the [`interior`], 7 × 7 coefficients, which are about as large as those around them;
//! 2. the first row and column, which follow from the picture being smooth across the block's [`edges`];
//! 3. the DC coefficient, which follows in the same way from both edges.

mod edges;
mod interior;
mod number;

use alloc::{boxed::Box, vec::Vec};

use arithmetic::Coder;
use entropy_core::kernels::with_vectors;

use self::{edges::Edges, interior::Interior};
use crate::{
    Error,
    frame::{Block, Frame, Planes},
};

const EMPTY: &Block = &[0; 64];

/// The blocks that are known when one is coded. Those that do not exist are empty.
struct Around<'a> {
    above: &'a Block,
    left: &'a Block,
    corner: &'a Block,
    /// The block at the same place in the component before.
    other: &'a Block,
    /// Whether `above` and `left` exist.
    has: [bool; 2],
    steps: &'a [u16; 64],
}

/// Codes all blocks. An encoder has them in `planes`, and a decoder starts with none.
pub(crate) fn code(
    coder: &mut impl Coder,
    frame: &Frame,
    quantisers: &[[u16; 64]; 4],
    planes: &mut Planes,
) -> Result<(), Error> {
    planes.resize(frame.components.len(), Vec::new());
    let mut models = Box::new((Interior::new(), Edges::new()));
    for (index, component) in frame.components.iter().enumerate() {
        // The two chroma components are alike, so the second goes on with the models of the first.
        if index == 1 {
            *models = (Interior::new(), Edges::new());
        }
        let (earlier, later) = planes.split_at_mut(index);
        let (plane, [width, height]) = (&mut later[0], component.size);
        plane
            .try_reserve_exact(width * height - plane.len())
            .map_err(|_| Error::out_of_memory())?;
        for y in 0..height {
            if coder.is_exhausted() {
                return Err(Error::truncated());
            }
            plane.resize(plane.len().max((y + 1) * width), *EMPTY);
            let (done, row) = plane.split_at_mut(y * width);
            let other = earlier.last().map_or(&[][..], |other| {
                let [across, down] = frame.components[index - 1].size;
                &other[y * down / height * across..][..across]
            });
            let (above, steps) =
                (&done[done.len().saturating_sub(width)..], &quantisers[component.quantiser]);
            with_vectors(
                #[inline(always)]
                || code_row(coder, &mut models, &mut row[..width], [above, other], steps),
            )?;
        }
    }
    Ok(())
}

#[inline(always)]
fn code_row(
    coder: &mut impl Coder,
    (interior, edges): &mut (Interior, Edges),
    row: &mut [Block],
    [above, other]: [&[Block]; 2],
    steps: &[u16; 64],
) -> Result<(), Error> {
    let width = row.len();
    for x in 0..width {
        let (done, rest) = row.split_at_mut(x);
        let around = Around {
            above: above.get(x).unwrap_or(EMPTY),
            left: done.last().unwrap_or(EMPTY),
            corner: above.get(x.wrapping_sub(1)).unwrap_or(EMPTY),
            other: other.get(x * other.len() / width).unwrap_or(EMPTY),
            has: [!above.is_empty(), x > 0],
            steps,
        };
        // The models see only what has been coded, so the encoder cannot use more than the decoder has.
        let mut known = *EMPTY;
        let count = interior.code(coder, &around, &rest[0], &mut known)?;
        edges.code(coder, &around, count, &rest[0], &mut known);
        rest[0] = known;
    }
    Ok(())
}
