//! Eight states to a register. AVX2 has no expand or compress instruction, so a byte shuffle that
//! is looked up by the renormalisation mask spreads words to their lanes, or packs them.

use core::{arch::x86_64::*, array};

use entropy_core::scaled::Spans;

use super::{
    group::{LANES, each_group},
    x86::{JUST_UNDER_ONE, cast},
};
use crate::state::{DecodeTable, LOWER_BOUND, SCALE_BITS, SLOTS, Words};

/// For each renormalisation mask, two controls for `pshufb`. `0x0100 + 0x0202 * i` selects word `i`,
/// and `0x8080` gives zero.
#[repr(C, align(32))]
struct Shuffles {
    /// Moves consecutive words to the set lanes, and widens them.
    expand: [[u16; 16]; 256],
    /// Moves the words of the set lanes to the top, since the encoder writes backwards.
    compress: [[u16; 8]; 256],
}

static SHUFFLES: Shuffles = {
    let mut expand = [[0x8080; 16]; 256];
    let mut compress = [[0x8080; 8]; 256];
    let mut cell = 0usize;
    while cell < 256 * 8 {
        let mask = cell / 8;
        let lane = cell % 8;
        if mask >> lane & 1 == 1 {
            let rank = (mask & ((1 << lane) - 1)).count_ones() as usize;
            expand[mask][2 * lane] = 0x0100 + 0x0202 * rank as u16;
            compress[mask][8 - mask.count_ones() as usize + rank] = 0x0100 + 0x0202 * lane as u16;
        }
        cell += 1;
    }
    Shuffles { expand, compress }
};

#[inline]
#[target_feature(enable = "avx2")]
fn movemask(comparison: __m256i) -> usize {
    _mm256_movemask_ps(_mm256_castsi256_ps(comparison)) as u8 as usize
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn encode(
    states: &mut [u32; LANES],
    spans: &Spans,
    groups: &[[u8; LANES]],
    words: &mut Words<'_>,
) {
    let mut vectors = cast!(*states, [u32; LANES] => [__m256i; 4]);
    let mut first = words.first;
    let word_mask = _mm256_set1_epi32(0xffff);
    for group in groups.iter().rev() {
        for (state, bytes) in vectors.iter_mut().zip(group.as_chunks::<8>().0).rev() {
            let span = cast!(bytes.map(|byte| spans[usize::from(byte)]), [[u16; 2]; 8] => __m256i);
            let start = _mm256_and_si256(span, word_mask);
            let frequency = _mm256_srli_epi32::<16>(span);

            let below_max = _mm256_cmpgt_epi32(
                frequency,
                _mm256_srli_epi32::<{ 31 - SCALE_BITS as i32 }>(*state),
            );
            let renorm_mask = movemask(below_max) ^ 0xff;
            let halves = _mm256_and_si256(*state, word_mask);
            let halves = _mm_packus_epi32(
                _mm256_castsi256_si128(halves),
                _mm256_extracti128_si256::<1>(halves),
            );
            let out_words = _mm_shuffle_epi8(
                halves,
                cast!(SHUFFLES.compress[renorm_mask], [u16; 8] => __m128i),
            );
            words.buffer[first - 8..first]
                .copy_from_slice(&cast!(out_words, __m128i => [[u8; 2]; 8]));
            first -= renorm_mask.count_ones() as usize;

            let x = _mm256_blendv_epi8(_mm256_srli_epi32::<16>(*state), *state, below_max);
            let reciprocal =
                _mm256_div_ps(_mm256_set1_ps(JUST_UNDER_ONE), _mm256_cvtepi32_ps(frequency));
            let quotient = _mm256_cvttps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(x), reciprocal));
            let remainder = _mm256_sub_epi32(x, _mm256_mullo_epi32(quotient, frequency));
            let next = _mm256_add_epi32(
                _mm256_slli_epi32::<{ SCALE_BITS as i32 }>(quotient),
                _mm256_add_epi32(remainder, start),
            );
            // A quotient that is one too small leaves the state `M - frequency` short.
            let correction = _mm256_sub_epi32(_mm256_set1_epi32(SLOTS as i32), frequency);
            *state = _mm256_add_epi32(
                next,
                _mm256_andnot_si256(_mm256_cmpgt_epi32(frequency, remainder), correction),
            );
        }
    }
    *states = cast!(vectors, [__m256i; 4] => [u32; LANES]);
    words.first = first;
}

/// The entries for the slots of eight states. The gather instruction is microcode on AMD's processors,
/// and on Intel's that are mended for Downfall, so plain loads are quicker.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up(table: &DecodeTable, states: __m256i) -> __m256i {
    let slots = _mm256_and_si256(states, _mm256_set1_epi32(SLOTS as i32 - 1));
    let slots = cast!(slots, __m256i => [u64; 4]);
    let mut pairs = [0; 4];
    // SAFETY: the pointers are to a local, and each slot is below `SLOTS`.
    let entries = unsafe {
        // Through memory, which is quicker than the extractions that the compiler would choose.
        (&raw mut pairs).write_volatile(slots);
        let pairs = [0, 1, 2, 3].map(|pair| (&raw const pairs[pair]).read_volatile());
        let slot = |lane: usize| (pairs[lane / 2] >> (32 * (lane % 2))) as u32 as usize;
        array::from_fn(|lane| *table.get_unchecked(slot(lane)))
    };
    cast!(entries, [u32; 8] => __m256i)
}

/// Decodes a symbol of each state, renormalises from `words`, and counts those in `used`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn advance(
    states: __m256i,
    entries: __m256i,
    words: &[[u8; 2]; LANES],
    used: &mut usize,
) -> __m256i {
    let quotient = _mm256_srli_epi32::<{ SCALE_BITS as i32 }>(states);
    let bias =
        _mm256_and_si256(_mm256_srli_epi32::<8>(entries), _mm256_set1_epi32(SLOTS as i32 - 1));
    // The entry holds `frequency - 1`, so the quotient is added once more, with the bias.
    let product = _mm256_mullo_epi32(_mm256_srli_epi32::<20>(entries), quotient);
    let x = _mm256_add_epi32(product, _mm256_add_epi32(bias, quotient));

    let renorm_mask = _mm256_cmpgt_epi32(_mm256_set1_epi32(LOWER_BOUND as i32), x);
    let mask_bits = movemask(renorm_mask);
    let next = *words[*used..].first_chunk().expect("a quarter is left");
    let next = _mm256_broadcastsi128_si256(cast!(next, [[u8; 2]; 8] => __m128i));
    let next = _mm256_shuffle_epi8(next, cast!(SHUFFLES.expand[mask_bits], [u16; 16] => __m256i));
    *used += mask_bits.count_ones() as usize;
    _mm256_or_si256(_mm256_blendv_epi8(x, _mm256_slli_epi32::<16>(x), renorm_mask), next)
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn decode(
    states: &mut [u32; LANES],
    table: &DecodeTable,
    words: &[[u8; 2]],
    words_read: &mut usize,
    groups: &mut [[u8; LANES]],
) -> usize {
    let mut x = cast!(*states, [u32; LANES] => [__m256i; 4]);
    let mut entries = [0, 1, 2, 3].map(|quarter| look_up(table, x[quarter]));
    let done = each_group(words, words_read, groups, |window| {
        let symbols = entries.map(|entries| _mm256_and_si256(entries, _mm256_set1_epi32(0xff)));
        let mut used = 0;
        // Each look-up comes a step after its states were made, so that it finds them ready and does
        // not fill the processor's queues with loads that wait.
        x[0] = advance(x[0], entries[0], window, &mut used);
        for quarter in 1..4 {
            x[quarter] = advance(x[quarter], entries[quarter], window, &mut used);
            entries[quarter - 1] = look_up(table, x[quarter - 1]);
        }
        entries[3] = look_up(table, x[3]);
        let [a, b, c, d] = symbols;
        // Packing works within each 128-bit half, so a permutation restores the order.
        let quads = _mm256_packus_epi16(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d));
        let in_order =
            _mm256_permutevar8x32_epi32(quads, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
        (cast!(in_order, __m256i => [u8; LANES]), used)
    });
    *states = cast!(x, [__m256i; 4] => [u32; LANES]);
    done
}
