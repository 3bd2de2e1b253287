//! The kernels for AVX2. Each bitmap byte picks a `pshufb` pattern from a table.
//!
//! # Optimisations
//! A split or a merge moves 16 symbols at a time. `pshufb` stays within 16 bytes, and every operand
//! has an address of its own, so putting two in one register costs more than it saves. What bounds
//! them is the count of instructions, and for a split the two stores that are not aligned.
//!
//! # Safety
//! Each unsafe function needs the room that its namesake in the parent module checks.

use core::{arch::x86_64::*, array};

use codec_core::kernels::prefetch;

use super::{
    SLACK, portable,
    room::{Byte, Room},
    shuffles::{COMPACT_HALVES, MERGE_16, PAIRS, SPLIT_ENDS, SPLIT_MIDDLE},
};

/// The symbols that a split or a merge takes in one turn of its loop: all that the slack allows.
const STEP: usize = SLACK;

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
unsafe fn store<T>(bytes: &mut [impl Byte], at: usize, value: T) {
    debug_assert!(at + size_of::<T>() <= bytes.len());
    // SAFETY: the caller vouches for the range and the type.
    unsafe { bytes.as_mut_ptr().add(at).cast::<T>().write_unaligned(value) }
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

/// The quarters of the table share their indexes, and the top two bits of a byte choose among them.
#[target_feature(enable = "avx2")]
pub(super) unsafe fn translate(input: &[u8], table: &[u8; 256], ranks: &mut [u8]) {
    let quarters: [_; 4] = array::from_fn(|quarter| differences::<4>(&table[64 * quarter..]));
    let (groups, rest) = input.as_chunks::<32>();
    for (step, group) in groups.iter().enumerate() {
        // SAFETY: the group is one vector long.
        let bytes: __m256i = unsafe { load(group, 0) };
        let indexes = _mm256_and_si256(bytes, _mm256_set1_epi8(63));
        let is_odd_quarter = _mm256_add_epi8(bytes, bytes);
        let half = |first: usize| {
            let even = look_up(&quarters[first], indexes);
            _mm256_blendv_epi8(even, look_up(&quarters[first + 1], indexes), is_odd_quarter)
        };
        let mut found = half(0);
        if _mm256_movemask_epi8(bytes) != 0 {
            found = _mm256_blendv_epi8(found, half(2), bytes);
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

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
unsafe fn split_into<const KEEP_ZEROS: bool>(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    /// A step must know its bits to tell where the next one stores. Found this many steps early, they
    /// keep nothing waiting, and are found while the stores drain.
    const LEAD: usize = 2;
    let pivot = _mm256_set1_epi8(pivot as i8);
    let backwards = row(&array::from_fn(|byte| 15 - byte as u8));
    let steps = len.div_ceil(STEP);
    let ranks = ranks.as_mut_ptr();
    let bits = bits.as_mut_ptr();
    let mut next_one = ranks;
    // Less the place of the unit in its step, which is a constant in each store.
    let mut next_zero = zeros.as_mut_ptr();
    // SAFETY: no access goes beyond the end of a step that begins in the data, which is within the
    // slack. The ones never overtake the ranks that are still to be read.
    unsafe {
        let find_bits = |step: usize| {
            for half in [2 * step, 2 * step + 1] {
                let group = _mm256_loadu_si256(ranks.add(32 * half).cast());
                // `pavgb` would take one instruction, but the compiler widens it into eight.
                let word =
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(group, pivot), group));
                bits.add(4 * half).cast::<i32>().write_unaligned(word);
            }
        };
        (0..steps.min(LEAD)).for_each(find_bits);
        for step in 0..steps {
            if step + LEAD < steps {
                find_bits(step + LEAD);
            }
            for unit in 0..STEP / 16 {
                let masks =
                    usize::from(bits.add(8 * step + 2 * unit).cast::<u16>().read_unaligned());
                let first = masks % 256;
                let middle = 16 * (masks / 256) + first.count_ones() as usize;
                let pattern = _mm_or_si128(row(&SPLIT_ENDS.0[first]), load(&SPLIT_MIDDLE, middle));
                let group = _mm_loadu_si128(ranks.add(STEP * step + 16 * unit).cast());
                let sorted = _mm_shuffle_epi8(group, pattern);
                if KEEP_ZEROS {
                    _mm_storeu_si128(next_zero.wrapping_add(16 * unit).cast(), sorted);
                }
                _mm_storeu_si128(next_one.cast(), _mm_shuffle_epi8(sorted, backwards));
                next_one = next_one.add(masks.count_ones() as usize);
                next_zero = next_zero.wrapping_sub(masks.count_ones() as usize);
            }
            next_zero = next_zero.wrapping_add(STEP);
        }
        next_one.offset_from_unsigned(ranks)
    }
}

#[target_feature(enable = "avx2")]
pub(super) unsafe fn pack(ranks: &[u8], len: usize, first: u8, width: usize, bits: &mut [u8]) {
    let first = _mm256_set1_epi8(first as i8);
    let pair_weights = _mm256_set1_epi16(1 | 1 << (8 + width));
    let four_weights = _mm256_set1_epi32(1 | 1 << (16 + 2 * width));
    let low_half = _mm256_set1_epi64x(0xffff_ffff);
    let gap = _mm256_set1_epi64x(32 - 4 * width as i64);
    // SAFETY: the row is one vector long.
    let compact: __m256i = unsafe { load(&COMPACT_HALVES[width], 0) };
    for step in 0..len.div_ceil(32) {
        // SAFETY: the step begins inside the data, and takes less than the slack.
        let indexes = _mm256_sub_epi8(unsafe { load(ranks, 32 * step) }, first);
        let fours = _mm256_madd_epi16(_mm256_maddubs_epi16(pair_weights, indexes), four_weights);
        let high = _mm256_srlv_epi64(_mm256_andnot_si256(low_half, fours), gap);
        let eights = _mm256_or_si256(_mm256_and_si256(fours, low_half), high);
        let packed = _mm256_shuffle_epi8(eights, compact);
        let low = _mm256_castsi256_si128(packed);
        let high = _mm256_extracti128_si256::<1>(packed);
        let at = 4 * width * step;
        // Stores that are not aligned bound the loop, so they are as few and as short as can be.
        // SAFETY: as above.
        unsafe {
            match width {
                1 => store(bits, at, _mm_cvtsi128_si32(_mm_or_si128(low, high))),
                2 => store(bits, at, _mm_cvtsi128_si64(_mm_or_si128(low, high))),
                3 | 4 => store(bits, at, _mm_or_si128(low, high)),
                _ => {
                    store(bits, at, low);
                    store(bits, at + 2 * width, high);
                }
            }
        }
    }
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn count_ones(bits: &[u8]) -> usize {
    // The compiler's own vector loop sums its lanes at every step, and this one at every fourth.
    let by_nibble = doubled_row(&array::from_fn::<u8, 16, _>(|it| it.count_ones() as u8), 0);
    let look_up =
        |nibbles| _mm256_shuffle_epi8(by_nibble, _mm256_and_si256(nibbles, _mm256_set1_epi8(15)));
    let (blocks, rest) = bits.as_chunks::<128>();
    let mut sums = _mm256_setzero_si256();
    for block in blocks {
        let mut by_byte = _mm256_setzero_si256();
        for at in [0, 32, 64, 96] {
            // SAFETY: the block is four vectors long.
            let bytes = unsafe { load(block, at) };
            let both = _mm256_add_epi8(look_up(bytes), look_up(_mm256_srli_epi16::<4>(bytes)));
            by_byte = _mm256_add_epi8(by_byte, both);
        }
        sums = _mm256_add_epi64(sums, _mm256_sad_epu8(by_byte, _mm256_setzero_si256()));
    }
    // SAFETY: any bits are valid as integers.
    let sums: [usize; 4] = unsafe { core::mem::transmute(sums) };
    sums.iter().sum::<usize>() + portable::count_ones(rest)
}

/// What a kernel that reads `len` bytes of `input` prefetches meanwhile: as many of the next chunk,
/// whose counting would else wait for memory. A prefetch of a page that is not mapped is very slow, so
/// they lie within `input`.
#[inline(always)]
fn later_input(input: &[u8], len: usize) -> &[u8] {
    /// A chunk at 6 bits a symbol.
    const DISTANCE: usize = 24 << 10;
    &input[DISTANCE.min(input.len() - len)..]
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) unsafe fn merge(bits: &[u8], len: usize, zeros: &[u8], ones: &[u8], out: &mut Room) {
    // SAFETY: passed on from the caller; `next_zero` has a vector after it, as `merge_with` says.
    unsafe {
        merge_with(bits, len, zeros, ones, out, |pattern, ones, next_zero| {
            let inverse = _mm_xor_si128(pattern, _mm_set1_epi8(-1));
            _mm_or_si128(ones, _mm_shuffle_epi8(_mm_loadu_si128(next_zero.cast()), inverse))
        });
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) unsafe fn spread(bits: &[u8], len: usize, symbol: u8, ones: &[u8], out: &mut Room) {
    let symbol = _mm_set1_epi8(symbol as i8);
    // SAFETY: passed on from the caller; the zeros are not read.
    unsafe {
        merge_with(bits, len, &[], ones, out, |pattern, ones, _| {
            _mm_blendv_epi8(ones, symbol, pattern)
        });
    }
}

/// `add_zeros` completes 16 symbols. It gets their pattern, the ones in their places, and the address
/// of the next zero, which has a vector after it if `zeros` has the room of a merge.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
unsafe fn merge_with(
    bits: &[u8],
    len: usize,
    zeros: &[u8],
    ones: &[u8],
    out: &mut Room,
    add_zeros: impl Fn(__m128i, __m128i, *const u8) -> __m128i,
) {
    let later = later_input(bits, len / 8);
    let mut next_one = ones.as_ptr();
    // Less the place of the unit in its step, which is a constant in each load.
    let mut next_zero = zeros.as_ptr();
    for step in 0..len.div_ceil(STEP) {
        for unit in 0..STEP / 16 {
            // SAFETY: no access goes beyond the end of this step, which is within the slack.
            unsafe {
                let masks = usize::from(load::<u16>(bits, 8 * step + 2 * unit));
                let [first, second] = &MERGE_16;
                let pattern = _mm_add_epi8(row(&first.0[masks % 256]), row(&second.0[masks / 256]));
                let ones = _mm_shuffle_epi8(_mm_loadu_si128(next_one.cast()), pattern);
                let merged = add_zeros(pattern, ones, next_zero.wrapping_add(16 * unit));
                store(out, STEP * step + 16 * unit, merged);
                next_one = next_one.add(masks.count_ones() as usize);
                next_zero = next_zero.wrapping_sub(masks.count_ones() as usize);
            }
        }
        next_zero = next_zero.wrapping_add(STEP);
        prefetch(later, 8 * step);
    }
}

#[target_feature(enable = "avx2")]
pub(super) unsafe fn unpack(
    bits: &[u8],
    len: usize,
    width: usize,
    symbols: &[u8; 64],
    out: &mut Room,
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
    out: &mut Room,
) {
    // Up to a width of 4, one load holds all 32 indexes, and a pair of them fits a byte.
    let is_narrow = ROWS == 1;
    let (gather_pairs, first_bits) = &PAIRS[width];
    let second_half = _mm_set1_epi8(if is_narrow { 2 * width as i8 } else { 0 });
    let gather_pairs =
        _mm256_setr_m128i(row(gather_pairs), _mm_add_epi8(row(gather_pairs), second_half));
    // AVX2 cannot shift 16-bit lanes by different amounts, so a product moves each pair to the top.
    let to_top = first_bits.map(|first| (1u16 << (16 - 2 * width as u16 - first)).to_le_bytes());
    let to_top = doubled_row(to_top.as_flattened(), 0);
    let to_bottom = _mm_cvtsi32_si128(16 - 2 * width as i32);
    let apart = _mm_cvtsi32_si128(8 - width as i32);
    let low_mask = _mm256_set1_epi16((1 << width) - 1);
    let high_mask = _mm256_slli_epi16::<8>(low_mask);
    let later = later_input(bits, len * width / 8);
    for step in 0..len.div_ceil(32) {
        let at = 4 * width * step;
        prefetch(later, at);
        // SAFETY: the step begins inside the data, and takes less than the slack.
        let packed = unsafe {
            match is_narrow {
                true => _mm256_broadcastsi128_si256(load(bits, at)),
                false => _mm256_setr_m128i(load(bits, at), load(bits, at + 2 * width)),
            }
        };
        let at_top = _mm256_mullo_epi16(_mm256_shuffle_epi8(packed, gather_pairs), to_top);
        let low = _mm256_srl_epi16(at_top, to_bottom);
        let high = _mm256_sll_epi16(low, apart);
        let indexes = match is_narrow {
            true => {
                _mm256_and_si256(_mm256_or_si256(low, high), _mm256_or_si256(low_mask, high_mask))
            }
            false => {
                _mm256_or_si256(_mm256_and_si256(low, low_mask), _mm256_and_si256(high, high_mask))
            }
        };
        // SAFETY: as above.
        unsafe { store(out, 32 * step, look_up(symbols, indexes)) };
    }
}
