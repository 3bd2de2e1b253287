use alloc::vec::Vec;

use codec_core::{append_or_undo, varint};
use entropy_core::trained::{self, Tag};

use crate::{Codec, Decoder, Encoder, Error, Frequencies, model::Static};

/// A [`Codec`] with fixed probabilities for all 256 bytes, for messages too short to carry their
/// own. [`train`] makes one.
///
/// A message is three bytes, its length and the coded number. With the `serde` feature, this is
/// saved as its frequencies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Static", into = "Static"))]
pub struct Trained {
    model: Static,
    tag: Tag,
}

/// A codec with a fixed table, for short messages whose bytes are like those of `sample`.
pub fn train(sample: &Frequencies<u8>) -> Trained {
    let model = Static::from_counts(&trained::weights(sample));
    model.and_then(Trained::try_from).expect("every byte has a weight")
}

/// From a model of 256 symbols, all of them possible.
impl TryFrom<Static> for Trained {
    type Error = Error;

    fn try_from(model: Static) -> Result<Self, Error> {
        if model.frequencies().len() != 256 || model.frequencies().any(|units| units == 0) {
            return Err(Error::corrupt("a trained table without one entry for each byte"));
        }
        Ok(Self { tag: Tag::of(model.frequencies()), model })
    }
}

impl From<Trained> for Static {
    fn from(trained: Trained) -> Self {
        trained.model
    }
}

impl Trained {
    /// Gives `put` the index and the value of each byte, up to `limit`, and returns their number.
    #[inline(always)]
    fn decode_each(
        &self,
        input: &[u8],
        limit: usize,
        mut put: impl FnMut(usize, u8),
    ) -> Result<usize, Error> {
        let mut rest = self.tag.strip_header(input)?;
        let len = usize::try_from(varint::read(&mut rest)?).ok().filter(|&len| len <= limit);
        let len = len.ok_or_else(|| Error::limit_exceeded(limit))?;
        let mut decoder = Decoder::new(rest);
        for at in 0..len {
            put(at, decoder.decode(&self.model)? as u8);
        }
        decoder.finish_all().map(|()| len)
    }
}

impl Codec for Trained {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let mut encoder = Encoder::new();
        input.iter().try_for_each(|&byte| encoder.encode(&self.model, byte.into()))?;
        self.tag.write_header(out);
        varint::write(input.len() as u64, out);
        out.extend(encoder.finish());
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        append_or_undo(out, |out| {
            self.decode_each(input, limit, |_, byte| out.push(byte)).map(drop)
        })
    }

    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        self.decode_each(input, out.len(), |at, byte| out[at] = byte)
    }
}
