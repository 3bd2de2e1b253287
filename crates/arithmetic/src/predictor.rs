use alloc::vec::Vec;

use codec_core::kernels::with_vectors;

use crate::{Coder, Decoder, Encoder, Error};

/// A model of the next byte that is written once for both ends, and so makes a codec.
pub trait BytePredictor {
    /// Codes one byte and learns from it. A decoder ignores `byte`, and returns the true one. Mark
    /// this `#[inline(always)]` to have it compiled for the processor's vectors.
    fn code(&mut self, coder: &mut impl Coder, byte: u8) -> Result<u8, Error>;

    /// Appends the coded number for `input`. Fails only if the model breaks its contract.
    fn encode_all(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let mut encoder = Encoder::new();
        with_vectors(
            #[inline(always)]
            || {
                for &byte in input {
                    self.code(&mut encoder, byte)?;
                }
                Ok::<(), Error>(())
            },
        )?;
        out.extend(encoder.finish());
        Ok(())
    }

    /// Appends the `len` bytes that the whole of `payload` holds.
    fn decode_all(&mut self, payload: &[u8], len: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        let mut decoder = Decoder::new(payload);
        with_vectors(
            #[inline(always)]
            || {
                for _ in 0..len {
                    if decoder.is_exhausted() {
                        return Err(Error::truncated());
                    }
                    out.push(self.code(&mut decoder, 0)?);
                }
                Ok(())
            },
        )?;
        decoder.finish_all()
    }
}
