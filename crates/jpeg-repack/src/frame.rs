//! The picture's components, and their sizes in blocks.

use alloc::vec::Vec;

use crate::{Error, planes::Coefficients, unsupported};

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
    /// The number of MCUs, across and down.
    pub(crate) mcus: [usize; 2],
    pub(crate) components: Vec<Component>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Component {
    pub(crate) id: u8,
    pub(crate) quantiser: usize,
    /// Its blocks in an MCU, in the picture, and with the padding to whole MCUs: across and down.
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
        if precision == 12 {
            return Err(unsupported("a JPEG of 12-bit samples"));
        } else if count > 4 && fields.len() == usize::from(count) {
            return Err(unsupported("a JPEG of more than 4 components"));
        } else if pixels[1] == 0 {
            return Err(unsupported("a JPEG that gives its height only after its data"));
        } else if precision != 8
            || pixels[0] == 0
            || count == 0
            || fields.len() != usize::from(count)
            || fields.iter().flat_map(sampling).any(|it| !(1..=4).contains(&it))
        {
            return Err(malformed());
        }
        let most =
            [0, 1].map(|axis| fields.iter().fold(1, |most, it| sampling(it)[axis].max(most)));
        let mcus = [0, 1].map(|axis| pixels[axis].div_ceil(8 * most[axis]));
        let component = |field: &[u8; 3]| Component {
            id: field[0],
            quantiser: usize::from(field[2] & 3),
            sampling: sampling(field),
            visible: [0, 1]
                .map(|axis| (pixels[axis] * sampling(field)[axis]).div_ceil(8 * most[axis])),
            size: [0, 1].map(|axis| mcus[axis] * sampling(field)[axis]),
        };
        Ok(Self { is_progressive, mcus, components: fields.iter().map(component).collect() })
    }

    /// The blocks that the picture shows.
    pub(crate) fn visible_blocks(&self) -> usize {
        self.components.iter().map(|it| it.visible[0] * it.visible[1]).sum()
    }

    /// Refuses more blocks of type `B` than memory should hold.
    pub(crate) fn check_size<B: Coefficients>(&self) -> Result<(), Error> {
        if self.components.iter().map(|it| it.size[0] * it.size[1]).sum::<usize>() > B::MOST {
            return Err(unsupported("a JPEG too large to repack, of over 400 million samples"));
        }
        Ok(())
    }
}
