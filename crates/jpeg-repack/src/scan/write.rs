//! Coefficients to entropy-coded data, the way that the file's encoder wrote it.

use alloc::vec::Vec;

use entropy_core::{varint, words::WordWriter};

use super::{Kind, Member, Scan, restart_marker};
use crate::{
    Error,
    frame::{Block, Planes, ZIGZAG},
    huffman::Table,
};

#[derive(Default)]
struct Writer<'a> {
    bits: WordWriter<true>,
    plain: Vec<u8>,
    last_dc: [i16; 4],
    /// The blocks in the run of empty ones, and the refinement bits that wait for its end.
    run: u32,
    waiting: Vec<bool>,
    /// The chances to cut a run that are to be passed over, and the later such counts.
    uncut: u64,
    cuts: &'a [u8],
    /// Whether a symbol had no codeword.
    is_wrong: bool,
}

impl Scan {
    /// Appends the scan, taking its [`Habits`](super::Habits) off the fronts of `paddings` and `cuts`.
    /// Gives up when `out` has more than `most` bytes.
    pub(crate) fn write(
        &self,
        planes: &Planes,
        paddings: &mut &[u8],
        cuts: &mut &[u8],
        most: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut writer = Writer { uncut: varint::read(cuts)?, cuts, ..Writer::default() };
        for interval in 0..self.intervals() {
            if interval > 0 {
                out.extend(restart_marker(interval - 1));
            }
            self.for_each_block(interval, |member, number, place| {
                writer.block(self, member, number, &planes[member.plane][place])?;
                match writer.is_wrong || out.len() + writer.plain.len() > most {
                    true => Err(Error::corrupt("coefficients that the file's tables cannot write")),
                    false => Ok(()),
                }
            })?;
            if let Some(table) = &self.members[0].ac {
                writer.end_run(table);
            }
            let (padding, spare) =
                (*paddings.split_off_first().ok_or_else(Error::truncated)?, writer.bits.spare());
            writer.field(padding.into(), spare);
            for piece in writer.plain.split_inclusive(|&byte| byte == 0xff) {
                out.extend_from_slice(piece);
                out.extend(piece.ends_with(&[0xff]).then_some(0));
            }
            writer.plain.clear();
            writer.last_dc = [0; 4];
        }
        *cuts = writer.cuts;
        Ok(())
    }
}

impl Writer<'_> {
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
        if let Some(size) = self.run.checked_ilog2() {
            self.is_wrong |= size > 14;
            let run = core::mem::take(&mut self.run);
            self.symbol(table, size << 4, run, size);
        }
        self.send_waiting();
    }

    fn send_waiting(&mut self) {
        for bit in self.waiting.drain(..) {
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
            let last = core::mem::replace(&mut self.last_dc[number], dc);
            self.signed(table, 0, dc.wrapping_sub(last).into());
        } else if scan.kind == Kind::DcRefinement {
            self.field(dc as u32, 1);
        }
        let Some(table) = &member.ac else { return Ok(()) };

        // A bit for each coefficient of the band that this scan brings for the first time.
        let ([first, last], is_finer) = (scan.band, scan.kind == Kind::AcRefinement);
        let magnitude = |at: usize| {
            block[usize::from(ZIGZAG[at % 64]) % 64].unsigned_abs() >> scan.point_transform
        };
        let most = if is_finer { 1 } else { u16::MAX };
        let mut new = (first..last + 1)
            .fold(0u64, |bits, at| bits | u64::from(magnitude(at).wrapping_sub(1) < most) << at);
        if self.run > 0 && (new != 0 || self.is_cut()?) {
            self.end_run(table);
        }

        let mut at = first;
        while new != 0 {
            let next = new.trailing_zeros() as usize;
            let value = i32::from(magnitude(next))
                * i32::from(block[usize::from(ZIGZAG[next % 64]) % 64].signum());
            if is_finer {
                let zeros = self.pass_known(table, (at..next).map(magnitude));
                self.signed(table, zeros, value);
                self.send_waiting();
            } else {
                (0..(next - at) / 16).for_each(|_| self.signed(table, 15, 0));
                self.signed(table, (next - at) as u32 % 16, value);
            }
            (at, new) = (next + 1, new & (new - 1));
        }
        if at <= last && scan.kind == Kind::Sequential {
            self.signed(table, 0, 0);
        } else if at <= last {
            self.run += 1;
            self.waiting.extend(
                (at..=last).map(magnitude).filter(|&it| is_finer && it > 0).map(|it| it & 1 == 1),
            );
        }
        Ok(())
    }

    /// Notes the refinement bits among `magnitudes`, sends each sixteenth zero with the bits before
    /// it, and returns the zeros that are left.
    fn pass_known(&mut self, table: &Table, magnitudes: impl Iterator<Item = u16>) -> u32 {
        let mut zeros = 0;
        for magnitude in magnitudes {
            if magnitude > 0 {
                self.waiting.push(magnitude & 1 == 1);
            } else if zeros == 15 {
                zeros = 0;
                self.signed(table, 15, 0);
                self.send_waiting();
            } else {
                zeros += 1;
            }
        }
        zeros
    }

    /// Whether the encoder ended a run here, where it could have gone on.
    fn is_cut(&mut self) -> Result<bool, Error> {
        let is_cut = self.uncut == 0;
        self.uncut = if is_cut { varint::read(&mut self.cuts)? } else { self.uncut - 1 };
        Ok(is_cut)
    }
}
