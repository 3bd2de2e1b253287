//! One adapter for each peer. Their `decode` takes `limit` as the exact length.

mod constriction;
#[cfg(feature = "htscodecs")]
mod htscodecs;
mod huff0;
#[cfg(feature = "openzl")]
mod openzl;
mod qoi;
mod weezl;
mod zlib_rs;

use nen::{Codec, Error};

#[cfg(feature = "htscodecs")]
pub(crate) use self::htscodecs::Htscodecs;
#[cfg(feature = "openzl")]
pub(crate) use self::openzl::OpenZl;
pub(crate) use self::{
    constriction::Constriction, huff0::Huff0, qoi::Qoi, weezl::Weezl, zlib_rs::ZlibRs,
};

/// The ceiling: no coding at all.
pub(crate) struct Memcpy;

impl Codec for Memcpy {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        out.extend_from_slice(input);
        Ok(())
    }

    fn decode(&mut self, input: &[u8], _: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.encode(input, out)
    }
}
