//! Finds the pieces of a scan, also where markers are wrong or data is damaged.
//!
//! The data is taken in *stretches*, each up to the next marker. A stretch at the start of the scan or
//! after a restart marker is *aligned*: an MCU is known to begin there. Elsewhere in a sequential scan,
//! reading just starts again where it failed, since a Huffman decoder soon falls back into step. The
//! blocks may then lie a few places off, which the model hardly notices.
//!
//! Time is linear: an attempt starts after the bytes of the one before, and only a sequential scan, in
//! which each block takes bits, gets more than one that fails in a stretch.

use alloc::vec::Vec;

use super::{
    Findings, Kind, Scan,
    pieces::{Attempt, Pieces, Stop},
    stretch::{Stretch, unstuff},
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
        let mut plain = Vec::new();
        let mut is_aligned = true;
        let mut is_trusted = true;
        loop {
            let start = *at;
            *at += unstuff(&file[start..], &mut plain);
            let marker = Marker::after_fill(file, *at);
            let ends_scan = marker.is_none_or(|marker| marker.ends_scan(file));
            let restart = marker.filter(|marker| marker.is_restart());
            let stretch = Stretch::new(&plain, start);
            self.read_stretch(Stretch { is_aligned, is_trusted, ends_scan, restart, ..stretch })?;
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

    fn note_shortage(&mut self, stretch: &Stretch<'_>) {
        match stretch.ends_scan {
            true => self.pieces.findings.note(cut_short),
            false => self.note("a marker where blocks should be"),
        }
    }

    fn read_stretch(&mut self, mut stretch: Stretch<'_>) -> Result<(), Error> {
        let scan = self.pieces.scan;
        let is_sequential = scan.kind == Kind::Sequential;
        if !(is_sequential || stretch.is_aligned) {
            return Ok(());
        }
        while stretch.is_aligned || stretch.plain.len() > stretch.zeros {
            if !stretch.is_aligned {
                self.note(SURPLUS);
                if stretch.plain.len() <= stretch.filler {
                    break;
                }
            }
            // Data after a whole interval is the next one, unless the marker to come says otherwise.
            let is_last = stretch.restart.is_some_and(|marker| self.lead_of(marker) == 0);
            if self.mcu == scan.mcu_count() || (is_last && self.mcu / scan.interval > self.interval)
            {
                break;
            }
            let attempt = self.attempt(&stretch)?;
            let is_whole = attempt.stop.is_none();
            let is_real = stretch.is_trusted || stretch.bears_out(&attempt);
            let len = if is_whole { attempt.len } else { attempt.len.max(1) };
            match attempt.stop {
                Some(Stop::OutOfData) => self.note_shortage(&stretch),
                Some(Stop::Defect(defect)) => self.note(defect),
                None => {}
            }
            if is_real {
                self.interval = self.mcu / scan.interval;
                self.mcu = attempt.sound.end;
                self.pieces.keep(attempt, stretch.plain, stretch.start)?;
            } else {
                self.pieces.undo(&attempt);
            }
            if !(is_sequential || (is_whole && is_real)) {
                break;
            }
            stretch.advance(len);
        }
        Ok(())
    }

    /// Reads on to the end of the interval. Filler often makes valid blocks, so it counts as data only
    /// if the interval ends just where it does.
    fn attempt(&mut self, stretch: &Stretch<'_>) -> Result<Attempt, Error> {
        let mcus = self.mcu..self.pieces.scan.interval_end(self.mcu);
        let attempt = self.pieces.attempt(stretch.plain, mcus.clone())?;
        let before_filler = stretch.plain.len() - stretch.filler;
        let is_exact = attempt.stop.is_none() && attempt.len == stretch.plain.len();
        if is_exact || attempt.len <= before_filler {
            return Ok(attempt);
        }
        self.note_shortage(stretch);
        self.pieces.undo(&attempt);
        self.pieces.attempt(&stretch.plain[..before_filler], mcus)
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
