//! Sixteen states to a register. Under the renormalisation mask, `vpexpandd` spreads the next words
//! to the lanes that read one, and `vpcompressd` packs those of the lanes that write one.

use core::arch::x86_64::*;

use entropy_core::scaled::Spans;

use super::{
    group::{LANES, each_group},
    x86::{JUST_UNDER_ONE, cast},
};
use crate::state::{DecodeTable, LOWER_BOUND, SCALE_BITS, SLOTS, Words};

#[target_feature(enable = "avx512f,avx512bw,popcnt")]
pub(super) fn encode(
    states: &mut [u32; LANES],
    spans: &Spans,
    groups: &[[u8; LANES]],
    words: &mut Words<'_>,
) {
    let mut vectors = cast!(*states, [u32; LANES] => [__m512i; 2]);
    let mut first = words.first;
    for group in groups.iter().rev() {
        for (state, bytes) in
            vectors.iter_mut().zip(cast!(*group, [u8; LANES] => [__m128i; 2])).rev()
        {
            // SAFETY: there is a span of four bytes for each byte.
            let span = unsafe {
                _mm512_i32gather_epi32::<4>(_mm512_cvtepu8_epi32(bytes), spans.as_ptr().cast())
            };
            let start = _mm512_and_si512(span, _mm512_set1_epi32(0xffff));
            let frequency = _mm512_srli_epi32::<16>(span);

            let renorm_mask = _mm512_cmpge_epu32_mask(
                _mm512_srli_epi32::<{ 31 - SCALE_BITS }>(*state),
                frequency,
            );
            let count = renorm_mask.count_ones();
            let packed = _mm512_mask_compress_epi32(*state, renorm_mask, *state);
            let at_the_top =
                _mm512_mask_expand_epi32(packed, (0xffff_0000u32 >> count) as u16, packed);
            let out_words = cast!(_mm512_cvtepi32_epi16(at_the_top), __m256i => [[u8; 2]; 16]);
            words.buffer[first - 16..first].copy_from_slice(&out_words);
            first -= count as usize;

            let x = _mm512_mask_srli_epi32::<16>(*state, renorm_mask, *state);
            let reciprocal =
                _mm512_div_ps(_mm512_set1_ps(JUST_UNDER_ONE), _mm512_cvtepi32_ps(frequency));
            let quotient = _mm512_cvttps_epi32(_mm512_mul_ps(_mm512_cvtepi32_ps(x), reciprocal));
            let remainder = _mm512_sub_epi32(x, _mm512_mullo_epi32(quotient, frequency));
            let next = _mm512_add_epi32(
                _mm512_slli_epi32::<SCALE_BITS>(quotient),
                _mm512_add_epi32(remainder, start),
            );
            // A quotient that is one too small leaves the state `M - frequency` short.
            let correction = _mm512_sub_epi32(_mm512_set1_epi32(SLOTS as i32), frequency);
            *state = _mm512_mask_add_epi32(
                next,
                _mm512_cmpge_epi32_mask(remainder, frequency),
                next,
                correction,
            );
        }
    }
    *states = cast!(vectors, [__m512i; 2] => [u32; LANES]);
    words.first = first;
}

#[target_feature(enable = "avx512f,avx512bw,popcnt")]
pub(super) fn decode(
    states: &mut [u32; LANES],
    table: &DecodeTable,
    words: &[[u8; 2]],
    words_read: &mut usize,
    groups: &mut [[u8; LANES]],
) -> usize {
    let mut vectors = cast!(*states, [u32; LANES] => [__m512i; 2]);
    let slot_mask = _mm512_set1_epi32(SLOTS as i32 - 1);
    let done = each_group(words, words_read, groups, |window| {
        let mut bytes = [_mm_setzero_si128(); 2];
        let mut used = 0;
        for (state, bytes) in vectors.iter_mut().zip(&mut bytes) {
            // SAFETY: each index is below `SLOTS`.
            let entry = unsafe {
                _mm512_i32gather_epi32::<4>(
                    _mm512_and_si512(*state, slot_mask),
                    table.as_ptr().cast(),
                )
            };
            let quotient = _mm512_srli_epi32::<SCALE_BITS>(*state);
            // The entry holds `frequency - 1`, so the quotient is added once more, with the bias.
            let addend = _mm512_add_epi32(
                _mm512_and_si512(_mm512_srli_epi32::<8>(entry), slot_mask),
                quotient,
            );
            let x = _mm512_add_epi32(
                _mm512_mullo_epi32(_mm512_srli_epi32::<20>(entry), quotient),
                addend,
            );

            let renorm_mask = _mm512_cmplt_epu32_mask(x, _mm512_set1_epi32(LOWER_BOUND as i32));
            let next = *window[used..].first_chunk().expect("half the window is left");
            let next = _mm512_cvtepu16_epi32(cast!(next, [[u8; 2]; 16] => __m256i));
            let next = _mm512_mask_expand_epi32(next, renorm_mask, next);
            *state = _mm512_mask_or_epi32(x, renorm_mask, _mm512_slli_epi32::<16>(x), next);
            *bytes = _mm512_cvtepi32_epi8(entry);
            used += renorm_mask.count_ones() as usize;
        }
        (cast!(bytes, [__m128i; 2] => [u8; LANES]), used)
    });
    *states = cast!(vectors, [__m512i; 2] => [u32; LANES]);
    done
}
