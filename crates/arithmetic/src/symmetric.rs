use crate::{Decoder, Encoder, Error, model::Model};

/// An [`Encoder`] or a [`Decoder`]. A model that is written once against this cannot differ between
/// the two ends.
///
/// Each method takes the value to encode, which a decoder ignores, and returns the value coded.
pub trait Coder {
    /// Whether this is the encoder.
    const ENCODES: bool;

    /// Codes a bit that is true with the probability `probability_of_one` / 65,536.
    fn code_bit(&mut self, bit: bool, probability_of_one: u16) -> bool;

    /// Codes a symbol of `model`.
    fn code(&mut self, model: &(impl Model + ?Sized), symbol: usize) -> Result<usize, Error>;

    /// Whether a decoder has gone past the end of its input.
    fn is_exhausted(&self) -> bool;
}

impl Coder for Encoder {
    const ENCODES: bool = true;

    #[inline(always)]
    fn code_bit(&mut self, bit: bool, probability_of_one: u16) -> bool {
        self.encode_bit(bit, probability_of_one);
        bit
    }

    #[inline(always)]
    fn code(&mut self, model: &(impl Model + ?Sized), symbol: usize) -> Result<usize, Error> {
        self.encode(model, symbol).map(|()| symbol)
    }

    #[inline(always)]
    fn is_exhausted(&self) -> bool {
        false
    }
}

impl Coder for Decoder<'_> {
    const ENCODES: bool = false;

    #[inline(always)]
    fn code_bit(&mut self, _: bool, probability_of_one: u16) -> bool {
        self.decode_bit(probability_of_one)
    }

    #[inline(always)]
    fn code(&mut self, model: &(impl Model + ?Sized), _: usize) -> Result<usize, Error> {
        self.decode(model)
    }

    #[inline(always)]
    fn is_exhausted(&self) -> bool {
        Decoder::is_exhausted(self)
    }
}
