//! Every codec of the registry keeps to its budget.

use std::io::Write;

use codec_testkit::inputs;
use nen::{Budget, Error, ErrorKind};

use crate::{KIB, MIB, UNCOUNTED, assert_none, is_slow, peak, specs, turn, two_segments};

/// What a decoder may write past its output: for an LZW dialect, the longest string.
const OUTPUT_SLACK: usize = 65 * KIB;

struct Decoding {
    outcome: Result<Vec<u8>, Error>,
    spent: usize,
    /// What it has taken beyond `spent` and the small tables. The output was there before.
    excess: usize,
}

fn decode(spec: &str, stream: &[u8], limit: usize, bytes: usize) -> Decoding {
    let mut budget = Budget::new(bytes);
    let mut out = Vec::with_capacity(limit + OUTPUT_SLACK);
    let (taken, outcome) =
        peak(|| nen::codec(spec)?.decode_within(stream, limit, &mut budget, &mut out));
    let spent = bytes - budget.left();
    let uncounted = if spec == "jpeg" { 10 * MIB } else { UNCOUNTED * spec.split('+').count() };
    // A dialect does not tell its length, so the buffer after it doubles, and has an old copy.
    let moved = if spec.contains("+lzw:dialect") { spent / 2 } else { 0 };
    let excess = taken.saturating_sub(spent + uncounted + moved);
    Decoding { outcome: outcome.map(|()| out), spent, excess }
}

fn messages(spec: &str) -> Vec<(&'static str, Vec<u8>)> {
    // All different, and two bytes or more each: the largest alphabets and vocabularies.
    let characters: String = ('\u{100}'..).take(20_000).flat_map(|it| [it, ' ']).collect();
    let mut messages = vec![
        ("200 bytes", inputs::text(200, 1)),
        ("text", inputs::text(66_000, 2)),
        ("noise", inputs::random(40_000, 3).iter().map(|byte| byte & 127).collect()),
        ("characters", characters.into_bytes()),
        ("stripes", (0..66_000).map(|at| (at / 37 % 5) as u8).collect()),
        ("a photo", include_bytes!("../frozen/originals/baseline.jpg").to_vec()),
    ];
    if is_slow(spec) {
        // That is enough for models of several MiB.
        messages.iter_mut().for_each(|(_, message)| message.truncate(12_000));
    } else {
        messages.push(("two segments", inputs::text(two_segments(spec), 4)));
    }
    messages
}

#[test]
fn a_decoder_takes_only_what_it_has_spent() {
    let _turn = turn();
    let mut excesses = Vec::new();
    for spec in specs() {
        for (name, message) in messages(&spec) {
            let stream = nen::codec(&spec).unwrap().encode_to_vec(&message).unwrap();
            let free = decode(&spec, &stream, message.len(), usize::MAX);
            assert!(free.outcome.is_ok_and(|out| out == message), "{spec}, {name}");
            let mut excess = free.excess;
            for bytes in [0, free.spent / 2, free.spent / 8 * 7] {
                if bytes < free.spent {
                    let tight = decode(&spec, &stream, message.len(), bytes);
                    match tight.outcome {
                        Ok(out) => assert!(out == message, "{spec}, {name}"),
                        Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{spec}"),
                    }
                    excess = excess.max(tight.excess);
                }
            }
            if excess > 0 {
                excesses.push(format!("{spec}, {name}: {excess} bytes more than it has spent"));
            }
        }
    }
    assert_none(&excesses);
}

#[test]
fn so_does_a_decoder_of_a_stream_with_wrong_headers() {
    let _turn = turn();
    let message = inputs::text(1500, 1);
    let mut excesses = Vec::new();
    for spec in specs() {
        let stream = nen::codec(&spec).unwrap().encode_to_vec(&message).unwrap();
        // The message's length takes two bytes. These three claim 1 MiB less one in its place.
        let longer = [&stream[..1], &[0xff, 0xff, 0x7f], &stream[3..]].concat();
        // Changing that claim again would only take as long to show the same. So its mode byte is changed,
        // and the start of its payload, where a model's size is.
        for (sound, places) in [(stream, Vec::from_iter(0..9)), (longer, vec![0, 6, 7])] {
            let changes = places.iter().flat_map(|&at| [1, 2, 8, 32, 64].map(|bit| (at, bit)));
            for (at, change) in changes.chain([(0, 0)]) {
                let mut altered = sound.clone();
                altered[at] ^= change;
                let excess = decode(&spec, &altered, MIB, 4 * MIB).excess;
                if excess > 0 {
                    excesses.push(format!("{spec}, {:?}: {excess} bytes", &altered[..9]));
                    break;
                }
            }
        }
    }
    assert_none(&excesses);
}

#[test]
fn the_output_is_no_larger_than_it_needs_to_be() {
    let _turn = turn();
    for spec in specs().iter().filter(|spec| !is_slow(spec)) {
        // The headers' word is taken for text. Zeros shrink so much that the vector grows by steps.
        for message in [inputs::text(140_000, 1), vec![0; two_segments(spec)]] {
            let mut codec = nen::codec(spec).unwrap();
            let stream = codec.encode_to_vec(&message).unwrap();
            // These formats do not tell their length in advance.
            let is_open_ended = spec.starts_with("lzw:dialect") || spec.starts_with("deflate");
            let limit = if is_open_ended { message.len() } else { usize::MAX };
            let capacity = codec.decode_to_vec(&stream, limit).unwrap().capacity();
            assert!(capacity <= message.len() + OUTPUT_SLACK, "{spec}: {capacity}");
        }
    }
}

#[test]
fn a_stream_of_short_segments_keeps_to_what_it_has_spent() {
    let _turn = turn();
    let message = inputs::text(60_000, 1);
    let mut writer = ppm::Writer::new(Vec::new(), ppm::Ppm::new());
    for line in message.chunks(50) {
        writer.write_all(line).and_then(|()| writer.flush()).unwrap();
    }
    let stream = writer.finish().unwrap();
    let decoding = decode("ppm", &stream, message.len(), usize::MAX);
    assert!(decoding.outcome.is_ok_and(|out| out == message));
    // The tree doubles, so its old copy is half of it.
    assert!(decoding.spent < 8 * MIB && decoding.excess <= decoding.spent / 2);
}

#[test]
fn a_used_codec_does_not_ask_again_for_what_it_holds() {
    let _turn = turn();
    let message = inputs::text(4 * MIB, 1);
    for spec in ["bwt", "ppm:order=2"] {
        let mut codec = nen::codec(spec).unwrap();
        let stream = codec.encode_to_vec(&message).unwrap();
        let mut out = codec.decode_to_vec(&stream, message.len()).unwrap();
        out.clear();
        let (taken, outcome) = peak(|| codec.decode(&stream, message.len(), &mut out));
        assert!(outcome.is_ok() && taken <= UNCOUNTED, "{spec}: {taken}");
    }
}
