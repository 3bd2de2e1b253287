use alloc::vec::Vec;

use arithmetic::Arithmetic;
use codec_core::{Budget, append_or_undo, varint};

use crate::{Codec, Error, ErrorKind, memory::Memory, pack, unpack};

/// Mode bytes. `ONE_PICTURE` is only read.
const GENERAL: u8 = 0;
const ONE_PICTURE: u8 = 1;
const PICTURES: u8 = 2;

/// The JPEG [`Codec`]. It takes any bytes.
#[doc(alias("Lepton", "JPEG recompression", "MCU", "EOB", "EOBRUN", "ZRL", "DHT", "DQT"))]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Jpeg;

impl Jpeg {
    /// The codec. It has no settings.
    pub fn new() -> Self {
        Self
    }

    /// [`encode`](Codec::encode) without the general codec to fall back on. Fails, with the reason,
    /// if `file` is a kind of JPEG that is not repacked, or has no part of a picture whose rebuilding
    /// has been verified.
    pub fn repack(&mut self, file: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        append_or_undo(out, |out| {
            out.push(PICTURES);
            pack::pack(file, out)
        })
    }
}

/// Appends the smallest stream that one of the arithmetic codec's models gives.
fn encode_general(input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let start = out.len();
    let mut codec = Arithmetic::new();
    codec.encode(input, out)?;
    let mut trial = Vec::new();
    for order in 1..=2 {
        codec = codec.with_order(order)?;
        trial.clear();
        codec.encode(input, &mut trial)?;
        if trial.len() < out.len() - start {
            out.truncate(start);
            out.extend_from_slice(&trial);
        }
    }
    Ok(())
}

impl Codec for Jpeg {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let start = out.len();
        if self.repack(input, out).is_err() || out.len() - start > input.len() {
            out.truncate(start);
            out.push(GENERAL);
            encode_general(input, out)?;
        }
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.decode_within(input, limit, &mut Budget::unlimited(), out)
    }

    fn decode_within(
        &mut self,
        mut input: &[u8],
        limit: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let restore = match *input.split_off_first().ok_or_else(Error::truncated)? {
            GENERAL => return Arithmetic::new().decode_within(input, limit, budget, out),
            ONE_PICTURE => unpack::one_picture,
            PICTURES => unpack::pictures,
            mode => return Err(Error::unknown_mode(mode)),
        };
        let len = usize::try_from(varint::read(&mut input)?).ok().filter(|&len| len <= limit);
        let len = len.ok_or_else(|| Error::limit_exceeded(limit))?;
        // The encoder has taken this file, so what seems unsupported is damage.
        append_or_undo(out, |out| restore(input, len, Memory::new(budget), out)).map_err(|error| {
            match error.kind() {
                ErrorKind::Unsupported => Error::corrupt(error),
                _ => error,
            }
        })
    }
}
