//! What callers inline into their own loops, eight lanes of 16 bits at a time: a mixer's dot
//! product and weight update, and a CDF. Every x86-64 processor has SSE2, so these need no
//! dispatch.

use core::{arch::x86_64::*, mem::transmute};

use crate::cdf::{Cdf, CdfOps, TARGETS};

pub(crate) struct Sse2;

#[inline(always)]
fn vector(lanes: [i16; 8]) -> __m128i {
    // SAFETY: both types are 16 bytes of plain integers.
    unsafe { transmute(lanes) }
}

#[inline(always)]
pub(crate) fn dot(weights: &[[i16; 8]], inputs: &[[i16; 8]]) -> i32 {
    // SAFETY: the target has SSE2.
    unsafe {
        let mut total = _mm_setzero_si128();
        for (&weights, &inputs) in weights.iter().zip(inputs) {
            total = _mm_add_epi32(total, _mm_madd_epi16(vector(weights), vector(inputs)));
        }
        let pairs = _mm_add_epi32(total, _mm_shuffle_epi32::<0b1110>(total));
        _mm_cvtsi128_si32(_mm_add_epi32(pairs, _mm_shuffle_epi32::<1>(pairs)))
    }
}

#[inline(always)]
pub(crate) fn train(weights: &mut [[i16; 8]], inputs: &[[i16; 8]], error: i16) {
    for (weights, &inputs) in weights.iter_mut().zip(inputs) {
        // SAFETY: the target has SSE2, and both types are 16 bytes of plain integers.
        *weights = unsafe {
            let doubled =
                _mm_mulhi_epi16(_mm_slli_epi16::<2>(vector(inputs)), _mm_set1_epi16(error));
            let step = _mm_srai_epi16::<1>(_mm_add_epi16(doubled, _mm_set1_epi16(1)));
            transmute::<__m128i, [i16; 8]>(_mm_adds_epi16(vector(*weights), step))
        };
    }
}

impl CdfOps for Sse2 {
    #[inline(always)]
    fn find(cdf: &Cdf, slot: i16) -> usize {
        // SAFETY: the target has SSE2.
        let above = unsafe {
            let above = |half: usize| {
                _mm_cmpgt_epi16(vector(cdf.0.as_chunks().0[half]), _mm_set1_epi16(slot))
            };
            _mm_movemask_epi8(_mm_packs_epi16(above(0), above(1)))
        };
        // Skip the lane of the rate. The added bit stands for the total, which is above every slot.
        (above >> 1 | 1 << 15).trailing_zeros() as usize
    }

    #[inline(always)]
    fn update(cdf: &mut Cdf, nibble: usize) {
        let rate = vector([cdf.0[0]; 8]);
        for (half, &target) in
            cdf.0.as_chunks_mut().0.iter_mut().zip(TARGETS[nibble].0.as_chunks().0)
        {
            // SAFETY: the target has SSE2, and both types are 16 bytes of plain integers.
            *half = unsafe {
                let step = _mm_mulhi_epi16(_mm_sub_epi16(vector(target), vector(*half)), rate);
                transmute::<__m128i, [i16; 8]>(_mm_add_epi16(vector(*half), step))
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Cdf, CdfOps, Sse2};
    use crate::kernels::portable::{self, Portable};

    #[test]
    fn a_cdf_finds_and_updates_as_the_portable_one_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut ours = Cdf::uniform();
        let mut plain = Cdf::uniform();
        for _ in 0..5000 {
            let slot = rng.i16(0..) & rng.i16(0..);
            let nibble = Sse2::find(&ours, slot);
            assert_eq!(nibble, Portable::find(&plain, slot));
            Sse2::update(&mut ours, nibble);
            Portable::update(&mut plain, nibble);
            assert_eq!(ours, plain);
        }
    }

    #[test]
    fn both_loops_match_the_portable_ones_on_any_numbers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [mut weights, inputs]: [[[i16; 8]; 3]; 2] =
                core::array::from_fn(|_| [(); 3].map(|()| [(); 8].map(|()| rng.i16(..))));
            assert_eq!(super::dot(&weights, &inputs), portable::dot(&weights, &inputs));
            let mut plain = weights;
            let error = rng.i16(..);
            super::train(&mut weights, &inputs, error);
            portable::train(&mut plain, &inputs, error);
            assert_eq!(weights, plain);
        }
    }
}
