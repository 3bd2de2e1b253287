//! The fax codings of ITU-T T.4 and T.6, with the code tables of the `fax` crate. Its own decoders lack
//! the two-dimensional Group 3 and pass over damage.
//!
//! A row is known by its *changing elements*: the places where the colour turns, in rising order. A row
//! starts white, so those with an even index turn to black. One-dimensional coding gives the lengths of
//! the runs between them. Two-dimensional coding places the next one, a1, relative to b1, its
//! counterpart in the row above; a0 is where coding has come to, and b2 follows b1.
//!
//! A row whose runs do not come to its width exactly is damaged, and is refused.

use std::convert::Infallible;

use fax::{
    BitReader, BitWriter, Bits, VecWriter,
    maps::{EOL, Mode, black, mode, white},
};
use nen::Error;

use crate::raster::Raster;

/// A run of this length or more begins with make-up codes, for multiples of it.
const MAKE_UP: usize = 64;
const LONGEST_MAKE_UP: usize = 2560;
/// An EOL is at least this many zeros and a one. No other code begins so.
const EOL_ZEROS: u8 = 11;

#[derive(Clone, Copy)]
pub(super) enum Coding {
    /// One-dimensional rows with no EOL, each padded to a multiple of `bits`.
    Aligned { bits: usize },
    /// Each row follows an EOL, and if `is_2d` a bit that is 0 for a two-dimensional row.
    Group3 { is_2d: bool },
    /// Two-dimensional rows and nothing else.
    Group4,
}

/// The changing elements of a row, strictly rising and less than its width.
struct Row {
    changes: Vec<usize>,
    width: usize,
}

impl Row {
    fn white(width: usize) -> Self {
        Self { changes: Vec::new(), width }
    }

    fn turn_at(&mut self, place: usize) {
        // Two turns in one place enclose an empty run.
        if self.changes.pop_if(|last| *last == place).is_none() && place < self.width {
            self.changes.push(place);
        }
    }

    fn change(&self, index: usize) -> usize {
        self.changes.get(index).copied().unwrap_or(self.width)
    }

    /// The first element past `a0` that turns from the colour of `a0`, and the element after it. At the
    /// start of a row, `a0` is `None`.
    fn b1_and_b2(&self, a0: Option<usize>, is_black: bool) -> [usize; 2] {
        let past = self.changes.partition_point(|&change| Some(change) <= a0);
        let index = past + usize::from((past % 2 == 1) != is_black);
        [self.change(index), self.change(index + 1)]
    }
}

/// Fills `raster`, which is zero, with ones for the black runs.
pub(super) fn decode(data: &[u8], coding: Coding, raster: &mut Raster) -> Result<(), Error> {
    let mut input = Input { data, position: 0 };
    let mut above = Row::white(raster.width as usize);
    for (pixels, number) in raster.rows_mut().zip(1u64..) {
        let row = input.row(coding, &above);
        above =
            row.ok_or_else(|| Error::corrupt(format!("row {number} of the fax data is damaged")))?;
        for index in (0..above.changes.len()).step_by(2) {
            pixels[above.change(index)..above.change(index + 1)].fill(1);
        }
    }
    Ok(())
}

struct Input<'a> {
    data: &'a [u8],
    /// In bits.
    position: u64,
}

impl Input<'_> {
    fn row(&mut self, coding: Coding, above: &Row) -> Option<Row> {
        match coding {
            Coding::Aligned { bits } => {
                self.position = self.position.next_multiple_of(bits as u64);
                self.row_1d(above.width)
            }
            Coding::Group3 { is_2d } => {
                // Some writers leave the EOLs out, or the first one.
                let has_eol = self.peek(EOL_ZEROS)? == 0;
                while has_eol && !self.bit()? {}
                if is_2d && !self.bit()? { self.row_2d(above) } else { self.row_1d(above.width) }
            }
            Coding::Group4 => self.row_2d(above),
        }
    }

    fn row_1d(&mut self, width: usize) -> Option<Row> {
        let mut row = Row::white(width);
        let mut a0 = 0;
        let mut is_black = false;
        while a0 < width {
            a0 += self.run(is_black, width - a0)?;
            row.turn_at(a0);
            is_black = !is_black;
        }
        Some(row)
    }

    fn row_2d(&mut self, above: &Row) -> Option<Row> {
        let width = above.width;
        let mut row = Row::white(width);
        let mut a0 = None;
        let mut is_black = false;
        while a0 < Some(width) {
            let start = a0.unwrap_or(0);
            let [b1, b2] = above.b1_and_b2(a0, is_black);
            a0 = Some(match mode::decode(self)? {
                Mode::Pass => b2,
                Mode::Vertical(offset) => {
                    let a1 = b1.checked_add_signed(offset.into());
                    let a1 = a1.filter(|a1| (start..=width).contains(a1))?;
                    row.turn_at(a1);
                    is_black = !is_black;
                    a1
                }
                Mode::Horizontal => {
                    let a1 = start + self.run(is_black, width - start)?;
                    let a2 = a1 + self.run(!is_black, width - a1)?;
                    row.turn_at(a1);
                    row.turn_at(a2);
                    a2
                }
                Mode::Extension | Mode::EOF => return None,
            });
        }
        Some(row)
    }

    fn run(&mut self, is_black: bool, most: usize) -> Option<usize> {
        let mut len = 0;
        loop {
            let part =
                usize::from(if is_black { black::decode(self) } else { white::decode(self) }?);
            len = Some(len + part).filter(|&len| len <= most)?;
            if part < MAKE_UP {
                return Some(len);
            }
        }
    }

    fn bit(&mut self) -> Option<bool> {
        let bit = self.peek(1)?;
        self.consume(1).ok().map(|()| bit == 1)
    }
}

impl BitReader for Input<'_> {
    type Error = ();

    /// The tables look further ahead than a short code needs, so past the end this gives zeros.
    fn peek(&self, bits: u8) -> Option<u16> {
        let start = (self.position / 8) as usize;
        let bytes = std::array::from_fn(|at| self.data.get(start + at).copied().unwrap_or(0));
        let window = u32::from_be_bytes(bytes) << (self.position % 8);
        Some((u64::from(window) >> (32 - bits)) as u16)
    }

    fn consume(&mut self, bits: u8) -> Result<(), ()> {
        self.position += u64::from(bits);
        if self.position <= 8 * self.data.len() as u64 { Ok(()) } else { Err(()) }
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.position.wrapping_neg() % 8) as u8
    }
}

/// Group 4 of a raster in which ones are the black runs.
pub(super) fn encode(raster: &Raster) -> Vec<u8> {
    let mut output = Output(VecWriter::new());
    let mut above = Row::white(raster.width as usize);
    for pixels in raster.rows() {
        let left = |at: usize| at.checked_sub(1).map_or(0, |before| pixels[before]);
        let changes = (0..pixels.len()).filter(|&at| pixels[at] != left(at)).collect();
        let row = Row { changes, width: above.width };
        output.row_2d(&row, &above);
        above = row;
    }
    // The end of the facsimile block.
    output.put(Some(EOL));
    output.put(Some(EOL));
    output.0.finish()
}

struct Output(VecWriter);

impl Output {
    fn row_2d(&mut self, row: &Row, above: &Row) {
        let mut a0 = None;
        // The index of a1.
        let mut next = 0;
        while a0 < Some(row.width) {
            let is_black = next % 2 == 1;
            let a1 = row.change(next);
            let [b1, b2] = above.b1_and_b2(a0, is_black);
            if b2 < a1 {
                self.put(mode::encode(Mode::Pass));
                a0 = Some(b2);
            } else if a1.abs_diff(b1) <= 3 {
                self.put(mode::encode(Mode::Vertical(a1.wrapping_sub(b1) as i8)));
                a0 = Some(a1);
                next += 1;
            } else {
                let a2 = row.change(next + 1);
                self.put(mode::encode(Mode::Horizontal));
                self.run(is_black, a1 - a0.unwrap_or(0));
                self.run(!is_black, a2 - a1);
                a0 = Some(a2);
                next += 2;
            }
        }
    }

    fn run(&mut self, is_black: bool, mut len: usize) {
        loop {
            let part = if len < MAKE_UP { len } else { (len - len % MAKE_UP).min(LONGEST_MAKE_UP) };
            self.put(if is_black {
                black::encode(part as u16)
            } else {
                white::encode(part as u16)
            });
            len -= part;
            if part < MAKE_UP {
                return;
            }
        }
    }

    fn put(&mut self, code: Option<Bits>) {
        let Ok(()): Result<(), Infallible> = self.0.write(code.expect("the tables have it"));
    }
}
