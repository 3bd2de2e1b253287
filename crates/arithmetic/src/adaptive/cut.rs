//! Decodes the start of a segment whose payload is cut short.
//!
//! # Algorithm
//! The decoder reads zeros in place of the missing bytes, which gives the least number that the
//! lane can hold. With `m` of the bytes in its register missing, the greatest is `256^m - 1` more.
//! A nibble is *settled* if both lie in its interval. Decoding follows the order of `nibbles.rs`,
//! and stops at the first nibble that is not settled, since every later CDF may depend on it.
//!
//! A long segment's lanes lie one after another in the payload and take the nibbles in turn. So next
//! to nothing of it is settled until the cut falls in the last lane.

use alloc::vec::Vec;

use super::{
    contexts::{Contexts, HIGH},
    nibbles::{self, HALF, STEPS},
};
use crate::{
    kernels::Baseline,
    lanes::{self, WIDE, WIDE_FROM},
    range::RangeDecoder,
};

/// How many bytes the decoder's register holds beyond [`RangeDecoder::end`].
const LOOKAHEAD: usize = crate::range::CODE_BYTES - crate::range::FLUSH_BYTES;

/// Appends those first bytes of a segment of `len` that no continuation of `payload` can change.
pub(crate) fn decode_cut(contexts: &mut Contexts, payload: &[u8], len: usize, out: &mut Vec<u8>) {
    contexts.prepare_for(len);
    if len < WIDE_FROM {
        decode_settled::<1>(contexts, payload, len, out);
    } else {
        decode_settled::<WIDE>(contexts, payload, len, out);
    }
}

/// Returns `None` where it stops early.
fn decode_settled<const LANES: usize>(
    contexts: &mut Contexts,
    payload: &[u8],
    len: usize,
    out: &mut Vec<u8>,
) -> Option<()> {
    let (mut decoders, lanes) = lanes::start_decoding::<LANES>(payload).ok()?;
    let mut history = contexts.history;
    let mut nibble = |history: u16, place: usize, decoder: &mut RangeDecoder| {
        let nibble = nibbles::decode::<Baseline>(contexts.cdf(history, place), decoder);
        is_settled(decoder, lanes.bytes.len()).then_some(nibble)
    };
    let in_stretches = nibbles::in_stretches(len, LANES);
    for _ in 0..in_stretches / (2 * HALF) {
        let mut histories = [history; 2];
        let mut second_half = [0; HALF];
        for (step, second_byte) in second_half.iter_mut().enumerate() {
            let mut highs = [0; 2];
            for side in 0..2 {
                let decoder = &mut decoders[(4 * step + side) % LANES];
                highs[side] = nibble(histories[side], HIGH, decoder)?;
            }
            for side in 0..2 {
                let decoder = &mut decoders[(4 * step + 2 + side) % LANES];
                let low = nibble(histories[side], highs[side], decoder)?;
                let byte = (highs[side] << 4 | low) as u8;
                histories[side] = histories[side] << 8 | u16::from(byte);
                match side {
                    0 => out.push(byte),
                    _ => *second_byte = byte,
                }
            }
            if (step + 1) % STEPS == 0 {
                decoders.iter_mut().for_each(|decoder| decoder.renormalise(lanes.bytes));
            }
        }
        out.extend_from_slice(&second_half);
        history = histories[1];
    }
    for _ in in_stretches..len {
        let high = nibble(history, HIGH, &mut decoders[0])?;
        let byte = (high << 4 | nibble(history, high, &mut decoders[0])?) as u8;
        decoders[0].renormalise(lanes.bytes);
        out.push(byte);
        history = history << 8 | u16::from(byte);
    }
    Some(())
}

/// Whether the coded number lies in the decoder's interval whatever follows the `known` bytes.
fn is_settled(decoder: &RangeDecoder, known: usize) -> bool {
    let Some(end) = decoder.end() else { return false };
    // Seven missing bytes already exceed every range.
    let missing = (end + LOOKAHEAD).saturating_sub(known).min(7);
    let offset = decoder.slot(1);
    offset + ((1 << (8 * missing)) - 1) < decoder.range()
}
