//! Byte `i` belongs to state `i` modulo their number, and all states share one stream of words. A
//! payload is the table, the states as the encoder leaves them, and the words.

use alloc::{boxed::Box, vec::Vec};

use codec_core::{
    DetectedIsa,
    segment::{self, SegmentCoder},
};
use entropy_core::{histogram, scaled};

use crate::{
    Error,
    kernels::{self, LANES},
    state::{self, DecodeTable, LOWER_BOUND, SCALE_BITS, SLOTS, Words},
};

/// A shorter segment has one state and no vectors: 32 states cost about 100 bytes, which is 0.6% of
/// this length.
const INTERLEAVE_FROM: usize = 16 << 10;

/// The rANS [`Codec`](crate::Codec).
#[derive(Clone, Debug)]
#[doc(alias("ANS", "asymmetric numeral systems"))]
pub struct Rans {
    isa: DetectedIsa,
    table: Box<DecodeTable>,
    words: Vec<[u8; 2]>,
}

impl Rans {
    /// A codec that counts the bytes of each segment first, and stores their frequencies.
    pub fn new() -> Self {
        Self { isa: DetectedIsa::active(), table: Box::new([0; SLOTS]), words: Vec::new() }
    }

    fn encode_lanes(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let spans = scaled::write(&histogram(input), SCALE_BITS, out)?;
        self.words.resize(input.len() + LANES, [0; 2]);
        let mut words = Words { first: self.words.len(), buffer: &mut self.words };
        let mut states = [LOWER_BOUND; LANES];
        let lanes = lanes(input.len());
        let (groups, rest) = if lanes == LANES { input.as_chunks() } else { (&[][..], input) };
        // The decoder takes the bytes after the last whole group last, so they are encoded first.
        for (at, &byte) in rest.iter().enumerate().rev() {
            state::encode(&mut states[at & (lanes - 1)], spans[usize::from(byte)], &mut words);
        }
        kernels::encode(self.isa, &mut states, &spans, groups, &mut words);
        out.extend(states[..lanes].iter().flat_map(|state| state.to_le_bytes()));
        out.extend_from_slice(words.buffer[words.first..].as_flattened());
        Ok(())
    }

    fn decode_lanes(&mut self, mut payload: &[u8], out: &mut [u8]) -> Result<(), Error> {
        state::fill_decode_table(
            &scaled::read(&mut payload, out.len(), SCALE_BITS)?,
            &mut self.table,
        );
        let mut states = [LOWER_BOUND; LANES];
        let lanes = lanes(out.len());
        let stored = payload.split_off(..4 * lanes).ok_or_else(Error::truncated)?;
        for (state, &bytes) in states.iter_mut().zip(stored.as_chunks().0) {
            *state = u32::from_le_bytes(bytes);
        }
        if !states.iter().all(|state| (LOWER_BOUND..1 << 31).contains(state)) {
            return Err(Error::corrupt("a state out of range"));
        }
        let words = payload.as_chunks().0;
        let mut words_read = 0;
        let groups = if lanes == LANES { out.as_chunks_mut().0 } else { &mut [] };
        let done = LANES
            * kernels::decode(self.isa, &mut states, &self.table, words, &mut words_read, groups);
        for (at, byte) in out[done..].iter_mut().enumerate() {
            *byte =
                state::decode(&mut states[at & (lanes - 1)], &self.table, words, &mut words_read);
        }
        match states == [LOWER_BOUND; LANES] && 2 * words_read == payload.len() {
            true => Ok(()),
            false => Err(Error::corrupt("the states do not end where the encoder's began")),
        }
    }
}

fn lanes(len: usize) -> usize {
    if len < INTERLEAVE_FROM { 1 } else { LANES }
}

impl Default for Rans {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for Rans {
    fn segment_len(&self) -> usize {
        256 << 10
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        segment::encode_or_store(input, out, |out| self.encode_lanes(input, out));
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
            segment::append_in_place(out, len, 0, |room| self.decode_lanes(payload, room))
        })
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        segment::decode_or_copy_into(payload, len, room, |room| {
            self.decode_lanes(payload, &mut room[..len])
        })
    }
}

#[cfg(test)]
mod tests {
    use codec_core::Isa;
    use codec_testkit::inputs;

    use super::*;
    use crate::Codec;

    #[test]
    fn every_instruction_set_gives_the_portable_bytes_and_errors() {
        let on = |isa: Isa| Rans { isa: DetectedIsa::detect(isa).unwrap(), ..Rans::new() };
        for (name, input) in inputs::named() {
            let coded = on(Isa::Portable).encode_to_vec(&input).unwrap();
            let mut damaged = coded.clone();
            damaged[coded.len() / 2] ^= 4;
            for isa in Isa::available() {
                assert!(on(isa).encode_to_vec(&input).unwrap() == coded, "{isa}, {name}");
                assert!(
                    on(isa).decode_to_vec(&coded, input.len()).unwrap() == input,
                    "{isa}, {name}"
                );
                let [ours, plain] =
                    [isa, Isa::Portable].map(|it| on(it).decode_to_vec(&damaged, input.len()));
                assert!(ours == plain, "{isa}, {name}");
            }
        }
    }
}
