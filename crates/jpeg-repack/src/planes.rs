//! Where the coefficients of a picture are kept.

use alloc::vec::Vec;

use crate::Error;

/// The zigzag sequence (ITU-T T.81, figure A.6): the natural, row-major index of each zigzag index.
pub(crate) const ZIGZAG: [u8; 64] = {
    let mut order = [0; 64];
    let mut len = 0;
    let mut cell = 0;
    while cell < 15 * 8 {
        let diagonal = cell / 8;
        let step = cell % 8;
        let row = if diagonal % 2 == 1 { step } else { 7 - step };
        if row <= diagonal && diagonal - row < 8 {
            order[len] = 8 * row + diagonal - row;
            len += 1;
        }
        cell += 1;
    }
    order
};

/// Quantised coefficients in natural order: eight rows, each of one vertical frequency.
pub(crate) type Block = [i16; 64];
/// The blocks of each component, row by row.
pub(crate) type Planes<B = Block> = [Vec<B>; 4];

/// A block as the scan reader sees it, by zigzag index.
pub(crate) trait Coefficients: Copy {
    const EMPTY: Self;
    /// The most blocks that one picture may have.
    const MOST: usize;

    fn get(&self, index: usize) -> i16;
    fn set(&mut self, index: usize, value: i16);
}

impl Coefficients for Block {
    const EMPTY: Self = [0; 64];
    /// 800 MB of blocks: 260 megapixels with the usual subsampling.
    const MOST: usize = 6_250_000;

    #[inline(always)]
    fn get(&self, index: usize) -> i16 {
        self[usize::from(ZIGZAG[index % 64]) % 64]
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: i16) {
        self[usize::from(ZIGZAG[index % 64]) % 64] = value;
    }
}

/// A bit for each coefficient that is not zero. That is all it takes to follow a picture's scans, in a
/// sixteenth of the memory. It cannot undo a refinement, so it serves only up to the first damage.
#[derive(Clone, Copy)]
pub(crate) struct Significance(u64);

impl Coefficients for Significance {
    const EMPTY: Self = Self(0);
    const MOST: usize = usize::MAX;

    #[inline(always)]
    fn get(&self, index: usize) -> i16 {
        (self.0 >> index & 1) as i16
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: i16) {
        self.0 = self.0 & !(1 << index) | u64::from(value != 0) << index;
    }
}

/// The blocks that the pictures of a file may still have together. It keeps time and memory in
/// proportion to the file's length, whatever its frame headers claim.
pub(crate) struct Allowance(usize);

impl Allowance {
    /// A block takes a bit at least. Twice that many leaves room for the padding to whole MCUs.
    const BLOCKS_PER_BYTE: usize = 16;

    pub(crate) fn for_file(len: usize) -> Self {
        Self(len.saturating_mul(Self::BLOCKS_PER_BYTE))
    }

    pub(crate) fn take(&mut self, blocks: usize) -> Result<(), Error> {
        let left = self.0.checked_sub(blocks);
        self.0 = left.ok_or_else(|| Error::corrupt("more blocks than the file can hold"))?;
        Ok(())
    }

    /// Gives `plane` at least `len` blocks, of the `whole` that its frame header claims.
    pub(crate) fn grow<B: Coefficients>(
        &mut self,
        plane: &mut Vec<B>,
        len: usize,
        whole: usize,
    ) -> Result<(), Error> {
        let Some(more) = len.checked_sub(plane.len()) else { return Ok(()) };
        self.take(more)?;
        if len > plane.capacity() {
            // Grow eightfold, so that little is copied, yet a false header reserves little.
            let capacity = len.saturating_mul(8).min(whole);
            plane.try_reserve_exact(capacity - plane.len()).map_err(|_| Error::out_of_memory())?;
        }
        plane.resize(len, B::EMPTY);
        Ok(())
    }
}
