//! Classroom examples, and optimality against plain references.

use std::{cmp::Reverse, collections::BinaryHeap};

use codec_testkit::{datasets, inputs};
use static_huffman::{Frequencies, code, limited_code};

fn payload(bytes: &[u8]) -> u128 {
    let frequencies = Frequencies::of_bytes(bytes);
    code(&frequencies).payload_bits(&frequencies).unwrap()
}

fn numbered(weights: &[u64]) -> Frequencies<usize> {
    Frequencies::from_counts(weights.iter().copied().enumerate()).unwrap()
}

#[test]
fn classroom_examples() {
    let weights = numbered(&[15, 7, 6, 6, 5]);
    assert!(code(&weights).iter().map(|(_, word)| word.length()).eq([1, 3, 3, 3, 3]));
    assert_eq!(code(&weights).payload_bits(&weights), Ok(87));

    let probabilities = (0..).zip([0.30, 0.25, 0.20, 0.12, 0.08, 0.05]);
    let probabilities = Frequencies::from_probabilities(probabilities).unwrap();
    assert_eq!(code(&probabilities).mean_length(&probabilities), Ok(2.38));

    assert_eq!(payload(b"Hellooo!"), 18);
    let message = b"ABABBCBBDEEEABABBAEEDDCCABBBCDEEDCBCCCCDBBBCAAA";
    assert_eq!((8 * message.len(), payload(message)), (376, 107));
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn the_two_big_texts() {
    assert_eq!(payload(&datasets::read("text/shakespeare.txt")), 25_258_000);
    assert_eq!(payload(&datasets::read("text/big.txt")), 29_464_731);
}

#[test]
fn the_cost_is_that_of_merging_on_a_heap() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let most = 2 << rng.u32(..40);
        let weights: Vec<u64> = (0..rng.usize(2..300)).map(|_| rng.u64(1..=most)).collect();
        let mut heap: BinaryHeap<_> = weights.iter().map(|&weight| Reverse(weight)).collect();
        let mut cost = 0;
        while let (Some(Reverse(a)), Some(Reverse(b))) = (heap.pop(), heap.pop()) {
            cost += u128::from(a + b);
            heap.push(Reverse(a + b));
        }
        let frequencies = numbered(&weights);
        assert_eq!(code(&frequencies).payload_bits(&frequencies), Ok(cost));
        assert_eq!(code(&frequencies).kraft_sum(), 1.0);
    }
}

/// The least cost of falling `weights` with lengths in `from..=limit`, in `room` units of 2^-limit.
fn cheapest(weights: &[u64], from: u8, limit: u8, room: u64) -> Option<u64> {
    let Some((weight, rest)) = weights.split_first() else { return Some(0) };
    let cost = |length: u8| {
        let room = room.checked_sub(1 << (limit - length))?;
        Some(weight * u64::from(length) + cheapest(rest, length, limit, room)?)
    };
    (from..=limit).filter_map(cost).min()
}

#[test]
fn limited_codes_are_as_short_as_exhaustive_search_finds() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let mut weights: Vec<u64> =
            (0..rng.usize(2..12)).map(|_| 1 + (rng.u64(..4096) >> rng.u32(..12))).collect();
        weights.sort_by_key(|&weight| Reverse(weight));
        let frequencies = numbered(&weights);
        for limit in 1..8 {
            let ours = limited_code(&frequencies, limit).ok();
            assert!(
                ours.iter().flat_map(|code| code.iter()).all(|(_, word)| word.length() <= limit)
            );
            let cost = ours.map(|code| code.payload_bits(&frequencies).unwrap() as u64);
            assert_eq!(cost, cheapest(&weights, 1, limit, 1 << limit), "{weights:?}, {limit}");
        }
    }
}

#[test]
fn fibonacci_weights_past_64_bits_still_get_a_code() {
    let weights = std::iter::successors(Some((1u64, 1u64)), |&(a, b)| Some((b, a + b)));
    let code = code(&numbered(&weights.take(88).map(|pair| pair.0).collect::<Vec<_>>()));
    assert_eq!(code.iter().map(|(_, word)| word.length()).max(), Some(64));
}

#[test]
fn the_codec_spends_the_optimal_payload_and_little_more() {
    for input in [inputs::text(900, 1), inputs::text(100_000, 2), inputs::fibonacci(23, 3)] {
        let size = static_huffman::compress(&input).len() as u128;
        let least = payload(&input) / 8;
        assert!((least..least + 100).contains(&size), "{size} for {least}");
    }
}

#[test]
fn lengths_for_numbered_symbols_are_those_of_the_limited_code() {
    let mut rng = fastrand::Rng::with_seed(4);
    for limit in 6..16 {
        let counts = Vec::from_iter((0..60).map(|_| rng.u32(..) >> rng.u32(..32) >> 4));
        let used = counts.iter().enumerate().filter(|(_, count)| **count > 0);
        let frequencies =
            Frequencies::from_counts(used.map(|(symbol, &count)| (symbol, count.into()))).unwrap();
        let code = static_huffman::limited_code(&frequencies, limit).unwrap();
        let mut lengths = [9; 60];
        static_huffman::limited_lengths(&counts, limit, &mut lengths).unwrap();
        let bits: u64 =
            counts.iter().zip(lengths).map(|(&count, len)| u64::from(count) * u64::from(len)).sum();
        assert_eq!(Ok(bits.into()), code.payload_bits(&frequencies));
        assert!(
            counts
                .iter()
                .zip(lengths)
                .all(|(&count, len)| (count > 0) == (len > 0) && len <= limit)
        );
    }
    assert!(static_huffman::limited_lengths(&[1; 5], 2, &mut [0; 5]).is_err());
    assert!(static_huffman::limited_lengths(&[1; 2], 2, &mut [0; 3]).is_err());
}
