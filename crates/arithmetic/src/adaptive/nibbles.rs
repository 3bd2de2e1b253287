//! The coding loops.
//!
//! A byte's context is known only when the byte before it is decoded. So that there is always other
//! work at hand, a long segment is taken in stretches, and the two halves of each side by side: the
//! high nibbles of a byte from each go to the next two lanes, and the low ones to the two after. What
//! is left after the last stretch goes to lane 0, byte by byte.

use alloc::vec::Vec;

use super::contexts::{Contexts, HIGH};
use crate::{
    Error,
    distribution::{BITS, Distribution, Vectors},
    kernels::Job,
    lanes::{self, ROUNDS, WIDE, WIDE_FROM},
    range::{RangeDecoder, RangeEncoder},
};

/// Half a stretch. The second half begins with the context of the first, which costs a few bits.
const HALF: usize = 256 * STEPS;
/// The bytes of each half between normalisations.
const STEPS: usize = ROUNDS * WIDE / 4;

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
    fn run<V: Vectors>(self) {
        self.contexts.prepare_for(self.input.len());
        specialise!(self.encode::<V>(self.input.len()));
    }
}

impl Job for Decode<'_> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run<V: Vectors>(self) -> Self::Output {
        self.contexts.prepare_for(self.out.len());
        specialise!(self.decode::<V>(self.out.len()))
    }
}

/// How many bytes of a segment lie in stretches.
fn in_stretches(len: usize, lanes: usize) -> usize {
    if lanes == WIDE { len - len % (2 * HALF) } else { 0 }
}

impl Encode<'_> {
    #[inline(always)]
    fn encode<V: Vectors, const ORDER: u8, const LANES: usize>(self) {
        let (stretches, rest) = self.input.split_at(in_stretches(self.input.len(), LANES));
        let (mut history, mut contexts) = (self.contexts.history, self.contexts.view::<ORDER>());
        let most_in_a_lane = 2 * stretches.len() / WIDE + 2 * rest.len();
        let (mut encoders, buffer) = lanes::start_encoding::<LANES>(most_in_a_lane, self.scratch);
        for [first, second] in stretches.as_chunks::<HALF>().0.as_chunks().0 {
            let mut histories = [history; 2];
            for (a, b) in first.as_chunks::<STEPS>().0.iter().zip(second.as_chunks::<STEPS>().0) {
                for step in 0..STEPS {
                    let bytes = [a[step], b[step]].map(usize::from);
                    let numbers = [contexts.after(histories[0]), contexts.after(histories[1])];
                    for side in 0..2 {
                        let sums = &mut contexts.get(numbers[side])[HIGH];
                        encode::<V>(
                            sums,
                            bytes[side] >> 4,
                            &mut encoders[(4 * step + side) % LANES],
                            buffer,
                        );
                    }
                    for side in 0..2 {
                        let sums = &mut contexts.get(numbers[side])[bytes[side] >> 4];
                        encode::<V>(
                            sums,
                            bytes[side] & 15,
                            &mut encoders[(4 * step + 2 + side) % LANES],
                            buffer,
                        );
                        histories[side] = histories[side] << 8 | bytes[side] as u16;
                    }
                }
                for encoder in &mut encoders {
                    encoder.normalise(buffer);
                }
            }
            history = histories[1];
        }
        for &byte in rest {
            let (number, high) = (contexts.after(history), usize::from(byte >> 4));
            let context = contexts.get(number);
            encode::<V>(&mut context[HIGH], high, &mut encoders[0], buffer);
            encode::<V>(&mut context[high], usize::from(byte & 15), &mut encoders[0], buffer);
            encoders[0].normalise(buffer);
            history = history << 8 | u16::from(byte);
        }
        self.contexts.history = history;
        lanes::finish_encoding(encoders, buffer, self.out);
    }
}

impl Decode<'_> {
    #[inline(always)]
    fn decode<V: Vectors, const ORDER: u8, const LANES: usize>(self) -> Result<(), Error> {
        let (stretches, rest) = self.out.split_at_mut(in_stretches(self.out.len(), LANES));
        let (mut history, mut contexts) = (self.contexts.history, self.contexts.view::<ORDER>());
        let (mut decoders, lanes) = lanes::start_decoding::<LANES>(self.payload)?;
        // Order 0 has one distribution of high nibbles, and a local copy of it stays in a register.
        let mut only_high = contexts.get(0)[HIGH];
        for [first, second] in stretches.as_chunks_mut::<HALF>().0.as_chunks_mut().0 {
            let mut histories = [history; 2];
            let pairs = first.as_chunks_mut::<STEPS>().0.iter_mut();
            for (a, b) in pairs.zip(second.as_chunks_mut::<STEPS>().0) {
                for step in 0..STEPS {
                    let numbers = [contexts.after(histories[0]), contexts.after(histories[1])];
                    let mut highs = [0; 2];
                    for side in 0..2 {
                        let sums = match ORDER {
                            0 => &mut only_high,
                            _ => &mut contexts.get(numbers[side])[HIGH],
                        };
                        highs[side] = decode::<V>(sums, &mut decoders[(4 * step + side) % LANES]);
                    }
                    for side in 0..2 {
                        let sums = &mut contexts.get(numbers[side])[highs[side]];
                        let low = decode::<V>(sums, &mut decoders[(4 * step + 2 + side) % LANES]);
                        histories[side] = histories[side] << 8 | (highs[side] << 4 | low) as u16;
                    }
                    (a[step], b[step]) = (histories[0] as u8, histories[1] as u8);
                }
                for decoder in &mut decoders {
                    decoder.normalise(lanes.bytes);
                }
            }
            history = histories[1];
        }
        if ORDER == 0 {
            contexts.get(0)[HIGH] = only_high;
        }
        for byte in rest {
            let number = contexts.after(history);
            let context = contexts.get(number);
            let high = decode::<V>(&mut context[HIGH], &mut decoders[0]);
            *byte = (high << 4 | decode::<V>(&mut context[high], &mut decoders[0])) as u8;
            decoders[0].normalise(lanes.bytes);
            history = history << 8 | u16::from(*byte);
        }
        self.contexts.history = history;
        lanes.finish(decoders)
    }
}

#[inline(always)]
fn encode<V: Vectors>(
    sums: &mut Distribution,
    nibble: usize,
    encoder: &mut RangeEncoder,
    buffer: &mut [u8],
) {
    let (start, count) = V::span(sums, nibble);
    V::learn(sums, nibble);
    encoder.narrow(encoder.range() >> BITS, start, count, buffer);
}

#[inline(always)]
fn decode<V: Vectors>(sums: &mut Distribution, decoder: &mut RangeDecoder) -> usize {
    let unit = decoder.range() >> BITS;
    let located = decoder.locate(unit) as i16;
    let nibble = V::find(sums, located);
    let (start, count) = V::span(sums, nibble);
    V::learn_found(sums, nibble, located);
    decoder.narrow(unit, start, count);
    nibble
}
