//! What the encoder finds, on inputs whose best parse is known.

use codec_testkit::inputs;
use lz77::{Codec, Lz77};

#[test]
fn a_stream_is_as_specified() {
    let input = b"abcdefghijklmnopq-abcdefghijklmnopqzzzzzzzzzzzzzzzzzz";
    // Two sequences: 18 literals and 17 bytes from 18 back; then one literal and 17 from 1 back.
    let parts: [&[u8]; 6] =
        [&[2, 1, 1], &[7 << 5 | 13, 1 << 5 | 13], &[17, 1], &[11], &[0], b"abcdefghijklmnopq-z"];
    assert_eq!(lz77::compress(input)[3..], parts.concat());
}

#[test]
fn a_repeat_is_found_inside_the_window_and_not_outside() {
    let noise = inputs::random(3000, 1);
    let size = |bits| {
        Lz77::new().with_window(bits).unwrap().encode_to_vec(&noise.repeat(2)).unwrap().len()
    };
    assert!(size(12) < 3030 && size(11) > 6000);
}

#[test]
fn a_longer_match_at_the_next_byte_wins() {
    let input = b"ABCDEF#BCDEFGHIJKLMNOPQRSTUVWXYZ%ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    // The second "A" is a literal, although "ABCDEF" would match there.
    assert!(lz77::compress(input).ends_with(b"Z%A"));
}
