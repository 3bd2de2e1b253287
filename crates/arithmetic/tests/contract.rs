//! The suite that every codec must pass, and coding a piece at a time.

use arithmetic::{Arithmetic, Codec, IncrementalDecoder, IncrementalEncoder};
use codec_testkit::{check_pieces, in_random_pieces, inputs, kept_after_cut};

#[test]
fn static_model() {
    codec_testkit::check(|| Box::new(Arithmetic::new()));
    codec_testkit::check_streams(Arithmetic::new);
}

#[test]
fn order_0() {
    codec_testkit::check(|| Box::new(Arithmetic::adaptive(0).unwrap()));
    codec_testkit::check_streams(|| Arithmetic::adaptive(0).unwrap());
}

#[test]
fn order_1() {
    codec_testkit::check(|| Box::new(Arithmetic::adaptive(1).unwrap()));
    codec_testkit::check_streams(|| Arithmetic::adaptive(1).unwrap());
}

#[test]
fn order_2() {
    codec_testkit::check(|| Box::new(Arithmetic::adaptive(2).unwrap()));
    codec_testkit::check_streams(|| Arithmetic::adaptive(2).unwrap());
}

#[test]
fn trained() {
    let sample = arithmetic::Frequencies::of_bytes(&codec_testkit::inputs::text(9000, 1));
    codec_testkit::check(move || Box::new(arithmetic::train(&sample)));
}

fn adaptive_models() -> impl Iterator<Item = Arithmetic> {
    (0..=2).map(|order| Arithmetic::adaptive(order).unwrap())
}

#[test]
fn pieces_of_any_length_give_the_whole_buffers_bytes() {
    for mut codec in adaptive_models() {
        let mut encoder = IncrementalEncoder::new(codec.clone());
        let mut decoder = IncrementalDecoder::new(Arithmetic::new());
        let lens = (0..30).map(|step| 11 * step * step).chain([128 << 10, (128 << 10) + 1]);
        check_pieces(&mut codec, &mut encoder, &mut decoder, lens);
    }
}

/// A new codec begins with a hash table, and one that has coded a long input keeps its full tables.
#[test]
fn new_and_used_codecs_agree_on_short_segments() {
    let long = inputs::random(40_000, 1);
    for new in adaptive_models() {
        let mut used = new.clone();
        used.encode_to_vec(&long).unwrap();
        for input in [inputs::text(900, 2), inputs::random(900, 3), inputs::random(256, 4)] {
            for len in [1, 100, 256, 257] {
                let [coded, expected] = [&new, &used].map(|codec| {
                    let mut encoder = IncrementalEncoder::new(codec.clone()).with_segment_len(len);
                    in_random_pieces(&mut encoder, &input, usize::MAX, 5).0
                });
                assert!(coded == expected, "segments of {len}");
                assert!(arithmetic::decompress(&coded, input.len()).unwrap() == input);
            }
        }
    }
}

#[test]
fn a_cut_lane_gives_what_its_lowest_and_highest_continuations_share() {
    let mut decoder = IncrementalDecoder::new(Arithmetic::new());
    for mut codec in adaptive_models() {
        for input in [inputs::text(400, 6), inputs::random(200, 7), vec![b'a'; 3000]] {
            let coded = codec.encode_to_vec(&input).unwrap();
            // The payload of 5 bytes or more begins after the mode and two lengths.
            for at in 5..coded.len() {
                let kept = kept_after_cut(&mut decoder, &coded[..at], &input);
                let [low, high] = [0, 0xff].map(|filler| {
                    let mut continued = coded.clone();
                    continued[at..].fill(filler);
                    in_random_pieces(&mut decoder, &continued, usize::MAX, 8).0
                });
                let shared = low.iter().zip(&high).take_while(|(a, b)| a == b).count();
                assert!(kept <= shared, "a cut at {at}");
                // Near the end, the continuations are too short to be the extremes.
                assert!(kept + 1 >= shared || at + 7 > coded.len(), "{kept} of {shared} at {at}");
            }
        }
    }
}

#[test]
fn a_cut_in_the_last_of_eight_lanes_keeps_its_share() {
    let input = inputs::text(20_000, 9);
    let mut decoder = IncrementalDecoder::new(Arithmetic::new());
    for mut codec in adaptive_models() {
        let coded = codec.encode_to_vec(&input).unwrap();
        let mut kept = |at: usize| kept_after_cut(&mut decoder, &coded[..at], &input);
        assert!((0..40).chain((40..coded.len()).step_by(97)).map(&mut kept).is_sorted());
        assert!(kept(coded.len() - coded.len() / 16) > input.len() / 4);
        // Within one stretch of the last whole one.
        assert!(kept(coded.len() - 1) > input.len() - 2 * 3072);
    }
}
