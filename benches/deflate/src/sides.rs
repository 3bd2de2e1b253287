//! The libraries that have a safe interface.

use anyhow::{Result, anyhow, bail, ensure};
use deflate::{Codec, Deflate, Incremental, Status};
use libdeflater::{CompressionLvl, Compressor, Decompressor};
use zlib_rs::{DeflateFlush, InflateFlush};

use crate::race::Side;

const WINDOW_BITS: u8 = 15;
/// The most input and the most room that a streaming decoder gets in one call.
const PIECE: usize = 32 << 10;

pub(crate) struct Ours(Deflate);

impl Ours {
    pub(crate) fn new(level: u8) -> Result<Self> {
        Ok(Self(Deflate::new().with_level(level)?))
    }
}

impl Side for Ours {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<usize> {
        out.clear();
        self.0.encode(input, out)?;
        Ok(out.len())
    }

    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize> {
        Ok(self.0.decode_into(stream, out)?)
    }
}

pub(crate) struct Libdeflate(Compressor, Decompressor);

impl Libdeflate {
    pub(crate) fn new(level: i32) -> Result<Self> {
        let level = CompressionLvl::new(level).map_err(|error| anyhow!("{error:?}"))?;
        Ok(Self(Compressor::new(level), Decompressor::new()))
    }
}

impl Side for Libdeflate {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<usize> {
        Ok(self.0.deflate_compress(input, out)?)
    }

    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize> {
        Ok(self.1.deflate_decompress(stream, out)?)
    }
}

pub(crate) struct ZlibRs(zlib_rs::Deflate, zlib_rs::Inflate);

impl ZlibRs {
    pub(crate) fn new(level: u8) -> Self {
        let encoder = zlib_rs::Deflate::new(level.into(), false, WINDOW_BITS);
        Self(encoder, zlib_rs::Inflate::new(false, WINDOW_BITS))
    }
}

impl Side for ZlibRs {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<usize> {
        self.0.reset();
        self.0.compress(input, out, DeflateFlush::Finish).map_err(|it| anyhow!(it.as_str()))?;
        Ok(self.0.total_out() as usize)
    }

    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize> {
        self.1.reset(false);
        self.1.decompress(stream, out, InflateFlush::Finish).map_err(|it| anyhow!(it.as_str()))?;
        Ok(self.1.total_out() as usize)
    }
}

/// With its default of 15 iterations. It has no decoder, so libdeflate checks its streams.
pub(crate) struct Zopfli(Decompressor);

impl Zopfli {
    pub(crate) fn new() -> Self {
        Self(Decompressor::new())
    }
}

impl Side for Zopfli {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<usize> {
        out.clear();
        zopfli::compress(zopfli::Options::default(), zopfli::Format::Deflate, input, &mut *out)?;
        Ok(out.len())
    }

    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize> {
        Ok(self.0.deflate_decompress(stream, out)?)
    }
}

/// A streaming decoder, given a [`PIECE`] of the stream and of the output at a time.
pub(crate) enum InPieces {
    Ours(Box<deflate::Decoder>),
    ZlibRs(zlib_rs::Inflate),
}

impl InPieces {
    pub(crate) fn ours() -> Self {
        Self::Ours(Box::new(deflate::Decoder::new(Deflate::new())))
    }

    pub(crate) fn zlib_rs() -> Self {
        Self::ZlibRs(zlib_rs::Inflate::new(false, WINDOW_BITS))
    }

    /// The bytes consumed and produced, and whether the stream has ended.
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Result<(usize, usize, bool)> {
        match self {
            Self::Ours(decoder) => {
                let progress = decoder.process(input, out);
                Ok((progress.consumed, progress.produced, progress.status? == Status::Done))
            }
            Self::ZlibRs(decoder) => {
                let read = decoder.total_in();
                let written = decoder.total_out();
                let status = decoder.decompress(input, out, InflateFlush::NoFlush);
                let status = status.map_err(|it| anyhow!(it.as_str()))?;
                let consumed = (decoder.total_in() - read) as usize;
                let produced = (decoder.total_out() - written) as usize;
                Ok((consumed, produced, status == zlib_rs::Status::StreamEnd))
            }
        }
    }
}

impl Side for InPieces {
    fn encode(&mut self, _: &[u8], _: &mut Vec<u8>) -> Result<usize> {
        bail!("it only decodes")
    }

    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize> {
        match self {
            Self::Ours(decoder) => decoder.reset(),
            Self::ZlibRs(decoder) => decoder.reset(false),
        }
        // As a `BufRead` does, it gives what is left of a piece before it brings the next.
        let mut read = 0;
        let mut written = 0;
        loop {
            let input_end = stream.len().min(read - read % PIECE + PIECE);
            let out_end = out.len().min(written + PIECE);
            let (consumed, produced, has_ended) =
                self.process(&stream[read..input_end], &mut out[written..out_end])?;
            read += consumed;
            written += produced;
            if has_ended {
                return Ok(written);
            }
            ensure!(consumed + produced > 0, "it makes no progress");
        }
    }
}
