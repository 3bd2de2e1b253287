//! Whole buffers: every [`SegmentCoder`] as a [`Codec`].

use alloc::vec::Vec;

use super::{
    coder::{SLACK, SegmentCoder},
    header::{Header, truncated_as_corrupt, write_segment},
};
use crate::{Budget, Codec, Error, append_or_undo};

/// Up to this many bytes of output for each of input are reserved on the headers' word alone. More
/// is reserved by doubling, as segments turn out to be sound.
const PLAUSIBLE_RATIO: usize = 256;
/// A part shorter than this does not repay a segment and a table of its own.
const LEAST_PART: usize = 128;

/// Encodes `input` as a whole stream. Unlike [`Codec::encode_to_vec`], this cannot fail.
pub fn encode_to_vec(coder: &mut impl SegmentCoder, input: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    encode(coder, input, &mut Vec::new(), &mut out);
    out
}

fn encode(coder: &mut impl SegmentCoder, input: &[u8], cuts: &mut Vec<usize>, out: &mut Vec<u8>) {
    let given = core::mem::take(cuts);
    let first = out.len();
    out.push(coder.start_encoding());
    let mut start = 0;
    loop {
        let later = &given[given.partition_point(|&cut| cut < start + LEAST_PART)..];
        let cut = later
            .first()
            .filter(|&&cut| cut > start && cut.saturating_add(LEAST_PART) <= input.len());
        let end = cut.map_or(input.len(), |&cut| cut).min(start + coder.segment_len());
        write_segment(coder, &input[start..end], end == input.len(), out);
        if end > start && !coder.parts().is_empty() {
            let mut cut = (out.len() - first).saturating_sub(coder.parts().iter().sum());
            cuts.extend(coder.parts().iter().map(|len| {
                cut += len;
                cut
            }));
        }
        if end == input.len() {
            return;
        }
        start = end;
    }
}

fn decode(
    coder: &mut impl SegmentCoder,
    mut input: &[u8],
    limit: usize,
    budget: &mut Budget,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    coder.start_decoding(*input.split_off_first().ok_or_else(Error::truncated)?)?;
    let announced = announced_len(coder, input).min(limit);
    let plausible = out.len().saturating_add(input.len().saturating_mul(PLAUSIBLE_RATIO));
    // A caller that appends stream after stream still gets a vector that doubles.
    let most = out.len().saturating_add(announced.max(out.len()));
    let mut room = limit;
    let mut held = 0;
    loop {
        let header = Header::read(coder, &mut input)?;
        room = room.checked_sub(header.len).ok_or_else(|| Error::limit_exceeded(limit))?;
        let payload = input.split_off(..header.payload_len).ok_or_else(Error::truncated)?;
        let needed = out.len() + header.len;
        let wanted = needed.next_power_of_two().max(plausible).min(most).max(needed);
        budget.reserve(out, needed, wanted.saturating_add(SLACK))?;
        header.decode(coder, payload, budget, &mut held, out)?;
        if header.last {
            return expect_end(input);
        }
    }
}

fn decode_into(
    coder: &mut impl SegmentCoder,
    mut input: &[u8],
    out: &mut [u8],
) -> Result<usize, Error> {
    coder.start_decoding(*input.split_off_first().ok_or_else(Error::truncated)?)?;
    let mut written = 0;
    let mut held = 0;
    loop {
        let header = Header::read(coder, &mut input)?;
        if header.len > out.len() - written {
            return Err(Error::limit_exceeded(out.len()));
        }
        let payload = input.split_off(..header.payload_len).ok_or_else(Error::truncated)?;
        if header.len > 0 {
            header.claim_memory(coder, payload, &mut Budget::unlimited(), &mut held)?;
            let room = &mut out[written..];
            coder.decode_segment_into(payload, header.len, room).map_err(truncated_as_corrupt)?;
            written += header.len;
        }
        if header.last {
            return expect_end(input).map(|()| written);
        }
    }
}

fn expect_end(rest: &[u8]) -> Result<(), Error> {
    if rest.is_empty() { Ok(()) } else { Err(Error::corrupt("bytes after the end of the stream")) }
}

/// The original bytes of the segments at the start of `input`, as far as those are whole.
fn announced_len(coder: &impl SegmentCoder, mut input: &[u8]) -> usize {
    let mut total = 0usize;
    while let Ok(header) = Header::read(coder, &mut input)
        && input.split_off(..header.payload_len).is_some()
    {
        total = total.saturating_add(header.len);
        if header.last {
            break;
        }
    }
    total
}

impl<C: SegmentCoder> Codec for C {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        self.encode_parts(input, &mut Vec::new(), out)
    }

    fn encode_parts(
        &mut self,
        input: &[u8],
        cuts: &mut Vec<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        encode(self, input, cuts, out);
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.decode_within(input, limit, &mut Budget::unlimited(), out)
    }

    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        decode_into(self, input, out)
    }

    fn decode_within(
        &mut self,
        input: &[u8],
        limit: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        append_or_undo(out, |out| decode(self, input, limit, budget, out))
    }
}
