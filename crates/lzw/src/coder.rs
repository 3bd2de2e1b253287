use alloc::vec::Vec;

use codec_core::segment::{self, SegmentCoder};

use crate::{
    Error,
    decoder::{Decoder, Stop, undefined_code},
    encoder::Encoder,
    numbering::Numbering,
    unpacker::Carry,
};

/// The LZW [`Codec`](crate::Codec). It decodes its own streams, of any width; for those of
/// other formats see [`dialect`](crate::dialect).
#[derive(Clone, Debug)]
#[doc(alias = "Lempel-Ziv-Welch")]
pub struct Lzw {
    max_bits: u8,
    encoder: Encoder,
    decoder: Decoder,
}

impl Lzw {
    /// A codec that encodes with codes of 9 to 16 bits.
    pub fn new() -> Self {
        Self::of_width(16).expect("16 is in range")
    }

    /// Gives the widest code `max_bits`, from 9 to 16. Fewer are faster and need less memory.
    #[doc(alias("code width", "maxbits"))]
    pub fn with_max_bits(self, max_bits: u8) -> Result<Self, Error> {
        Self::of_width(max_bits)
    }

    pub(crate) fn of_width(max_bits: u8) -> Result<Self, Error> {
        let numbering =
            numbering(max_bits).ok_or_else(|| Error::invalid("bits must be 9 to 16"))?;
        Ok(Self {
            max_bits,
            encoder: Encoder::new(numbering, None),
            decoder: Decoder::new(numbering),
        })
    }

    /// Returns the bytes written, and whether `payload` is a sound one that fills `out` exactly.
    fn decode_payload(&mut self, payload: &[u8], out: &mut [u8]) -> (usize, Result<(), Error>) {
        self.decoder.start_segment();
        self.decoder.reserve_for(payload.len());
        let step = self.decoder.decode(payload, out);
        let outcome = match step.stop {
            Stop::Eoi if step.produced == out.len() && step.consumed == payload.len() => Ok(()),
            Stop::Undefined => Err(undefined_code()),
            _ => Err(Error::corrupt("codes and length disagree")),
        };
        (step.produced, outcome)
    }
}

fn numbering(max_bits: u8) -> Option<Numbering> {
    (9..=16).contains(&max_bits).then(|| Numbering::native(max_bits))
}

impl Default for Lzw {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for Lzw {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn start_encoding(&mut self) -> u8 {
        self.encoder.start();
        self.max_bits
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        self.encoder.write(input, out);
        self.encoder.end(out);
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        let numbering = numbering(mode).ok_or_else(|| Error::unknown_mode(mode))?;
        self.decoder.start(numbering, Carry::default());
        Ok(())
    }

    fn decoding_memory(&self, payload: &[u8], _len: usize) -> usize {
        self.decoder.memory_after(payload.len())
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::append_in_place(out, len, 0, |room| self.decode_segment_into(payload, len, room))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        self.decode_payload(payload, &mut room[..len]).1
    }

    fn decode_segment_prefix(
        &mut self,
        payload: &[u8],
        _is_cut: bool,
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let start = out.len();
        out.resize(start + len, 0);
        let (produced, outcome) = self.decode_payload(payload, &mut out[start..]);
        out.truncate(start + produced);
        outcome
    }
}
