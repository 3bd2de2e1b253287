//! The kernels for NEON, 16 symbols a step. Each bitmap byte picks a `tbl` pattern from a table.
//! Loads and stores go through checked slices, so only the intrinsics themselves are unsafe.

use core::arch::aarch64::*;

use super::{
    portable,
    room::{Byte, Room},
    shuffles::{COMPACT, MERGE_16, PAIRS, SPLIT},
};

#[inline]
#[target_feature(enable = "neon")]
fn load(bytes: &[u8], at: usize) -> uint8x16_t {
    // SAFETY: the slice is one vector long.
    unsafe { vld1q_u8(bytes[at..at + 16].as_ptr()) }
}

#[inline]
#[target_feature(enable = "neon")]
fn load_table(bytes: &[u8], at: usize) -> uint8x16x4_t {
    // SAFETY: the slice is four vectors long.
    unsafe { vld1q_u8_x4(bytes[at..at + 64].as_ptr()) }
}

#[inline]
#[target_feature(enable = "neon")]
fn store(bytes: &mut [impl Byte], at: usize, value: uint8x16_t) {
    // SAFETY: the slice is one vector long.
    unsafe { vst1q_u8(bytes[at..at + 16].as_mut_ptr().cast(), value) }
}

#[inline]
#[target_feature(enable = "neon")]
fn store_half(bytes: &mut [u8], at: usize, value: uint8x8_t) {
    // SAFETY: the slice is half a vector long.
    unsafe { vst1_u8(bytes[at..at + 8].as_mut_ptr(), value) }
}

#[target_feature(enable = "neon")]
pub(super) fn translate(input: &[u8], table: &[u8; 256], ranks: &mut [u8]) {
    let quarters =
        [0, 64, 128, 192].map(|first| (vdupq_n_u8(first), load_table(table, first.into())));
    let (groups, rest) = input.as_chunks::<16>();
    for (step, group) in groups.iter().enumerate() {
        let bytes = load(group, 0);
        let mut found = vdupq_n_u8(0);
        for (first, quarter) in quarters {
            found = vqtbx4q_u8(found, quarter, vsubq_u8(bytes, first));
        }
        store(ranks, 16 * step, found);
    }
    portable::translate(rest, table, &mut ranks[16 * groups.len()..]);
}

#[target_feature(enable = "neon")]
pub(super) fn split(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    split_into::<true>(ranks, len, pivot, bits, zeros)
}

#[target_feature(enable = "neon")]
pub(super) fn filter(ranks: &mut [u8], len: usize, pivot: u8, bits: &mut [u8]) -> usize {
    split_into::<false>(ranks, len, pivot, bits, &mut [])
}

#[inline]
#[target_feature(enable = "neon")]
fn split_into<const KEEP_ZEROS: bool>(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    let bit_values = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
    let mut ones = 0;
    for (step, masks) in bits.as_chunks_mut().0[..len.div_ceil(16)].iter_mut().enumerate() {
        let group = load(ranks, 16 * step);
        let flags = vandq_u8(vcgeq_u8(group, vdupq_n_u8(pivot)), bit_values);
        *masks = [vaddv_u8(vget_low_u8(flags)), vaddv_u8(vget_high_u8(flags))];
        for (part, eight) in [group, vextq_u8::<8>(group, group)].into_iter().enumerate() {
            let both = vqtbl1q_u8(eight, load(&SPLIT.0[usize::from(masks[part])], 0));
            if KEEP_ZEROS {
                store_half(zeros, 16 * step + 8 * part - ones, vget_low_u8(both));
            }
            store_half(ranks, ones, vget_high_u8(both));
            ones += masks[part].count_ones() as usize;
        }
    }
    ones
}

#[target_feature(enable = "neon")]
pub(super) fn pack(ranks: &[u8], len: usize, first: u8, width: usize, bits: &mut [u8]) {
    // Three times over, the upper half of each lane moves down against the lower.
    let pair_shift = vdupq_n_s16(width as i16 - 8);
    let four_shift = vdupq_n_s32(2 * width as i32 - 16);
    let eight_shift = vdupq_n_s64(4 * width as i64 - 32);
    let compact = load(&COMPACT[width], 0);
    for step in 0..len.div_ceil(16) {
        let lanes = vreinterpretq_u16_u8(vsubq_u8(load(ranks, 16 * step), vdupq_n_u8(first)));
        let low = vandq_u16(lanes, vdupq_n_u16(0xff));
        let pairs = vorrq_u16(low, vshlq_u16(veorq_u16(lanes, low), pair_shift));
        let lanes = vreinterpretq_u32_u16(pairs);
        let low = vandq_u32(lanes, vdupq_n_u32(0xffff));
        let fours = vorrq_u32(low, vshlq_u32(veorq_u32(lanes, low), four_shift));
        let lanes = vreinterpretq_u64_u32(fours);
        let low = vandq_u64(lanes, vdupq_n_u64(0xffff_ffff));
        let eights = vorrq_u64(low, vshlq_u64(veorq_u64(lanes, low), eight_shift));
        store(bits, 2 * width * step, vqtbl1q_u8(vreinterpretq_u8_u64(eights), compact));
    }
}

#[target_feature(enable = "neon")]
pub(super) fn count_ones(bits: &[u8]) -> usize {
    portable::count_ones(bits)
}

#[inline]
#[target_feature(enable = "neon")]
fn merge_pattern(masks: [u8; 2]) -> uint8x16_t {
    let row = |byte: usize| load(&MERGE_16[byte].0[usize::from(masks[byte])], 0);
    vaddq_u8(row(0), row(1))
}

#[target_feature(enable = "neon")]
pub(super) fn merge(bits: &[u8], len: usize, zeros: &[u8], ones: &[u8], out: &mut Room) {
    let mut taken = 0;
    for (step, &masks) in bits.as_chunks().0[..len.div_ceil(16)].iter().enumerate() {
        let pattern = merge_pattern(masks);
        let left = vqtbl1q_u8(load(zeros, 16 * step - taken), vmvnq_u8(pattern));
        store(out, 16 * step, vqtbx1q_u8(left, load(ones, taken), pattern));
        taken += u16::from_le_bytes(masks).count_ones() as usize;
    }
}

#[target_feature(enable = "neon")]
pub(super) fn spread(bits: &[u8], len: usize, symbol: u8, ones: &[u8], out: &mut Room) {
    let mut taken = 0;
    for (step, &masks) in bits.as_chunks().0[..len.div_ceil(16)].iter().enumerate() {
        let merged = vqtbx1q_u8(vdupq_n_u8(symbol), load(ones, taken), merge_pattern(masks));
        store(out, 16 * step, merged);
        taken += u16::from_le_bytes(masks).count_ones() as usize;
    }
}

#[target_feature(enable = "neon")]
pub(super) fn unpack(bits: &[u8], len: usize, width: usize, symbols: &[u8; 64], out: &mut Room) {
    let (gather_pairs, first_bits) = &PAIRS[width];
    let gather_pairs = load(gather_pairs, 0);
    let to_bottom = first_bits.map(|first| (-(first as i16)).to_le_bytes());
    let to_bottom = vreinterpretq_s16_u8(load(to_bottom.as_flattened(), 0));
    let high_shift = vdupq_n_s16(8 - width as i16);
    let symbols = load_table(symbols, 0);
    for step in 0..len.div_ceil(16) {
        let lanes = vreinterpretq_u16_u8(vqtbl1q_u8(load(bits, 2 * width * step), gather_pairs));
        let pairs = vshlq_u16(lanes, to_bottom);
        let apart = vbslq_u16(vdupq_n_u16(0xff), pairs, vshlq_u16(pairs, high_shift));
        let indexes = vandq_u8(vreinterpretq_u8_u16(apart), vdupq_n_u8((1 << width) - 1));
        store(out, 16 * step, vqtbl4q_u8(symbols, indexes));
    }
}
