//! The sizes of a picture's planes and their quantisation steps, which both ends give to the model.
//!
//! A *partial* picture is one that is cut or damaged. Its planes end with the last row that a scan has
//! reached. Where a refinement scan is lost, the low bits of the coefficients are all zero, and coding
//! them would cost as much as real ones. They are shifted out, and the quantisation steps grow to match.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{
    Error,
    frame::Frame,
    headers::Headers,
    planes::{Planes, ZIGZAG},
    scan::Scan,
};

pub(crate) struct Layout {
    pub(crate) frame: Frame,
    /// The quantisation tables, as they stand at the first scan.
    quantisers: [[u16; 64]; 4],
    pub(crate) is_partial: bool,
    reaches: Vec<Reach>,
}

/// The rows of blocks, the coefficients and the precision that one scan has given one plane.
struct Reach {
    plane: usize,
    rows: usize,
    coefficients: RangeInclusive<usize>,
    point_transform: u8,
}

impl Layout {
    /// The layout of a whole picture whose first scan follows `headers`.
    pub(crate) fn new(headers: &Headers<'_>) -> Result<Self, Error> {
        Ok(Self {
            frame: headers.frame()?.clone(),
            quantisers: headers.quantisers.map(|table| table.unwrap_or([1; 64])),
            is_partial: false,
            reaches: Vec::new(),
        })
    }

    /// Notes that `scan` has nothing below this many rows of MCUs.
    pub(crate) fn add_scan(&mut self, scan: &Scan, mcu_rows: usize) {
        self.reaches.extend(scan.rows_of_planes(mcu_rows).map(|(plane, rows)| Reach {
            plane,
            rows,
            coefficients: scan.coefficients(),
            point_transform: scan.point_transform as u8,
        }));
    }

    /// The blocks of a plane, across and down.
    pub(crate) fn size(&self, plane: usize) -> [usize; 2] {
        let [width, height] = self.frame.components[plane].size;
        let reached = self.reaches.iter().filter(|it| it.plane == plane).map(|it| it.rows);
        [width, if self.is_partial { reached.max().unwrap_or(0) } else { height }]
    }

    /// The blocks of each plane.
    pub(crate) fn lens(&self) -> impl Iterator<Item = usize> {
        (0..self.frame.components.len()).map(|plane| self.size(plane).iter().product())
    }

    /// The low bits that no scan has brought to a row, by place in the block.
    fn missing_bits(&self, plane: usize, row: usize) -> [u8; 64] {
        let mut least = [u8::MAX; 64];
        let reaches = if self.is_partial { &self.reaches[..] } else { &[] };
        for reach in reaches.iter().filter(|it| it.plane == plane && it.rows > row) {
            for &place in &ZIGZAG[reach.coefficients.clone()] {
                let bits = &mut least[usize::from(place)];
                *bits = reach.point_transform.min(*bits);
            }
        }
        least.map(|bits| if bits == u8::MAX { 0 } else { bits })
    }

    /// The quantisation steps of a row whose missing bits are shifted out.
    pub(crate) fn steps(&self, plane: usize, row: usize) -> [u16; 64] {
        let steps = &self.quantisers[self.frame.components[plane].quantiser];
        let missing = self.missing_bits(plane, row);
        core::array::from_fn(|place| steps[place].saturating_mul(1 << missing[place]))
    }

    pub(crate) fn shift_missing_bits_out(&self, planes: &mut Planes) {
        self.shift(planes, |value, bits| value >> bits);
    }

    pub(crate) fn shift_missing_bits_in(&self, planes: &mut Planes) {
        self.shift(planes, |value, bits| value << bits);
    }

    fn shift(&self, planes: &mut Planes, shift: impl Fn(i16, u8) -> i16) {
        if !(self.is_partial && self.frame.is_progressive) {
            return;
        }
        for (plane, component) in self.frame.components.iter().enumerate() {
            for (row, blocks) in planes[plane].chunks_mut(component.size[0]).enumerate() {
                let missing = self.missing_bits(plane, row);
                for block in blocks {
                    *block = core::array::from_fn(|place| shift(block[place], missing[place]));
                }
            }
        }
    }
}
