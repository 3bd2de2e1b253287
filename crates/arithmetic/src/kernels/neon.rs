//! A CDF as two NEON registers. Summed comparisons find the nibble. The high half of a product
//! comes only doubled (`sqdmulh`), so the update halves it again.

use core::arch::aarch64::*;

use crate::cdf::{Cdf, CdfOps, TARGETS};

pub(super) struct Neon;

impl CdfOps for Neon {
    #[inline(always)]
    fn find(cdf: &Cdf, slot: i16) -> usize {
        // SAFETY: this file is compiled only with NEON, and the array is two vectors long.
        let reached = unsafe {
            let halves = vld1q_s16_x2(cdf.0.as_ptr());
            let slot = vdupq_n_s16(slot);
            let first = vsetq_lane_u16::<0>(!0, vcleq_s16(halves.0, slot));
            vaddvq_u16(vaddq_u16(first, vcleq_s16(halves.1, slot)))
        };
        // The rate, and each lane not above `slot`, adds -1, and `!(-n)` is `n - 1`.
        usize::from(!reached)
    }

    #[inline(always)]
    fn update(cdf: &mut Cdf, nibble: usize) {
        let rate = cdf.0[0];
        let halves = cdf.0.as_chunks_mut::<8>().0.iter_mut();
        for (half, target) in halves.zip(TARGETS[nibble].0.as_chunks::<8>().0) {
            // SAFETY: this file is compiled only with NEON, and both arrays are one vector long.
            unsafe {
                let old = vld1q_s16(half.as_ptr());
                let twice = vqdmulhq_n_s16(vsubq_s16(vld1q_s16(target.as_ptr()), old), rate);
                vst1q_s16(half.as_mut_ptr(), vsraq_n_s16::<1>(old, twice));
            }
        }
    }
}
