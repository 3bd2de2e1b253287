//! The kernels for AVX2, 32 symbols a step. Each bitmap byte picks a `pshufb` pattern from a table.
//!
//! # Safety
//! Each unsafe function needs the room that its namesake in the parent module checks.

use core::{arch::x86_64::*, array};

use super::{
    portable,
    shuffles::{COMPACT, MERGE_16, PAIRS, SPLIT_ENDS, SPLIT_MIDDLE},
};

/// # Safety
/// `bytes` must hold a `T` from `at` on, and any bits must be a valid `T`.
#[inline(always)]
unsafe fn load<T>(bytes: &[u8], at: usize) -> T {
    debug_assert!(at + size_of::<T>() <= bytes.len());
    // SAFETY: the caller vouches for the range and the type.
    unsafe { bytes.as_ptr().add(at).cast::<T>().read_unaligned() }
}

/// # Safety
/// `bytes` must have room for a `T` from `at` on, and `T` must have no padding.
#[inline(always)]
unsafe fn store<T>(bytes: &mut [u8], at: usize, value: T) {
    debug_assert!(at + size_of::<T>() <= bytes.len());
    // SAFETY: the caller vouches for the range and the type.
    unsafe { bytes.as_mut_ptr().add(at).cast::<T>().write_unaligned(value) }
}

/// # Safety
/// `bytes` must have room for 16 bytes from `low` on and from `high` on.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn store_halves(bytes: &mut [u8], low: usize, high: usize, value: __m256i) {
    // SAFETY: the caller vouches for both ranges.
    unsafe {
        store(bytes, low, _mm256_castsi256_si128(value));
        store(bytes, high, _mm256_extracti128_si256::<1>(value));
    }
}

#[inline(always)]
fn row(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: the array is one vector long.
    unsafe { load(bytes, 0) }
}

/// The 16 bytes from `16 * index` on, in both halves of a vector.
#[inline]
#[target_feature(enable = "avx2")]
fn doubled_row(bytes: &[u8], index: usize) -> __m256i {
    _mm256_broadcastsi128_si256(row(&bytes.as_chunks().0[index]))
}

/// `ROWS` rows of `table`, prepared for [`look_up`].
#[inline]
#[target_feature(enable = "avx2")]
fn differences<const ROWS: usize>(table: &[u8]) -> [__m256i; ROWS] {
    array::from_fn(|index| match index {
        0 => doubled_row(table, 0),
        _ => _mm256_xor_si256(doubled_row(table, index), doubled_row(table, index - 1)),
    })
}

/// Looks indexes below `16 * ROWS` up. `pshufb` gives zero for a negative index, so an index picks
/// from every row up to its own, and the differences between those rows add up to its entry.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up<const ROWS: usize>(differences: &[__m256i; ROWS], mut indexes: __m256i) -> __m256i {
    let mut found = _mm256_setzero_si256();
    for &row in differences {
        found = _mm256_xor_si256(found, _mm256_shuffle_epi8(row, indexes));
        indexes = _mm256_subs_epi8(indexes, _mm256_set1_epi8(16));
    }
    found
}

#[target_feature(enable = "avx2")]
pub(super) unsafe fn translate(input: &[u8], table: &[u8; 256], ranks: &mut [u8]) {
    let low = differences::<8>(&table[..128]);
    let high = differences::<8>(&table[128..]);
    let (groups, rest) = input.as_chunks::<32>();
    for (step, group) in groups.iter().enumerate() {
        // SAFETY: the group is one vector long.
        let bytes: __m256i = unsafe { load(group, 0) };
        let mut found = look_up(&low, bytes);
        if _mm256_movemask_epi8(bytes) != 0 {
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            found = _mm256_or_si256(found, look_up(&high, flipped));
        }
        // SAFETY: `ranks` is longer than `input`.
        unsafe { store(ranks, 32 * step, found) };
    }
    portable::translate(rest, table, &mut ranks[32 * groups.len()..]);
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) unsafe fn split(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    // SAFETY: passed on from the caller.
    unsafe { split_into::<true>(ranks, len, pivot, bits, zeros) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) unsafe fn filter(ranks: &mut [u8], len: usize, pivot: u8, bits: &mut [u8]) -> usize {
    // SAFETY: passed on from the caller; the zeros are not written.
    unsafe { split_into::<false>(ranks, len, pivot, bits, &mut []) }
}

/// The shuffle that splits by the two bitmap bytes from `at` on.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn split_pattern(masks: &[u8; 4], at: usize) -> __m128i {
    let first = usize::from(masks[at]);
    let second = usize::from(masks[at + 1]);
    let middle = &SPLIT_MIDDLE[16 * second + first.count_ones() as usize..];
    _mm_or_si128(row(&SPLIT_ENDS.0[first]), row(&middle.as_chunks().0[0]))
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
unsafe fn split_into<const KEEP_ZEROS: bool>(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    // A rank's mean with this, rounded up, has its top bit set if the rank is the pivot or more.
    let complement = _mm256_set1_epi8(!pivot as i8);
    let backwards = doubled_row(&array::from_fn::<u8, 16, _>(|byte| 15 - byte as u8), 0);
    let words = &mut bits.as_chunks_mut().0[..len.div_ceil(32)];
    // The bitmap comes first: a step must know its bits before it can tell where the next one
    // stores, and finding them in the same loop would keep that waiting.
    for (word, group) in words.iter_mut().zip(ranks.as_chunks::<32>().0) {
        // SAFETY: the group is one vector long.
        let group: __m256i = unsafe { load(group, 0) };
        *word = _mm256_movemask_epi8(_mm256_avg_epu8(group, complement)).to_le_bytes();
    }
    let mut ones = 0;
    for (step, masks) in words.iter().enumerate() {
        let pattern = _mm256_setr_m128i(split_pattern(masks, 0), split_pattern(masks, 2));
        let word = u32::from_le_bytes(*masks);
        let at = 32 * step;
        let half = ones + (word << 16).count_ones() as usize;
        // SAFETY: no access goes beyond the end of this step, which is within the slack.
        unsafe {
            let sorted = _mm256_shuffle_epi8(load(ranks, at), pattern);
            if KEEP_ZEROS {
                store_halves(zeros, at - ones, at + 16 - half, sorted);
            }
            store_halves(ranks, ones, half, _mm256_shuffle_epi8(sorted, backwards));
        }
        ones += word.count_ones() as usize;
    }
    ones
}

#[target_feature(enable = "avx2")]
pub(super) unsafe fn pack(ranks: &[u8], len: usize, first: u8, width: usize, bits: &mut [u8]) {
    let first = _mm256_set1_epi8(first as i8);
    let pair_weights = _mm256_set1_epi16(1 | 1 << (8 + width));
    let four_weights = _mm256_set1_epi32(1 | 1 << (16 + 2 * width));
    let low_half = _mm256_set1_epi64x(0xffff_ffff);
    let gap = _mm256_set1_epi64x(32 - 4 * width as i64);
    let compact = doubled_row(&COMPACT[width], 0);
    for step in 0..len.div_ceil(32) {
        // SAFETY: the step begins inside the data, and takes less than the slack.
        let indexes = _mm256_sub_epi8(unsafe { load(ranks, 32 * step) }, first);
        let fours = _mm256_madd_epi16(_mm256_maddubs_epi16(pair_weights, indexes), four_weights);
        let high = _mm256_srlv_epi64(_mm256_andnot_si256(low_half, fours), gap);
        let eights = _mm256_or_si256(_mm256_and_si256(fours, low_half), high);
        let packed = _mm256_shuffle_epi8(eights, compact);
        // SAFETY: as above.
        unsafe { store_halves(bits, 4 * width * step, 4 * width * step + 2 * width, packed) };
    }
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn count_ones(bits: &[u8]) -> usize {
    portable::count_ones(bits)
}

/// The shuffle that merges by 32 bits of a bitmap, and the ones in its first half and in all.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn merge_pattern(masks: &[u8; 4]) -> (__m256i, usize, usize) {
    let rows = |byte: usize| {
        let table = &MERGE_16[byte].0;
        let low = usize::from(masks[byte]);
        let high = usize::from(masks[byte + 2]);
        _mm256_setr_m128i(row(&table[low]), row(&table[high]))
    };
    let word = u32::from_le_bytes(*masks);
    let half = (word << 16).count_ones();
    let all = word.count_ones();
    (_mm256_add_epi8(rows(0), rows(1)), half as usize, all as usize)
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) unsafe fn merge(bits: &[u8], len: usize, zeros: &[u8], ones: &[u8], out: &mut [u8]) {
    let mut taken = 0;
    for (step, masks) in bits.as_chunks().0[..len.div_ceil(32)].iter().enumerate() {
        let (pattern, half, all) = merge_pattern(masks);
        let at = 32 * step - taken;
        // SAFETY: no access goes beyond the end of this step, which is within the slack.
        unsafe {
            let left = _mm256_setr_m128i(load(zeros, at), load(zeros, at + 16 - half));
            let left = _mm256_shuffle_epi8(left, _mm256_xor_si256(pattern, _mm256_set1_epi8(-1)));
            let right = _mm256_setr_m128i(load(ones, taken), load(ones, taken + half));
            store(out, 32 * step, _mm256_or_si256(left, _mm256_shuffle_epi8(right, pattern)));
        }
        taken += all;
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) unsafe fn spread(bits: &[u8], len: usize, symbol: u8, ones: &[u8], out: &mut [u8]) {
    let symbol = _mm256_set1_epi8(symbol as i8);
    let mut taken = 0;
    for (step, masks) in bits.as_chunks().0[..len.div_ceil(32)].iter().enumerate() {
        let (pattern, half, all) = merge_pattern(masks);
        // SAFETY: no access goes beyond the end of this step, which is within the slack.
        unsafe {
            let right = _mm256_setr_m128i(load(ones, taken), load(ones, taken + half));
            let right = _mm256_shuffle_epi8(right, pattern);
            store(out, 32 * step, _mm256_blendv_epi8(right, symbol, pattern));
        }
        taken += all;
    }
}

#[target_feature(enable = "avx2")]
pub(super) unsafe fn unpack(
    bits: &[u8],
    len: usize,
    width: usize,
    symbols: &[u8; 64],
    out: &mut [u8],
) {
    // SAFETY: passed on from the caller.
    unsafe {
        match width {
            6 => unpack_with(bits, len, width, &differences::<4>(symbols), out),
            5 => unpack_with(bits, len, width, &differences::<2>(symbols), out),
            _ => unpack_with(bits, len, width, &differences::<1>(symbols), out),
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
unsafe fn unpack_with<const ROWS: usize>(
    bits: &[u8],
    len: usize,
    width: usize,
    symbols: &[__m256i; ROWS],
    out: &mut [u8],
) {
    let (gather_pairs, first_bits) = &PAIRS[width];
    let gather_pairs = doubled_row(gather_pairs, 0);
    // AVX2 cannot shift 16-bit lanes by different amounts, so a product moves each pair to the top.
    let to_top = first_bits.map(|first| (1u16 << (16 - 2 * width as u16 - first)).to_le_bytes());
    let to_top = doubled_row(to_top.as_flattened(), 0);
    let low_shift = _mm_cvtsi32_si128(16 - 2 * width as i32);
    let high_shift = _mm_cvtsi32_si128(8 - width as i32);
    let low_mask = _mm256_set1_epi16((1 << width) - 1);
    let high_mask = _mm256_slli_epi16::<8>(low_mask);
    for step in 0..len.div_ceil(32) {
        let at = 4 * width * step;
        // SAFETY: the step begins inside the data, and takes less than the slack.
        let packed = unsafe { _mm256_setr_m128i(load(bits, at), load(bits, at + 2 * width)) };
        let pairs = _mm256_mullo_epi16(_mm256_shuffle_epi8(packed, gather_pairs), to_top);
        let low = _mm256_and_si256(_mm256_srl_epi16(pairs, low_shift), low_mask);
        let high = _mm256_and_si256(_mm256_srl_epi16(pairs, high_shift), high_mask);
        // SAFETY: as above.
        unsafe { store(out, 32 * step, look_up(symbols, _mm256_or_si256(low, high))) };
    }
}
