//! The kernels for AVX-512, 64 symbols a step. A word of a bitmap is a mask register, so a split is
//! two `vpcompressb` and a merge two `vpexpandb`.
//!
//! Both take their source as the merge operand too: the zeroing forms wait for the register's old
//! value on Zen, and compressing straight to memory is microcoded there.
//!
//! Decoding is quick enough to wait for memory, so each step also asks for what the next chunk will
//! read and write.
//!
//! # Safety
//! Each unsafe function needs the room that its namesake in the parent module checks.

use core::arch::x86_64::*;

use super::{
    super::chunk::CHUNK_LEN,
    room::{Byte, Room},
    shuffles::COMPACT,
};

/// # Safety
/// `bytes` must have 64 bytes from `at` on.
#[inline]
#[target_feature(enable = "avx512f")]
unsafe fn load(bytes: &[u8], at: usize) -> __m512i {
    debug_assert!(at + 64 <= bytes.len());
    // SAFETY: the caller vouches for the range.
    unsafe { _mm512_loadu_si512(bytes.as_ptr().add(at).cast()) }
}

/// # Safety
/// `bytes` must have 64 bytes from `at` on.
#[inline]
#[target_feature(enable = "avx512f")]
unsafe fn store(bytes: &mut [impl Byte], at: usize, value: __m512i) {
    debug_assert!(at + 64 <= bytes.len());
    // SAFETY: the caller vouches for the range.
    unsafe { _mm512_storeu_si512(bytes.as_mut_ptr().add(at).cast(), value) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn vector(bytes: &[u8; 64]) -> __m512i {
    // SAFETY: the array is one vector long.
    unsafe { load(bytes, 0) }
}

/// Brings the line that lies a chunk after `bytes[at]`, if there is one, into the second-level cache.
#[inline]
#[target_feature(enable = "sse")]
fn look_ahead(bytes: &[impl Byte], at: usize) {
    let address = bytes.as_ptr().wrapping_add(at + CHUNK_LEN);
    #[allow(unused_unsafe, reason = "Rust 1.89 has the intrinsic as unsafe")]
    // SAFETY: a prefetch never faults, whatever the address.
    unsafe {
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
}

/// Fewer than 64 bytes, and zeros after them.
#[inline]
#[target_feature(enable = "avx512bw")]
fn partial_vector(bytes: &[u8]) -> __m512i {
    // SAFETY: the mask covers no byte outside the slice, and masked-off bytes are not read.
    unsafe { _mm512_maskz_loadu_epi8((1 << (bytes.len() % 64)) - 1, bytes.as_ptr().cast()) }
}

#[target_feature(enable = "avx512bw,avx512vbmi")]
pub(super) unsafe fn translate(input: &[u8], table: &[u8; 256], ranks: &mut [u8]) {
    let [a, b, c, d] = core::array::from_fn(|quarter| vector(&table.as_chunks().0[quarter]));
    let look_up = |bytes: __m512i| {
        let low = _mm512_permutex2var_epi8(a, bytes, b);
        let high = _mm512_permutex2var_epi8(c, bytes, d);
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high)
    };
    let (groups, rest) = input.as_chunks();
    for (step, group) in groups.iter().enumerate() {
        // SAFETY: `ranks` is longer than `input`.
        unsafe { store(ranks, 64 * step, look_up(vector(group))) };
    }
    // SAFETY: `ranks` has a vector's room after the length of `input`.
    unsafe { store(ranks, 64 * groups.len(), look_up(partial_vector(rest))) };
}

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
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

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
pub(super) unsafe fn filter(ranks: &mut [u8], len: usize, pivot: u8, bits: &mut [u8]) -> usize {
    // SAFETY: passed on from the caller; the zeros are not written.
    unsafe { split_into::<false>(ranks, len, pivot, bits, &mut []) }
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
unsafe fn split_into<const KEEP_ZEROS: bool>(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    let pivot = _mm512_set1_epi8(pivot as i8);
    let mut ones = 0;
    for (step, word) in bits.as_chunks_mut().0[..len.div_ceil(64)].iter_mut().enumerate() {
        // SAFETY: `ones <= 64 * step < len`, and both slices have a vector's room after `len`.
        unsafe {
            let group = load(ranks, 64 * step);
            let mask = _mm512_cmpge_epu8_mask(group, pivot);
            if KEEP_ZEROS {
                store(zeros, 64 * step - ones, _mm512_mask_compress_epi8(group, !mask, group));
            }
            store(ranks, ones, _mm512_mask_compress_epi8(group, mask, group));
            *word = mask.to_le_bytes();
            ones += mask.count_ones() as usize;
        }
    }
    ones
}

#[target_feature(enable = "avx512bw,avx512vbmi")]
pub(super) unsafe fn pack(ranks: &[u8], len: usize, first: u8, width: usize, bits: &mut [u8]) {
    let first = _mm512_set1_epi8(first as i8);
    let pair_weights = _mm512_set1_epi16(1 | 1 << (8 + width));
    let four_weights = _mm512_set1_epi32(1 | 1 << (16 + 2 * width));
    let low_half = _mm512_set1_epi64((1 << (4 * width)) - 1);
    let gap = _mm512_set1_epi64(32 - 4 * width as i64);
    let compact = vector(&COMPACT[width]);
    for step in 0..len.div_ceil(64) {
        // SAFETY: the step begins inside the data, after which there is a vector's room.
        let indexes = _mm512_sub_epi8(unsafe { load(ranks, 64 * step) }, first);
        let fours = _mm512_madd_epi16(_mm512_maddubs_epi16(pair_weights, indexes), four_weights);
        let eights =
            _mm512_ternarylogic_epi64::<0xca>(low_half, fours, _mm512_srlv_epi64(fours, gap));
        // SAFETY: as above.
        unsafe { store(bits, 8 * width * step, _mm512_permutexvar_epi8(compact, eights)) };
    }
}

#[target_feature(enable = "avx512bw,avx512vpopcntdq")]
pub(super) fn count_ones(bits: &[u8]) -> usize {
    let (groups, rest) = bits.as_chunks();
    let mut sums = _mm512_popcnt_epi64(partial_vector(rest));
    for group in groups {
        sums = _mm512_add_epi64(sums, _mm512_popcnt_epi64(vector(group)));
    }
    _mm512_reduce_add_epi64(sums) as usize
}

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
pub(super) unsafe fn merge(bits: &[u8], len: usize, zeros: &[u8], ones: &[u8], out: &mut Room) {
    let mut taken = 0;
    for (step, &word) in bits.as_chunks().0[..len.div_ceil(64)].iter().enumerate() {
        let mask = u64::from_le_bytes(word);
        // SAFETY: `taken <= 64 * step < len`, and each slice has a vector's room after `len`.
        unsafe {
            let left = load(zeros, 64 * step - taken);
            let left = _mm512_mask_expand_epi8(left, !mask, left);
            store(out, 64 * step, _mm512_mask_expand_epi8(left, mask, load(ones, taken)));
        }
        taken += mask.count_ones() as usize;
        look_ahead(bits, 8 * step);
        look_ahead(out, 64 * step);
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
pub(super) unsafe fn spread(bits: &[u8], len: usize, symbol: u8, ones: &[u8], out: &mut Room) {
    let symbol = _mm512_set1_epi8(symbol as i8);
    let mut taken = 0;
    for (step, &word) in bits.as_chunks().0[..len.div_ceil(64)].iter().enumerate() {
        let mask = u64::from_le_bytes(word);
        // SAFETY: `taken <= 64 * step < len`, and both slices have a vector's room after `len`.
        unsafe { store(out, 64 * step, _mm512_mask_expand_epi8(symbol, mask, load(ones, taken))) };
        taken += mask.count_ones() as usize;
        look_ahead(bits, 8 * step);
        look_ahead(out, 64 * step);
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi")]
pub(super) unsafe fn unpack(
    bits: &[u8],
    len: usize,
    width: usize,
    symbols: &[u8; 64],
    out: &mut Room,
) {
    // Lane `i` of 8 bytes gets the input from byte `i * width` on, and cuts 8 indexes from it.
    let counting = 0x0706_0504_0302_0100;
    let stride = 0x0101_0101_0101_0101 * width as i64;
    let lanes = [0, 1, 2, 3, 4, 5, 6, 7];
    let [a, b, c, d, e, f, g, h] = lanes.map(|lane: i64| counting + lane * stride);
    let gather_pairs = _mm512_setr_epi64(a, b, c, d, e, f, g, h);
    let first_bits = _mm512_set1_epi64(counting * width as i64);
    let index_mask = _mm512_set1_epi8((1 << width) - 1);
    let symbols = vector(symbols);
    for step in 0..len.div_ceil(64) {
        // SAFETY: the step begins inside the data, after which there is a vector's room.
        let lanes = _mm512_permutexvar_epi8(gather_pairs, unsafe { load(bits, 8 * width * step) });
        let indexes = _mm512_and_si512(_mm512_multishift_epi64_epi8(first_bits, lanes), index_mask);
        // SAFETY: as above.
        unsafe { store(out, 64 * step, _mm512_permutexvar_epi8(indexes, symbols)) };
        look_ahead(bits, 8 * width * step);
    }
}
