//! Entropy-coded data between two markers, and how to tell it from other bytes.

use alloc::vec::Vec;

use super::pieces::Attempt;
use crate::markers::Marker;

/// Random bytes read as blocks for some 300 bytes, and cost more that way than as they are. A piece
/// that is not trusted counts as real if it is this long, or the second if a true marker ends it.
const CONVINCING: [usize; 2] = [1024, 128];

/// The data up to a marker.
pub(super) struct Stretch<'a> {
    /// What is left of it, without stuffed zeros, and where that stands in the file.
    pub(super) plain: &'a [u8],
    pub(super) start: usize,
    /// How many zeros it ends with, and how many bytes that may be no entropy-coded data at all.
    pub(super) zeros: usize,
    pub(super) filler: usize,
    pub(super) is_aligned: bool,
    /// Whether it is aligned, and nothing just before it casts doubt on that.
    pub(super) is_trusted: bool,
    /// Whether the scan is over after it, and the restart marker that follows it if one does.
    pub(super) ends_scan: bool,
    pub(super) restart: Option<Marker>,
}

impl<'a> Stretch<'a> {
    /// One of which nothing is known but its bytes.
    pub(super) fn new(plain: &'a [u8], start: usize) -> Self {
        let zeros = plain.iter().rev().take_while(|&&byte| byte == 0).count();
        Self {
            plain,
            start,
            zeros,
            filler: zeros + text_len(&plain[..plain.len() - zeros]),
            is_aligned: false,
            is_trusted: false,
            ends_scan: false,
            restart: None,
        }
    }

    pub(super) fn advance(&mut self, len: usize) {
        let (passed, rest) = self.plain.split_at(len.min(self.plain.len()));
        self.start += stuffed_len(passed);
        self.plain = rest;
        self.is_aligned = false;
        self.is_trusted = false;
    }

    /// Whether an attempt at its start has got too far for chance.
    pub(super) fn bears_out(&self, attempt: &Attempt) -> bool {
        let meets_marker = (self.ends_scan || self.restart.is_some())
            && attempt.len + self.filler >= self.plain.len();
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

/// Puts the data up to the next marker in `plain`, without the zero that follows each `FF`. Returns
/// the bytes that it takes in `data`.
pub(super) fn unstuff(data: &[u8], plain: &mut Vec<u8>) -> usize {
    plain.clear();
    let mut rest = data;
    loop {
        let len = rest.iter().position(|&byte| byte == 0xff).unwrap_or(rest.len());
        plain.extend_from_slice(&rest[..len]);
        let Some(after) = rest[len..].strip_prefix(&[0xff, 0]) else {
            return data.len() - rest.len() + len;
        };
        plain.push(0xff);
        rest = after;
    }
}

/// The bytes that `plain` takes in the file, with a zero after each `FF`.
pub(super) fn stuffed_len(plain: &[u8]) -> usize {
    plain.len() + plain.iter().filter(|&&byte| byte == 0xff).count()
}
