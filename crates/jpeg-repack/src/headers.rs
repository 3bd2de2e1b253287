//! The frame and the tables that are in force, as one segment after another defines them.

use crate::{
    Error,
    frame::{Frame, ZIGZAG},
    huffman::Table,
    markers::{DHT, DQT, DRI, JPG, SOF0, SOF2, SOF3, SOF15, SOS, Segment},
    scan::Scan,
    standard, unsupported,
};

/// Each scan visits every block, so their number bounds the time.
const MAX_SCANS: usize = 128;

pub(crate) struct Headers<'a> {
    pub(crate) frame: Option<Frame>,
    /// In natural order.
    pub(crate) quantisers: [Option<[u16; 64]>; 4],
    /// The 16 counts and the symbols of each Huffman table: four for DC, then four for AC.
    codes: [&'a [u8]; 8],
    restart_interval: usize,
    scans: usize,
}

impl<'a> Headers<'a> {
    /// Tables 0 and 1 are the standard's until the picture defines its own.
    pub(crate) fn new() -> Self {
        let [dc_luma, dc_chroma, ac_luma, ac_chroma] = standard::TABLES;
        Self {
            frame: None,
            quantisers: [None; 4],
            codes: [dc_luma, dc_chroma, &[], &[], ac_luma, ac_chroma, &[], &[]],
            restart_interval: 0,
            scans: 0,
        }
    }

    pub(crate) fn frame(&self) -> Result<&Frame, Error> {
        self.frame.as_ref().ok_or_else(|| Error::corrupt("a scan before the frame header"))
    }

    /// Takes in `segment`, and returns the scan that it begins if it is a scan header.
    pub(crate) fn apply(&mut self, segment: &Segment<'a>) -> Result<Option<Scan>, Error> {
        match (segment.code, segment.body) {
            (DHT, body) => self.define_codes(body)?,
            (SOF0..=SOF15, _) if self.frame.is_some() => {
                return Err(Error::corrupt("a second frame header"));
            }
            (code @ SOF0..=SOF2, body) => self.frame = Some(Frame::parse(body, code == SOF2)?),
            (SOF3, _) => return Err(unsupported("a lossless JPEG")),
            (SOF0..JPG, _) => return Err(unsupported("a hierarchical JPEG")),
            (JPG, _) => return Err(Error::corrupt("a reserved marker")),
            (SOF0..=SOF15, _) => return Err(unsupported("an arithmetic-coded JPEG")),
            (DQT, body) => self.define_quantisers(body)?,
            (DRI, &[high, low]) => self.restart_interval = u16::from_be_bytes([high, low]).into(),
            (SOS, _) if self.scans == MAX_SCANS => {
                return Err(unsupported("a JPEG of over 128 scans"));
            }
            (SOS, body) => {
                self.scans += 1;
                let table = |index: usize| Table::new(self.codes[index]);
                return Scan::parse(body, self.frame()?, self.restart_interval, table).map(Some);
            }
            _ => {}
        }
        Ok(None)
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
            let table = self.quantisers[usize::from(kind & 3)].insert([0; 64]);
            for (place, step) in ZIGZAG.into_iter().zip(steps.chunks(size)) {
                let step = step.iter().fold(0, |sum, &byte| sum << 8 | u16::from(byte));
                table[usize::from(place)] = step.max(1);
            }
        }
        Ok(())
    }
}
