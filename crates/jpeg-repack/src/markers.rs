//! Walks a file's marker segments from scan to scan, and keeps the tables that are in force.
//!
//! Both directions use it: the encoder on the file, and the decoder on the *skeleton*, which is the
//! file without its entropy-coded data.

use alloc::vec::Vec;

use crate::{
    Error,
    frame::{Frame, ZIGZAG},
    huffman::Table,
    scan::Scan,
    unsupported,
};

/// Each scan visits every block, so their number bounds the time.
const MAX_SCANS: usize = 128;

pub(crate) struct Walker<'a> {
    bytes: &'a [u8],
    /// The first byte that has not been walked over.
    pub(crate) at: usize,
    frame: Option<Frame>,
    /// In natural order.
    pub(crate) quantisers: [[u16; 64]; 4],
    /// The 16 counts and the symbols of each Huffman table: four for DC, then four for AC.
    pub(crate) codes: [&'a [u8]; 8],
    restart_interval: usize,
    scans: usize,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        if !bytes.starts_with(&[0xff, 0xd8]) {
            return Err(unsupported("not a JPEG file"));
        }
        let (quantisers, codes) = ([[1; 64]; 4], [&[][..]; 8]);
        Ok(Self { bytes, at: 2, frame: None, quantisers, codes, restart_interval: 0, scans: 0 })
    }

    pub(crate) fn frame(&self) -> Result<&Frame, Error> {
        self.frame.as_ref().ok_or_else(|| Error::corrupt("a scan before the frame header"))
    }

    /// Moves to just after the next scan's header. Returns `None` at the end marker, or at the end of
    /// a file that lacks it.
    pub(crate) fn next_scan(&mut self) -> Result<Option<Scan>, Error> {
        loop {
            // Fill bytes, stray bytes and markers without a segment stay in the skeleton as they are.
            let is_marker =
                |pair: &[u8]| pair[0] == 0xff && !matches!(pair[1], 0 | 1 | 0xd0..=0xd8 | 0xff);
            let Some(gap) = self.bytes[self.at..].windows(2).position(is_marker) else {
                return Ok(None);
            };
            let (marker, rest) = (self.bytes[self.at + gap + 1], &self.bytes[self.at + gap + 2..]);
            if marker == 0xd9 {
                return Ok(None);
            }
            let len =
                usize::from(u16::from_be_bytes(*rest.first_chunk().ok_or_else(Error::truncated)?));
            let body = rest.get(2..len.max(2)).ok_or_else(Error::truncated)?;
            self.at += gap + 4 + body.len();
            match (marker, body) {
                (0xc0..=0xc2, _) if self.frame.is_none() => {
                    self.frame = Some(Frame::parse(body, marker == 0xc2)?)
                }
                (0xc4, _) => self.define_codes(body)?,
                (0xc0..=0xcf, _) => {
                    return Err(unsupported("an arithmetic-coded, lossless or hierarchical JPEG"));
                }
                (0xdb, _) => self.define_quantisers(body)?,
                (0xdd, &[high, low]) => {
                    self.restart_interval = usize::from(u16::from_be_bytes([high, low]))
                }
                (0xda, _) if self.scans == MAX_SCANS => {
                    return Err(unsupported("a JPEG of too many scans"));
                }
                (0xda, _) => {
                    self.scans += 1;
                    let table = |index: usize| Table::new(self.codes[index]);
                    return Scan::parse(body, self.frame()?, self.restart_interval, table)
                        .map(Some);
                }
                _ => {}
            }
        }
    }

    fn define_codes(&mut self, mut body: &'a [u8]) -> Result<(), Error> {
        while let Some(&kind) = body.split_off_first() {
            let symbols: usize = body.iter().take(16).map(|&count| usize::from(count)).sum();
            let table = body.split_off(..16 + symbols).filter(|_| kind & !0x13 == 0);
            self.codes[usize::from(kind >> 2 & 4 | kind & 3)] =
                table.ok_or_else(|| Error::corrupt("a malformed Huffman table"))?;
        }
        Ok(())
    }

    fn define_quantisers(&mut self, mut body: &[u8]) -> Result<(), Error> {
        while let Some(&kind) = body.split_off_first() {
            let size = 1 + usize::from(kind > 15);
            let steps = body
                .split_off(..64 * size)
                .ok_or_else(|| Error::corrupt("a malformed quantisation table"))?;
            let steps: Vec<u16> = steps
                .chunks(size)
                .map(|step| step.iter().fold(0, |sum, &byte| sum << 8 | u16::from(byte)))
                .collect();
            for (place, step) in ZIGZAG.into_iter().zip(steps) {
                self.quantisers[usize::from(kind & 3)][usize::from(place)] = step.max(1);
            }
        }
        Ok(())
    }
}
