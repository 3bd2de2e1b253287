//! Where a segment is decoded to. The decoders write to slices; this lends them the caller's slice,
//! or the end of the caller's vector.

use alloc::vec::Vec;

use codec_core::{Error, segment};

pub(super) enum Output<'a> {
    Vector(&'a mut Vec<u8>),
    /// What is not yet written of the caller's slice.
    Slice(&'a mut [u8]),
}

impl Output<'_> {
    /// Writes a run or a stored segment, and leaves any other payload to `decode`.
    pub(super) fn decode_or_copy(
        self,
        payload: &[u8],
        len: usize,
        decode: impl FnOnce(Output<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::Vector(out) => segment::decode_or_copy(payload, len, out, |out| {
                out.reserve(len);
                decode(Output::Vector(out))
            }),
            Self::Slice(room) => {
                segment::decode_or_copy_into(payload, len, room, |room| decode(Output::Slice(room)))
            }
        }
    }

    /// Has `fill` write the next `len` bytes. Its slice has `slack` bytes more if there is room.
    ///
    /// A vector is zeroed first. Short pieces are then still in the cache when they are written.
    #[inline]
    pub(super) fn write(
        &mut self,
        len: usize,
        slack: usize,
        fill: impl FnOnce(&mut [u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::Vector(out) => segment::append_in_place(out, len, slack, fill),
            Self::Slice(room) => {
                fill(room)?;
                *room = &mut core::mem::take(room)[len..];
                Ok(())
            }
        }
    }
}
