//! Entropy-coded data to coefficients (ITU-T T.81, annexes F and G).

use alloc::vec::Vec;

use entropy_core::{varint, words::WordReader};

use super::{Habits, Kind, Member, Scan, restart_marker};
use crate::{
    Error,
    frame::{Block, Planes, ZIGZAG},
    huffman::Table,
};

struct Reader<'a> {
    bits: WordReader<'a, true>,
    last_dc: [i16; 4],
    /// The blocks that are left of a run of empty ones, and whether the last block was in such a run.
    run: u32,
    after_run: bool,
    /// The chances to cut a run that have been passed over.
    uncut: &'a mut u64,
    cuts: &'a mut Vec<u8>,
}

impl Scan {
    /// Adds the scan that `data` begins with to `planes`, and returns how many bytes it took.
    pub(crate) fn read(
        &self,
        data: &[u8],
        planes: &mut Planes,
        habits: &mut Habits,
    ) -> Result<usize, Error> {
        let (mut at, mut plain, mut uncut) = (0, Vec::new(), 0);
        for interval in 0..self.intervals() {
            if interval > 0 {
                while data[at..].starts_with(&[0xff, 0xff]) {
                    at += 1;
                }
                if !data[at..].starts_with(&restart_marker(interval - 1)) {
                    return Err(if data.len() < at + 2 {
                        Error::truncated()
                    } else {
                        Error::corrupt("a restart marker is missing or out of order")
                    });
                }
                at += 2;
            }
            unstuff(&data[at..], &mut plain);
            let (bits, cuts) = (WordReader::new(&plain), &mut habits.cuts);
            let mut reader =
                Reader { bits, last_dc: [0; 4], run: 0, after_run: false, uncut: &mut uncut, cuts };
            self.for_each_block(interval, |member, number, place| {
                let outcome = reader.block(self, member, number, &mut planes[member.plane][place]);
                if reader.bits.position() > reader.bits.end() {
                    Err(Error::truncated())
                } else {
                    outcome
                }
            })?;
            let (used, spare) =
                (reader.bits.position().div_ceil(8), reader.bits.position().wrapping_neg() % 8);
            habits.paddings.push(0xff << spare | reader.field(spare as u32) as u8);
            at += plain[..used as usize]
                .iter()
                .map(|&byte| 1 + usize::from(byte == 0xff))
                .sum::<usize>();
        }
        varint::write(uncut, &mut habits.cuts);
        Ok(at)
    }
}

/// The data up to the next marker, without the zero that follows each `FF`.
fn unstuff(mut data: &[u8], plain: &mut Vec<u8>) {
    plain.clear();
    loop {
        let len = data.iter().position(|&byte| byte == 0xff).unwrap_or(data.len());
        plain.extend_from_slice(&data[..len]);
        let Some(rest) = data[len..].strip_prefix(&[0xff, 0]) else { return };
        plain.push(0xff);
        data = rest;
    }
}

fn out_of_band() -> Error {
    Error::corrupt("a coefficient outside its block")
}

impl Reader<'_> {
    /// A field of up to 16 bits.
    #[inline(always)]
    fn field(&mut self, width: u32) -> u32 {
        let value = self.bits.peek(16) as u32 >> (16 - width);
        self.bits.skip(width);
        value
    }

    /// A number of `size` bits, which is negative if the first is 0.
    #[inline(always)]
    fn signed(&mut self, size: u8) -> i16 {
        let (value, range) = (self.field(size.into()) as i32, 1 << size);
        (if 2 * value < range { value + 1 - range } else { value }) as i16
    }

    #[inline(always)]
    fn block(
        &mut self,
        scan: &Scan,
        member: &Member,
        number: usize,
        block: &mut Block,
    ) -> Result<(), Error> {
        if let Some(table) = &member.dc {
            let size = table.read(&mut self.bits)? & 15;
            self.last_dc[number] = self.last_dc[number].wrapping_add(self.signed(size));
            block[0] = self.last_dc[number] << scan.point_transform;
        }
        let Some(table) = &member.ac else {
            if scan.kind == Kind::DcRefinement {
                block[0] |= (self.field(1) as i16) << scan.point_transform;
            }
            return Ok(());
        };
        let ([first, last], step) = (scan.band, 1 << scan.point_transform);
        *self.uncut += u64::from(self.run > 0);
        let mut at = first;
        while self.run == 0 && at <= last {
            at = self.symbol(scan, table, block, at)?;
        }
        self.after_run = self.run > 0 && scan.kind != Kind::Sequential;
        if self.run > 0 {
            self.run -= 1;
            if scan.kind == Kind::AcRefinement {
                self.refine(block, at, last, u8::MAX, step);
            }
        }
        Ok(())
    }

    /// Reads one AC symbol and what belongs to it, and returns the place after that.
    #[inline(always)]
    fn symbol(
        &mut self,
        scan: &Scan,
        table: &Table,
        block: &mut Block,
        at: usize,
    ) -> Result<usize, Error> {
        let (symbol, [first, last]) = (table.read(&mut self.bits)?, scan.band);
        let (zeros, size) = (symbol >> 4, symbol & 15);
        if size == 0 && zeros < 15 {
            self.run = if scan.kind == Kind::Sequential {
                1
            } else {
                1 << zeros | self.field(zeros.into())
            };
            if self.after_run && at == first {
                varint::write(core::mem::take(self.uncut), self.cuts);
            }
            return Ok(at);
        }
        let value = self.signed(size) << scan.point_transform;
        let at = match scan.kind {
            Kind::AcRefinement => self.refine(block, at, last, zeros, 1 << scan.point_transform),
            _ => at + usize::from(zeros),
        };
        if at > last {
            return Err(out_of_band());
        }
        block[usize::from(ZIGZAG[at])] = value;
        Ok(at + 1)
    }

    /// Passes over this many `zeros`, giving each known coefficient on the way one more bit. Returns
    /// the place of the zero after them.
    fn refine(
        &mut self,
        block: &mut Block,
        from: usize,
        last: usize,
        mut zeros: u8,
        step: i16,
    ) -> usize {
        for (at, &place) in ZIGZAG.iter().enumerate().take(last + 1).skip(from) {
            let value = &mut block[usize::from(place)];
            match (*value, zeros) {
                (0, 0) => return at,
                (0, _) => zeros -= 1,
                _ => *value = value.wrapping_add(value.signum() * step * self.field(1) as i16),
            }
        }
        last + 1
    }
}
