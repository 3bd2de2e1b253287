//! weezl with 8-bit roots, least significant bit first. It codes between slices, its fastest way.

use nen::{Codec, Error};
use weezl::{BitOrder, LzwStatus, decode::Decoder, encode::Encoder};

pub(crate) struct Weezl {
    encoder: Encoder,
    decoder: Decoder,
    buffer: Vec<u8>,
}

impl Weezl {
    pub(crate) fn new() -> Self {
        let encoder = Encoder::new(BitOrder::Lsb, 8);
        let decoder = Decoder::new(BitOrder::Lsb, 8);
        Self { encoder, decoder, buffer: vec![0; 256 << 10] }
    }
}

fn pump(
    mut input: &[u8],
    buffer: &mut [u8],
    out: &mut Vec<u8>,
    mut step: impl FnMut(&[u8], &mut [u8]) -> weezl::BufferResult,
) -> Result<(), Error> {
    loop {
        let result = step(input, buffer);
        input = &input[result.consumed_in..];
        out.extend_from_slice(&buffer[..result.consumed_out]);
        match result.status.map_err(Error::corrupt)? {
            LzwStatus::Ok => {}
            LzwStatus::Done => return Ok(()),
            LzwStatus::NoProgress => return Err(Error::truncated()),
        }
    }
}

impl Codec for Weezl {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        self.encoder.reset();
        self.encoder.finish();
        pump(input, &mut self.buffer, out, |from, to| self.encoder.encode_bytes(from, to))
    }

    fn decode(&mut self, input: &[u8], _: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.decoder.reset();
        pump(input, &mut self.buffer, out, |from, to| self.decoder.decode_bytes(from, to))
    }
}
