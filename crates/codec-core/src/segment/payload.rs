//! Help for a coder with its payloads and its output.

use alloc::vec::Vec;

use crate::Error;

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

/// [`decode_or_copy`] for [`decode_segment_into`](super::SegmentCoder::decode_segment_into).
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
