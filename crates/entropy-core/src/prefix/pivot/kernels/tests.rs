//! Holds every instruction set that this processor has equal to the definitions, bit by bit.

use alloc::{vec, vec::Vec};

use super::*;

/// Each set, with lengths on both sides of every vector size, and noise to fill the slack with.
fn cases(mut check: impl FnMut(Kernels, usize, &mut fastrand::Rng)) {
    let mut rng = fastrand::Rng::with_seed(1);
    for isa in DetectedIsa::all() {
        for len in (0..200).chain([255, 256, 257, 1000, 4099]) {
            check(Kernels(isa), len, &mut rng);
        }
    }
}

fn noise(len: usize, rng: &mut fastrand::Rng) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

fn with_slack(data: &[u8], len: usize, rng: &mut fastrand::Rng) -> Vec<u8> {
    [data, &noise(len + SLACK - data.len(), rng)].concat()
}

fn bit_fields(values: impl Iterator<Item = u8>, width: usize) -> Vec<u8> {
    let bits: Vec<u8> =
        values.flat_map(|value| (0..width).map(move |bit| value >> bit & 1)).collect();
    bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |sum, bit| sum << 1 | bit)).collect()
}

#[test]
#[cfg(target_arch = "aarch64")]
fn neon_is_among_the_sets_tested() {
    assert!(codec_core::Isa::Neon.is_available());
}

#[test]
fn translate_looks_every_byte_up() {
    cases(|kernels, len, rng| {
        let input = noise(len, rng);
        let table =
            core::array::from_fn(|byte| if byte < 128 || len % 2 == 0 { rng.u8(..) } else { 0 });
        let mut ranks = vec![0; len + SLACK];
        kernels.translate(&input, &table, &mut ranks);
        let expected: Vec<u8> = input.iter().map(|&byte| table[usize::from(byte)]).collect();
        assert_eq!(ranks[..len], expected, "{kernels:?}");
    });
}

#[test]
fn split_and_merge_are_a_stable_partition_and_its_inverse() {
    cases(|kernels, len, rng| {
        let input = noise(len, rng);
        let pivot = rng.u8(1..);
        let (ones, zeros): (Vec<u8>, Vec<u8>) = input.iter().partition(|&&rank| rank >= pivot);
        let bitmap = bit_fields(input.iter().map(|&rank| u8::from(rank >= pivot)), 1);
        assert_eq!(kernels.count_ones(&bitmap), ones.len(), "{kernels:?}");

        for keep_zeros in [true, false] {
            let mut ranks = with_slack(&input, len, rng);
            let mut bits = noise(bitmap.len() + SLACK, rng);
            let mut left = noise(len + SLACK, rng);
            let count = match keep_zeros {
                true => kernels.split(&mut ranks, len, pivot, &mut bits, &mut left),
                false => kernels.filter(&mut ranks, len, pivot, &mut bits),
            };
            assert_eq!((&ranks[..count], &bits[..bitmap.len()]), (&ones[..], &bitmap[..]));
            assert!(!keep_zeros || left.starts_with(&zeros), "{kernels:?}");
        }

        let bits = with_slack(&bitmap, bitmap.len(), rng);
        let zeros = with_slack(&zeros, len, rng);
        let ones = with_slack(&ones, len, rng);
        let mut out = vec![0; len + SLACK];
        kernels.write(Symbols::Merged { bits: &bits, zeros: &zeros, ones: &ones }, len, &mut out);
        assert_eq!(out[..len], input, "{kernels:?}");
        out.clear();
        kernels.append(
            Symbols::Spread { bits: &bits, symbol: pivot - 1, ones: &ones },
            len,
            &mut out,
        );
        let expected: Vec<u8> = input.iter().map(|&rank| rank.max(pivot - 1)).collect();
        assert_eq!(out[..len], expected, "{kernels:?}");
    });
}

#[test]
fn pack_and_unpack_use_fields_of_every_width() {
    cases(|kernels, len, rng| {
        for width in 1..=MAX_WIDTH as u8 {
            let indexes: Vec<u8> = (0..len).map(|_| rng.u8(..1 << width)).collect();
            let packed = bit_fields(indexes.iter().copied(), width.into());

            let first = rng.u8(..=u8::MAX << width);
            let ranks: Vec<u8> = indexes.iter().map(|index| first + index).collect();
            let mut bits = noise(packed.len() + SLACK, rng);
            kernels.pack(&mut with_slack(&ranks, len, rng), len, first, width, &mut bits);
            assert_eq!(bits[..packed.len()], packed, "{kernels:?}, width {width}");

            let symbols = noise(64, rng);
            let mut out = vec![0; len + SLACK];
            let bits = &with_slack(&packed, packed.len(), rng);
            let table = symbols.first_chunk().unwrap();
            kernels.write(Symbols::Indexed { bits, width, table }, len, &mut out);
            let expected: Vec<u8> = indexes.iter().map(|&i| symbols[usize::from(i)]).collect();
            assert_eq!(out[..len], expected, "{kernels:?}, width {width}");
        }
    });
}
