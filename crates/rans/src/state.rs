//! rANS on one state `x` (J. Duda, "Asymmetric numeral systems", 2009 and 2013).
//!
//! # Algorithm
//! The frequencies add up to `M` = [`SLOTS`]. A symbol owns `frequency` slots from `start`, its
//! cumulative frequency, and the slot of a state is `x % M`:
//!
//! ```text
//! encode:  x = M * (x / frequency) + start + x % frequency
//! decode:  x = frequency * (x / M) + x % M - start        for the symbol that owns x % M
//! ```
//!
//! Each undoes the other, so the state is a stack: symbols are encoded last first.
//!
//! # Invariant
//! Between symbols `L <= x < 2^16 * L`, where `L` is [`LOWER_BOUND`]. To keep it so, the encoder
//! *renormalises* before a step by writing the low 16 bits of `x`, and the decoder after a step by
//! reading them back. `L` is a multiple of `M`, so both do it at the same symbols.
//!
//! # Optimisations
//! - The textbook renormalises in a loop. A word is wider than the 12 bits that a symbol can cost,
//!   so one word is always enough, and moving it needs no branch, which would be unpredictable.
//! - One table entry holds all that the decoder needs of a slot, in place of a search in the
//!   cumulative frequencies.

use entropy_core::scaled::Spans;

/// The precision of a probability. With 12 bits a [`DecodeTable`] entry fits 32 bits, and the table
/// 16 KiB. More would lose less on rare symbols.
pub(crate) const SCALE_BITS: u32 = 12;
/// `M`, the sum of the frequencies.
pub(crate) const SLOTS: usize = 1 << SCALE_BITS;
/// `L`, the lower bound of the state, and its value before the first symbol. It keeps states below
/// 2^31, where the kernels' signed comparisons and conversions are right.
pub(crate) const LOWER_BOUND: u32 = 1 << 15;

/// For each slot: its symbol's `frequency - 1` in the top 12 bits, the bias `slot - start` in the
/// next 12, and the symbol in the low 8.
pub(crate) type DecodeTable = [u32; SLOTS];

pub(crate) fn fill_decode_table(spans: &Spans, table: &mut DecodeTable) {
    for (symbol, &[start, frequency]) in (0..).zip(spans) {
        for (entry, bias) in table[start.into()..][..frequency.into()].iter_mut().zip(0..) {
            *entry = (u32::from(frequency) - 1) << 20 | bias << 8 | symbol;
        }
    }
}

/// Words that are written from the end of a buffer towards its start, since the decoder needs the
/// last one first.
pub(crate) struct Words<'a> {
    pub(crate) buffer: &'a mut [[u8; 2]],
    pub(crate) first: usize,
}

#[inline(always)]
pub(crate) fn encode(state: &mut u32, [start, frequency]: [u16; 2], words: &mut Words<'_>) {
    let start = u32::from(start);
    let frequency = u32::from(frequency);
    // From `x_max = frequency * 2^31 / M` on, the step would take the state to 2^31 or more.
    let must_renormalise = *state >> (31 - SCALE_BITS) >= frequency;
    // The word is always stored, and kept only if `first` moves.
    words.buffer[words.first - 1] = (*state as u16).to_le_bytes();
    words.first -= usize::from(must_renormalise);
    let x = *state >> (16 * u32::from(must_renormalise));
    *state = ((x / frequency) << SCALE_BITS) + x % frequency + start;
}

/// Decodes one symbol. If the state must renormalise, it reads the word at `*words_read`. Past the
/// end of `words` there are zeros.
#[inline(always)]
pub(crate) fn decode(
    state: &mut u32,
    table: &DecodeTable,
    words: &[[u8; 2]],
    words_read: &mut usize,
) -> u8 {
    let entry = table[*state as usize % SLOTS];
    let x = ((entry >> 20) + 1) * (*state >> SCALE_BITS) + (entry >> 8 & 0xfff);
    let word = words.get(*words_read).map_or(0, |&word| u16::from_le_bytes(word));
    *state = core::hint::select_unpredictable(x < LOWER_BOUND, x << 16 | u32::from(word), x);
    *words_read += usize::from(x < LOWER_BOUND);
    entry as u8
}
