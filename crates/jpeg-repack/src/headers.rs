//! The frame and the tables that are in force, as one segment after another defines them.

use crate::{
    Error,
    frame::Frame,
    huffman::Table,
    markers::{DHT, DQT, DRI, JPG, SOF0, SOF2, SOF3, SOF15, SOS, Segment},
    planes::ZIGZAG,
    refusal::unsupported,
    scan::Scan,
    standard,
};

/// Each scan visits every block, so their number bounds the time.
const MAX_SCANS: usize = 128;

pub(crate) struct Headers<'a> {
    pub(crate) frame: Option<Frame>,
    /// The quantisation tables, in natural order.
    pub(crate) quantisers: [Option<[u16; 64]>; 4],
    /// `BITS` (16 counts) and `HUFFVAL` (the symbols) of each Huffman table: four for DC, then four for AC.
    huffman_tables: [&'a [u8]; 8],
    /// `Ri`, in MCUs, or 0 for none.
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
            huffman_tables: [dc_luma, dc_chroma, &[], &[], ac_luma, ac_chroma, &[], &[]],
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
            (DHT, body) => self.parse_dht(body)?,
            (SOF0..=SOF15, _) if self.frame.is_some() => {
                return Err(Error::corrupt("a second frame header"));
            }
            (code @ SOF0..=SOF2, body) => self.frame = Some(Frame::parse(body, code == SOF2)?),
            (SOF3, _) => return Err(unsupported("a lossless JPEG")),
            (SOF0..JPG, _) => return Err(unsupported("a hierarchical JPEG")),
            (JPG, _) => return Err(Error::corrupt("a reserved marker")),
            (SOF0..=SOF15, _) => return Err(unsupported("an arithmetic-coded JPEG")),
            (DQT, body) => self.parse_dqt(body)?,
            (DRI, &[high, low]) => self.restart_interval = u16::from_be_bytes([high, low]).into(),
            (SOS, _) if self.scans == MAX_SCANS => {
                return Err(unsupported("a JPEG of over 128 scans"));
            }
            (SOS, body) => {
                self.scans += 1;
                let table = |index: usize| Table::new(self.huffman_tables[index]);
                return Scan::parse(body, self.frame()?, self.restart_interval, table).map(Some);
            }
            _ => {}
        }
        Ok(None)
    }

    /// ITU-T T.81, B.2.4.2. Each table begins with two nibbles: `Tc`, 0 for DC or 1 for AC, and its number `Th`.
    fn parse_dht(&mut self, mut body: &'a [u8]) -> Result<(), Error> {
        while let Some(&tc_th) = body.split_off_first() {
            let symbols: usize = body.iter().take(16).map(|&count| usize::from(count)).sum();
            let table = body.split_off(..16 + symbols).filter(|_| tc_th & !0x13 == 0);
            self.huffman_tables[usize::from(tc_th >> 2 & 4 | tc_th & 3)] =
                table.ok_or_else(|| Error::corrupt("a malformed Huffman table"))?;
        }
        Ok(())
    }

    /// B.2.4.1. Each table begins with two nibbles: `Pq`, 0 for 8-bit steps or 1 for 16, and its number `Tq`.
    fn parse_dqt(&mut self, mut body: &[u8]) -> Result<(), Error> {
        while let Some(&pq_tq) = body.split_off_first() {
            let size = 1 + usize::from(pq_tq > 15);
            let steps = body
                .split_off(..64 * size)
                .ok_or_else(|| Error::corrupt("a malformed quantisation table"))?;
            let table = self.quantisers[usize::from(pq_tq & 3)].insert([0; 64]);
            for (place, step) in ZIGZAG.into_iter().zip(steps.chunks(size)) {
                let step = step.iter().fold(0, |sum, &byte| sum << 8 | u16::from(byte));
                table[usize::from(place)] = step.max(1);
            }
        }
        Ok(())
    }
}
