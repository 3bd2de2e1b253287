use alloc::vec::Vec;

use super::{
    Construction,
    wide::{self, WideCode},
};
use crate::{
    Frequencies,
    fields::Appender,
    trained::{self, Tag},
};
use codec_core::{Codec, Error, bit_io::WordReader};

/// A [`Codec`] with one fixed code for all 256 bytes, for messages too short to carry their own.
///
/// A message is three bytes and its codewords. With the `serde` feature, this is saved as its code
/// lengths.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Vec<u8>", into = "Vec<u8>"))]
pub struct Trained {
    code: WideCode,
    tag: Tag,
}

impl Trained {
    /// The code that `construction` gives bytes like those of `sample`. Unseen bytes get long
    /// codewords. Fails only if `construction` breaks its contract.
    pub fn new(construction: &impl Construction, sample: &Frequencies<u8>) -> Result<Self, Error> {
        wide::choose_lengths(construction, &trained::weights(sample)).try_into()
    }

    /// Gives `put` the index and the value of each byte, up to `limit`, and returns their number.
    #[inline(always)]
    fn decode_each(
        &self,
        input: &[u8],
        limit: usize,
        mut put: impl FnMut(usize, u8),
    ) -> Result<usize, Error> {
        let mut reader = WordReader::new(self.tag.strip_header(input)?);
        let mut len = 0;
        loop {
            match reader.end().checked_sub(reader.position()) {
                None => return Err(Error::truncated()),
                Some(left @ ..8) if reader.peek(8) == 0xff00 >> left & 0xff => return Ok(len),
                _ if len >= limit => return Err(Error::limit_exceeded(limit)),
                _ => put(len, self.code.read(&mut reader)? as u8),
            }
            len += 1;
        }
    }
}

/// From the code length of each byte.
impl TryFrom<Vec<u8>> for Trained {
    type Error = Error;

    fn try_from(lengths: Vec<u8>) -> Result<Self, Error> {
        if lengths.len() != 256 {
            return Err(Error::corrupt("a trained table without one entry for each byte"));
        }
        Ok(Self {
            code: WideCode::new(&lengths)?,
            tag: Tag::of(lengths.into_iter().map(u32::from)),
        })
    }
}

/// The code length of each byte.
impl From<Trained> for Vec<u8> {
    fn from(trained: Trained) -> Self {
        trained.code.lengths().collect()
    }
}

/// The last byte is filled with ones. Among 256 canonical codewords none is seven ones or fewer, so
/// a message needs no length.
impl Codec for Trained {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        self.tag.write_header(out);
        let mut writer = Appender::new(out);
        input.iter().for_each(|&byte| self.code.write(byte.into(), &mut writer));
        writer.pad_with_ones();
        writer.finish();
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        codec_core::append_or_undo(out, |out| {
            self.decode_each(input, limit, |_, byte| out.push(byte)).map(drop)
        })
    }

    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        self.decode_each(input, out.len(), |at, byte| out[at] = byte)
    }
}
