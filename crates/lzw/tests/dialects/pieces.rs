//! The incremental coders, cut at random on both sides, and decoding into a slice.

use codec_testkit::{in_random_pieces, inputs};
use fastrand::Rng;
use lzw::{
    Codec, ErrorKind, Incremental, Lzw, Status,
    dialect::{Coder, Decoder, Dialect, Encoder},
};
use weezl::{BitOrder::*, decode::Configuration};

/// Each dialect, its root size, and how weezl reads it.
fn dialects() -> Vec<(Dialect, u8, Option<Configuration>)> {
    let gif = |root| (Dialect::gif(root).unwrap(), root, Some(Configuration::new(Lsb, root)));
    let early = Some(Configuration::with_tiff_size_switch(Msb, 8));
    let mut all = Vec::from([1, 2, 5, 8].map(gif));
    all.extend([Dialect::tiff(), Dialect::pdf(true)].map(|dialect| (dialect, 8, early.clone())));
    all.push((Dialect::pdf(false), 8, Some(Configuration::new(Msb, 8))));
    all.extend([10, 16].map(|bits| (Dialect::compress(bits).unwrap(), 8, None)));
    all
}

/// Text, noise and runs, from none to enough to clear a table of 12 bits.
fn sample(root: u8, rng: &mut Rng) -> Vec<u8> {
    let longest = 1 << rng.u32(..15);
    let mut bytes = Vec::new();
    for _ in 0..rng.u32(1..4) {
        let len = rng.usize(..longest);
        bytes.extend(match rng.u32(..3) {
            0 => inputs::text(len, rng.u64(..)),
            1 => inputs::random(len, rng.u64(..)),
            _ => vec![rng.u8(..); len],
        });
    }
    bytes.iter().map(|byte| byte & (255 >> (8 - root))).collect()
}

#[test]
fn any_cuts_give_the_bytes_of_one_call_and_of_weezl() {
    let mut rng = Rng::with_seed(1);
    for (dialect, root, weezl) in dialects() {
        let mut encoder = Encoder::new(dialect);
        let mut decoder = Decoder::new(dialect).with_strict(true);
        for _ in 0..40 {
            let input = sample(root, &mut rng);
            let place = format!("{dialect:?}, {} bytes", input.len());
            let (mut stream, taken) =
                in_random_pieces(&mut encoder, &input, usize::MAX, rng.u64(..));
            assert_eq!(taken, Ok(input.len()), "{place}");
            assert!(stream == Coder::new(dialect).encode_to_vec(&input).unwrap(), "{place}");
            let len = stream.len();
            if let Some(weezl) = weezl.clone() {
                assert!(weezl.build().decode(&stream).unwrap() == input, "{place}");
                stream.extend(b"what follows the end code");
            }
            let decoded = in_random_pieces(&mut decoder, &stream, usize::MAX, rng.u64(..));
            assert!(decoded == (input, Ok(len)), "{place}");
        }
    }
}

#[test]
fn a_cut_or_damaged_stream_keeps_what_weezl_keeps_and_ends_as_one_call_does() {
    let mut rng = Rng::with_seed(2);
    for (dialect, root, weezl) in dialects() {
        for round in 0..60 {
            let strict = round % 4 == 3;
            let mut coder = Coder::new(dialect).with_strict(strict);
            let mut decoder = Decoder::new(dialect).with_strict(strict);
            let input = sample(root, &mut rng);
            let mut stream = coder.encode_to_vec(&input).unwrap();
            let at = rng.usize(..stream.len());
            let is_cut = round % 3 > 0;
            if is_cut {
                stream.truncate(at);
            } else {
                stream[at] ^= 1 << rng.u32(..8);
            }
            let place = format!("{dialect:?}, round {round}");
            let (kept, ending) = in_random_pieces(&mut decoder, &stream, usize::MAX, rng.u64(..));
            let again = in_random_pieces(&mut decoder, &stream, usize::MAX, rng.u64(..));
            assert!(again.0 == kept && again.1 == ending, "{place}");
            // Only a whole buffer can be tried in both of TIFF's bit orders.
            if dialect == Dialect::tiff() && stream.first() == Some(&0) {
                continue;
            }
            let used = &stream[..ending.clone().unwrap_or(stream.len())];
            assert!(
                coder.decode_to_vec(used, usize::MAX) == ending.map(|_| kept.clone()),
                "{place}"
            );
            assert!(!is_cut || input.starts_with(&kept), "{place}");
            if let Some(weezl) = weezl.clone().filter(|_| is_cut) {
                let mut theirs = Vec::new();
                let _ = weezl.build().into_vec(&mut theirs).decode(&stream);
                assert!(kept == theirs, "{place}");
            }
        }
    }
}

#[test]
fn a_cut_native_stream_keeps_what_was_decoded() {
    let input = inputs::text(20_000, 1);
    let stream = lzw::compress(&input);
    let encoded =
        in_random_pieces(&mut lzw::IncrementalEncoder::new(Lzw::new()), &input, usize::MAX, 1);
    assert!(encoded.0 == stream);
    let mut decoder = lzw::IncrementalDecoder::new(Lzw::new());
    for len in (0..stream.len()).step_by(397) {
        let (kept, ending) = in_random_pieces(&mut decoder, &stream[..len], usize::MAX, len as u64);
        assert_eq!(ending.unwrap_err().kind(), ErrorKind::Truncated);
        assert!(input.starts_with(&kept) && kept.len() >= len / 2, "{len}");
    }
}

#[test]
fn the_encoder_stops_at_a_byte_that_does_not_fit() {
    let mut encoder = Encoder::new(Dialect::gif(2).unwrap());
    let progress = encoder.process(&[0, 1, 2, 3, 4, 0], &mut [0; 9]);
    assert_eq!(progress.consumed, 4);
    assert_eq!(progress.status.unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert!(encoder.finish(&mut [0; 9]).status.is_err());
    encoder.reset();
    assert_eq!(encoder.finish(&mut [0; 9]).status, Ok(Status::Done));
}

#[test]
fn with_roots_of_one_bit_only_the_first_code_has_two() {
    // From the low bit: clear (10), 1 (01), 4 (100), EOI (011).
    let mut coder = Coder::new(Dialect::gif(1).unwrap()).with_strict(true);
    assert_eq!(coder.decode_to_vec(&[0b1100_0110, 0b01], 9).unwrap(), [1, 1, 1]);
}

#[test]
fn a_slice_or_a_vector_of_the_exact_length_is_enough() {
    let mut rng = Rng::with_seed(3);
    let coder = |(dialect, root, _)| (Box::new(Coder::new(dialect)) as Box<dyn Codec>, root);
    let native: Box<dyn Codec> = Box::new(Lzw::new().clone());
    for (mut codec, root) in dialects().into_iter().map(coder).chain([(native, 8)]) {
        for _ in 0..20 {
            let input = sample(root, &mut rng);
            let stream = codec.encode_to_vec(&input).unwrap();
            let mut out = Vec::with_capacity(input.len());
            codec.decode(&stream, usize::MAX, &mut out).unwrap();
            assert!(out == input && out.capacity() == input.len());
            out.fill(0xff);
            assert_eq!(codec.decode_into(&stream, &mut out), Ok(input.len()));
            assert!(out == input);
            if let Some((_, short)) = out.split_first_mut() {
                let refusal = codec.decode_into(&stream, short).unwrap_err();
                assert_eq!(refusal.kind(), ErrorKind::LimitExceeded);
            }
        }
    }
}
