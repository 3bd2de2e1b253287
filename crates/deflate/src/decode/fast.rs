//! The loop that decodes nearly all of a block.
//!
//! # Algorithm
//! The usual loop asks of each symbol whether it is a literal or a match. No predictor can guess
//! that, and the wrong guesses cost about as much as all the decoding. This loop does not ask. Each
//! step makes two look-ups and then does the same work, whatever they found:
//!
//! 1. a [`First`] gives up to two literals, or up to one and a length;
//! 2. a [`Second`] gives that length's distance, or failing a length one more literal;
//! 3. two bytes of literals are stored, 16 to 64 bytes are copied from the distance, and one more literal
//!    is stored. The output then advances over those that count, and the rest are overwritten.
//!
//! What is left is the latency of the two look-ups. A branch is taken only for what is rare: a long
//! codeword, a length beyond the copy, or a match that overlaps itself.
//!
//! The loop reports no error. At anything odd, and near the end of either buffer, it stops and
//! leaves the next symbol to the [inflater](super::inflater).
//!
//! # Invariant
//! At the start of a step at least 56 bits are in the buffer, a word of input is left to refill it,
//! and the output has room for its literals and its copy. No copy starts before the output does: each
//! distance is checked, until the output is longer than any distance.

#![allow(unsafe_code)]

use core::hint::{assert_unchecked, black_box, select_unpredictable};

use codec_core::kernels::with_vectors;

use super::{
    codes::{Codes, with_extra},
    input::{Input, low_bits},
    tables::{FIRST_BITS, First, SECOND_BITS, Second, Tables},
};
use crate::alphabet::{
    DISTANCE_SPANS, DISTANCES, END_OF_BLOCK, FIRST_LENGTH, LENGTH_SPANS, WINDOW,
};

/// The narrowest copy of an ordinary step: see [`Tables::copy_len`].
const NARROW: usize = 16;
/// The bytes that any other match copies at once.
const COPY: usize = 32;
/// The most bytes that one refill takes.
const REFILL: usize = 7;
/// The most literals before a copy.
const LITERALS: usize = 2;
/// A word to fill the buffer, and one for the first step.
const INPUT_MARGIN: usize = 16;

/// Whether there is enough of both buffers for a step, if it is a narrow one.
pub(super) fn can_run(input: &Input<'_>, room: usize) -> bool {
    input.bytes.len() - input.at >= INPUT_MARGIN && room > LITERALS + NARROW
}

/// Decodes into `out` from `at` on. Returns a length that it has read without its distance.
#[inline(always)]
pub(super) fn run(
    tables: &Tables,
    codes: &Codes,
    input: &mut Input<'_>,
    out: &mut [u8],
    at: &mut usize,
) -> Option<usize> {
    let steps = match (tables.copy_len, *at < WINDOW) {
        (..=16, false) => steps::<16, false>,
        (..=16, true) => steps::<16, true>,
        (..=32, false) => steps::<32, false>,
        (..=32, true) => steps::<32, true>,
        (_, false) => steps::<64, false>,
        (_, true) => steps::<64, true>,
    };
    steps(tables, codes, input, out, at)
}

/// Each variant is compiled apart, so that it has the registers to itself.
fn steps<const WIDTH: usize, const IS_EARLY: bool>(
    tables: &Tables,
    codes: &Codes,
    input: &mut Input<'_>,
    out: &mut [u8],
    at: &mut usize,
) -> Option<usize> {
    assert!((IS_EARLY || *at >= WINDOW) && WIDTH >= tables.copy_len);
    if input.bytes.len() - input.at < INPUT_MARGIN || out[*at..].len() <= LITERALS + WIDTH {
        return None;
    }
    with_vectors(
        // SAFETY: all was just checked.
        #[inline(always)]
        move || unsafe { steps_unchecked::<WIDTH, IS_EARLY>(tables, codes, input, out, at) },
    )
}

/// An [`Input`] without its checks.
struct Bits {
    next: *const u8,
    buffer: u64,
    /// Only the low 6 bits count, so that a whole entry can be subtracted.
    count: u32,
}

impl Bits {
    /// # Safety
    /// 8 bytes must be left.
    #[inline(always)]
    unsafe fn refill(&mut self) {
        // SAFETY: the caller's promise, and it moves by 7 bytes at most.
        unsafe {
            let word = u64::from_le_bytes(self.next.cast::<[u8; 8]>().read());
            self.buffer |= word.wrapping_shl(self.count);
            self.next = self.next.add((!self.count >> 3 & 7) as usize);
        }
        self.count |= 56;
    }

    /// Only the low 6 bits of `width` count.
    #[inline(always)]
    fn skip(&mut self, width: u32) {
        self.buffer = self.buffer.wrapping_shr(width);
        self.count = self.count.wrapping_sub(width);
    }

    #[inline(always)]
    fn first(&self, tables: &Tables) -> First {
        tables.first[self.buffer as usize % (1 << FIRST_BITS)]
    }

    #[inline(always)]
    fn second<'a>(&self, table: &'a [Second; 1 << SECOND_BITS]) -> &'a Second {
        &table[self.buffer as usize % (1 << SECOND_BITS)]
    }

    /// At most [`WINDOW`].
    #[inline(always)]
    fn distance(&self, second: &Second) -> usize {
        // SAFETY: a codeword and its extra bits have 22 at most.
        unsafe { assert_unchecked(second.width < 64) };
        let extra = low_bits(self.buffer, second.width.into()).wrapping_shr(second.len.into());
        usize::from(second.base) + extra as usize
    }
}

/// # Safety
/// There must be [`INPUT_MARGIN`] and room for a step. The tables' lengths must be at most `WIDTH`, and unless
/// `IS_EARLY`, `at` must be [`WINDOW`] or more.
#[inline(always)]
unsafe fn steps_unchecked<const WIDTH: usize, const IS_EARLY: bool>(
    tables: &Tables,
    codes: &Codes,
    input: &mut Input<'_>,
    out: &mut [u8],
    at: &mut usize,
) -> Option<usize> {
    let last_step = out.len() - LITERALS - WIDTH - 1;
    let last_step = if IS_EARLY { last_step.min(WINDOW) } else { last_step };
    // Were its address known, the choice of a table would become a longer chain of arithmetic.
    let literals = black_box(&tables.literals);
    let out = out.as_mut_ptr_range();
    let bytes = input.bytes.as_ptr_range();
    // SAFETY: the invariant above. A step takes 48 bits at most and refills once. An ordinary one
    // writes within its room, and any other checks its own room.
    unsafe {
        let last_word = bytes.end.sub(8);
        let last_step = out.start.add(last_step);
        let mut to = out.start.add(*at);
        let next = bytes.start.add(input.at);
        let mut bits = Bits { next, buffer: input.bits, count: input.count };
        bits.refill();
        let mut first = bits.first(tables);

        // Each step writes a byte or more, so one bound on the output serves for the input too.
        let mut checked_to = out.start;
        let pending = loop {
            if to >= checked_to {
                cold_path();
                if bits.next > last_word || to > last_step {
                    break None;
                }
                let steps = last_word.offset_from_unsigned(bits.next) / REFILL;
                checked_to = to.add(1 + steps.min(last_step.offset_from_unsigned(to)));
            }
            let length = if !first.is_rare() {
                bits.skip(first.0);
                let second = bits.second(select_unpredictable(
                    first.has_length(),
                    &tables.distances,
                    literals,
                ));
                to.cast::<[u8; 2]>().write(first.literals());
                to = to.add(first.literal_count());
                let length = first.match_length();
                let distance = bits.distance(second);
                let is_inside = !IS_EARLY || distance <= to.offset_from_unsigned(out.start);
                if length <= distance && is_inside {
                    bits.skip(second.width.into());
                    // 23 bits are left at least, so the look-up need not wait for the refill.
                    first = bits.first(tables);
                    bits.refill();
                    copy::<WIDTH>(to.sub(distance), to);
                    to = to.add(length);
                    to.write(distance as u8);
                    to = to.add(second.literal_count());
                    continue;
                }
                cold_path();
                length
            } else if let Some((span, len)) = first.span() {
                cold_path();
                let (length, width) = with_extra(span, bits.buffer, len);
                bits.skip(width);
                length
            } else {
                cold_path();
                let Some((symbol, len)) = codes.litlen.decode(bits.buffer) else { break None };
                if symbol < END_OF_BLOCK {
                    bits.skip(len);
                    to.write(symbol as u8);
                    to = to.add(1);
                    0
                } else {
                    let span = LENGTH_SPANS.get(symbol.wrapping_sub(FIRST_LENGTH));
                    let Some(&span) = span else { break None };
                    let (length, width) = with_extra(span, bits.buffer, len);
                    bits.skip(width);
                    length
                }
            };

            if length > 0 {
                let second = bits.second(&tables.distances);
                let (distance, width) = if second.base > 0 {
                    (bits.distance(second), second.width.into())
                } else if let Some((symbol @ ..DISTANCES, len)) = codes.distance.decode(bits.buffer)
                {
                    with_extra(DISTANCE_SPANS[symbol], bits.buffer, len)
                } else {
                    break Some(length);
                };
                let is_inside = !IS_EARLY || distance <= to.offset_from_unsigned(out.start);
                if !is_inside || length + 2 * COPY > out.end.offset_from_unsigned(to) {
                    break Some(length);
                }
                bits.skip(width);
                copy_match(to, distance, length);
                to = to.add(length);
            }
            bits.refill();
            first = bits.first(tables);
        };

        input.at = bits.next.offset_from_unsigned(bytes.start);
        input.bits = bits.buffer;
        input.count = bits.count % 64;
        *at = to.offset_from_unsigned(out.start);
        pending
    }
}

/// Loads `N` bytes and then stores them, so the two may overlap.
///
/// # Safety
/// Both must have that many bytes.
#[inline(always)]
unsafe fn copy<const N: usize>(from: *const u8, to: *mut u8) {
    // SAFETY: the caller's promise.
    unsafe { to.cast::<[u8; N]>().write(from.cast::<[u8; N]>().read()) }
}

/// Writes a match of any length and distance. One that overlaps itself has a period, which is loaded
/// once and stored again and again: loading what has just been stored would stall.
///
/// # Safety
/// `to` must have `distance` bytes before it, 1 or more, and `length + 2 * COPY` after.
#[inline(always)]
unsafe fn copy_match(mut to: *mut u8, distance: usize, length: usize) {
    /// For a period under 8: the factor that repeats it over a word.
    const SPREAD: [u64; 8] = [
        0,
        0x0101_0101_0101_0101,
        0x0001_0001_0001_0001,
        0x0001_0000_0100_0001,
        0x0000_0001_0000_0001,
        0x0000_0100_0000_0001,
        0x0001_0000_0000_0001,
        0x0100_0000_0000_0001,
    ];
    // SAFETY: every store starts before `end`, but for the second of the first loop's two.
    unsafe {
        let end = to.add(length);
        let from = to.sub(distance);
        if distance >= COPY {
            while to < end {
                copy::<COPY>(to.sub(distance), to);
                copy::<COPY>(to.add(COPY).sub(distance), to.add(COPY));
                to = to.add(2 * COPY);
            }
        } else if distance >= 8 {
            let period = from.cast::<[u8; COPY]>().read();
            while to < end {
                to.cast::<[u8; COPY]>().write(period);
                to = to.add(distance);
            }
        } else {
            let word = u64::from_le_bytes(from.cast::<[u8; 8]>().read());
            let word = low_bits(word, 8 * distance as u32).wrapping_mul(SPREAD[distance]);
            let words = [word.to_le_bytes(); COPY / 8];
            // The most whole periods that are right in `words`.
            let step = [0, COPY, COPY, 6, COPY, 5, 6, 7][distance];
            while to < end {
                to.cast::<[[u8; 8]; COPY / 8]>().write(words);
                to = to.add(step);
            }
        }
    }
}

/// Tells the compiler to lay the calling branch out of line.
#[cold]
#[inline(always)]
fn cold_path() {}
