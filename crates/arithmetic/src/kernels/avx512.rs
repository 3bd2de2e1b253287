//! The static model's range decoder, eight lanes to a register.
//!
//! # Algorithm
//! Each step is that of `RangeDecoder`, with two gathers for the table lookups. Vectors have no
//! integer division, so `offset / unit` is taken in `f64`. Its 53 bits are fewer than the offset's
//! 56, and the slot is one off once in a long while.
//!
//! # Invariant
//! After a step with the right symbol, `offset < range`; after one with a wrong symbol, not. A
//! group is therefore decoded on a copy of the lanes, and kept only if that held at every step. If
//! not, it is left to the scalar decoder, which is exact. So is a group that is damaged, or that
//! comes near the end of the input.

use core::{arch::x86_64::*, array};

use crate::{
    lanes::ROUNDS,
    range::RangeDecoder,
    static_table::{SCALE_BITS, TOTAL, Table, WIDEST},
};

const VECTORS: usize = WIDEST / 8;

#[derive(Clone, Copy)]
struct Lanes {
    offset: __m512i,
    range: __m512i,
    at: __m512i,
}

/// Decodes whole groups into `out` for as long as it can, and returns how many bytes that made.
#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
pub(super) fn decode_static(
    table: &Table,
    decoders: &mut [RangeDecoder; WIDEST],
    input: &[u8],
    out: &mut [u8],
) -> usize {
    let field = |vector: usize, field: usize| {
        let [a, b, c, d, e, f, g, h] =
            array::from_fn(|lane| decoders[8 * vector + lane].to_parts()[field] as i64);
        _mm512_setr_epi64(a, b, c, d, e, f, g, h)
    };
    let mut all: [Lanes; VECTORS] =
        array::from_fn(|it| Lanes { offset: field(it, 0), range: field(it, 1), at: field(it, 2) });
    let last_load = _mm512_set1_epi64(input.len() as i64 - 8);

    let mut decoded = 0;
    for group in out.as_chunks_mut::<{ ROUNDS * WIDEST }>().0 {
        let mut next = all;
        let mut fallback = 0;
        for round in group.as_chunks_mut::<WIDEST>().0 {
            for (lanes, bytes) in next.iter_mut().zip(round.as_chunks_mut().0) {
                *bytes = lanes.decode(table);
                fallback |= _mm512_cmpge_epu64_mask(lanes.offset, lanes.range);
            }
        }
        for lanes in &next {
            fallback |= _mm512_cmpgt_epi64_mask(lanes.at, last_load);
        }
        if fallback != 0 {
            break;
        }
        for lanes in &mut next {
            // SAFETY: no lane is past `last_load`.
            unsafe { lanes.renormalise(input) };
        }
        all = next;
        decoded += group.len();
    }

    for (lanes, decoders) in all.iter().zip(decoders.as_chunks_mut::<8>().0) {
        let fields = [lanes.offset, lanes.range, lanes.at];
        // SAFETY: both types are 192 bytes of plain integers.
        let fields = unsafe { core::mem::transmute::<[__m512i; 3], [[u64; 8]; 3]>(fields) };
        *decoders = array::from_fn(|lane| RangeDecoder::from_parts(fields.map(|it| it[lane])));
    }
    decoded
}

impl Lanes {
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
    fn decode(&mut self, table: &Table) -> [u8; 8] {
        let unit = _mm512_srli_epi64::<SCALE_BITS>(self.range);
        let quotient = _mm512_div_pd(_mm512_cvtepu64_pd(self.offset), _mm512_cvtepu64_pd(unit));
        let slot = _mm512_cvttpd_epi64(quotient);
        let slot = _mm512_and_si512(slot, _mm512_set1_epi64(TOTAL as i64 - 1));
        // SAFETY: `slot` is below `TOTAL`, and `symbols` has three bytes more than that.
        let symbols = unsafe { _mm512_i64gather_epi32::<1>(slot, table.symbols.as_ptr().cast()) };
        let symbols = _mm256_and_si256(symbols, _mm256_set1_epi32(0xff));
        // SAFETY: there is a span of four bytes for each byte.
        let spans = unsafe { _mm256_i32gather_epi32::<4>(table.spans.as_ptr().cast(), symbols) };
        let spans = _mm512_cvtepu32_epi64(spans);
        let start = _mm512_and_si512(spans, _mm512_set1_epi64(0xffff));
        self.offset = _mm512_sub_epi64(self.offset, _mm512_mullo_epi64(unit, start));
        self.range = _mm512_mullo_epi64(unit, _mm512_srli_epi64::<16>(spans));
        _mm_cvtsi128_si64(_mm256_cvtepi32_epi8(symbols)).to_le_bytes()
    }

    /// # Safety
    /// `input` must have 8 bytes from each lane's position `at` on.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
    unsafe fn renormalise(&mut self, input: &[u8]) {
        let splat = |value: i64| _mm512_set1_epi64(value);
        // SAFETY: the caller vouches for the positions.
        let next = unsafe { _mm512_i64gather_epi64::<1>(self.at, input.as_ptr().cast()) };
        let byte_swap = _mm_set_epi64x(0x0809_0a0b_0c0d_0e0f, 0x0001_0203_0405_0607);
        let next = _mm512_shuffle_epi8(next, _mm512_broadcast_i32x4(byte_swap));
        let shift = _mm512_sub_epi64(_mm512_lzcnt_epi64(self.range), splat(8));
        let shift = _mm512_and_si512(shift, splat(56));
        let incoming = _mm512_srlv_epi64(next, _mm512_sub_epi64(splat(64), shift));
        self.offset = _mm512_or_si512(_mm512_sllv_epi64(self.offset, shift), incoming);
        self.range = _mm512_sllv_epi64(self.range, shift);
        self.at = _mm512_add_epi64(self.at, _mm512_srli_epi64::<3>(shift));
    }
}
