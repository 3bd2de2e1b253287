//! The worked examples, and streams written out by hand.

use rle::{Codec, Rle, textbook::*};

const TEXT: &str = "AAAABBBAABBBBBCCCCCCCCDABCBAAABBBBCCCD";

#[test]
fn counts_before_runs_of_three() {
    assert_eq!(encode_counts(TEXT).unwrap(), "4A3BAA5B8CDABCB3A4B3CD");
    assert_eq!(decode_counts("4A3BAA5B8CDABCB3A4B3CD", TEXT.len()).unwrap(), TEXT);
    assert!(encode_counts("R2D2").is_err() && decode_counts("4", 9).is_err());
    assert!(decode_counts("99999999999999999999999A", usize::MAX).is_err());
}

#[test]
fn an_escape_and_a_letter_before_runs_of_four() {
    let long = "A".repeat(51);
    for (text, coded) in [(TEXT, "QDABBBAAQEBQHCDABCBAAAQDBCCCD"), (&long, "QZAQYA"), ("Q", "QAQ")]
    {
        assert_eq!(encode_escapes(text, 'Q'), coded);
        assert_eq!(decode_escapes(coded, 'Q', text.len()).unwrap(), text);
        assert!(decode_escapes(coded, 'Q', text.len() - 1).is_err());
    }
}

#[test]
fn the_streams_are_as_specified() {
    // Three controls: copy 3, repeat 9, copy 1. Then their bytes.
    assert_eq!(rle::compress(b"abbcccccccccd"), b"\x00\x1b\x09\x03\x04\x0d\x00abbcd");
    // No zeros, 3 ones, 33 zeros, 4 ones.
    assert_eq!(Rle::bits().encode_to_vec(&[0xe0, 0, 0, 0, 0x0f]).unwrap(), [1, 11, 4, 0, 3, 33, 4]);
}

#[test]
fn bit_runs_beat_byte_runs_on_a_two_tone_picture() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut bits = Vec::new();
    (0..4000).for_each(|run| bits.resize(bits.len() + rng.usize(1..120), run as u8 & 1));
    let picture: Vec<u8> =
        bits.chunks(8).map(|it| it.iter().fold(0, |byte, bit| byte << 1 | bit)).collect();
    let coded = Rle::bits().encode_to_vec(&picture).unwrap();
    assert!(coded.len() < 4020 && 2 * coded.len() < rle::compress(&picture).len());
    assert!(rle::decompress(&coded, picture.len()).unwrap() == picture);
}
