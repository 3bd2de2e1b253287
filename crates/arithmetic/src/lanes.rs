//! Interleaved range coders. One coder is a serial chain: each symbol waits for the division and
//! the multiplication of the one before. Several coders, the *lanes*, take symbols in turn, so that
//! these overlap.
//!
//! A carry runs backwards through a lane's own bytes, so each lane has a stream of its own. A
//! payload is the lengths of all lanes but the last, then the lanes.

use alloc::vec::Vec;
use core::array;

use codec_core::varint;

use crate::{
    Error,
    range::{RangeDecoder, RangeEncoder},
};

/// The number of lanes in a segment of [`WIDE_FROM`] bytes or more. A shorter one has a single lane,
/// since each costs about four bytes.
pub(crate) const WIDE: usize = 8;
pub(crate) const WIDE_FROM: usize = 8192;
/// The symbols that a lane codes between renormalisations: three of 15 bits fit the 48 that a
/// renormalised range has.
pub(crate) const ROUNDS: usize = 3;

/// Fresh encoders, and their buffer, for up to `symbols` in each lane, of at most 16 bits each.
#[inline(always)]
pub(crate) fn start_encoding<const LANES: usize>(
    symbols: usize,
    scratch: &mut Vec<u8>,
) -> ([RangeEncoder; LANES], &mut [u8]) {
    // The extra 64 bytes hold the flush and the 8-byte stores, and keep the lanes from
    // competing for the same cache sets.
    let stride = 2 * symbols + 64;
    if scratch.len() < LANES * stride {
        scratch.resize(LANES * stride, 0);
    }
    (array::from_fn(|lane| RangeEncoder::new(lane * stride)), &mut scratch[..LANES * stride])
}

/// Appends the payload of renormalised encoders.
pub(crate) fn finish_encoding<const LANES: usize>(
    encoders: [RangeEncoder; LANES],
    buffer: &mut [u8],
    out: &mut Vec<u8>,
) {
    let stride = buffer.len() / LANES;
    let spans: [_; LANES] = array::from_fn(|lane| lane * stride + 1..encoders[lane].finish(buffer));
    for span in &spans[..LANES - 1] {
        varint::write(span.len() as u64, out);
    }
    for span in spans {
        out.extend_from_slice(&buffer[span]);
    }
}

/// The lanes of a payload.
pub(crate) struct Lanes<'a, const LANES: usize> {
    pub(crate) bytes: &'a [u8],
    starts: [usize; LANES],
}

#[inline(always)]
pub(crate) fn start_decoding<const LANES: usize>(
    mut bytes: &[u8],
) -> Result<([RangeDecoder; LANES], Lanes<'_, LANES>), Error> {
    let mut starts = [0; LANES];
    for lane in 1..LANES {
        let len = varint::read(&mut bytes)?.min(bytes.len() as u64);
        starts[lane] = starts[lane - 1] + len as usize;
    }
    Ok((starts.map(|start| RangeDecoder::new(bytes, start)), Lanes { bytes, starts }))
}

impl<const LANES: usize> Lanes<'_, LANES> {
    /// Checks that each decoder has stopped at the end of its lane.
    pub(crate) fn finish(self, decoders: [RangeDecoder; LANES]) -> Result<(), Error> {
        let ends = self.starts.into_iter().skip(1).chain([self.bytes.len()]);
        if decoders.map(|decoder| decoder.end()).into_iter().eq(ends.map(Some)) {
            Ok(())
        } else {
            Err(Error::corrupt("the coded number and its length disagree"))
        }
    }
}
