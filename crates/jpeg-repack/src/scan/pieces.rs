//! Reads a scan piece by piece, and keeps the pieces that are sound.
//!
//! A piece is some MCUs in a row that begin on a byte, with the DC predictions at zero. In a sound scan
//! each restart interval is one. Where reading fails, the piece ends with the last MCU that leaves no EOB
//! run open, and the bytes after it stay in the skeleton.

use alloc::vec::Vec;
use core::ops::Range;

use codec_core::varint;

use super::{
    Habits, Scan,
    habits::Break,
    read::{BlockReader, Defect, Tally, forget},
    restart_marker,
    stuffing::stuffed_len,
};
use crate::{
    Error,
    planes::{Allowance, Coefficients, Planes},
};

/// What reading the scans of a picture gives beside the coefficients.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) habits: Habits<Vec<u8>>,
    /// The bytes of the file that the writer makes anew, in order.
    pub(crate) coded: Vec<Range<usize>>,
    /// The first sign that the picture is not whole.
    pub(crate) damage: Option<Error>,
}

impl Findings {
    pub(crate) fn note(&mut self, damage: impl FnOnce() -> Error) {
        self.damage.get_or_insert_with(damage);
    }
}

/// Why reading stopped before the last MCU that was asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    OutOfData,
    Defect(Defect),
}

/// An attempt at a piece. It is then either kept or undone.
pub(super) struct Attempt {
    /// The MCUs that are sound.
    pub(super) sound: Range<usize>,
    /// The end of the MCUs that have been written to, which an undo must clear.
    touched: usize,
    /// The bytes that reading has got through, not counting stuffed zeros.
    pub(super) len: usize,
    pub(super) stop: Option<Stop>,
    /// The bits that fill the last byte, inverted, so that the standard's ones are 0.
    padding: u8,
    tally: Tally,
    /// The lengths of the lists of habits before it.
    marks: [usize; 4],
}

struct Piece {
    mcus: Range<usize>,
    bytes: Range<usize>,
}

pub(super) struct Pieces<'a, B> {
    pub(super) scan: &'a Scan,
    pub(super) file: &'a [u8],
    planes: &'a mut Planes<B>,
    allowance: &'a mut Allowance,
    pub(super) findings: &'a mut Findings,
    /// The rows of MCUs that the planes have room for, and those that kept pieces reach.
    rows_grown: usize,
    rows_reached: usize,
    tally: Tally,
    /// The last piece. Whether it is a break depends on where the next begins.
    last: Option<Piece>,
    /// The pieces since the last break.
    unbroken: u64,
}

impl<'a, B: Coefficients> Pieces<'a, B> {
    pub(super) fn new(
        scan: &'a Scan,
        file: &'a [u8],
        planes: &'a mut Planes<B>,
        allowance: &'a mut Allowance,
        findings: &'a mut Findings,
    ) -> Self {
        Self {
            scan,
            file,
            planes,
            allowance,
            findings,
            rows_grown: 0,
            rows_reached: 0,
            tally: Tally::default(),
            last: None,
            unbroken: 0,
        }
    }

    /// Reads `mcus` from `unstuffed`, as far as they are sound.
    pub(super) fn attempt(
        &mut self,
        unstuffed: &[u8],
        mcus: Range<usize>,
    ) -> Result<Attempt, Error> {
        let scan = self.scan;
        let marks = self.findings.habits.lists().map(|list| list.len());
        let mut reader = BlockReader::new(unstuffed, self.tally, &mut self.findings.habits);
        let mut sound = mcus.start..mcus.start;
        let mut touched = mcus.start;
        let mut stop = None;
        for [x, y] in scan.positions(mcus) {
            if y >= self.rows_grown {
                self.rows_grown = y + 1;
                scan.grow(self.planes, self.rows_grown, self.allowance)?;
            }
            touched += 1;
            let outcome = scan.for_each_block(
                [x, y],
                #[inline(always)]
                |member, number, place| {
                    reader.block(scan, member, number, &mut self.planes[member.plane][place])
                },
            );
            // Reading may also have failed on a codeword, of up to 16 bits, that is cut.
            let needed = reader.bits.position() + if outcome.is_err() { 16 } else { 0 };
            stop = match needed > reader.bits.end() {
                true => Some(Stop::OutOfData),
                false => outcome.err().map(Stop::Defect),
            };
            if stop.is_some() {
                break;
            } else if reader.eob_run == 0 {
                sound.end = touched;
            }
        }
        if stop.is_none() && reader.eob_run > 0 {
            stop = Some(Stop::Defect("a run of more blocks than there are"));
        }
        let position = reader.bits.position().min(reader.bits.end());
        let spare = (position.wrapping_neg() % 8) as u32;
        let padding = !(0xff << spare | reader.receive(spare) as u8);
        let len = position.div_ceil(8) as usize;
        Ok(Attempt { sound, touched, len, stop, padding, tally: reader.tally, marks })
    }

    pub(super) fn undo(&mut self, attempt: &Attempt) {
        for (list, len) in self.findings.habits.lists().into_iter().zip(attempt.marks) {
            list.truncate(len);
        }
        for position in self.scan.positions(attempt.sound.start..attempt.touched) {
            let Ok(()) = self.scan.for_each_block(position, |member, _, place| {
                forget(self.scan, &mut self.planes[member.plane][place]);
                Ok::<(), core::convert::Infallible>(())
            });
        }
    }

    /// Keeps the sound MCUs of an attempt on `unstuffed`, which stands at `start` in the file.
    pub(super) fn keep(
        &mut self,
        mut attempt: Attempt,
        unstuffed: &[u8],
        start: usize,
    ) -> Result<(), Error> {
        // Reading those again is rare, and spares the loop over the MCUs a checkpoint at each.
        if attempt.stop.is_some() {
            self.undo(&attempt);
            attempt = self.attempt(unstuffed, attempt.sound)?;
        }
        self.tally = attempt.tally;
        self.findings.habits.paddings.push(attempt.padding);
        if !attempt.sound.is_empty() {
            self.rows_reached = attempt.sound.end.div_ceil(self.scan.mcus[0]);
        }
        let bytes = start..start + stuffed_len(&unstuffed[..attempt.len]);
        self.close_last(attempt.sound.start, Some(start));
        self.last = Some(Piece { mcus: attempt.sound, bytes });
        Ok(())
    }

    /// Ends the scan's habits, and returns the rows of MCUs that it reaches.
    pub(super) fn finish(mut self) -> usize {
        self.close_last(self.scan.mcu_count(), None);
        let habits = &mut self.findings.habits;
        varint::write(self.tally.uncut, &mut habits.cuts);
        habits.zrl_changes.push(0);
        habits.breaks.push(0);
        self.rows_reached
    }

    /// Records the last piece, given where the next one begins.
    fn close_last(&mut self, next_mcu: usize, next_byte: Option<usize>) {
        let Some(Piece { mcus, mut bytes }) = self.last.take() else { return };
        let between = &self.file[bytes.end..next_byte.unwrap_or(bytes.end)];
        let lacking = self.scan.interval_end(mcus.start) - mcus.end;
        let skipped = next_mcu - mcus.end;
        let is_marker_right =
            next_byte.is_none() || between == restart_marker(mcus.start / self.scan.interval);
        self.unbroken += 1;
        if lacking == 0 && skipped == 0 && is_marker_right {
            bytes.end += between.len();
        } else {
            let breaks = &mut self.findings.habits.breaks;
            varint::write(core::mem::take(&mut self.unbroken), breaks);
            Break { lacking, strays: between.len(), skipped }.write(breaks);
        }
        match self.findings.coded.last_mut() {
            Some(before) if before.end == bytes.start => before.end = bytes.end,
            _ if bytes.is_empty() => {}
            _ => self.findings.coded.push(bytes),
        }
    }
}
