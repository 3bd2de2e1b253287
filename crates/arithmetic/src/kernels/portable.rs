//! The CDF's operations and the mixer's as plain loops, which compilers vectorise where they can.

use crate::cdf::{Cdf, CdfOps, TARGETS};

pub(crate) struct Portable;

impl CdfOps for Portable {
    #[inline(always)]
    fn find(cdf: &Cdf, slot: i16) -> usize {
        // A binary search without branches.
        let mut nibble = 0;
        for half in [8, 4, 2, 1] {
            nibble += half * usize::from(cdf.0[nibble + half] <= slot);
        }
        nibble
    }

    #[inline(always)]
    fn update(cdf: &mut Cdf, nibble: usize) {
        let rate = cdf.0[0];
        for (value, target) in cdf.0.iter_mut().zip(TARGETS[nibble].0) {
            *value += ((i32::from(target - *value) * i32::from(rate)) >> 16) as i16;
        }
    }
}

/// A mixer's dot product, wrapping.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), cfg(test))]
#[inline(always)]
pub(crate) fn dot(weights: &[[i16; 8]], inputs: &[[i16; 8]]) -> i32 {
    let pairs = weights.as_flattened().iter().zip(inputs.as_flattened());
    pairs.fold(0, |sum, (&weight, &input)| sum.wrapping_add(i32::from(weight) * i32::from(input)))
}

/// Adds `input × error / 2^15`, rounded, to each weight.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), cfg(test))]
#[inline(always)]
pub(crate) fn train(weights: &mut [[i16; 8]], inputs: &[[i16; 8]], error: i16) {
    for (weight, &input) in weights.as_flattened_mut().iter_mut().zip(inputs.as_flattened()) {
        // Written as SSE2 does it, with the high half of a 16-bit product, so that both agree on
        // any input.
        let doubled = (i32::from(input << 2) * i32::from(error)) >> 16;
        *weight = weight.saturating_add(((doubled + 1) >> 1) as i16);
    }
}
