//! One pass over the blocks, as a file holds it: Huffman-coded, in restart intervals of MCUs (minimum
//! coded units).

mod habits;
mod pieces;
mod read;
mod resync;
mod stretch;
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

/// What a scan holds of each block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Sequential,
    DcFirst,
    DcRefinement,
    AcFirst,
    AcRefinement,
}

/// A component as one scan has it.
#[derive(Debug)]
struct Member {
    plane: usize,
    component: Component,
    dc: Option<Table>,
    ac: Option<Table>,
}

#[derive(Debug)]
pub(crate) struct Scan {
    pub(crate) kind: Kind,
    /// The spectral selection: the first and the last AC coefficient, in zigzag order.
    band: [usize; 2],
    /// `Al` of successive approximation: the low bits that are left out.
    pub(crate) point_transform: u32,
    members: Vec<Member>,
    /// The MCUs across and down, and in a restart interval.
    mcus: [usize; 2],
    interval: usize,
}

impl Scan {
    pub(crate) fn parse(
        body: &[u8],
        frame: &Frame,
        interval: usize,
        table: impl Fn(usize) -> Result<Table, Error>,
    ) -> Result<Self, Error> {
        let malformed = || Error::corrupt("a malformed scan header");
        let &[count, ref fields @ .., first, last, bits] = body else { return Err(malformed()) };
        let kind = match (frame.is_progressive, first, bits >> 4) {
            (false, ..) => Kind::Sequential,
            (true, 0, 0) => Kind::DcFirst,
            (true, 0, _) => Kind::DcRefinement,
            (true, _, 0) => Kind::AcFirst,
            (true, ..) => Kind::AcRefinement,
        };
        let band = if kind == Kind::Sequential { [1, 63] } else { [first, last] };
        let point_transform = if kind == Kind::Sequential { 0 } else { bits & 15 };
        let most = if matches!(kind, Kind::AcFirst | Kind::AcRefinement) { 1 } else { 4 };
        if !(1..=most).contains(&count)
            || fields.len() != 2 * usize::from(count)
            || band[0] > band[1]
            || band[1] > 63
            || point_transform > 13
        {
            return Err(malformed());
        }
        let member = |&[id, tables]: &[u8; 2]| {
            let plane = frame.components.iter().position(|it| it.id == id).ok_or_else(malformed)?;
            let has_ac = matches!(kind, Kind::Sequential | Kind::AcFirst | Kind::AcRefinement);
            let dc = matches!(kind, Kind::Sequential | Kind::DcFirst)
                .then(|| table(usize::from(tables >> 4 & 3)));
            let ac = has_ac.then(|| table(4 + usize::from(tables & 3)));
            Ok(Member {
                plane,
                component: frame.components[plane],
                dc: dc.transpose()?,
                ac: ac.transpose()?,
            })
        };
        let mut members: Vec<Member> =
            fields.as_chunks().0.iter().map(member).collect::<Result<_, Error>>()?;
        let mut mcus = frame.mcus;
        // A component alone is coded block by block, with no padding.
        if let [only] = &mut members[..] {
            mcus = only.component.visible;
            only.component.sampling = [1, 1];
        }
        Ok(Self {
            kind,
            band: band.map(usize::from),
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
            Kind::AcFirst | Kind::AcRefinement => self.band[0]..=self.band[1],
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
        for Member { plane, component, .. } in &self.members {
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
        mut visit: impl FnMut(&Member, usize, usize) -> Result<(), E>,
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

/// The marker that follows an interval.
fn restart_marker(interval: usize) -> [u8; 2] {
    [0xff, RST0 + (interval % 8) as u8]
}
