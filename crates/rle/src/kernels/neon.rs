//! Four comparisons of 16 bytes. Each lane keeps its own bit, and pairwise sums gather them.

use core::{arch::aarch64::*, mem::transmute};

pub(super) fn equal(a: &[u8; 64], b: &[u8; 64]) -> u64 {
    // SAFETY: the target has NEON, and both types are 128 bytes of plain integers.
    unsafe {
        let [a, b] = transmute::<[[u8; 64]; 2], [[uint8x16_t; 4]; 2]>([*a, *b]);
        let lane_bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = |index: usize| vandq_u8(vceqq_u8(a[index], b[index]), lane_bits);
        let fours = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
    }
}
