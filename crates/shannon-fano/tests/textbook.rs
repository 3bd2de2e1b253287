//! Classroom examples, and the two definitions written out plainly.

use codec_testkit::{datasets, inputs};
use shannon_fano::{Codec, Fano, Frequencies, PrefixCode, Shannon, fano, shannon};

fn words<S>(code: &PrefixCode<S>) -> String {
    code.iter().map(|(_, word)| word.to_string()).collect::<Vec<_>>().join(" ")
}

fn payloads(bytes: &[u8]) -> [u128; 2] {
    let frequencies = Frequencies::of_bytes(bytes);
    [fano::code, shannon::code].map(|code| code(&frequencies).payload_bits(&frequencies).unwrap())
}

#[test]
fn classroom_weights() {
    let weights = Frequencies::from_counts((0..).zip([15, 7, 6, 6, 5])).unwrap();
    let fano = fano::code(&weights);
    let shannon = shannon::code(&weights);
    assert_eq!((words(&fano), fano.payload_bits(&weights)), ("00 01 10 110 111".into(), Ok(89)));
    assert_eq!(words(&shannon), "00 011 100 101 110");
    assert_eq!(shannon.payload_bits(&weights), Ok(102));
}

#[test]
fn classroom_probabilities() {
    let source = Frequencies::from_probabilities((0..).zip([0.30, 0.25, 0.20, 0.12, 0.08, 0.05]));
    let source = source.unwrap();
    let fano = fano::code(&source);
    let shannon = shannon::code(&source);
    assert_eq!(words(&fano), "00 01 10 110 1110 1111");
    assert_eq!(words(&shannon), "00 01 100 1100 1101 11110");
    assert_eq!((fano.mean_length(&source), shannon.mean_length(&source)), (Ok(2.38), Ok(2.75)));
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn the_two_big_texts() {
    assert_eq!(payloads(&datasets::read("text/shakespeare.txt")), [25_297_467, 28_388_457]);
    assert_eq!(payloads(&datasets::read("text/big.txt")), [29_556_203, 32_961_832]);
}

fn plain_fano(weights: &[u64], prefix: &str) -> String {
    let gap =
        |&cut: &usize| weights[..cut].iter().sum::<u64>().abs_diff(weights[cut..].iter().sum());
    match (1..weights.len()).min_by_key(gap) {
        None => prefix.to_owned(),
        Some(cut) => {
            let first = plain_fano(&weights[..cut], &format!("{prefix}0"));
            format!("{first} {}", plain_fano(&weights[cut..], &format!("{prefix}1")))
        }
    }
}

fn plain_shannon(weights: &[u64]) -> String {
    let total: u64 = weights.iter().sum();
    let word = |index: usize| {
        let length = (0..).find(|length| weights[index] << length >= total).unwrap();
        format!("{:0length$b}", (weights[..index].iter().sum::<u64>() << length) / total)
    };
    (0..weights.len()).map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn codewords_follow_the_definitions_ties_included() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let most = 1 << rng.u32(..14);
        let mut weights: Vec<u64> = (0..rng.usize(2..40)).map(|_| rng.u64(1..=most)).collect();
        weights.sort_by(|a, b| b.cmp(a));
        let frequencies = Frequencies::from_counts(weights.iter().copied().enumerate()).unwrap();
        assert_eq!(words(&fano::code(&frequencies)), plain_fano(&weights, ""));
        assert_eq!(words(&shannon::code(&frequencies)), plain_shannon(&weights));
        for code in [fano::limited_code(&frequencies, 6), shannon::limited_code(&frequencies, 6)] {
            assert!(code.unwrap().iter().all(|(_, word)| word.length() <= 6));
        }
    }
}

#[test]
fn each_codec_spends_its_own_payload_and_little_more() {
    for input in [inputs::text(900, 1), inputs::text(100_000, 2), inputs::fibonacci(23, 3)] {
        let coded = [Fano::new().encode_to_vec(&input), Shannon::new().encode_to_vec(&input)];
        for (coded, bits) in coded.into_iter().zip(payloads(&input)) {
            assert!((bits / 8..bits / 8 + 100).contains(&(coded.unwrap().len() as u128)));
        }
    }
}
