//! The coding loops of the adaptive models.
//!
//! # Algorithm
//! A byte is its high nibble, under the CDF of its context, and then its low nibble, under the CDF
//! of that context and that high nibble. Each CDF is updated after use.
//!
//! # Optimisations
//! A byte's context is known only when the byte before it is decoded, so lanes alone would leave
//! one serial chain. A long segment is therefore cut into *stretches*, and the two halves of each
//! are coded side by side, as two chains. The high nibbles of a byte from each half go to the next
//! two lanes, and the low nibbles to the two after. What is left after the last stretch goes to
//! lane 0, byte by byte.
//!
//! # Invariant
//! The halves share their CDFs, so both ends must update them in the same order: high nibble of the
//! first half, high of the second, low of the first, low of the second.

use alloc::vec::Vec;

use super::contexts::{Contexts, HIGH};
use crate::{
    Error,
    cdf::{Cdf, CdfOps, SCALE_BITS},
    kernels::Job,
    lanes::{self, ROUNDS, WIDE, WIDE_FROM},
    range::{RangeDecoder, RangeEncoder},
};

/// Half a stretch. The second half begins with the context of the first, which is wrong for it and
/// costs a few bits. Longer stretches pay that less often, and leave more to the slow tail.
pub(super) const HALF: usize = 256 * STEPS;
/// The bytes of each half between renormalisations. A step codes four nibbles, and each lane takes
/// [`ROUNDS`].
pub(super) const STEPS: usize = ROUNDS * WIDE / 4;

/// Calls `$job.$method` with the order and the number of lanes as constants.
macro_rules! specialise {
    ($job:ident.$method:ident::<$vectors:ty>($len:expr)) => {
        match ($job.contexts.order, $len) {
            (0, ..WIDE_FROM) => $job.$method::<$vectors, 0, 1>(),
            (1, ..WIDE_FROM) => $job.$method::<$vectors, 1, 1>(),
            (_, ..WIDE_FROM) => $job.$method::<$vectors, 2, 1>(),
            (0, _) => $job.$method::<$vectors, 0, WIDE>(),
            (1, _) => $job.$method::<$vectors, 1, WIDE>(),
            (_, _) => $job.$method::<$vectors, 2, WIDE>(),
        }
    };
}

/// Appends the payload for `input`.
pub(crate) struct Encode<'a> {
    pub(crate) contexts: &'a mut Contexts,
    pub(crate) input: &'a [u8],
    pub(crate) scratch: &'a mut Vec<u8>,
    pub(crate) out: &'a mut Vec<u8>,
}

/// Fills `out` from the whole of `payload`.
pub(crate) struct Decode<'a> {
    pub(crate) contexts: &'a mut Contexts,
    pub(crate) payload: &'a [u8],
    pub(crate) out: &'a mut [u8],
}

impl Job for Encode<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: CdfOps>(self) {
        let mut history = self.contexts.history;
        if let Some((sparse, mask)) = self.contexts.sparse_for(self.input.len()) {
            let ([mut encoder], buffer) = lanes::start_encoding(2 * self.input.len(), self.scratch);
            for &byte in self.input {
                let high = usize::from(byte >> 4);
                let low = usize::from(byte & 15);
                encode::<V>(sparse.cdf(history & mask, HIGH), high, &mut encoder, buffer);
                encode::<V>(sparse.cdf(history & mask, high), low, &mut encoder, buffer);
                encoder.renormalise(buffer);
                history = history << 8 | u16::from(byte);
            }
            self.contexts.history = history;
            return lanes::finish_encoding([encoder], buffer, self.out);
        }
        self.contexts.prepare_for(self.input.len());
        specialise!(self.encode::<V>(self.input.len()));
    }
}

impl Job for Decode<'_> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run<V: CdfOps>(self) -> Self::Output {
        let mut history = self.contexts.history;
        if let Some((sparse, mask)) = self.contexts.sparse_for(self.out.len()) {
            let ([mut decoder], lanes) = lanes::start_decoding(self.payload)?;
            for byte in self.out {
                let high = decode::<V>(sparse.cdf(history & mask, HIGH), &mut decoder);
                let low = decode::<V>(sparse.cdf(history & mask, high), &mut decoder);
                decoder.renormalise(lanes.bytes);
                *byte = (high << 4 | low) as u8;
                history = history << 8 | u16::from(*byte);
            }
            self.contexts.history = history;
            return lanes.finish([decoder]);
        }
        self.contexts.prepare_for(self.out.len());
        specialise!(self.decode::<V>(self.out.len()))
    }
}

/// Whether the lengths of the lanes can be read, so that [`Decode`] fills its output even if it fails.
pub(crate) fn has_lanes(payload: &[u8], len: usize) -> bool {
    len < WIDE_FROM || lanes::start_decoding::<WIDE>(payload).is_ok()
}

/// How many bytes of a segment lie in stretches.
pub(super) fn in_stretches(len: usize, lanes: usize) -> usize {
    if lanes == WIDE { len - len % (2 * HALF) } else { 0 }
}

impl Encode<'_> {
    #[inline(always)]
    fn encode<V: CdfOps, const ORDER: u8, const LANES: usize>(self) {
        let (stretches, rest) = self.input.split_at(in_stretches(self.input.len(), LANES));
        let mut history = self.contexts.history;
        let mut contexts = self.contexts.view::<ORDER>();
        let max_lane_symbols = 2 * stretches.len() / WIDE + 2 * rest.len();
        let (mut encoders, buffer) = lanes::start_encoding::<LANES>(max_lane_symbols, self.scratch);
        for [first, second] in stretches.as_chunks::<HALF>().0.as_chunks().0 {
            let mut histories = [history; 2];
            for (a, b) in first.as_chunks::<STEPS>().0.iter().zip(second.as_chunks::<STEPS>().0) {
                for step in 0..STEPS {
                    let bytes = [a[step], b[step]].map(usize::from);
                    let indexes =
                        [contexts.index_after(histories[0]), contexts.index_after(histories[1])];
                    for side in 0..2 {
                        let cdf = &mut contexts.get(indexes[side])[HIGH];
                        encode::<V>(
                            cdf,
                            bytes[side] >> 4,
                            &mut encoders[(4 * step + side) % LANES],
                            buffer,
                        );
                    }
                    for side in 0..2 {
                        let cdf = &mut contexts.get(indexes[side])[bytes[side] >> 4];
                        encode::<V>(
                            cdf,
                            bytes[side] & 15,
                            &mut encoders[(4 * step + 2 + side) % LANES],
                            buffer,
                        );
                        histories[side] = histories[side] << 8 | bytes[side] as u16;
                    }
                }
                for encoder in &mut encoders {
                    encoder.renormalise(buffer);
                }
            }
            history = histories[1];
        }
        for &byte in rest {
            let index = contexts.index_after(history);
            let high = usize::from(byte >> 4);
            let context = contexts.get(index);
            encode::<V>(&mut context[HIGH], high, &mut encoders[0], buffer);
            encode::<V>(&mut context[high], usize::from(byte & 15), &mut encoders[0], buffer);
            encoders[0].renormalise(buffer);
            history = history << 8 | u16::from(byte);
        }
        self.contexts.history = history;
        lanes::finish_encoding(encoders, buffer, self.out);
    }
}

impl Decode<'_> {
    #[inline(always)]
    fn decode<V: CdfOps, const ORDER: u8, const LANES: usize>(self) -> Result<(), Error> {
        let (stretches, rest) = self.out.split_at_mut(in_stretches(self.out.len(), LANES));
        let mut history = self.contexts.history;
        let mut contexts = self.contexts.view::<ORDER>();
        let (mut decoders, lanes) = lanes::start_decoding::<LANES>(self.payload)?;
        // Order 0 has one CDF of high nibbles, and a local copy of it stays in a register.
        let mut order0_high = contexts.get(0)[HIGH];
        for [first, second] in stretches.as_chunks_mut::<HALF>().0.as_chunks_mut().0 {
            let mut histories = [history; 2];
            let pairs = first.as_chunks_mut::<STEPS>().0.iter_mut();
            for (a, b) in pairs.zip(second.as_chunks_mut::<STEPS>().0) {
                for step in 0..STEPS {
                    let indexes =
                        [contexts.index_after(histories[0]), contexts.index_after(histories[1])];
                    let mut highs = [0; 2];
                    for side in 0..2 {
                        let cdf = match ORDER {
                            0 => &mut order0_high,
                            _ => &mut contexts.get(indexes[side])[HIGH],
                        };
                        highs[side] = decode::<V>(cdf, &mut decoders[(4 * step + side) % LANES]);
                    }
                    for side in 0..2 {
                        let cdf = &mut contexts.get(indexes[side])[highs[side]];
                        let low = decode::<V>(cdf, &mut decoders[(4 * step + 2 + side) % LANES]);
                        histories[side] = histories[side] << 8 | (highs[side] << 4 | low) as u16;
                    }
                    a[step] = histories[0] as u8;
                    b[step] = histories[1] as u8;
                }
                for decoder in &mut decoders {
                    decoder.renormalise(lanes.bytes);
                }
            }
            history = histories[1];
        }
        if ORDER == 0 {
            contexts.get(0)[HIGH] = order0_high;
        }
        for byte in rest {
            let index = contexts.index_after(history);
            let context = contexts.get(index);
            let high = decode::<V>(&mut context[HIGH], &mut decoders[0]);
            *byte = (high << 4 | decode::<V>(&mut context[high], &mut decoders[0])) as u8;
            decoders[0].renormalise(lanes.bytes);
            history = history << 8 | u16::from(*byte);
        }
        self.contexts.history = history;
        lanes.finish(decoders)
    }
}

#[inline(always)]
fn encode<V: CdfOps>(cdf: &mut Cdf, nibble: usize, encoder: &mut RangeEncoder, buffer: &mut [u8]) {
    let (start, frequency) = V::span(cdf, nibble);
    V::update(cdf, nibble);
    encoder.narrow(encoder.range() >> SCALE_BITS, start, frequency, buffer);
}

#[inline(always)]
pub(super) fn decode<V: CdfOps>(cdf: &mut Cdf, decoder: &mut RangeDecoder) -> usize {
    let unit = decoder.range() >> SCALE_BITS;
    let slot = decoder.slot(unit) as i16;
    let nibble = V::find(cdf, slot);
    let (start, frequency) = V::span(cdf, nibble);
    V::update_found(cdf, nibble, slot);
    decoder.narrow(unit, start, frequency);
    nibble
}
