use alloc::vec::Vec;

use codec_core::segment::{self, SegmentCoder};

use crate::Error;

/// Move-to-front as a [`Codec`](crate::Codec): each byte becomes its rank in a list of all 256, and
/// then moves to the list's front. The list starts in order, and carries on between segments.
///
/// ```
/// use bwt::{Codec, MoveToFront};
///
/// assert!(MoveToFront::new().encode_to_vec(b"annbaa")?.ends_with(&[97, 110, 0, 99, 2, 0]));
/// # Ok::<(), bwt::Error>(())
/// ```
#[doc(alias("MTF", "MTF rank"))]
#[derive(Clone, Debug)]
pub struct MoveToFront {
    /// Ranks 0 to 15, the front in the low byte. After the transform nearly all ranks are that small, and a
    /// move among them is a shift and a mask where a plain list would need a loop.
    head: u128,
    tail: [u8; 240],
}

impl MoveToFront {
    /// The codec. It has no settings.
    pub fn new() -> Self {
        let head = u128::from_le_bytes(core::array::from_fn(|rank| rank as u8));
        Self { head, tail: core::array::from_fn(|rank| 16 + rank as u8) }
    }

    /// The list, from the front.
    pub(crate) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.head.to_le_bytes().into_iter().chain(self.tail)
    }

    #[inline(always)]
    pub(crate) fn rank_of(&self, byte: u8) -> u8 {
        // The bit trick for finding a zero byte. A borrow can mark a wrong one, but never the lowest.
        const ONES: u128 = u128::MAX / 255;
        let differences = self.head ^ (ONES * u128::from(byte));
        match differences.wrapping_sub(ONES) & !differences & ONES << 7 {
            0 => 16 + self.tail.iter().position(|&it| it == byte).unwrap_or(0) as u8,
            zeros => (zeros.trailing_zeros() / 8) as u8,
        }
    }

    /// Moves the byte at `rank` to the front, and returns it.
    #[inline(always)]
    pub(crate) fn promote(&mut self, rank: u8) -> u8 {
        let mut byte = (self.head >> (8 * rank.min(15))) as u8;
        if let Some(behind) = usize::from(rank).checked_sub(16) {
            let found = self.tail[behind];
            self.tail.copy_within(..behind, 1);
            // The head's last byte falls into the tail.
            self.tail[0] = byte;
            byte = found;
        }
        let moved = u128::MAX >> (120 - 8 * rank.min(15));
        self.head = self.head & !moved | self.head << 8 & moved | u128::from(byte);
        byte
    }
}

impl Default for MoveToFront {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for MoveToFront {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn start_encoding(&mut self) -> u8 {
        *self = Self::new();
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        out.extend(input.iter().map(|&byte| {
            let rank = self.rank_of(byte);
            self.promote(rank);
            rank
        }));
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        *self = Self::new();
        segment::only_mode_zero(mode)
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        out.extend(ranks(payload, len)?.iter().map(|&rank| self.promote(rank)));
        Ok(())
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        for (byte, &rank) in room.iter_mut().zip(ranks(payload, len)?) {
            *byte = self.promote(rank);
        }
        Ok(())
    }
}

/// A payload is a rank for each byte.
fn ranks(payload: &[u8], len: usize) -> Result<&[u8], Error> {
    if payload.len() == len {
        Ok(payload)
    } else {
        Err(Error::corrupt("places and length disagree"))
    }
}
