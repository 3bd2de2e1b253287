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

    let mut out = Vec::with_capacity(KEPT.len() + input.len());
    out.extend_from_slice(KEPT);
    let allocation = (out.as_ptr(), out.capacity());
    if let Some(too_small) = input.len().checked_sub(1) {
        let refusal = codec.decode(coded, too_small, &mut out).map_err(|error| error.kind());
        assert_eq!(refusal, Err(ErrorKind::LimitExceeded), "{name}: a limit one byte too small");
        assert!(out == KEPT, "{name}: a failed decode must leave the output alone");
    }
    let decoded = codec.decode(coded, input.len(), &mut out);
    decoded.unwrap_or_else(|error| panic!("{name}: decode: {error}"));
    assert!(out.strip_prefix(KEPT) == Some(input), "{name}: other bytes came back");
    let is_in_place = (out.as_ptr(), out.capacity()) == allocation;
    assert!(is_in_place, "{name}: a vector with exactly enough room was regrown");
    coded.to_vec()
}

/// What a slice holds before `decode_into`. A decoder must not count on zeros.
pub(crate) const STALE: u8 = 0xa5;

/// Decodes into a slice that is `spare` bytes longer than `input`.
fn fills_slice(codec: &mut dyn Codec, name: &str, coded: &[u8], input: &[u8], spare: usize) {
    let mut out = vec![STALE; input.len() + spare];
    let decoded = codec.decode_into(coded, &mut out);
    let len =
        decoded.unwrap_or_else(|error| panic!("{name}: decode_into, {spare} to spare: {error}"));
    assert!(
        out.get(..len) == Some(input),
        "{name}: decode_into, {spare} to spare, gave other bytes"
    );
}

fn refuses_short_slice(codec: &mut dyn Codec, name: &str, coded: &[u8], len: usize) {
    if let Some(too_small) = len.checked_sub(1) {
        let refusal = codec.decode_into(coded, &mut vec![STALE; too_small]);
        let refusal = refusal.map_err(|error| error.kind());
        assert_eq!(refusal, Err(ErrorKind::LimitExceeded), "{name}: a slice one byte too short");
    }
}

/// Up to this length every check of slices is made. Beyond it they would take most of the time.
const SHORT: usize = 4 << 10;

pub(crate) fn named_inputs(make: &dyn Fn() -> Box<dyn Codec>, most: usize) {
    let mut reused = make();
    for (name, mut input) in inputs::named() {
        input.truncate(most);
        let coded = round_trip(&mut *reused, name, &input);
        refuses_short_slice(&mut *reused, name, &coded, input.len());
        fills_slice(&mut *reused, name, &coded, &input, 0);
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
        let name = format!("{len} bytes of text");
        let coded = round_trip(codec, &name, &text[..len]);
        if len <= SHORT {
            refuses_short_slice(codec, &name, &coded, len);
            fills_slice(codec, &name, &coded, &text[..len], 0);
        }
        if len <= SHORT || len.is_power_of_two() {
            // Less than a vector to spare, and more than any.
            fills_slice(codec, &name, &coded, &text[..len], 1 + len % 131);
        }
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
        let name = "a generated input";
        let coded = round_trip(*codec.borrow_mut(), name, &input);
        if input.len() <= SHORT {
            fills_slice(*codec.borrow_mut(), name, &coded, &input, input.len() % 2 * 300);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
