//! The suite that every codec must pass, and coding a piece at a time.

use adaptive_huffman::{AdaptiveHuffman, Codec, IncrementalDecoder, IncrementalEncoder, Rule};
use codec_testkit::{check_pieces, in_random_pieces, inputs, kept_after_cut};

#[test]
fn fgk() {
    codec_testkit::check(|| Box::new(AdaptiveHuffman::new().with_rule(Rule::Fgk)));
    codec_testkit::check_streams(|| AdaptiveHuffman::new().with_rule(Rule::Fgk));
}

#[test]
fn vitter() {
    codec_testkit::check(|| Box::new(AdaptiveHuffman::new().with_rule(Rule::Vitter)));
    codec_testkit::check_streams(|| AdaptiveHuffman::new().with_rule(Rule::Vitter));
}

#[test]
fn pieces_of_any_length_give_the_whole_buffers_bytes() {
    for rule in [Rule::Fgk, Rule::Vitter] {
        let mut codec = AdaptiveHuffman::new().with_rule(rule);
        let mut encoder = IncrementalEncoder::new(codec.clone());
        let mut decoder = IncrementalDecoder::new(codec.clone());
        let lens = (0..40).map(|step| step * step).chain([128 << 10, (128 << 10) + 1]);
        check_pieces(&mut codec, &mut encoder, &mut decoder, lens);
    }
}

#[test]
fn a_cut_or_damaged_stream_gives_every_codeword_before_that() {
    /// The mode, and two lengths of two bytes each.
    const HEADER: usize = 5;
    let input = inputs::text(600, 1);
    for rule in [Rule::Fgk, Rule::Vitter] {
        let coded = AdaptiveHuffman::new().with_rule(rule).encode_to_vec(&input).unwrap();
        let bits: Vec<usize> = rule.codewords(&input).map(|word| word.to_string().len()).collect();
        let ends: Vec<usize> = (1..=bits.len()).map(|count| bits[..count].iter().sum()).collect();
        let mut decoder = IncrementalDecoder::new(AdaptiveHuffman::new());
        for at in 0..coded.len() {
            let whole = ends.partition_point(|&end| end <= 8 * at.saturating_sub(HEADER));
            assert_eq!(kept_after_cut(&mut decoder, &coded[..at], &input), whole);

            let mut damaged = coded.clone();
            damaged[at] ^= 0x5a;
            let (out, _) = in_random_pieces(&mut decoder, &damaged, usize::MAX, at as u64);
            assert!(out.starts_with(&input[..whole]), "damage at {at}");
        }
    }
}
