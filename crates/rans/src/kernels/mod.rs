//! [`state`]'s two steps on a group of 32 bytes at a time.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;

use codec_core::DetectedIsa;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use codec_core::Isa;
use entropy_core::scaled::Spans;

use crate::state::{self, Slots, Words};

pub(crate) const LANES: usize = 32;
/// Three roundings move a quotient by under 2^-22 of itself, and it is below 2^19. Scaled by this, it
/// is therefore never too large, and at most one too small.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
const JUST_UNDER_ONE: f32 = 1.0 - 1.0 / (1 << 20) as f32;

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
    slots: &Slots,
    words: &[[u8; 2]],
    taken: &mut usize,
    groups: &mut [[u8; LANES]],
) -> usize {
    match detected.isa() {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx512 => unsafe { avx512::decode(states, slots, words, taken, groups) },
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx2 => unsafe { avx2::decode(states, slots, words, taken, groups) },
        _ => each_group(words, taken, groups, |window| {
            let mut used = 0;
            (states.each_mut().map(|state| state::decode(state, slots, window, &mut used)), used)
        }),
    }
}

/// `step` makes a group from the next words, and says how many it used.
#[inline(always)]
fn each_group(
    words: &[[u8; 2]],
    taken: &mut usize,
    groups: &mut [[u8; LANES]],
    mut step: impl FnMut(&[[u8; 2]; LANES]) -> ([u8; LANES], usize),
) -> usize {
    let (mut rest, mut done) = (&words[*taken..], 0);
    while let (Some(window), Some(group)) = (rest.first_chunk(), groups.get_mut(done)) {
        let used;
        (*group, used) = step(window);
        (rest, done) = (&rest[used..], done + 1);
    }
    *taken = words.len() - rest.len();
    done
}

/// The same bytes as another type.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! cast {
    ($value:expr, $from:ty => $to:ty) => {{
        let value: $from = $value;
        // SAFETY: the kernels cast only between vectors and arrays of plain integers.
        unsafe { core::mem::transmute::<$from, $to>(value) }
    }};
}
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use cast;
