//! Coefficients to entropy-coded data, the way that the file's encoder wrote it.

use alloc::vec::Vec;

use codec_core::bit_io::WordWriter;

use super::{
    Habits, Kind, List, Member, Scan,
    habits::{Break, ZrlHabit},
    restart_marker,
};
use crate::{
    Error,
    huffman::Table,
    output::Output,
    planes::{Block, Coefficients, Planes},
};

/// What EOB14 and its 14 bits can say.
const MAX_EOB_RUN: u32 = 0x7fff;
/// The bytes that gather before they are stuffed into the output.
const BATCH: usize = 4096;

/// The most memory that writing a progressive picture of this many blocks takes: a byte for each
/// correction bit of an EOB run, in a vector that doubles.
pub(crate) fn writer_bytes(blocks: usize) -> usize {
    2 * 64 * blocks.min(MAX_EOB_RUN as usize + 1)
}

struct Writer<'a, 'b> {
    bits: WordWriter<true>,
    /// Whole bytes, without stuffed zeros.
    plain: Vec<u8>,
    dc_predictions: [i16; 4],
    /// The blocks in the EOB run, and the correction bits that wait for its end.
    eob_run: u32,
    corrections: Vec<bool>,
    /// The openings to cut an EOB run that are to be passed over.
    uncut: u64,
    zrl_habits: [ZrlHabit; 2],
    /// The next change of one of those, with the blocks up to it above its bits. 0 if there is none.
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
            let odd =
                (to_break == 1).then(|| Break::read(&mut writer.habits.breaks)).transpose()?;
            if let Some(Break { lacking, .. }) = odd {
                let len = (end - mcu).checked_sub(lacking);
                end = mcu + len.ok_or_else(|| Error::corrupt("a piece that lacks too much"))?;
            }
            for position in self.positions(mcu..end) {
                writer.mcu(self, position, planes, out)?;
            }
            writer.end_piece(self, out)?;
            if let Some(Break { strays, skipped, .. }) = odd {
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
            plain: Vec::new(),
            dc_predictions: [0; 4],
            eob_run: 0,
            corrections: Vec::new(),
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
        if self.is_wrong || self.plain.len() >= BATCH { self.flush(out) } else { Ok(()) }
    }

    fn end_piece(&mut self, scan: &Scan, out: &mut Output<'_>) -> Result<(), Error> {
        if let Some(table) = &scan.members[0].ac {
            self.end_run(table);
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
        for bytes in self.plain.split_inclusive(|&byte| byte == 0xff) {
            out.push(bytes)?;
            if bytes.ends_with(&[0xff]) {
                out.push(&[0])?;
            }
        }
        self.plain.clear();
        Ok(())
    }

    /// The low `width` bits of `value`.
    #[inline(always)]
    fn field(&mut self, value: u32, width: u32) {
        if width > 0 {
            self.bits.write((value & ((1 << width) - 1)).into(), width, &mut self.plain);
        }
    }

    /// A symbol's codeword, and then a field.
    #[inline(always)]
    fn symbol(&mut self, table: &Table, symbol: u32, value: u32, width: u32) {
        let (word, len) = table.words[symbol as usize % 256];
        self.is_wrong |= len == 0 || width > 15;
        let bits = u64::from(word) << width | u64::from(value & ((1 << width) - 1));
        self.bits.write(bits, u32::from(len.max(1)) + width, &mut self.plain);
    }

    /// A number, with its size in the low half of the symbol.
    #[inline(always)]
    fn signed(&mut self, table: &Table, zeros: u32, value: i32) {
        let size = u32::BITS - value.unsigned_abs().leading_zeros();
        self.symbol(table, zeros << 4 | size, (value + (value >> 31)) as u32, size);
    }

    fn end_run(&mut self, table: &Table) {
        if let Some(size) = self.eob_run.checked_ilog2() {
            let run = core::mem::take(&mut self.eob_run);
            self.symbol(table, size << 4, run, size);
        }
        self.send_corrections();
    }

    fn send_corrections(&mut self) {
        for bit in self.corrections.drain(..) {
            self.bits.write(bit.into(), 1, &mut self.plain);
        }
    }

    #[inline(always)]
    fn block(
        &mut self,
        scan: &Scan,
        member: &Member,
        number: usize,
        block: &Block,
    ) -> Result<(), Error> {
        let dc = block[0] >> scan.point_transform;
        if let Some(table) = &member.dc {
            let prediction = core::mem::replace(&mut self.dc_predictions[number], dc);
            self.signed(table, 0, dc.wrapping_sub(prediction).into());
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
        let [first, last] = scan.band;
        let is_refinement = scan.kind == Kind::AcRefinement;
        let magnitude = |at: usize| block.get(at).unsigned_abs() >> scan.point_transform;
        // A bit for each coefficient of the band that this scan brings for the first time.
        let most = if is_refinement { 1 } else { u16::MAX };
        let mut new = (first..last + 1)
            .fold(0u64, |bits, at| bits | u64::from(magnitude(at).wrapping_sub(1) < most) << at);

        // The last zero that a needless ZRL takes in.
        let mut zrl_end = None;
        let habit = self.zrl_habit(usize::from(new == 0))?;
        if habit != ZrlHabit::NONE {
            let tail = new.checked_ilog2().map_or(first, |at| at as usize + 1);
            let zeros = (tail..=last).filter(|&at| magnitude(at) == 0);
            zrl_end = zeros.clone().take(16 * habit.count(zeros.count())).last();
        }
        if self.eob_run > 0 && (new != 0 || zrl_end.is_some() || self.is_cut()?) {
            self.end_run(table);
        }

        let mut at = first;
        while new != 0 {
            let next = new.trailing_zeros() as usize;
            let value = i32::from(magnitude(next)) * i32::from(block.get(next).signum());
            if is_refinement {
                let zeros = self.pass_known(table, (at..next).map(magnitude));
                self.signed(table, zeros, value);
                self.send_corrections();
            } else {
                (0..(next - at) / 16).for_each(|_| self.signed(table, 15, 0));
                self.signed(table, (next - at) as u32 % 16, value);
            }
            at = next + 1;
            new &= new - 1;
        }
        if let Some(end) = zrl_end {
            self.pass_known(table, (at..=end).map(magnitude));
            at = end + 1;
        }
        if at <= last && scan.kind == Kind::Sequential {
            self.signed(table, 0, 0);
        } else if at <= last {
            self.eob_run += 1;
            let known = (at..=last).map(magnitude).filter(|&it| is_refinement && it > 0);
            self.corrections.extend(known.map(|it| it & 1 == 1));
        }
        Ok(())
    }

    /// Notes the correction bits among `magnitudes`, sends ZRL at each sixteenth zero with the bits
    /// before it, and returns the zeros that are left.
    fn pass_known(&mut self, table: &Table, magnitudes: impl Iterator<Item = u16>) -> u32 {
        let mut zeros = 0;
        for magnitude in magnitudes {
            if magnitude > 0 {
                self.corrections.push(magnitude & 1 == 1);
            } else if zeros == 15 {
                zeros = 0;
                self.signed(table, 15, 0);
                self.send_corrections();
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
