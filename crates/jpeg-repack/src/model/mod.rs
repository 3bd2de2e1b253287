//! The model of the DCT coefficients.
//!
//! # Algorithm
//! JPEG codes each block alone, but for its DC. This model conditions each coefficient on the blocks above
//! and to the left, and on the component before. As in Lepton, a block has three parts:
//!
//! 1. the 7x7 AC coefficients, or [`interior`], which are about as large as those around them;
//! 2. the 7x1 and 1x7 [`edges`], the first row and column, which are predicted from the picture being
//!    smooth across the block's border;
//! 3. the DC coefficient, which is predicted in the same way from both borders.
//!
//! That order puts last what the rest predicts best. Each AC part begins with its count of nonzero
//! coefficients, which does the job of EOB and is a strong context too. Where Lepton has one adaptive
//! probability for a decision, this model mixes two or three; see [`binarisation`].
//!
//! The invariant is that contexts read only what has been coded. One function serves both ends, and it
//! builds each block up in a copy that starts empty.
//!
//! D. R. Horn and others, "The Design, Implementation, and Deployment of a System to Transparently
//! Compress Hundreds of Petabytes of Image Files for a File-Storage Service", 2017.

mod binarisation;
mod edges;
mod interior;

use alloc::boxed::Box;

use arithmetic::{Coder, model::Bit};
use codec_core::kernels::with_vectors;

use self::{binarisation::code_plain, edges::Edges, interior::Interior};
use crate::{
    Error,
    layout::Layout,
    planes::{Block, Planes},
};

const EMPTY: &Block = &[0; 64];

/// The coded blocks that serve as the context of a block. Those that do not exist are all zero.
struct Neighbours<'a> {
    above: &'a Block,
    left: &'a Block,
    corner: &'a Block,
    /// The block at the same place in the component before.
    other: &'a Block,
    /// Whether `above` and `left` exist.
    has: [bool; 2],
    /// The quantisation steps, in natural order.
    steps: &'a [u16; 64],
}

/// The adaptive state, which carries on from one picture of a file to the next.
#[derive(Default)]
pub(crate) struct Model {
    /// For the first component, and for the others: the two of chroma are alike.
    sets: [Option<Box<Models>>; 2],
}

struct Models {
    interior: Interior,
    edges: Edges,
    /// In a partial picture, whether a block is empty: by whether those above and to the left are.
    holes: [Bit; 4],
}

impl Models {
    fn new() -> Box<Self> {
        Box::new(Self { interior: Interior::new(), edges: Edges::new(), holes: [Bit::new(); 4] })
    }
}

impl Model {
    /// The bytes that it gains with a picture of this many components. A set of models is under 1.5 MiB.
    pub(crate) fn growth(&self, components: usize) -> usize {
        self.sets.iter().take(components).filter(|set| set.is_none()).count() * (3 << 19)
    }

    /// Codes all blocks of a picture. An encoder has them in `planes`, and a decoder starts with none.
    pub(crate) fn code(
        &mut self,
        coder: &mut impl Coder,
        layout: &Layout,
        planes: &mut Planes,
    ) -> Result<(), Error> {
        let components = &layout.frame.components;
        for (index, component) in components.iter().enumerate() {
            let models = self.sets[index.min(1)].get_or_insert_with(Models::new);
            let (earlier, later) = planes.split_at_mut(index);
            let plane = &mut later[0];
            let [width, height] = layout.size(index);
            plane
                .try_reserve_exact(width * height - plane.len())
                .map_err(|_| Error::out_of_memory())?;
            for y in 0..height {
                if coder.is_exhausted() {
                    return Err(Error::truncated());
                }
                plane.resize(plane.len().max((y + 1) * width), *EMPTY);
                let (done, rest) = plane.split_at_mut(y * width);
                let row = &mut rest[..width];
                let above = &done[done.len().saturating_sub(width)..];
                let other = earlier.last().and_then(|other| {
                    let [across, down] = components[index - 1].size;
                    other.chunks(across).nth(y * down / component.size[1])
                });
                let rows = [above, other.unwrap_or_default()];
                let steps = layout.steps(index, y);
                with_vectors(
                    #[inline(always)]
                    || code_row(coder, models, layout.is_partial, row, rows, &steps),
                )?;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn code_row(
    coder: &mut impl Coder,
    Models { interior, edges, holes }: &mut Models,
    is_partial: bool,
    row: &mut [Block],
    [above, other]: [&[Block]; 2],
    steps: &[u16; 64],
) -> Result<(), Error> {
    let width = row.len();
    for x in 0..width {
        let (done, rest) = row.split_at_mut(x);
        let neighbours = Neighbours {
            above: above.get(x).unwrap_or(EMPTY),
            left: done.last().unwrap_or(EMPTY),
            corner: above.get(x.wrapping_sub(1)).unwrap_or(EMPTY),
            other: other.get(x * other.len() / width).unwrap_or(EMPTY),
            has: [!above.is_empty(), x > 0],
            steps,
        };
        if is_partial {
            let context =
                2 * usize::from(neighbours.above == EMPTY) + usize::from(neighbours.left == EMPTY);
            if code_plain(coder, &mut holes[context], rest[0] == *EMPTY) {
                continue;
            }
        }
        // The models see only what has been coded, so the encoder cannot use more than the decoder has.
        let mut known = *EMPTY;
        let count = interior.code(coder, &neighbours, &rest[0], &mut known)?;
        edges.code(coder, &neighbours, count, &rest[0], &mut known);
        rest[0] = known;
    }
    Ok(())
}
