use nen::{Codec, Error};

/// Gives a codec its input in pieces. Their lengths are remembered, not stored.
pub(crate) struct Pieces {
    codec: Box<dyn Codec>,
    len: usize,
    /// The original and the coded length of each piece of the last input.
    lengths: Vec<(usize, usize)>,
}

impl Pieces {
    /// Cuts the input of `codec` every `len` bytes.
    pub(crate) fn new(codec: Box<dyn Codec>, len: usize) -> Self {
        Self { codec, len, lengths: Vec::new() }
    }
}

impl Codec for Pieces {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        self.lengths.clear();
        for piece in input.chunks(self.len) {
            let start = out.len();
            self.codec.encode(piece, out)?;
            self.lengths.push((piece.len(), out.len() - start));
        }
        Ok(())
    }

    fn decode(&mut self, mut input: &[u8], _: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        for &(original, coded) in &self.lengths {
            self.codec.decode(
                input.split_off(..coded).ok_or_else(Error::truncated)?,
                original,
                out,
            )?;
        }
        Ok(())
    }
}
