//! The lengths before a payload.

use alloc::vec::Vec;

use super::coder::SegmentCoder;
use crate::{Budget, Error, ErrorKind, budget, varint};

pub(crate) fn write_segment(
    coder: &mut impl SegmentCoder,
    input: &[u8],
    last: bool,
    out: &mut Vec<u8>,
) {
    varint::write((input.len() as u64) << 1 | u64::from(last), out);
    if !input.is_empty() {
        varint::write_with_length(out, input.len() / 2, |out| coder.encode_segment(input, out));
    }
}

/// What stands before a payload.
pub(crate) struct Header {
    pub(crate) len: usize,
    pub(crate) last: bool,
    pub(crate) payload_len: usize,
}

impl Header {
    pub(crate) fn read(coder: &impl SegmentCoder, input: &mut &[u8]) -> Result<Self, Error> {
        let first = varint::read(input)?;
        let len = first >> 1;
        let last = first & 1 == 1;
        if len > coder.max_segment_len() as u64 || first == 0 {
            return Err(Error::corrupt("an impossible segment length"));
        }
        let payload_len = if len == 0 { 0 } else { varint::read(input)? };
        if payload_len > 8 * len + 1024 {
            return Err(Error::corrupt("an impossible payload length"));
        }
        Ok(Self { len: len as usize, last, payload_len: payload_len as usize })
    }

    /// `held` is what the stream's earlier segments have spent of `budget`.
    pub(crate) fn decode(
        &self,
        coder: &mut impl SegmentCoder,
        payload: &[u8],
        budget: &mut Budget,
        held: &mut usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if self.len == 0 {
            return Ok(());
        }
        self.claim_memory(coder, payload, budget, held)?;
        coder.decode_segment(payload, self.len, out).map_err(truncated_as_corrupt)
    }

    pub(super) fn claim_memory(
        &self,
        coder: &impl SegmentCoder,
        payload: &[u8],
        budget: &mut Budget,
        held: &mut usize,
    ) -> Result<(), Error> {
        let needed = coder.decoding_memory(payload, self.len);
        let assured = coder.assured_memory().max(*held);
        budget.raise(held, needed)?;
        budget::probe(needed.saturating_sub(assured))
    }
}

/// A payload is all there, so running out of it means that it is wrong.
pub(super) fn truncated_as_corrupt(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Truncated => Error::corrupt("a segment holds less than it announces"),
        _ => error,
    }
}
