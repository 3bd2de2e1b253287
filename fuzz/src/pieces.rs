//! The incremental encoder and decoder of the adaptive codecs agree with the whole-buffer calls,
//! wherever either side is cut.
//!
//! The first byte picks the codec, and the second the cuts. The rest is taken both as an original and
//! as a stream.

use adaptive_huffman::{AdaptiveHuffman, Rule};
use arithmetic::Arithmetic;
use codec_core::{
    Codec, ErrorKind,
    segment::{Decoder, Encoder, SegmentCoder},
};
use codec_testkit::{in_random_pieces, inputs, kept_after_cut};

/// The most output of one stream. A few bytes can announce megabytes.
const LIMIT: usize = 40_000;

pub(crate) fn run(data: &[u8]) {
    let [codec, seed, bytes @ ..] = data else { return };
    match codec % 5 {
        order @ 0..=2 => check(Arithmetic::adaptive(order).unwrap(), bytes, *seed),
        3 => check(AdaptiveHuffman::new().with_rule(Rule::Fgk), bytes, *seed),
        _ => check(AdaptiveHuffman::new(), bytes, *seed),
    }
}

fn check(mut codec: impl SegmentCoder + Clone, bytes: &[u8], seed: u8) {
    let cut = |len: usize| len * usize::from(seed) / 256;
    let mut encoder = Encoder::new(codec.clone());
    let mut decoder = Decoder::new(codec.clone());

    let coded = codec.encode_to_vec(bytes).unwrap();
    let encoded = in_random_pieces(&mut encoder, bytes, usize::MAX, seed.into());
    assert!(encoded == (coded.clone(), Ok(bytes.len())), "the encoder differs");
    kept_after_cut(&mut decoder, &coded[..cut(coded.len())], bytes);

    let (out, end) = in_random_pieces(&mut decoder, bytes, LIMIT, seed.into());
    if out.len() > LIMIT {
        return;
    }
    // One call refuses bytes after the end, where the decoder leaves them.
    let stream = &bytes[..*end.as_ref().unwrap_or(&bytes.len())];
    match codec.decode_to_vec(stream, LIMIT).map_err(|error| error.kind()) {
        Ok(original) => assert!(end.is_ok() && out == original, "the decoder differs"),
        Err(ErrorKind::LimitExceeded) => assert!(end.is_err()),
        Err(kind) => assert_eq!(end.map_err(|error| error.kind()), Err(kind)),
    }
    // Even if the stream is damaged, its start gives nothing that the whole does not.
    let (start, _) = in_random_pieces(&mut decoder, &stream[..cut(stream.len())], LIMIT, 0);
    assert!(out.starts_with(&start), "a cut stream gives other bytes");
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    // The hash table of a short stream, one lane, and eight.
    for len in [0, 200, 2000, 9500] {
        let text = inputs::text(len, 1);
        let arithmetic =
            (0..=2).map(|order| Arithmetic::adaptive(order).unwrap().encode_to_vec(&text));
        let huffman = [Rule::Fgk, Rule::Vitter]
            .map(|rule| AdaptiveHuffman::new().with_rule(rule).encode_to_vec(&text));
        for (codec, stream) in (0..).zip(arithmetic.chain(huffman)) {
            seeds.push([&[codec, 245][..], &stream.unwrap()].concat());
        }
    }
    seeds
}
