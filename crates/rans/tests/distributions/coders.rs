//! What both coders promise, whatever the distribution.

use arithmetic::{RangeDecoder, RangeEncoder};
use rans::{AnsDecoder, AnsEncoder, ErrorKind, distribution::*};

use crate::{both_ways, draw, weights};

fn sample(seed: u64, len: usize) -> (Categorical, Vec<i64>) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let weights = weights(&mut rng, 40, (seed % 5) as f64 * 9.0);
    let symbols = (0..len).map(|_| draw(&mut rng, &weights)).collect();
    (Categorical::from_weights(&weights).unwrap(), symbols)
}

fn check_singly<D: Distribution>(distribution: &D, symbols: &[i64]) {
    let mut range = RangeEncoder::new();
    let mut ans = AnsEncoder::new();
    for (first, last) in symbols.iter().zip(symbols.iter().rev()) {
        range.encode(distribution, *first).unwrap();
        ans.encode(distribution, *last).unwrap();
    }
    let coded = [range.finish(), ans.finish()];
    assert_eq!(coded, both_ways(distribution, symbols));
    let mut range = RangeDecoder::new(&coded[0]);
    let mut ans = AnsDecoder::new(&coded[1]).unwrap();
    for &symbol in symbols {
        assert_eq!(range.decode(distribution).unwrap().convert(), Ok(symbol));
        assert_eq!(ans.decode(distribution).unwrap().convert(), Ok(symbol));
    }
}

#[test]
fn single_symbols_give_the_bytes_of_a_slice() {
    for (seed, len) in (0..).zip([0, 1, 7, 64, 513, 3000]) {
        let (table, symbols) = sample(seed, len);
        check_singly(&Box::new(&table), &symbols);
        check_singly(&Gaussian::new(0..=39, 20.25, 3.0).unwrap(), &symbols);
    }
}

#[test]
fn a_failed_call_names_its_index_and_codes_nothing() {
    // Many starts, so that some failed calls have carried into the bytes before them.
    for seed in 0..1500 {
        let (table, symbols) = sample(5 * seed, 30);
        let mut bad: Vec<i64> = symbols.iter().rev().copied().cycle().take(600).collect();
        let index = seed as usize % 600;
        bad[index] = [40, -1][seed as usize % 2];

        let mut range = RangeEncoder::new();
        let mut ans = AnsEncoder::new();
        range.encode_slice(&table, &symbols[..15]).unwrap();
        ans.encode_slice(&table, &symbols[15..]).unwrap();
        for outcome in [range.encode_slice(&table, &bad), ans.encode_slice(&table, &bad)] {
            let start = format!("index {index}: the symbol {} is outside the range", bad[index]);
            assert!(outcome.unwrap_err().to_string().starts_with(&start));
        }
        range.encode_slice(&table, &symbols[15..]).unwrap();
        ans.encode_slice(&table, &symbols[..15]).unwrap();
        assert_eq!([range.finish(), ans.finish()], both_ways(&table, &symbols));
    }
}

#[test]
fn other_faults_of_a_call_are_named() {
    let message = |outcome: Result<(), rans::Error>| outcome.unwrap_err().to_string();
    let mut encoder = RangeEncoder::new();
    let gaussian = Gaussian::new(-9..=300, vec![0.0; 20], 1.0).unwrap();
    let mut symbols = [0; 20];
    symbols[11] = -10;
    assert_eq!(
        message(encoder.encode_slice(&gaussian, &symbols)),
        "index 11: the symbol -10 is outside the range -9..=300"
    );
    assert_eq!(
        message(encoder.encode(&gaussian, 0)),
        "the distribution has parameters for 20 symbols, not for 1"
    );
    let rows = CategoricalRows::new(&[1.0, 1.0, 0.0, 0.0], 2).unwrap();
    assert_eq!(message(encoder.encode_slice(&rows, &[0, 0])), "index 1: every weight is 0");

    symbols[11] = 300;
    encoder.encode_slice(&gaussian, &symbols).unwrap();
    let coded = encoder.finish();
    let mut decoder = RangeDecoder::new(&coded);
    assert_eq!(message(decoder.decode_slice(&rows, &mut [0; 2])), "index 1: every weight is 0");
    assert_eq!(
        message(decoder.decode_slice(&gaussian, &mut [0u8; 20])),
        "index 11: the symbol 300 is outside the range of u8"
    );
    let mut restored = [0; 20];
    decoder.decode_slice(&gaussian, &mut restored).unwrap();
    assert_eq!(restored, symbols);
}

#[test]
fn every_position_can_be_sought() {
    let (table, symbols) = sample(6, 2000);
    let mut range = RangeEncoder::new();
    let mut ans = AnsEncoder::new();
    let mut range_positions = Vec::new();
    let mut ans_positions = Vec::new();
    for (first, last) in symbols.chunks(10).zip(symbols.rchunks(10)) {
        range_positions.push(range.position());
        range.encode_slice(&table, first).unwrap();
        ans.encode_slice(&table, last).unwrap();
        ans_positions.insert(0, ans.position());
    }
    let coded = [range.finish(), ans.finish()];
    let mut range = RangeDecoder::new(&coded[0]);
    let mut ans = AnsDecoder::new(&coded[1]).unwrap();
    for piece in (0..199).map(|turn| turn * 71 % 199) {
        let mut restored = [[0; 10]; 2];
        range.seek(range_positions[piece]).unwrap();
        ans.seek(ans_positions[piece]).unwrap();
        range.decode_slice(&table, &mut restored[0]).unwrap();
        ans.decode_slice(&table, &mut restored[1]).unwrap();
        assert!(restored.iter().all(|it| it == &symbols[10 * piece..][..10]));
        assert_eq!(range.position(), range_positions[piece + 1]);
        assert_eq!(ans.position(), ans_positions[piece + 1]);
    }
    let here = range.position();
    for wrong in [
        arithmetic::Position { bytes: u64::MAX, ..here },
        arithmetic::Position { range: 0, ..here },
        arithmetic::Position { range: u64::MAX, ..here },
    ] {
        assert_eq!(range.seek(wrong).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert!(ans.seek(rans::Position { state: 1, ..ans.position() }).is_err());
    assert!(ans.seek(rans::Position { bytes_left: u64::MAX, ..ans.position() }).is_err());
}

#[test]
fn a_cut_is_always_noticed() {
    for seed in 0..20 {
        let (table, mut symbols) = sample(seed, 200);
        let [range, ans] = both_ways(&table, &symbols);
        for len in 0..range.len() {
            let mut decoder = RangeDecoder::new(&range[..len]);
            assert!(decoder.decode_slice(&table, &mut symbols).and(decoder.finish()).is_err());
        }
        for len in 0..ans.len() {
            let decoder = AnsDecoder::new(&ans[..len]);
            let outcome = decoder.and_then(|mut it| it.decode_slice(&table, &mut symbols));
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
}
