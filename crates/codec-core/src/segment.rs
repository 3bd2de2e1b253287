//! The framing that the codecs share: a mode byte, then segments.
//!
//! A segment is a [`varint`] holding its original length times two, plus one if it is the last;
//! then, unless it is empty, the length of its payload and the payload. Whole buffers and streams
//! use this one framing, so either reads what the other wrote. [`Encoder`] and [`Decoder`] code it a
//! piece at a time, from slice to slice.

mod decoder;
pub(crate) mod deframer;
mod encoder;
pub(crate) mod framer;

use alloc::vec::Vec;

pub use decoder::Decoder;
pub use encoder::Encoder;

use crate::{Budget, Codec, Error, ErrorKind, append_or_undo, budget, varint};

/// The most original bytes in one segment, unless a coder says otherwise.
pub const MAX_LEN: usize = 1 << 20;
/// Room for what a decoder writes past its output in whole vectors.
pub(crate) const SLACK: usize = 256;
/// Up to this many bytes of output for each of input are reserved on the headers' word alone. More
/// is reserved by doubling, as segments turn out to be sound.
const PLAUSIBLE_RATIO: usize = 256;
/// A part shorter than this does not repay a segment and a table of its own.
const LEAST_PART: usize = 128;

/// A coder of one segment at a time. Every such coder is a [`Codec`], and works with the stream
/// adapters. A model may carry on from one segment to the next.
pub trait SegmentCoder: Send {
    /// How many original bytes the encoder wants in a segment, from 1 to the most that it takes.
    fn segment_len(&self) -> usize;

    /// The most original bytes that the decoder takes in a segment.
    fn max_segment_len(&self) -> usize {
        MAX_LEN
    }

    /// The lengths of the parts, each of one kind of content, with which the last payload ends. See
    /// [`Codec::encode_parts`].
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

    /// [`decode_segment`](Self::decode_segment) into `room[..len]`, for [`Codec::decode_into`].
    ///
    /// `room` runs from the start of the segment to the end of the caller's slice. It holds
    /// arbitrary bytes, and all of it may be overwritten. A decoder that writes whole vectors may
    /// therefore overshoot `len` while the vector fits in `room`. The last segment may have no byte
    /// to spare, so such a decoder ends with exact writes, or through a small buffer of its own.
    ///
    /// The provided method decodes into a new vector and copies it. A coder that overrides it
    /// writes `decode_segment` with [`append_in_place`].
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

    /// [`decode_segment`](Self::decode_segment) for a [`Decoder`], which hands out what was appended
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

/// A payload is all there, so running out of it means that it is wrong.
fn truncated_as_corrupt(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Truncated => Error::corrupt("a segment holds less than it announces"),
        _ => error,
    }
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

/// The payload of a coder that keeps no model between segments: the byte itself for a run of one
/// value, else what `code` appends if it succeeds and that is shorter than `input`, else `input`.
/// `code` must append two bytes or more. Returns whether its bytes were kept.
pub fn encode_or_store(
    input: &[u8],
    out: &mut Vec<u8>,
    code: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> bool {
    let start = out.len();
    if let [first, rest @ ..] = input
        && *rest == input[..rest.len()]
    {
        out.push(*first);
        return false;
    }
    let is_coded = code(out).is_ok() && out.len() - start < input.len();
    if !is_coded {
        out.truncate(start);
        out.extend_from_slice(input);
    }
    is_coded
}

/// Whether a payload of [`encode_or_store`] is neither a run nor stored, and so needs a model.
pub fn is_coded(payload: &[u8], len: usize) -> bool {
    payload.len() != 1 && payload.len() != len
}

/// Undoes [`encode_or_store`], calling `decode` if the payload is neither a run nor stored.
pub fn decode_or_copy(
    payload: &[u8],
    len: usize,
    out: &mut Vec<u8>,
    decode: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    match payload {
        [only] => out.resize(out.len() + len, *only),
        stored if stored.len() == len => out.extend_from_slice(stored),
        _ => decode(out)?,
    }
    Ok(())
}

/// [`decode_or_copy`] for [`SegmentCoder::decode_segment_into`].
///
/// ```
/// let mut room = [0; 4];
/// codec_core::segment::decode_or_copy_into(b"a", 3, &mut room, |_| unreachable!("a run"))?;
/// assert_eq!(room[..3], *b"aaa");
/// # Ok::<(), codec_core::Error>(())
/// ```
pub fn decode_or_copy_into(
    payload: &[u8],
    len: usize,
    room: &mut [u8],
    decode: impl FnOnce(&mut [u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    match payload {
        [only] => room[..len].fill(*only),
        stored if stored.len() == len => room[..len].copy_from_slice(stored),
        _ => decode(room)?,
    }
    Ok(())
}

/// Appends the `len` bytes that `fill` writes at the start of its slice. The slice is up to `slack`
/// bytes longer, as far as the capacity goes: a vector with room for `len` bytes is not regrown.
///
/// ```
/// let mut out = Vec::with_capacity(3);
/// codec_core::segment::append_in_place(&mut out, 3, 32, |room| Ok(room.fill(b'a')))?;
/// assert_eq!((&out[..], out.capacity()), (&b"aaa"[..], 3));
/// # Ok::<(), codec_core::Error>(())
/// ```
pub fn append_in_place(
    out: &mut Vec<u8>,
    len: usize,
    slack: usize,
    fill: impl FnOnce(&mut [u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let start = out.len();
    if out.capacity() - start < len {
        out.reserve(len + slack);
    }
    out.resize((start + len + slack).min(out.capacity()), 0);
    fill(&mut out[start..])?;
    out.truncate(start + len);
    Ok(())
}

/// Appends the `len` bytes that `fill` writes. It is given `slack` bytes more, so that it may write in
/// whole vectors.
pub fn append_with_slack(
    out: &mut Vec<u8>,
    len: usize,
    slack: usize,
    fill: impl FnOnce(&mut [u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let start = out.len();
    reserve_with_slack(out, len, slack);
    out.resize(start + len + slack, 0);
    fill(&mut out[start..])?;
    out.truncate(start + len);
    Ok(())
}

/// Reserves `len` and `slack` bytes, without doubling a vector that lacks only the slack.
#[inline]
pub fn reserve_with_slack(out: &mut Vec<u8>, len: usize, slack: usize) {
    if out.capacity() - out.len() >= len {
        out.reserve_exact(len + slack);
    } else {
        out.reserve(len + slack);
    }
}

/// For a coder that has only the mode 0.
pub fn only_mode_zero(mode: u8) -> Result<(), Error> {
    if mode == 0 { Ok(()) } else { Err(Error::unknown_mode(mode)) }
}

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

    fn claim_memory(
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
