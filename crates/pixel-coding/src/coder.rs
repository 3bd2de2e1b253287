//! A segment is a band of rows. Its payload is a byte for the method and the format, the width, and
//! what the method makes of the band. A last row that is not whole is filled with zeros.

use alloc::{borrow::Cow, vec::Vec};

use codec_core::{
    segment::{self, SegmentCoder},
    varint,
};
use static_huffman::{Huffman, Symbols};

use crate::{Codec, Error, Format, flat, format::MAX_BAND, palette, photo, planes};

/// How hard a [`Pixels`] codec works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Prediction alone, for another codec to follow. It makes nothing smaller but palette pictures.
    Predict,
    /// The median edge detector (MED) of JPEG-LS, and Huffman codes.
    #[doc(alias("MED", "LOCO-I", "median edge detector"))]
    Fast,
    /// A linear predictor fitted by least squares, and arithmetic coding of the residuals by context.
    #[doc(alias = "least squares")]
    #[default]
    Default,
    /// More predictors, a second stage that adapts (an LMS filter), and logistic mixing.
    #[doc(alias = "LMS")]
    Best,
}

/// With fewer pixels than this, the larger models may not pay for their learning.
const SMALL: usize = 1 << 14;

// Percentages of pixels that equal their left neighbour. From the first, only the flat model is tried;
// from the others, it is tried as well. Each try costs its time, and may save bytes.
const SURELY_FLAT: usize = 85;
const MAYBE_FLAT: usize = 25;
const MAYBE_FLAT_IF_FAST: usize = 40;

/// What Huffman's decoder takes for each byte of a segment of characters or words. No encoder here
/// writes those, but the format has them.
const WIDE_SYMBOLS: usize = 24;

// The methods, as a band's first byte numbers them.
const PLANES: u8 = 0;
const INDEXED: u8 = 1;
const HUFFMAN: u8 = 2;
const FLAT: u8 = 3;
const PHOTO: u8 = 4;
const THOROUGH_PHOTO: u8 = 5;

/// The [`Codec`] for samples of one [`Format`]. It decodes streams of any format and preset.
#[derive(Clone, Debug)]
pub struct Pixels {
    format: Format,
    preset: Preset,
    /// The mode byte of the stream that is being decoded.
    decoding: u8,
    huffman: Huffman,
    scratch: Vec<u8>,
    /// The lengths of the planes in the last payload, for a following stage to code apart.
    parts: Vec<usize>,
}

impl Pixels {
    /// A codec for samples that lie as `format` says.
    pub fn new(format: Format, preset: Preset) -> Self {
        Self {
            format,
            preset,
            decoding: 0,
            huffman: Huffman::new(),
            scratch: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// The methods that are worth a try, the likeliest first.
    fn methods(&self, format: Format, samples: &[u8]) -> &'static [u8] {
        let size = format.pixel_bytes();
        let count = samples.len() / format.pixel_bytes();
        // Sample the band in steps of the golden ratio, so that no grid in it lines up with them.
        let place = |index: u32| {
            1 + ((u64::from(index.wrapping_mul(0x9e37_79b9)) * (count as u64 - 1)) >> 32) as usize
        };
        let places = (0..2048.min(count as u32 - 1)).map(place);
        let is_repeat =
            |&at: &usize| samples[(at - 1) * size..][..size] == samples[at * size..][..size];
        // Of those pixels, the percentage that equal their left neighbour.
        let repeats = 100 * places.clone().filter(is_repeat).count() / places.len().max(1);
        let is_few = || palette::of(format, samples).is_some();
        match self.preset {
            Preset::Predict if is_few() => &[INDEXED],
            Preset::Predict => &[PLANES],
            Preset::Default if count < SMALL => &[FLAT, HUFFMAN, PHOTO],
            Preset::Best if count < 4 * SMALL => &[FLAT, HUFFMAN, PHOTO, THOROUGH_PHOTO],
            _ if repeats >= SURELY_FLAT => &[FLAT],
            Preset::Fast if repeats >= MAYBE_FLAT_IF_FAST || is_few() => &[FLAT, HUFFMAN],
            Preset::Fast => &[HUFFMAN],
            Preset::Default if repeats >= MAYBE_FLAT || is_few() => &[FLAT, PHOTO],
            Preset::Default => &[PHOTO],
            Preset::Best => &[FLAT, THOROUGH_PHOTO],
        }
    }

    fn encode_by(
        &mut self,
        method: u8,
        format: Format,
        samples: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        out.push(method << 3 | (format.sample_bytes as u8 - 1) << 2 | (format.channels as u8 - 1));
        varint::write(format.width as u64, out);
        let pixels = samples.len() / format.pixel_bytes();
        match method {
            PLANES => {
                planes::encode(format, samples, out);
                self.parts.resize(format.pixel_bytes(), pixels);
            }
            INDEXED => planes::encode_indexed(
                format,
                &palette::of(format, samples).unwrap_or_default(),
                samples,
                out,
            ),
            HUFFMAN => {
                self.scratch.clear();
                planes::encode(format, samples, &mut self.scratch);
                let mut cuts = (1..format.pixel_bytes()).map(|plane| plane * pixels).collect();
                self.huffman.encode_parts(&self.scratch, &mut cuts, out)?;
            }
            FLAT => flat::encode(format, samples, out)?,
            _ => photo::encode(format, method == THOROUGH_PHOTO, samples, out)?,
        }
        Ok(())
    }

    /// Appends the smallest that any method makes of the band.
    fn encode_band(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let format = self.format.at_most(input.len());
        let mut samples = Cow::Borrowed(input);
        let start = out.len();
        if !input.len().is_multiple_of(format.row_bytes()) {
            samples.to_mut().resize(input.len().next_multiple_of(format.row_bytes()), 0);
        }
        for &method in self.methods(format, &samples) {
            let end = out.len();
            self.encode_by(method, format, &samples, out)?;
            if end > start {
                out.drain(if out.len() - end < end - start { start..end } else { end..out.len() });
            }
        }
        Ok(())
    }

    fn decode_band(&mut self, payload: &[u8], len: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        let (_, format, _) = read_header(payload, len)?;
        let padding = len.next_multiple_of(format.row_bytes()) - len;
        segment::append_in_place(out, len, padding, |room| {
            self.decode_band_into(payload, len, room)
        })
    }

    /// The methods write whole rows. If `room` ends inside the last, the band is decoded beside it.
    fn decode_band_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        let (method, format, rest) = read_header(payload, len)?;
        let padded = len.next_multiple_of(format.row_bytes());
        if let Some(samples) = room.get_mut(..padded) {
            return self.decode_by(method, format, rest, samples);
        }
        let mut samples = Vec::new();
        samples.try_reserve_exact(padded).map_err(|_| Error::out_of_memory())?;
        samples.resize(padded, 0);
        self.decode_by(method, format, rest, &mut samples)?;
        room[..len].copy_from_slice(&samples[..len]);
        Ok(())
    }

    fn decode_by(
        &mut self,
        method: u8,
        format: Format,
        coded: &[u8],
        samples: &mut [u8],
    ) -> Result<(), Error> {
        match method {
            PLANES => planes::decode(format, coded, samples),
            INDEXED => planes::decode_indexed(format, coded, samples),
            HUFFMAN => {
                self.scratch.clear();
                self.huffman.decode(coded, samples.len(), &mut self.scratch)?;
                planes::decode(format, &self.scratch, samples)
            }
            FLAT => flat::decode(format, coded, samples),
            PHOTO | THOROUGH_PHOTO => {
                photo::decode(format, method == THOROUGH_PHOTO, coded, samples)
            }
            _ => Err(Error::unknown_mode(method)),
        }
    }
}

/// The method and the format of a band of `len` bytes, and the rest of its payload.
fn read_header(payload: &[u8], len: usize) -> Result<(u8, Format, &[u8]), Error> {
    let (&kind, mut rest) = payload.split_first().ok_or_else(Error::truncated)?;
    let width = varint::read(&mut rest)?.min(u32::MAX.into()) as u32;
    let format =
        Format::new(width, 1 + (kind & 3), 8 << (kind >> 2 & 1)).map_err(Error::corrupt)?;
    Ok((kind >> 3, format.at_most(len), rest))
}

/// The mode of [`Preset::Predict`], whose payloads are never stored, though they are no shorter.
const UNCODED: u8 = 1;

impl SegmentCoder for Pixels {
    /// Whole rows, up to 4 MiB.
    fn segment_len(&self) -> usize {
        (MAX_BAND / 4 / self.format.row_bytes()).max(1) * self.format.row_bytes()
    }

    fn max_segment_len(&self) -> usize {
        MAX_BAND
    }

    fn parts(&self) -> &[usize] {
        &self.parts
    }

    fn start_encoding(&mut self) -> u8 {
        if self.preset == Preset::Predict { UNCODED } else { 0 }
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        self.parts.clear();
        if self.preset == Preset::Predict {
            self.encode_band(input, out).expect("prediction alone cannot fail");
        } else {
            segment::encode_or_store(input, out, |out| self.encode_band(input, out));
        }
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        self.decoding = mode;
        if mode <= UNCODED { Ok(()) } else { Err(Error::unknown_mode(mode)) }
    }

    fn decoding_memory(&self, payload: &[u8], len: usize) -> usize {
        if self.decoding != UNCODED && !segment::is_coded(payload, len) {
            return 0;
        }
        let Ok((method, format, rest)) = read_header(payload, len) else { return 0 };
        let padded = len.next_multiple_of(format.row_bytes());
        // Nine rows of 32-bit numbers, and the padding of the last row.
        let rows = 40 * format.row_bytes();
        // A copy of the band, or a table that grows with it.
        let band = (16 * len).min(MAX_BAND);
        rows + match method {
            HUFFMAN if rest.first() != Some(&(Symbols::Bytes as u8)) => {
                band + WIDE_SYMBOLS * padded.min(segment::MAX_LEN)
            }
            FLAT => band.max(flat::table_bytes(format, padded)),
            THOROUGH_PHOTO => band.max(photo::thorough_bytes(format)),
            _ => band,
        }
    }

    fn assured_memory(&self) -> usize {
        self.scratch.capacity()
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        match self.decoding {
            UNCODED => self.decode_band(payload, len, out),
            _ => segment::decode_or_copy(payload, len, out, |out| {
                self.decode_band(payload, len, out)
            }),
        }
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        match self.decoding {
            UNCODED => self.decode_band_into(payload, len, room),
            _ => segment::decode_or_copy_into(payload, len, room, |room| {
                self.decode_band_into(payload, len, room)
            }),
        }
    }
}
