//! A CDF as one AVX2 register: a comparison finds the nibble, and one `vpmulhw` updates it.

use core::{arch::x86_64::*, mem::transmute};

use super::job::Job;
use crate::cdf::{Cdf, CdfOps, TARGETS, TOTAL};

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Avx2>()
}

/// Private to this file, so that its methods run only inside the function above.
struct Avx2;

#[inline(always)]
fn vector(cdf: &Cdf) -> __m256i {
    // SAFETY: both types are 32 bytes of plain integers.
    unsafe { transmute(cdf.0) }
}

/// Ones in the lanes that exceed `slot`.
#[inline(always)]
fn above(cdf: &Cdf, slot: i16) -> __m256i {
    // SAFETY: the callers have AVX2.
    unsafe { _mm256_cmpgt_epi16(vector(cdf), _mm256_set1_epi16(slot)) }
}

/// Moves `cdf` towards `target` at its own rate.
#[inline(always)]
fn mix_in(cdf: &mut Cdf, target: __m256i) {
    // SAFETY: the callers have AVX2, and both types are 32 bytes of plain integers.
    cdf.0 = unsafe {
        let distance = _mm256_sub_epi16(target, vector(cdf));
        let step = _mm256_mulhi_epi16(distance, _mm256_set1_epi16(cdf.0[0]));
        transmute::<__m256i, [i16; 16]>(_mm256_add_epi16(vector(cdf), step))
    };
}

impl CdfOps for Avx2 {
    #[inline(always)]
    fn find(cdf: &Cdf, slot: i16) -> usize {
        // SAFETY: the callers have AVX2.
        let above = unsafe { _mm256_movemask_epi8(above(cdf, slot)) };
        // Count the lanes that are not above `slot`: one of each lane's two mask bits, and not the
        // rate's.
        (!above & 0x5555_5554).count_ones() as usize
    }

    #[inline(always)]
    fn span(cdf: &Cdf, nibble: usize) -> (u32, u32) {
        // SAFETY: the callers have AVX2, and both types are 64 bytes of plain integers.
        let edges: [u16; 32] = unsafe {
            let without_rate =
                _mm256_and_si256(vector(cdf), _mm256_setr_epi64x(!0xffff, !0, !0, !0));
            transmute([without_rate, _mm256_set1_epi16(TOTAL as i16)])
        };
        (edges[nibble].into(), u32::from(edges[nibble + 1]) - u32::from(edges[nibble]))
    }

    #[inline(always)]
    fn update(cdf: &mut Cdf, nibble: usize) {
        mix_in(cdf, vector(&TARGETS[nibble]));
    }

    #[inline(always)]
    fn update_found(cdf: &mut Cdf, _nibble: usize, slot: i16) {
        // Up to the nibble, its target is that of nibble 15, and above it that of nibble 0.
        let low = vector(&TARGETS[15]);
        let high = vector(&TARGETS[0]);
        // SAFETY: the callers have AVX2.
        mix_in(cdf, unsafe { _mm256_blendv_epi8(low, high, above(cdf, slot)) });
    }
}
