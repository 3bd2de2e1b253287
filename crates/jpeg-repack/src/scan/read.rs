//! The scan reader: entropy-coded data to coefficients (ITU-T T.81, F.2.2 and G.2).
//!
//! # Algorithm
//! DC is a Huffman-coded size `SSSS` and that many bits, which give its difference from the component's
//! last block. Each AC symbol is `RRRRSSSS`: a run of zeros, and the size of the coefficient after them.
//! With `SSSS` = 0 it has no coefficient:
//!
//! | `RRRR` | Name | Meaning |
//! | --- | --- | --- |
//! | 0 | EOB | the rest of the block is zero |
//! | 1 to 14 | EOBn | progressive only: so is that of EOBRUN blocks, 2^n plus the next `n` bits |
//! | 15 | ZRL | sixteen zeros |
//!
//! In an AC refinement scan a new coefficient is ±1, and runs count only coefficients that are still zero.
//! Each nonzero one that is passed takes a *correction bit*, also within an EOB run.
//!
//! The invariant is that [the writer](mod@super::write) can make the same bits from the coefficients and the
//! [`Habits`] noted here. Whatever it could not is a [`Defect`], even if a viewer would accept it.
//!
//! # Optimisations
//! The bytes are unstuffed beforehand, and the caller tests for their end once an MCU. So reading a symbol
//! tests for neither. One loop serves all five kinds of scan; a sequential EOB is an EOB run of one block.

use alloc::vec::Vec;

use codec_core::{bit_io::WordReader, varint};

use super::{Habits, Kind, Scan, ScanComponent, ZRL_RUN, habits::ZrlHabit};
use crate::{huffman::Table, planes::Coefficients};

/// What is wrong with the data.
pub(super) type Defect = &'static str;

const NO_CODEWORD: Defect = "bits that are no codeword";
const OUT_OF_RANGE: Defect = "an impossible coefficient";

/// What carries on from one piece of a scan to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The blocks that have joined an EOB run since the last cut; see [`Habits::cuts`].
    pub(super) uncut: u64,
    /// For blocks with a new coefficient, and for those without.
    zrl_habits: [ZrlHabit; 2],
    /// The blocks since one of those changed.
    unchanged: u64,
}

/// Reads the blocks of one piece.
pub(super) struct BlockReader<'a> {
    pub(super) bits: WordReader<'a, true>,
    /// `PRED`: the last DC value of each of the scan's components.
    dc_predictions: [i16; 4],
    /// EOBRUN: the blocks that are left of an EOB run.
    pub(super) eob_run: u32,
    /// Whether the last block was in an EOB run.
    after_eob_run: bool,
    pub(super) tally: Tally,
    habits: &'a mut Habits<Vec<u8>>,
}

impl<'a> BlockReader<'a> {
    pub(super) fn new(unstuffed: &'a [u8], tally: Tally, habits: &'a mut Habits<Vec<u8>>) -> Self {
        let bits = WordReader::new(unstuffed);
        Self { bits, dc_predictions: [0; 4], eob_run: 0, after_eob_run: false, tally, habits }
    }

    /// RECEIVE (F.2.2.4): the next `width` bits, up to 16.
    #[inline(always)]
    pub(super) fn receive(&mut self, width: u32) -> u32 {
        let value = self.bits.peek(16) as u32 >> (16 - width);
        self.bits.skip(width);
        value
    }

    /// RECEIVE and EXTEND (F.2.2.1): a number of `size` bits, which is negative if the first is 0.
    #[inline(always)]
    fn receive_extend(&mut self, size: u8) -> i16 {
        let value = self.receive(size.into()) as i32;
        let range = 1 << size;
        (if 2 * value < range { value + 1 - range } else { value }) as i16
    }

    /// Reads a block of the scan's `member`, which is the one of this `number`.
    #[inline(always)]
    pub(super) fn block(
        &mut self,
        scan: &Scan,
        member: &ScanComponent,
        number: usize,
        block: &mut impl Coefficients,
    ) -> Result<(), Defect> {
        if let Some(table) = &member.dc {
            let size = table.read(&mut self.bits).filter(|&size| size < 16).ok_or(NO_CODEWORD)?;
            let dc = self.dc_predictions[number].wrapping_add(self.receive_extend(size));
            self.dc_predictions[number] = dc;
            block.set(0, dc.checked_mul(1 << scan.point_transform).ok_or(OUT_OF_RANGE)?);
        } else if scan.kind == Kind::DcRefinement {
            block.set(0, block.get(0) | (self.receive(1) as i16) << scan.point_transform);
        }
        match &member.ac {
            Some(table) => self.ac(scan, table, block),
            None => Ok(()),
        }
    }

    #[inline(always)]
    fn ac(
        &mut self,
        scan: &Scan,
        table: &Table,
        block: &mut impl Coefficients,
    ) -> Result<(), Defect> {
        let [ss, se] = scan.spectral_selection;
        let is_refinement = scan.kind == Kind::AcRefinement;
        let largest_size = if is_refinement { 1 } else { 15 - scan.point_transform as u8 };
        self.tally.uncut += u64::from(self.eob_run > 0);
        let mut at = ss;
        // Where the zeros after the last new coefficient begin, and the ZRL symbols since then.
        let mut tail = ss;
        let mut zrls = 0;
        while self.eob_run == 0 && at <= se {
            let symbol = table.read(&mut self.bits).ok_or(NO_CODEWORD)?;
            let zero_run = symbol >> 4;
            let size = symbol & 15;
            if size == 0 && zero_run < ZRL_RUN {
                self.begin_eob_run(scan, zero_run, at == ss)?;
                break;
            }
            let value = self.receive_extend(size) << scan.point_transform;
            at = match is_refinement {
                true => self.refine(scan, block, at, zero_run),
                false => at + usize::from(zero_run),
            };
            if at > se {
                return Err("a coefficient outside its block");
            } else if size > largest_size {
                return Err(OUT_OF_RANGE);
            }
            block.set(at, value);
            at += 1;
            if size == 0 {
                zrls += 1;
            } else {
                tail = at;
                zrls = 0;
            }
        }
        self.after_eob_run = self.eob_run > 0 && scan.kind != Kind::Sequential;
        if self.eob_run > 0 {
            self.eob_run -= 1;
            if is_refinement {
                self.refine(scan, block, at, u8::MAX);
            }
        }
        self.tally.unchanged += 1;
        let class = usize::from(tail == ss);
        if zrls > 0 || self.tally.zrl_habits[class] != ZrlHabit::NONE {
            self.note_zrls(class, zrls, (tail..=se).filter(|&at| block.get(at) == 0).count());
        }
        Ok(())
    }

    /// Takes EOB, or in a progressive scan EOBn with `n` = `size`.
    #[inline(always)]
    fn begin_eob_run(&mut self, scan: &Scan, size: u8, is_block_empty: bool) -> Result<(), Defect> {
        self.eob_run = match (scan.kind, size) {
            (Kind::Sequential, 0) => 1,
            (Kind::Sequential, _) => return Err(NO_CODEWORD),
            _ => 1 << size | self.receive(size.into()),
        };
        if self.after_eob_run && is_block_empty {
            varint::write(core::mem::take(&mut self.tally.uncut), &mut self.habits.cuts);
        }
        Ok(())
    }

    /// Changes the habit of this `class` of block unless it gives `count` ZRL symbols for `zeros`.
    fn note_zrls(&mut self, class: usize, count: usize, zeros: usize) {
        let habit = &mut self.tally.zrl_habits[class];
        if habit.count(zeros) != count {
            *habit = ZrlHabit::explaining(count, zeros);
            let blocks = core::mem::take(&mut self.tally.unchanged);
            let change = blocks << ZrlHabit::BITS | u64::from(habit.0);
            varint::write(change, &mut self.habits.zrl_changes);
        }
    }

    /// AC refinement (G.1.2.3): passes over `zero_run` zeros, giving each nonzero coefficient on the way its
    /// correction bit. Returns the index of the zero after them.
    fn refine(
        &mut self,
        scan: &Scan,
        block: &mut impl Coefficients,
        from: usize,
        mut zero_run: u8,
    ) -> usize {
        let end = scan.spectral_selection[1] + 1;
        for at in from..end {
            match (block.get(at), zero_run) {
                (0, 0) => return at,
                (0, _) => zero_run -= 1,
                (value, _) => {
                    let correction = (self.receive(1) as i16) << scan.point_transform;
                    block.set(at, value.wrapping_add(value.signum() * correction));
                }
            }
        }
        end
    }
}

/// Takes out of `block` what `scan` has put in.
pub(super) fn forget(scan: &Scan, block: &mut impl Coefficients) {
    let kept = !(1 << scan.point_transform);
    for at in scan.coefficients() {
        let value = block.get(at);
        let earlier = match scan.kind {
            Kind::DcRefinement => value & kept,
            Kind::AcRefinement => (value.wrapping_abs() & kept).wrapping_mul(value.signum()),
            _ => 0,
        };
        block.set(at, earlier);
    }
}
