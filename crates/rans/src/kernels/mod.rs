//! Interleaved rANS: the two steps of [`state`] on 32 states at a time (F. Giesen, "Interleaved
//! entropy coders", 2014).
//!
//! # Algorithm
//! One state is a serial chain: each table lookup waits for the multiplication before it. Byte `i`
//! therefore goes to state `i % 32`, and the states advance together in vector lanes. They share
//! one stream of words, with nothing to say which word is whose.
//!
//! # Invariant
//! The encoder is the decoder run backwards: last group first, and within it last lane first. So a
//! lane that must renormalise finds its own word next in the stream. Every kernel keeps this order,
//! and writes the same bytes.
//!
//! # Optimisations
//! - A lane moves at most one word a step, so renormalisation is one mask and one shuffle, with no
//!   branch.
//! - Vectors have no integer division. The encoder multiplies by a floating-point reciprocal that
//!   errs low, and corrects the quotient where the remainder is not below the frequency.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod group;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use codec_core::DetectedIsa;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use codec_core::Isa;
use entropy_core::scaled::Spans;
pub(crate) use group::LANES;
use group::each_group;

use crate::state::{self, DecodeTable, Words};

/// Encodes `groups`, last first. `words` needs room for a word a byte, and a group's more.
pub(crate) fn encode(
    detected: DetectedIsa,
    states: &mut [u32; LANES],
    spans: &Spans,
    groups: &[[u8; LANES]],
    words: &mut Words<'_>,
) {
    match detected.isa() {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx512 => unsafe { avx512::encode(states, spans, groups, words) },
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx2 => unsafe { avx2::encode(states, spans, groups, words) },
        _ => {
            for group in groups.iter().rev() {
                for (state, &byte) in states.iter_mut().zip(group).rev() {
                    state::encode(state, spans[usize::from(byte)], words);
                }
            }
        }
    }
}

/// Decodes groups for as long as a whole group's words are left, and returns how many.
pub(crate) fn decode(
    detected: DetectedIsa,
    states: &mut [u32; LANES],
    table: &DecodeTable,
    words: &[[u8; 2]],
    words_read: &mut usize,
    groups: &mut [[u8; LANES]],
) -> usize {
    match detected.isa() {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx512 => unsafe { avx512::decode(states, table, words, words_read, groups) },
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx2 => unsafe { avx2::decode(states, table, words, words_read, groups) },
        _ => each_group(words, words_read, groups, |window| {
            let mut used = 0;
            (states.each_mut().map(|state| state::decode(state, table, window, &mut used)), used)
        }),
    }
}
