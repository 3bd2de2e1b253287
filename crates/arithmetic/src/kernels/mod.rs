//! Compiles the coding loops once for each instruction set, and chooses among them. AVX-512 adds a
//! decoder for the static model, and nothing for the adaptive ones' 16 lanes of 16 bits.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod job;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use portable::{Portable as Baseline, dot, train};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use sse2::{Sse2 as Baseline, dot, train};

pub(crate) use job::Job;

use codec_core::DetectedIsa;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
use codec_core::Isa;

use crate::{
    range::RangeDecoder,
    static_table::{Table, WIDEST},
};

pub(crate) fn run<J: Job>(job: J) -> J::Output {
    run_on(DetectedIsa::active(), job)
}

/// Decodes as many whole groups of the static model as vectors can, which may be none, and returns
/// how many bytes of `out` that filled.
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), expect(unused_variables))]
pub(crate) fn decode_static(
    table: &Table,
    decoders: &mut [RangeDecoder; WIDEST],
    input: &[u8],
    out: &mut [u8],
) -> usize {
    match DetectedIsa::active().isa() {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected.
        Isa::Avx512 => unsafe { avx512::decode_static(table, decoders, input, out) },
        _ => 0,
    }
}

fn run_on<J: Job>(detected: DetectedIsa, job: J) -> J::Output {
    match detected.isa() {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected, and both include what the function enables.
        Isa::Avx2 | Isa::Avx512 => unsafe { avx2::run(job) },
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        Isa::Neon => job.run::<neon::Neon>(),
        _ => job.run::<portable::Portable>(),
    }
}

#[cfg(test)]
mod tests {
    use alloc::{vec, vec::Vec};

    use super::*;
    use crate::adaptive::{Contexts, Decode, Encode};

    #[test]
    fn every_instruction_set_writes_and_reads_the_portable_bytes() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut input: Vec<u8> = (0..20_000).map(|_| rng.u8(..) & rng.u8(..)).collect();
        input.extend([0; 5000].into_iter().chain([255; 5000]).chain(0..=255));
        for order in 0..=2 {
            let mut contexts = Contexts::default();
            let mut expected = None;
            for isa in DetectedIsa::all() {
                let mut coded = Vec::new();
                let mut decoded = vec![0; input.len()];
                let contexts = &mut contexts;
                let scratch = &mut Vec::new();
                contexts.reset(order);
                run_on(isa, Encode { contexts, input: &input, scratch, out: &mut coded });
                contexts.reset(order);
                run_on(isa, Decode { contexts, payload: &coded, out: &mut decoded }).unwrap();
                assert!(decoded == input, "{isa}, order {order}");
                assert!(*expected.get_or_insert(coded.clone()) == coded, "{isa}, order {order}");
            }
        }
    }
}
