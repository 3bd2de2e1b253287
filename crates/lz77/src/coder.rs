use alloc::vec::Vec;
use core::ops::RangeInclusive;

use codec_core::{
    kernels::with_vectors,
    segment::{self, SegmentCoder},
};

use crate::{Error, decoder, hash_chains::HashChains, parser, sequences::Parts};

pub(crate) const WINDOWS: RangeInclusive<u32> = 8..=20;
/// In bits. A larger window finds more matches; its chains take 4 bytes a position, and miss the
/// cache more.
pub(crate) const DEFAULT_WINDOW: u32 = 18;
pub(crate) const DEPTHS: RangeInclusive<u32> = 1..=1024;
/// Each further candidate may give a longer match, and costs a load that depends on the last.
pub(crate) const DEFAULT_DEPTH: u32 = 6;

/// The LZ77 [`Codec`](crate::Codec). It decodes streams of any window and depth.
#[derive(Clone, Debug)]
#[doc(alias("LZSS", "LZ1", "sliding window"))]
pub struct Lz77 {
    chains: HashChains,
    parts: Parts,
    part_lengths: Vec<usize>,
}

impl Lz77 {
    /// A codec with a window of 256 KiB and a quick search.
    pub fn new() -> Self {
        Self {
            chains: HashChains::new(DEFAULT_WINDOW, DEFAULT_DEPTH),
            parts: Parts::default(),
            part_lengths: Vec::new(),
        }
    }

    /// Sets the sliding window to 2^`bits` bytes, with `bits` from 8 to 20.
    #[doc(alias("search buffer", "dictionary size"))]
    pub fn with_window(mut self, bits: u8) -> Result<Self, Error> {
        self.chains.window_bits = bits.into();
        match WINDOWS.contains(&bits.into()) {
            true => Ok(self),
            false => Err(Error::invalid("the window must have 8 to 20 bits")),
        }
    }

    /// Sets the search depth: how many candidates of a hash chain are tried, from 1 to 1,024.
    #[doc(alias("max_chain", "chain length"))]
    pub fn with_depth(mut self, depth: u16) -> Result<Self, Error> {
        self.chains.depth = depth.into();
        match DEPTHS.contains(&depth.into()) {
            true => Ok(self),
            false => Err(Error::invalid("the depth must be 1 to 1024")),
        }
    }
}

impl Default for Lz77 {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for Lz77 {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn parts(&self) -> &[usize] {
        &self.part_lengths
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let is_coded = segment::encode_or_store(input, out, |out| {
            with_vectors(
                #[inline(always)]
                || parser::parse(input, &mut self.chains, &mut self.parts, |_, _| {}),
            );
            self.part_lengths = self.parts.drain_into(out).into();
            Ok(())
        });
        if !is_coded {
            self.part_lengths.clear();
        }
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        segment::only_mode_zero(mode)
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::decode_or_copy(payload, len, out, |out| {
            segment::append_in_place(out, len, decoder::SLACK, |room| decode(payload, len, room))
        })
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        segment::decode_or_copy_into(payload, len, room, |room| decode(payload, len, room))
    }
}

fn decode(payload: &[u8], len: usize, room: &mut [u8]) -> Result<(), Error> {
    with_vectors(
        #[inline(always)]
        || decoder::decode(payload, len, room, |_, _| {}),
    )
}
