//! Compares every byte with the next, 64 at a time.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;

use alloc::vec::Vec;

use codec_core::DetectedIsa;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
use codec_core::Isa;

/// Sets bit `i` of `words` where `input[i + 1]` equals `input[i]`. A word of zeros follows the last.
pub(crate) fn find_repeats(input: &[u8], words: &mut Vec<u64>) {
    find_on(DetectedIsa::active(), input, words);
}

fn find_on(detected: DetectedIsa, input: &[u8], words: &mut Vec<u64>) {
    let (next, rest) = input.get(1..).unwrap_or_default().as_chunks::<64>();
    let pairs = input.as_chunks::<64>().0.iter().zip(next);
    words.clear();
    match detected.isa() {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the set was detected, and both include AVX2.
        Isa::Avx2 | Isa::Avx512 => words.extend(pairs.map(|(a, b)| unsafe { avx2::equal(a, b) })),
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        Isa::Neon => words.extend(pairs.map(|(a, b)| neon::equal(a, b))),
        _ => words.extend(pairs.map(|(a, b)| equal(a, b))),
    }
    words.extend([equal(&input[64 * next.len()..], rest), 0]);
}

fn equal(a: &[u8], b: &[u8]) -> u64 {
    a.iter().zip(b).zip(0..).fold(0, |word, ((a, b), bit)| word | u64::from(a == b) << bit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_finds_what_a_plain_comparison_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (isa, len) in DetectedIsa::all().flat_map(|isa| (0..300).map(move |len| (isa, len))) {
            let input: Vec<u8> = (0..len).map(|_| rng.u8(..2)).collect();
            let mut words = Vec::new();
            find_on(isa, &input, &mut words);
            for at in 0..64 * words.len() {
                let expected = at + 1 < len && input[at] == input[at + 1];
                assert_eq!(words[at / 64] >> (at % 64) & 1 == 1, expected, "{isa}");
            }
        }
    }
}
