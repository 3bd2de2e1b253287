//! A scan: one Huffman-coded pass over the blocks. This file has its header, SOS, and its order of blocks.
//!
//! A scan is a sequence of minimum coded units (MCUs). With several components, an MCU has `H × V` blocks
//! of each; with one, it is one block (ITU-T T.81, A.2). After each *restart interval* of `Ri` MCUs the
//! data is padded to a byte, an RSTn marker follows, and the DC predictions return to zero.
//!
//! A sequential scan has whole blocks. A progressive one (annex G) has the zigzag indexes `Ss` to `Se`,
//! which is *spectral selection*, without their low `Al` bits, which is *successive approximation*. If `Ah`
//! is not 0 it is a *refinement* scan, which adds one bit to what earlier scans sent.
//!
//! | File | Job |
//! | --- | --- |
//! | [`read`], [`mod@write`] | a block's symbols to its coefficients, and back |
//! | [`stuffing`] | the zero after each `FF` |
//! | [`habits`] | the choices that the standard leaves to an encoder |
//! | [`pieces`] | reading MCUs on trial, and keeping or undoing them |
//! | [`resync`], [`ecs`] | finding where MCUs begin, also in damaged data |

mod ecs;
mod habits;
mod pieces;
mod read;
mod resync;
mod stuffing;
mod write;

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

pub(crate) use self::{
    habits::{Habits, List},
    pieces::Findings,
    write::writer_bytes,
};
use crate::{
    Error,
    frame::{Component, Frame},
    huffman::Table,
    markers::RST0,
    planes::{Allowance, Coefficients, Planes},
};

/// The run nibble of ZRL, the symbol for sixteen zeros. With a size of 0, any lower run is EOB or EOBn.
const ZRL_RUN: u8 = 15;

/// What a scan holds of each block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// DC and all AC coefficients, in full.
    Sequential,
    /// `Ss` = 0, `Ah` = 0: the high bits of DC.
    DcFirst,
    /// `Ss` = 0, `Ah` > 0: one more bit of DC, with no Huffman code.
    DcRefinement,
    /// `Ss` > 0, `Ah` = 0: the high bits of a band of AC coefficients.
    AcFirst,
    /// `Ss` > 0, `Ah` > 0: the coefficients that become nonzero, and a correction bit for each that was.
    AcRefinement,
}

/// A component of a scan, with the Huffman tables that the scan uses for it.
#[derive(Debug)]
struct ScanComponent {
    plane: usize,
    component: Component,
    dc: Option<Table>,
    ac: Option<Table>,
}

#[derive(Debug)]
pub(crate) struct Scan {
    pub(crate) kind: Kind,
    /// `Ss` and `Se`: the first and the last AC coefficient, in zigzag order.
    spectral_selection: [usize; 2],
    /// `Al` of successive approximation: the low bits that are left out.
    pub(crate) point_transform: u32,
    members: Vec<ScanComponent>,
    /// The MCUs, across and down.
    mcus: [usize; 2],
    /// The MCUs in a restart interval, or all of them if there are no restarts.
    interval: usize,
}

impl Scan {
    /// Parses an SOS segment (B.2.3). `table` builds a Huffman table: 0 to 3 are for DC, 4 to 7 for AC.
    pub(crate) fn parse(
        body: &[u8],
        frame: &Frame,
        interval: usize,
        table: impl Fn(usize) -> Result<Table, Error>,
    ) -> Result<Self, Error> {
        let malformed = || Error::corrupt("a malformed scan header");
        let &[count, ref fields @ .., ss, se, ah_al] = body else { return Err(malformed()) };
        let kind = match (frame.is_progressive, ss, ah_al >> 4) {
            (false, ..) => Kind::Sequential,
            (true, 0, 0) => Kind::DcFirst,
            (true, 0, _) => Kind::DcRefinement,
            (true, _, 0) => Kind::AcFirst,
            (true, ..) => Kind::AcRefinement,
        };
        let spectral_selection = if kind == Kind::Sequential { [1, 63] } else { [ss, se] };
        let point_transform = if kind == Kind::Sequential { 0 } else { ah_al & 15 };
        let max_components = if matches!(kind, Kind::AcFirst | Kind::AcRefinement) { 1 } else { 4 };
        if !(1..=max_components).contains(&count)
            || fields.len() != 2 * usize::from(count)
            || spectral_selection[0] > spectral_selection[1]
            || spectral_selection[1] > 63
            || point_transform > 13
        {
            return Err(malformed());
        }
        let member = |&[id, td_ta]: &[u8; 2]| {
            let plane = frame.components.iter().position(|it| it.id == id).ok_or_else(malformed)?;
            let has_ac = matches!(kind, Kind::Sequential | Kind::AcFirst | Kind::AcRefinement);
            let dc = matches!(kind, Kind::Sequential | Kind::DcFirst)
                .then(|| table(usize::from(td_ta >> 4 & 3)));
            let ac = has_ac.then(|| table(4 + usize::from(td_ta & 3)));
            Ok(ScanComponent {
                plane,
                component: frame.components[plane],
                dc: dc.transpose()?,
                ac: ac.transpose()?,
            })
        };
        let mut members: Vec<ScanComponent> =
            fields.as_chunks().0.iter().map(member).collect::<Result<_, Error>>()?;
        let mut mcus = frame.mcus;
        // A component alone is coded block by block, with no padding.
        if let [only] = &mut members[..] {
            mcus = only.component.visible;
            only.component.sampling = [1, 1];
        }
        Ok(Self {
            kind,
            spectral_selection: spectral_selection.map(usize::from),
            point_transform: point_transform.into(),
            members,
            mcus,
            interval: if interval == 0 { mcus[0] * mcus[1] } else { interval },
        })
    }

    /// The planes of its components.
    pub(crate) fn planes(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.plane)
    }

    /// Each of those planes, with its rows of blocks in the first `mcu_rows`.
    pub(crate) fn rows_of_planes(&self, mcu_rows: usize) -> impl Iterator<Item = (usize, usize)> {
        let mcu_rows = mcu_rows.min(self.mcus[1]);
        self.members.iter().map(move |it| (it.plane, mcu_rows * it.component.sampling[1]))
    }

    /// The zigzag indices that it has of each block.
    pub(crate) fn coefficients(&self) -> RangeInclusive<usize> {
        match self.kind {
            Kind::Sequential => 0..=63,
            Kind::DcFirst | Kind::DcRefinement => 0..=0,
            Kind::AcFirst | Kind::AcRefinement => {
                self.spectral_selection[0]..=self.spectral_selection[1]
            }
        }
    }

    fn mcu_count(&self) -> usize {
        self.mcus[0] * self.mcus[1]
    }

    fn intervals(&self) -> usize {
        self.mcu_count().div_ceil(self.interval)
    }

    /// The end of the restart interval that `mcu` is in.
    fn interval_end(&self, mcu: usize) -> usize {
        (mcu - mcu % self.interval + self.interval).min(self.mcu_count())
    }

    /// Makes room in `planes` for this many rows of MCUs.
    fn grow<B: Coefficients>(
        &self,
        planes: &mut Planes<B>,
        mcu_rows: usize,
        allowance: &mut Allowance,
    ) -> Result<(), Error> {
        for ScanComponent { plane, component, .. } in &self.members {
            let [width, height] = component.size;
            let len = mcu_rows * component.sampling[1] * width;
            allowance.grow(&mut planes[*plane], len, width * height)?;
        }
        Ok(())
    }

    /// The column and the row of each of these MCUs.
    #[inline(always)]
    fn positions(&self, mcus: Range<usize>) -> impl Iterator<Item = [usize; 2]> + use<> {
        let across = self.mcus[0];
        let mut next = [mcus.start % across, mcus.start / across];
        mcus.map(move |_| {
            let [x, y] = next;
            next = if x + 1 == across { [0, y + 1] } else { [x + 1, y] };
            [x, y]
        })
    }

    /// Calls `visit` with the member, its number, and the place in its plane of each block of an MCU.
    #[inline(always)]
    fn for_each_block<E>(
        &self,
        [x, y]: [usize; 2],
        mut visit: impl FnMut(&ScanComponent, usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        for (number, member) in self.members.iter().enumerate() {
            let Component { sampling: [across, down], size: [width, _], .. } = member.component;
            for row in y * down..(y + 1) * down {
                for column in x * across..(x + 1) * across {
                    visit(member, number, row * width + column)?;
                }
            }
        }
        Ok(())
    }
}

/// The RSTn marker that follows the restart interval of this number.
fn restart_marker(interval: usize) -> [u8; 2] {
    [0xff, RST0 + (interval % 8) as u8]
}
