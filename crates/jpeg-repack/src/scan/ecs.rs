//! An entropy-coded segment (ECS), the data between two markers, and how to tell it from other bytes.

use super::{pieces::Attempt, stuffing::stuffed_len};
use crate::markers::Marker;

/// The length from which a piece that is not trusted counts as real: without, and with, a true marker at
/// its end. Random bytes decode as blocks for some 300 bytes, and cost more that way than as they are.
const CONVINCING: [usize; 2] = [1024, 128];

/// The unread part of an entropy-coded segment.
pub(super) struct Ecs<'a> {
    /// Its bytes, without stuffed zeros.
    pub(super) unstuffed: &'a [u8],
    /// Where they begin in the file.
    pub(super) start: usize,
    /// How many zeros it ends with.
    pub(super) zeros: usize,
    /// How many of its last bytes are zeros or text, and so may not be entropy-coded data at all.
    pub(super) filler: usize,
    /// Whether an MCU is known to begin at `start`.
    pub(super) is_aligned: bool,
    /// Whether it is aligned, and nothing just before it casts doubt on that.
    pub(super) is_trusted: bool,
    /// Whether the scan is over after it.
    pub(super) ends_scan: bool,
    /// The RSTn marker that follows it, if one does.
    pub(super) restart: Option<Marker>,
}

impl<'a> Ecs<'a> {
    /// A segment of these bytes, with every flag false.
    pub(super) fn new(unstuffed: &'a [u8], start: usize) -> Self {
        let zeros = unstuffed.iter().rev().take_while(|&&byte| byte == 0).count();
        Self {
            unstuffed,
            start,
            zeros,
            filler: zeros + text_len(&unstuffed[..unstuffed.len() - zeros]),
            is_aligned: false,
            is_trusted: false,
            ends_scan: false,
            restart: None,
        }
    }

    pub(super) fn advance(&mut self, len: usize) {
        let (passed, rest) = self.unstuffed.split_at(len.min(self.unstuffed.len()));
        self.start += stuffed_len(passed);
        self.unstuffed = rest;
        self.is_aligned = false;
        self.is_trusted = false;
    }

    /// Whether an attempt at its start has decoded too much, or ended too exactly, to be an accident.
    pub(super) fn confirms(&self, attempt: &Attempt) -> bool {
        let meets_marker = (self.ends_scan || self.restart.is_some())
            && attempt.len + self.filler >= self.unstuffed.len();
        let is_exact = meets_marker && attempt.stop.is_none();
        let is_long = attempt.len >= CONVINCING[usize::from(meets_marker)];
        !attempt.sound.is_empty() && (is_exact || is_long)
    }
}

/// How much text `bytes` end with. Like zeros, it is what a disk may hold after a file that was cut.
fn text_len(bytes: &[u8]) -> usize {
    // Three in eight random bytes are text, so the score of entropy-coded data falls fast.
    const PENALTY: isize = 4;
    const SURE: isize = 64;
    let mut score = 0;
    let mut best_score = SURE;
    let mut best_len = 0;
    for (len, byte) in (1..).zip(bytes.iter().rev()) {
        score += if byte.is_ascii_graphic() || byte.is_ascii_whitespace() { 1 } else { -PENALTY };
        if score > best_score {
            best_score = score;
            best_len = len;
        } else if score < best_score - 2 * SURE {
            break;
        }
    }
    best_len
}
