//! One pass over the blocks, as a file holds it: Huffman-coded, in restart intervals.

mod read;
mod write;

use alloc::vec::Vec;

use crate::{
    Error,
    frame::{Component, Frame},
    huffman::Table,
};

/// What the coefficients do not say about how an encoder wrote them.
#[derive(Debug, Default)]
pub(crate) struct Habits {
    /// For each restart interval, the bits that fill its last byte, with ones above them.
    pub(crate) paddings: Vec<u8>,
    /// For each run of empty blocks that follows another at once, as a varint: how many such chances
    /// were passed over before it. Encoders cut runs where their buffers happen to fill.
    pub(crate) cuts: Vec<u8>,
}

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
    /// The first and the last AC coefficient, in zigzag order, and the bits that are left out.
    band: [usize; 2],
    pub(crate) point_transform: u32,
    members: Vec<Member>,
    units: [usize; 2],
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
        let (band, shift) =
            if kind == Kind::Sequential { ([1, 63], 0) } else { ([first, last], bits & 15) };
        let most = if matches!(kind, Kind::AcFirst | Kind::AcRefinement) { 1 } else { 4 };
        if !(1..=most).contains(&count)
            || fields.len() != 2 * usize::from(count)
            || band[0] > band[1]
            || band[1] > 63
            || shift > 13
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
        let mut units = frame.units;
        // A component alone is coded block by block, with no padding.
        if let [only] = &mut members[..] {
            (units, only.component.sampling) = (only.component.visible, [1, 1]);
        }
        let interval = if interval == 0 { units[0] * units[1] } else { interval };
        Ok(Self {
            kind,
            band: band.map(usize::from),
            point_transform: shift.into(),
            members,
            units,
            interval,
        })
    }

    /// The planes of its components.
    pub(crate) fn planes(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.plane)
    }

    /// The zigzag indices that it has of each block.
    pub(crate) fn coefficients(&self) -> core::ops::RangeInclusive<usize> {
        match self.kind {
            Kind::Sequential => 0..=63,
            Kind::DcFirst | Kind::DcRefinement => 0..=0,
            Kind::AcFirst | Kind::AcRefinement => self.band[0]..=self.band[1],
        }
    }

    fn intervals(&self) -> usize {
        (self.units[0] * self.units[1]).div_ceil(self.interval)
    }

    /// Calls `visit` with the member, its number, and the place in its plane of each block of an interval.
    #[inline(always)]
    fn for_each_block(
        &self,
        interval: usize,
        mut visit: impl FnMut(&Member, usize, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let first = interval * self.interval;
        let (mut x, mut y) = (first % self.units[0], first / self.units[0]);
        for _ in first..(first + self.interval).min(self.units[0] * self.units[1]) {
            for (number, member) in self.members.iter().enumerate() {
                let Component { sampling: [across, down], size: [width, _], .. } = member.component;
                for row in y * down..(y + 1) * down {
                    for column in x * across..(x + 1) * across {
                        visit(member, number, row * width + column)?;
                    }
                }
            }
            (x, y) = if x + 1 == self.units[0] { (0, y + 1) } else { (x + 1, y) };
        }
        Ok(())
    }
}

/// The marker that follows an interval.
fn restart_marker(interval: usize) -> [u8; 2] {
    [0xff, 0xd0 + interval as u8 % 8]
}
