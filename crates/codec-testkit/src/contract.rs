//! What the [`Codec`] trait promises for sound input.

use std::cell::RefCell;

use codec_core::{Codec, ErrorKind};
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed, TestRunner},
};

use crate::inputs;

/// Codes `input` both ways behind bytes that must stay, and returns its encoding.
pub(crate) fn round_trip(codec: &mut dyn Codec, name: &str, input: &[u8]) -> Vec<u8> {
    const KEPT: &[u8] = b"kept";
    let mut coded = KEPT.to_vec();
    codec.encode(input, &mut coded).unwrap_or_else(|error| panic!("{name}: encode: {error}"));
    let coded = coded.strip_prefix(KEPT).unwrap_or_else(|| panic!("{name}: encode must append"));

    let mut out = KEPT.to_vec();
    if let Some(too_small) = input.len().checked_sub(1) {
        let refusal = codec.decode(coded, too_small, &mut out).map_err(|error| error.kind());
        assert_eq!(refusal, Err(ErrorKind::LimitExceeded), "{name}: a limit one byte too small");
        assert!(out == KEPT, "{name}: a failed decode must leave the output alone");
    }
    let decoded = codec.decode(coded, input.len(), &mut out);
    decoded.unwrap_or_else(|error| panic!("{name}: decode: {error}"));
    assert!(out.strip_prefix(KEPT) == Some(input), "{name}: other bytes came back");
    coded.to_vec()
}

pub(crate) fn named_inputs(make: &dyn Fn() -> Box<dyn Codec>, most: usize) {
    let mut reused = make();
    for (name, mut input) in inputs::named() {
        input.truncate(most);
        let coded = round_trip(&mut *reused, name, &input);
        let same = make().encode_to_vec(&input).is_ok_and(|fresh| fresh == coded);
        assert!(same, "{name}: a used codec encodes differently from a new one");
        let same = make().decode_to_vec(&coded, usize::MAX).is_ok_and(|fresh| fresh == input);
        assert!(same, "{name}: a new codec does not decode it");
    }
}

pub(crate) fn block_edges(codec: &mut dyn Codec, most: usize) {
    let text = inputs::text((1 << 20) + 1, 8);
    let edges = (8..=20).flat_map(|power| (1 << power) - 1..=(1 << power) + 1);
    for len in (0..=130).chain(edges).filter(|&len| len <= most) {
        round_trip(codec, &format!("{len} bytes of text"), &text[..len]);
    }
}

pub(crate) fn properties(codec: &mut dyn Codec) {
    let small_alphabet = (vec(any::<u8>(), 1..70), vec(any::<(u8, u8)>(), 0..5000));
    let small_alphabet = small_alphabet.prop_map(|(alphabet, picks)| {
        let pick = |(a, b): (u8, u8)| usize::from(a) * usize::from(b) * alphabet.len() / 65_536;
        picks.into_iter().map(|pair| alphabet[pick(pair)]).collect()
    });
    let repeats = vec((vec(any::<u8>(), 1..5), 1..400usize), 0..40)
        .prop_map(|parts| parts.iter().flat_map(|(unit, times)| unit.repeat(*times)).collect());
    let inputs = prop_oneof![vec(any::<u8>(), 0..2000), small_alphabet, repeats];

    let rng_seed = RngSeed::Fixed(9);
    let failure_persistence = None;
    let config = Config { cases: 150, rng_seed, failure_persistence, ..Config::default() };
    let codec = RefCell::new(codec);
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        round_trip(*codec.borrow_mut(), "a generated input", &input);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
