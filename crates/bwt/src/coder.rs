use alloc::vec::Vec;

use codec_core::segment::{self, SegmentCoder};

use crate::{Budget, Bwt, Error, Recency};

/// [`Bwt`] and then [`Recency`], as one [`Codec`](crate::Codec). A block that would not shrink is
/// stored.
#[derive(Clone, Debug, Default)]
pub struct BlockSorter {
    bwt: Bwt,
    recency: Recency,
    sorted: Vec<u8>,
}

impl BlockSorter {
    /// A codec that sorts 8 MiB at a time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sorts this many MiB at a time, from 1 to 16.
    pub fn with_block(self, mebibytes: u8) -> Result<Self, Error> {
        Ok(Self { bwt: self.bwt.with_block(mebibytes)?, ..self })
    }

    /// Undoes the second stage, into `self.sorted`.
    fn decode_sorted(&mut self, payload: &[u8], len: usize) -> Result<(), Error> {
        let (&starts_len, coded) = payload.split_first().ok_or_else(Error::truncated)?;
        let sorted_len = len + usize::from(starts_len);
        self.sorted.clear();
        // With room for the longest row numbers, the next block of this length fits too.
        Budget::unlimited().reserve(&mut self.sorted, sorted_len, len + usize::from(u8::MAX))?;
        self.recency.decode_segment(coded, sorted_len, &mut self.sorted)
    }
}

impl SegmentCoder for BlockSorter {
    fn segment_len(&self) -> usize {
        self.bwt.segment_len()
    }

    fn max_segment_len(&self) -> usize {
        self.bwt.max_segment_len()
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        segment::encode_or_store(input, out, |out| {
            self.sorted.clear();
            self.bwt.encode_segment(input, &mut self.sorted);
            out.push((self.sorted.len() - input.len()) as u8);
            self.recency.encode_segment(&self.sorted, out);
            Ok(())
        });
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        segment::only_mode_zero(mode)
    }

    fn decoding_memory(&self, payload: &[u8], len: usize) -> usize {
        if segment::is_coded(payload, len) {
            self.bwt.decoding_memory(payload, len) + len
        } else {
            0
        }
    }

    fn assured_memory(&self) -> usize {
        self.bwt.assured_memory() + self.sorted.capacity()
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::decode_or_copy(payload, len, out, |out| {
            self.decode_sorted(payload, len)?;
            self.bwt.decode_segment(&self.sorted, len, out)
        })
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        segment::decode_or_copy_into(payload, len, room, |room| {
            self.decode_sorted(payload, len)?;
            self.bwt.decode_segment_into(&self.sorted, len, room)
        })
    }
}
