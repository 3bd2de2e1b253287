//! The picture's components, and the blocks of coefficients that they consist of.

use alloc::vec::Vec;

use crate::{Error, unsupported};

/// Quantised coefficients in natural order: eight rows, each of one vertical frequency.
pub(crate) type Block = [i16; 64];
/// The blocks of each component, row by row.
pub(crate) type Planes = Vec<Vec<Block>>;

/// 800 MB of blocks: 260 megapixels with the usual subsampling.
const MAX_BLOCKS: usize = 6_250_000;

/// The natural place of each coefficient, in the order of the file.
pub(crate) const ZIGZAG: [u8; 64] = {
    let (mut order, mut len, mut cell) = ([0; 64], 0, 0);
    while cell < 15 * 8 {
        let (diagonal, step) = (cell / 8, cell % 8);
        let row = if diagonal % 2 == 1 { step } else { 7 - step };
        if row <= diagonal && diagonal - row < 8 {
            order[len] = 8 * row + diagonal - row;
            len += 1;
        }
        cell += 1;
    }
    order
};

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) is_progressive: bool,
    /// The number of minimum coded units, across and down.
    pub(crate) units: [usize; 2],
    pub(crate) components: Vec<Component>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Component {
    pub(crate) id: u8,
    pub(crate) quantiser: usize,
    /// Its blocks in a unit, in the picture, and with the padding to whole units: across and down.
    pub(crate) sampling: [usize; 2],
    pub(crate) visible: [usize; 2],
    pub(crate) size: [usize; 2],
}

impl Frame {
    pub(crate) fn parse(body: &[u8], is_progressive: bool) -> Result<Self, Error> {
        let malformed = || Error::corrupt("a malformed frame header");
        let (&[precision, h1, h0, w1, w0, count], rest) =
            body.split_first_chunk().ok_or_else(malformed)?;
        let pixels = [[w1, w0], [h1, h0]].map(|side| usize::from(u16::from_be_bytes(side)));
        let fields = rest.as_chunks::<3>().0;
        let sampling = |field: &[u8; 3]| [field[1] >> 4, field[1] & 15].map(usize::from);
        if precision != 8 || pixels.contains(&0) || !(1..=4).contains(&count) {
            return Err(unsupported("a JPEG without 8-bit samples, a size, or 1 to 4 components"));
        } else if fields.len() != usize::from(count)
            || fields.iter().flat_map(sampling).any(|it| !(1..=4).contains(&it))
        {
            return Err(malformed());
        }
        let most =
            [0, 1].map(|axis| fields.iter().fold(1, |most, it| sampling(it)[axis].max(most)));
        let units = [0, 1].map(|axis| pixels[axis].div_ceil(8 * most[axis]));
        let component = |field: &[u8; 3]| Component {
            id: field[0],
            quantiser: usize::from(field[2] & 3),
            sampling: sampling(field),
            visible: [0, 1]
                .map(|axis| (pixels[axis] * sampling(field)[axis]).div_ceil(8 * most[axis])),
            size: [0, 1].map(|axis| units[axis] * sampling(field)[axis]),
        };
        Ok(Self { is_progressive, units, components: fields.iter().map(component).collect() })
    }

    /// The number of blocks. Refuses more than a file of `len` bytes can hold, at a bit each, or than
    /// memory should.
    pub(crate) fn checked_blocks(&self, len: usize) -> Result<usize, Error> {
        let count = |size: fn(&Component) -> [usize; 2]| {
            self.components.iter().map(|it| size(it)[0] * size(it)[1]).sum::<usize>()
        };
        if count(|it| it.visible) / 8 > len {
            Err(Error::truncated())
        } else if count(|it| it.size) > MAX_BLOCKS {
            Err(unsupported("a JPEG of over 6,250,000 blocks"))
        } else {
            Ok(count(|it| it.size))
        }
    }
}
