use alloc::vec::Vec;

use codec_core::segment::{self, SegmentCoder};

use crate::Error;

/// The digit 2 of a run's length. The digit 1, RUNA, is the byte 0.
const RUNB: u8 = 1;
const ESCAPE: u8 = 255;

/// Wheeler's code for runs of zeros, as a [`Codec`](crate::Codec).
///
/// A run's length is written in bijective base two, with the digits 1 and 2, lowest first. They are
/// the bytes 0 and 1, which bzip2 calls RUNA and RUNB.
/// Other values move up by one to make room; 254 and 255 become 255 followed by 0 or 1.
///
/// ```
/// use bwt::{Codec, ZeroRuns};
///
/// assert!(ZeroRuns::new().encode_to_vec(&[0, 0, 0, 0, 0, 7, 255])?.ends_with(&[0, 1, 8, 255, 1]));
/// # Ok::<(), bwt::Error>(())
/// ```
#[doc(alias("RLE0", "ZRLE", "RUNA", "RUNB"))]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ZeroRuns;

impl ZeroRuns {
    /// The codec. It has no settings.
    pub fn new() -> Self {
        Self
    }
}

fn write_run(mut run: usize, out: &mut Vec<u8>) {
    while run > 0 {
        out.push((run - 1) as u8 & 1);
        run = (run - 1) / 2;
    }
}

impl SegmentCoder for ZeroRuns {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let mut run = 0;
        for &byte in input {
            if byte == 0 {
                run += 1;
                continue;
            }
            write_run(core::mem::take(&mut run), out);
            match byte {
                ..254 => out.push(byte + 1),
                _ => out.extend([ESCAPE, byte - 254]),
            }
        }
        write_run(run, out);
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        segment::only_mode_zero(mode)
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::append_in_place(out, len, 0, |zeros| decode(payload, zeros))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        room[..len].fill(0);
        decode(payload, &mut room[..len])
    }
}

/// `room` is the segment. It is zeros already, so a run only moves on.
fn decode(payload: &[u8], room: &mut [u8]) -> Result<(), Error> {
    let wrong = || Error::corrupt("runs and length disagree");
    let mut at = 0;
    // The place value of a run's next digit.
    let mut weight = 1;
    let mut coded = payload.iter();
    while let Some(&symbol) = coded.next() {
        let byte = room.get_mut(at).ok_or_else(wrong)?;
        *byte = match symbol {
            ESCAPE => 254 + coded.next().filter(|&&low| low < 2).ok_or_else(wrong)?,
            _ => symbol.saturating_sub(1),
        };
        if symbol <= RUNB {
            at += weight << symbol;
            weight *= 2;
        } else {
            at += 1;
            weight = 1;
        }
    }
    if at == room.len() { Ok(()) } else { Err(wrong()) }
}
