//! The scan writer: coefficients to entropy-coded data, bit for bit as the file's encoder wrote it (ITU-T
//! T.81, F.1.2 and G.1.2). [The reader](super::read) explains the symbols.
//!
//! # Algorithm
//! The coefficients and the tables fix every bit but for the [`Habits`]: the padding, where an EOB run is
//! cut, needless ZRL symbols, and irregular restarts. The writer takes each from its list at just the
//! point where the reader noted it, so the lists hold only counts and no positions.
//!
//! In a progressive scan a block's trailing zeros are not written at once. They add one to EOBRUN, which is
//! written when a later block has a symbol of its own. Correction bits follow the symbol that passes over
//! their coefficients, so they wait in a queue until that symbol is out.
//!
//! # Optimisations
//! - The standard tests each coefficient for zero, a branch that is hard to predict. Here a block's new
//!   coefficients are a 64-bit mask, and the loop goes from one set bit to the next.
//! - A codeword and its extra bits are one write. A missing codeword sets a flag that is tested once an MCU.
//! - Byte stuffing is a separate pass over a batch of bytes.

use alloc::vec::Vec;

use codec_core::bit_io::WordWriter;

use super::{
    Habits, Kind, List, Scan, ScanComponent, ZRL_RUN,
    habits::{Break, ZrlHabit},
    restart_marker,
};
use crate::{
    Error,
    huffman::Table,
    output::Output,
    planes::{Block, Coefficients, Planes},
};

/// The greatest EOBRUN: EOB14 and 14 bits.
const MAX_EOB_RUN: u32 = 0x7fff;
/// The bytes that gather before they are stuffed into the output: enough to repay the call, and few enough
/// to stay in the cache.
const BATCH: usize = 4096;

/// The most memory that writing a progressive picture of this many blocks takes: a byte for each
/// correction bit of an EOB run, in a vector that doubles.
pub(crate) fn writer_bytes(blocks: usize) -> usize {
    2 * 64 * blocks.min(MAX_EOB_RUN as usize + 1)
}

struct Writer<'a, 'b> {
    bits: WordWriter<true>,
    /// Whole bytes, without stuffed zeros.
    unstuffed: Vec<u8>,
    dc_predictions: [i16; 4],
    /// EOBRUN: the blocks in the pending EOB run.
    eob_run: u32,
    /// The correction bits that wait for the next symbol.
    correction_bits: Vec<bool>,
    /// How many more blocks join an EOB run before the next cut; see [`Habits::cuts`].
    uncut: u64,
    zrl_habits: [ZrlHabit; 2],
    /// The next change of a ZRL habit: the blocks until then, and the new habit in the low bits. 0 if none.
    zrl_change: u64,
    habits: &'a mut Habits<List<'b>>,
    /// Whether a symbol had no codeword.
    is_wrong: bool,
}

impl Scan {
    /// Appends the scan, taking what it needs off the fronts of `habits`.
    pub(crate) fn write(
        &self,
        planes: &Planes,
        habits: &mut Habits<List<'_>>,
        out: &mut Output<'_>,
    ) -> Result<(), Error> {
        let mut to_break = habits.breaks.number()?;
        let mut writer = Writer::new(habits)?;
        let mut mcu = 0;
        while mcu < self.mcu_count() {
            let mut end = self.interval_end(mcu);
            let irregular =
                (to_break == 1).then(|| Break::read(&mut writer.habits.breaks)).transpose()?;
            if let Some(Break { lacking, .. }) = irregular {
                let len = (end - mcu).checked_sub(lacking);
                end = mcu + len.ok_or_else(|| Error::corrupt("a piece that lacks too much"))?;
            }
            for position in self.positions(mcu..end) {
                writer.mcu(self, position, planes, out)?;
            }
            writer.end_piece(self, out)?;
            if let Some(Break { strays, skipped, .. }) = irregular {
                out.copy_skeleton(strays)?;
                end = end.saturating_add(skipped);
                to_break = writer.habits.breaks.number()?;
            } else {
                to_break = to_break.saturating_sub(1);
                if end < self.mcu_count() {
                    out.push(&restart_marker(mcu / self.interval))?;
                }
            }
            mcu = end;
        }
        Ok(())
    }
}

impl<'a, 'b> Writer<'a, 'b> {
    fn new(habits: &'a mut Habits<List<'b>>) -> Result<Self, Error> {
        Ok(Self {
            bits: WordWriter::default(),
            unstuffed: Vec::new(),
            dc_predictions: [0; 4],
            eob_run: 0,
            correction_bits: Vec::new(),
            uncut: habits.cuts.number()?,
            zrl_habits: [ZrlHabit::NONE; 2],
            zrl_change: habits.zrl_changes.number()?,
            habits,
            is_wrong: false,
        })
    }

    #[inline(always)]
    fn mcu(
        &mut self,
        scan: &Scan,
        position: [usize; 2],
        planes: &Planes,
        out: &mut Output<'_>,
    ) -> Result<(), Error> {
        scan.for_each_block(
            position,
            #[inline(always)]
            |member, number, place| {
                let block = planes[member.plane].get(place);
                let block = block.ok_or_else(|| Error::corrupt("a scan beyond the last row"))?;
                self.block(scan, member, number, block)
            },
        )?;
        self.is_wrong |= self.eob_run > MAX_EOB_RUN;
        if self.is_wrong || self.unstuffed.len() >= BATCH { self.flush(out) } else { Ok(()) }
    }

    fn end_piece(&mut self, scan: &Scan, out: &mut Output<'_>) -> Result<(), Error> {
        if let Some(table) = &scan.members[0].ac {
            self.end_eob_run(table);
        }
        let padding = !self.habits.paddings.byte();
        self.field(padding.into(), self.bits.spare());
        self.dc_predictions = [0; 4];
        self.flush(out)
    }

    /// Moves the whole bytes to the output, with a zero after each `FF`.
    fn flush(&mut self, out: &mut Output<'_>) -> Result<(), Error> {
        if self.is_wrong {
            return Err(Error::corrupt("coefficients that the file's tables cannot write"));
        }
        for bytes in self.unstuffed.split_inclusive(|&byte| byte == 0xff) {
            out.push(bytes)?;
            if bytes.ends_with(&[0xff]) {
                out.push(&[0])?;
            }
        }
        self.unstuffed.clear();
        Ok(())
    }

    /// The low `width` bits of `value`.
    #[inline(always)]
    fn field(&mut self, value: u32, width: u32) {
        if width > 0 {
            self.bits.write((value & ((1 << width) - 1)).into(), width, &mut self.unstuffed);
        }
    }

    /// A symbol's codeword, and then a field.
    #[inline(always)]
    fn symbol(&mut self, table: &Table, symbol: u32, value: u32, width: u32) {
        let (word, len) = table.codewords[symbol as usize % 256];
        self.is_wrong |= len == 0 || width > 15;
        let bits = u64::from(word) << width | u64::from(value & ((1 << width) - 1));
        self.bits.write(bits, u32::from(len.max(1)) + width, &mut self.unstuffed);
    }

    /// The symbol `RRRRSSSS` for a run of `zeros` and the size of `value`, and then the bits of `value`, less
    /// one if it is negative. A DC difference is the same with no run.
    #[inline(always)]
    fn run_size(&mut self, table: &Table, zeros: u32, value: i32) {
        let size = u32::BITS - value.unsigned_abs().leading_zeros();
        self.symbol(table, zeros << 4 | size, (value + (value >> 31)) as u32, size);
    }

    /// ZRL: sixteen zeros.
    #[inline(always)]
    fn zrl(&mut self, table: &Table) {
        self.run_size(table, ZRL_RUN.into(), 0);
    }

    /// EOB: the rest of the block is zero.
    #[inline(always)]
    fn eob(&mut self, table: &Table) {
        self.run_size(table, 0, 0);
    }

    /// Writes the pending EOBRUN as EOBn and `n` bits, and then its blocks' correction bits.
    fn end_eob_run(&mut self, table: &Table) {
        if let Some(size) = self.eob_run.checked_ilog2() {
            let run = core::mem::take(&mut self.eob_run);
            self.symbol(table, size << 4, run, size);
        }
        self.send_correction_bits();
    }

    fn send_correction_bits(&mut self) {
        for bit in self.correction_bits.drain(..) {
            self.bits.write(bit.into(), 1, &mut self.unstuffed);
        }
    }

    #[inline(always)]
    fn block(
        &mut self,
        scan: &Scan,
        member: &ScanComponent,
        number: usize,
        block: &Block,
    ) -> Result<(), Error> {
        let dc = block[0] >> scan.point_transform;
        if let Some(table) = &member.dc {
            let prediction = core::mem::replace(&mut self.dc_predictions[number], dc);
            self.run_size(table, 0, dc.wrapping_sub(prediction).into());
        } else if scan.kind == Kind::DcRefinement {
            self.field(dc as u32, 1);
        }
        match &member.ac {
            Some(table) => self.ac(scan, table, block),
            None => Ok(()),
        }
    }

    #[inline(always)]
    fn ac(&mut self, scan: &Scan, table: &Table, block: &Block) -> Result<(), Error> {
        let [ss, se] = scan.spectral_selection;
        let is_refinement = scan.kind == Kind::AcRefinement;
        let magnitude = |at: usize| block.get(at).unsigned_abs() >> scan.point_transform;
        // A bit for each coefficient of the band that this scan brings for the first time.
        let most = if is_refinement { 1 } else { u16::MAX };
        let mut new = (ss..se + 1)
            .fold(0u64, |bits, at| bits | u64::from(magnitude(at).wrapping_sub(1) < most) << at);

        // The last zero that a needless ZRL takes in.
        let mut zrl_end = None;
        let habit = self.zrl_habit(usize::from(new == 0))?;
        if habit != ZrlHabit::NONE {
            let tail = new.checked_ilog2().map_or(ss, |at| at as usize + 1);
            let zeros = (tail..=se).filter(|&at| magnitude(at) == 0);
            zrl_end = zeros.clone().take(16 * habit.count(zeros.count())).last();
        }
        if self.eob_run > 0 && (new != 0 || zrl_end.is_some() || self.is_cut()?) {
            self.end_eob_run(table);
        }

        let mut at = ss;
        while new != 0 {
            let next = new.trailing_zeros() as usize;
            let value = i32::from(magnitude(next)) * i32::from(block.get(next).signum());
            if is_refinement {
                let zeros = self.refine(table, (at..next).map(magnitude));
                self.run_size(table, zeros, value);
                self.send_correction_bits();
            } else {
                (0..(next - at) / 16).for_each(|_| self.zrl(table));
                self.run_size(table, (next - at) as u32 % 16, value);
            }
            at = next + 1;
            new &= new - 1;
        }
        if let Some(end) = zrl_end {
            self.refine(table, (at..=end).map(magnitude));
            at = end + 1;
        }
        if at <= se && scan.kind == Kind::Sequential {
            self.eob(table);
        } else if at <= se {
            self.eob_run += 1;
            let known = (at..=se).map(magnitude).filter(|&it| is_refinement && it > 0);
            self.correction_bits.extend(known.map(|it| it & 1 == 1));
        }
        Ok(())
    }

    /// AC refinement (G.1.2.3): queues the correction bits among `magnitudes`, sends ZRL at each sixteenth
    /// zero with the bits before it, and returns the zeros that are left.
    fn refine(&mut self, table: &Table, magnitudes: impl Iterator<Item = u16>) -> u32 {
        let mut zeros = 0;
        for magnitude in magnitudes {
            if magnitude > 0 {
                self.correction_bits.push(magnitude & 1 == 1);
            } else if zeros == 15 {
                zeros = 0;
                self.zrl(table);
                self.send_correction_bits();
            } else {
                zeros += 1;
            }
        }
        zeros
    }

    /// Counts a block of this `class`, and returns the habit for it.
    #[inline(always)]
    fn zrl_habit(&mut self, class: usize) -> Result<ZrlHabit, Error> {
        if let Some(change) = self.zrl_change.checked_sub(1 << ZrlHabit::BITS) {
            self.zrl_change = change;
            if change >> ZrlHabit::BITS == 0 {
                self.zrl_habits[class] = ZrlHabit(change as u8);
                self.zrl_change = self.habits.zrl_changes.number()?;
            }
        }
        Ok(self.zrl_habits[class])
    }

    /// Whether the encoder ended an EOB run here, where it could have gone on.
    fn is_cut(&mut self) -> Result<bool, Error> {
        let is_cut = self.uncut == 0;
        self.uncut = if is_cut { self.habits.cuts.number()? } else { self.uncut - 1 };
        Ok(is_cut)
    }
}
