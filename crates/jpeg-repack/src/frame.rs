//! The frame header, SOFn (ITU-T T.81, B.2.2): the picture's components, and their sizes in blocks.

use alloc::vec::Vec;

use crate::{Error, planes::Coefficients, refusal::unsupported};

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) is_progressive: bool,
    /// The number of minimum coded units (MCUs), across and down.
    pub(crate) mcus: [usize; 2],
    pub(crate) components: Vec<Component>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Component {
    pub(crate) id: u8,
    /// `Tq`: the number of its quantisation table.
    pub(crate) quantiser: usize,
    /// `H` and `V`, the sampling factors: its blocks in an MCU, across and down.
    pub(crate) sampling: [usize; 2],
    /// The blocks that the picture shows, across and down.
    pub(crate) visible: [usize; 2],
    /// The same with the padding to whole MCUs.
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
        let max_sampling = [0, 1].map(|axis| {
            fields.iter().fold(1, |max_sampling, it| sampling(it)[axis].max(max_sampling))
        });
        let mcus = [0, 1].map(|axis| pixels[axis].div_ceil(8 * max_sampling[axis]));
        let component = |field: &[u8; 3]| Component {
            id: field[0],
            quantiser: usize::from(field[2] & 3),
            sampling: sampling(field),
            visible: [0, 1].map(|axis| {
                (pixels[axis] * sampling(field)[axis]).div_ceil(8 * max_sampling[axis])
            }),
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
