//! Resynchronisation: finds the [pieces](super::pieces) of a scan, also where markers are wrong or data is
//! damaged.
//!
//! The data is taken one entropy-coded segment ([`Ecs`]) at a time, each up to the next marker. One at the
//! start of the scan or after an RSTn marker is *aligned*: an MCU is known to begin there. Elsewhere in a
//! sequential scan, reading just starts again where it failed, since Huffman codes soon synchronise
//! themselves. The blocks may then lie a few places off, which the model hardly notices.
//!
//! Time is linear: an attempt starts after the bytes of the one before, and only a sequential scan, in
//! which each block takes bits, gets more than one that fails in a segment.

use alloc::vec::Vec;

use super::{
    Findings, Kind, Scan,
    ecs::Ecs,
    pieces::{Attempt, Pieces, Stop},
    stuffing::unstuff,
};
use crate::{
    Error, ErrorKind,
    markers::{Marker, RST0},
    planes::{Allowance, Coefficients, Planes},
};

const SURPLUS: &str = "more data than the picture has blocks for";

impl Scan {
    /// Adds the scan at `at` in `file` to `planes`, and moves `at` past it. Returns the rows of MCUs
    /// that it reaches. Fails only for want of room: damage goes to `findings`.
    pub(crate) fn read<B: Coefficients>(
        &self,
        file: &[u8],
        at: &mut usize,
        planes: &mut Planes<B>,
        allowance: &mut Allowance,
        findings: &mut Findings,
    ) -> Result<usize, Error> {
        let mut search = Search {
            pieces: Pieces::new(self, file, planes, allowance, findings),
            mcu: 0,
            interval: 0,
            renumbering: 0,
            markers_left: None,
        };
        search.run(at)?;
        Ok(search.pieces.finish())
    }
}

struct Search<'a, B> {
    pieces: Pieces<'a, B>,
    /// The next MCU to read, and the restart interval that the search is in.
    mcu: usize,
    interval: usize,
    /// How far the numbers of the restart markers are ahead of the intervals.
    renumbering: usize,
    /// The restart markers that the scan still has, once a wrong number has made them worth counting.
    markers_left: Option<usize>,
}

impl<B: Coefficients> Search<'_, B> {
    fn run(&mut self, at: &mut usize) -> Result<(), Error> {
        let Pieces { scan, file, .. } = self.pieces;
        let mut unstuffed = Vec::new();
        let mut is_aligned = true;
        let mut is_trusted = true;
        loop {
            let start = *at;
            *at += unstuff(&file[start..], &mut unstuffed);
            let marker = Marker::after_fill(file, *at);
            let ends_scan = marker.is_none_or(|marker| marker.ends_scan(file));
            let restart = marker.filter(|marker| marker.is_restart());
            let ecs = Ecs::new(&unstuffed, start);
            self.read_ecs(Ecs { is_aligned, is_trusted, ends_scan, restart, ..ecs })?;
            if self.mcu == scan.mcu_count() {
                self.check_surplus(*at);
                return Ok(());
            }
            let Some(marker) = marker.filter(|_| !ends_scan) else {
                self.pieces.findings.note(cut_short);
                return Ok(());
            };
            *at = marker.end();
            is_aligned = marker.is_restart() && self.interval + 1 < scan.intervals();
            is_trusted = is_aligned && self.mcu == (self.interval + 1) * scan.interval;
            if is_aligned {
                self.restart(marker);
            } else {
                self.note("a marker in the picture's data");
            }
        }
    }

    fn note(&mut self, damage: &str) {
        self.pieces.findings.note(|| Error::corrupt(damage));
    }

    fn note_shortage(&mut self, ecs: &Ecs<'_>) {
        match ecs.ends_scan {
            true => self.pieces.findings.note(cut_short),
            false => self.note("a marker where blocks should be"),
        }
    }

    fn read_ecs(&mut self, mut ecs: Ecs<'_>) -> Result<(), Error> {
        let scan = self.pieces.scan;
        let is_sequential = scan.kind == Kind::Sequential;
        if !(is_sequential || ecs.is_aligned) {
            return Ok(());
        }
        while ecs.is_aligned || ecs.unstuffed.len() > ecs.zeros {
            if !ecs.is_aligned {
                self.note(SURPLUS);
                if ecs.unstuffed.len() <= ecs.filler {
                    break;
                }
            }
            // Data after a whole interval is the next one, unless the marker to come says otherwise.
            let is_last = ecs.restart.is_some_and(|marker| self.lead_of(marker) == 0);
            if self.mcu == scan.mcu_count() || (is_last && self.mcu / scan.interval > self.interval)
            {
                break;
            }
            let attempt = self.attempt(&ecs)?;
            let is_whole = attempt.stop.is_none();
            let is_real = ecs.is_trusted || ecs.confirms(&attempt);
            let len = if is_whole { attempt.len } else { attempt.len.max(1) };
            match attempt.stop {
                Some(Stop::OutOfData) => self.note_shortage(&ecs),
                Some(Stop::Defect(defect)) => self.note(defect),
                None => {}
            }
            if is_real {
                self.interval = self.mcu / scan.interval;
                self.mcu = attempt.sound.end;
                self.pieces.keep(attempt, ecs.unstuffed, ecs.start)?;
            } else {
                self.pieces.undo(&attempt);
            }
            if !(is_sequential || (is_whole && is_real)) {
                break;
            }
            ecs.advance(len);
        }
        Ok(())
    }

    /// Reads on to the end of the interval. Filler often makes valid blocks, so it counts as data only
    /// if the interval ends just where it does.
    fn attempt(&mut self, ecs: &Ecs<'_>) -> Result<Attempt, Error> {
        let mcus = self.mcu..self.pieces.scan.interval_end(self.mcu);
        let attempt = self.pieces.attempt(ecs.unstuffed, mcus.clone())?;
        let before_filler = ecs.unstuffed.len() - ecs.filler;
        let is_exact = attempt.stop.is_none() && attempt.len == ecs.unstuffed.len();
        if is_exact || attempt.len <= before_filler {
            return Ok(attempt);
        }
        self.note_shortage(ecs);
        self.pieces.undo(&attempt);
        self.pieces.attempt(&ecs.unstuffed[..before_filler], mcus)
    }

    /// How far the number of a restart marker is ahead of the one that should end this interval.
    fn lead_of(&self, marker: Marker) -> usize {
        (usize::from(marker.code - RST0) + 8 - (self.interval + self.renumbering) % 8) % 8
    }

    /// Moves to the interval after `marker`. If its number is ahead, intervals are lost where the scan
    /// is that many markers short. Otherwise the number is just wrong.
    fn restart(&mut self, marker: Marker) {
        let Pieces { scan, file, .. } = self.pieces;
        let ahead = self.lead_of(marker);
        self.interval += 1;
        self.markers_left = self.markers_left.map(|left| left.saturating_sub(1));
        if ahead > 0 {
            self.note("a restart marker is missing or out of order");
            let left = *self.markers_left.get_or_insert_with(|| restarts_after(marker, file));
            if self.interval + ahead + left < scan.intervals() {
                self.interval += ahead;
            } else {
                self.renumbering = (self.renumbering + ahead) % 8;
            }
        }
        self.mcu = self.interval * scan.interval;
    }

    /// After the last block, restart markers do no harm unless data follows them.
    fn check_surplus(&mut self, mut at: usize) {
        let file = self.pieces.file;
        loop {
            let marker = Marker::find(file, at);
            let passed = &file[at..marker.map_or(file.len(), |marker| marker.at)];
            if passed.iter().any(|byte| !matches!(byte, 0 | 0xff)) {
                return self.note(SURPLUS);
            }
            let Some(restart) = marker.filter(|marker| marker.is_restart()) else { return };
            at = restart.end();
        }
    }
}

fn cut_short() -> Error {
    Error::new(ErrorKind::Truncated, "truncated: the picture's data ends before its last block")
}

/// The restart markers from `marker` to the end of its scan.
fn restarts_after(marker: Marker, file: &[u8]) -> usize {
    let markers = core::iter::successors(Some(marker), |last| Marker::find(file, last.end()));
    markers.skip(1).take_while(|it| !it.ends_scan(file)).filter(|it| it.is_restart()).count()
}
