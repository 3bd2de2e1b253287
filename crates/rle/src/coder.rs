use alloc::vec::Vec;

use codec_core::segment::{self, SegmentCoder};

use crate::{
    Error, bits, bytes,
    output::{Cursor, Output},
};

/// The mode bytes.
const BYTES: u8 = 0;
const BITS: u8 = 1;

/// The run-length [`Codec`](crate::Codec). It decodes streams of either unit.
#[derive(Clone, Debug, Default)]
#[doc(alias("run-length encoding", "PackBits"))]
pub struct Rle {
    encoding_mode: u8,
    decoding_mode: u8,
    encoder: bytes::Encoder,
    parts: Vec<usize>,
}

impl Rle {
    /// A codec for runs of bytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// A codec for runs of bits, the highest of each byte first.
    pub fn bits() -> Self {
        Self { encoding_mode: BITS, ..Self::default() }
    }

    fn decode_runs(&self, payload: &[u8], len: usize, out: &mut impl Output) -> Result<(), Error> {
        match self.decoding_mode {
            BYTES => bytes::decode(payload, len, out),
            _ => bits::decode(payload, len, out),
        }
    }
}

impl SegmentCoder for Rle {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn parts(&self) -> &[usize] {
        &self.parts
    }

    fn start_encoding(&mut self) -> u8 {
        self.encoding_mode
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        self.parts.clear();
        let is_coded = segment::encode_or_store(input, out, |out| match self.encoding_mode {
            BYTES => {
                self.parts.extend(self.encoder.encode(input, out));
                Ok(())
            }
            _ => bits::encode(input, out),
        });
        if !is_coded {
            self.parts.clear();
        }
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        self.decoding_mode = mode;
        if mode <= BITS { Ok(()) } else { Err(Error::unknown_mode(mode)) }
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::decode_or_copy(payload, len, out, |out| self.decode_runs(payload, len, out))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        segment::decode_or_copy_into(payload, len, room, |room| {
            self.decode_runs(payload, len, &mut Cursor::new(room))
        })
    }
}
