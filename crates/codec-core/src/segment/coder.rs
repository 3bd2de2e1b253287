//! What a codec implements to be framed.

use alloc::vec::Vec;

use crate::{Budget, Error, append_or_undo};

/// The most original bytes in one segment, unless a coder says otherwise.
pub const MAX_LEN: usize = 1 << 20;
/// Room for what a decoder writes past its output in whole vectors.
pub(crate) const SLACK: usize = 256;

/// A coder of one segment at a time. Every such coder is a [`Codec`](crate::Codec), and works with the stream
/// adapters. A model may carry on from one segment to the next.
pub trait SegmentCoder: Send {
    /// How many original bytes the encoder wants in a segment, from 1 to the most that it takes.
    fn segment_len(&self) -> usize;

    /// The most original bytes that the decoder takes in a segment.
    fn max_segment_len(&self) -> usize {
        MAX_LEN
    }

    /// The lengths of the parts, each of one kind of content, with which the last payload ends. See
    /// [`Codec::encode_parts`](crate::Codec::encode_parts).
    fn parts(&self) -> &[usize] {
        &[]
    }

    /// Forgets the last stream and returns the mode byte of a new one.
    fn start_encoding(&mut self) -> u8;

    /// Appends the payload for `input`, which has 1 to [`segment_len`](Self::segment_len) bytes.
    /// The payload may take at most 8 bytes for each of them, plus 1,024.
    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>);

    /// Forgets the last stream and prepares for one with this mode byte.
    fn start_decoding(&mut self, mode: u8) -> Result<(), Error>;

    /// About how much memory the coder holds once it has decoded this segment, where that depends on
    /// the stream and may be over 512 KiB. See [`Budget`].
    fn decoding_memory(&self, _payload: &[u8], _len: usize) -> usize {
        0
    }

    /// How much of that the system need not be asked for in advance: what the coder holds from an
    /// earlier stream, and what it takes with `try_reserve`.
    fn assured_memory(&self) -> usize {
        0
    }

    /// Appends exactly `len` bytes, 1 or more, decoded from the whole of `payload`.
    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error>;

    /// [`decode_segment`](Self::decode_segment) into `room[..len]`, for [`Codec::decode_into`](crate::Codec::decode_into).
    ///
    /// `room` runs from the start of the segment to the end of the caller's slice. It holds
    /// arbitrary bytes, and all of it may be overwritten. A decoder that writes whole vectors may
    /// therefore overshoot `len` while the vector fits in `room`. The last segment may have no byte
    /// to spare, so such a decoder ends with exact writes, or through a small buffer of its own.
    ///
    /// The provided method decodes into a new vector and copies it. A coder that overrides it
    /// writes `decode_segment` with [`append_in_place`](super::append_in_place).
    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        let mut segment = Vec::new();
        Budget::unlimited().reserve(&mut segment, len, len.saturating_add(SLACK))?;
        self.decode_segment(payload, len, &mut segment)?;
        room[..len].copy_from_slice(&segment);
        Ok(())
    }

    /// [`decode_segment`](Self::decode_segment) for a [`Decoder`](super::Decoder), which hands out what was appended
    /// even if this fails: up to `len` bytes, decoded before a cut or a defect.
    ///
    /// If `is_cut`, `payload` is only the start of the payload, and may be empty. Then append no
    /// byte that the missing part could change. The stream fails as truncated whatever is returned.
    ///
    /// The provided method appends a whole segment or nothing.
    fn decode_segment_prefix(
        &mut self,
        payload: &[u8],
        is_cut: bool,
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if is_cut {
            return Err(Error::truncated());
        }
        append_or_undo(out, |out| self.decode_segment(payload, len, out))
    }
}
