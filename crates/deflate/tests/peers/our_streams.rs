//! What our encoder writes, under zlib and libdeflate.

use codec_testkit::inputs;
use deflate::{Codec, Encoder, ErrorKind, Incremental, Wrapper};
use libdeflater::Decompressor;

use crate::{
    PARSERS, WRAPPERS,
    builder::WINDOW,
    drain, feed, mixed, ours, round_trip, under_each_isa,
    zlib::{Verdict, Zlib},
};

/// What the encoder codes at a time: four full stored blocks.
const CHUNK: usize = 4 * 65_535;

#[test]
fn zlib_and_libdeflate_read_every_level() {
    let original = mixed(80_000);
    let fastest = Zlib { level: 1, ..Zlib::new(Wrapper::Gzip) }.deflate(&original);
    for (level, &wrapper) in (1..=9).zip(WRAPPERS.iter().cycle().skip(1)) {
        let decompress = match wrapper {
            Wrapper::Raw => Decompressor::deflate_decompress,
            Wrapper::Zlib => Decompressor::zlib_decompress,
            Wrapper::Gzip => Decompressor::gzip_decompress,
        };
        let mut codec = ours(wrapper, level);
        for original in [&original, &original[..1000], &original[..20], b"a", &[]] {
            let name = format!("level {level}, {} bytes", original.len());
            let stream = round_trip(&name, &mut codec, Zlib::new(wrapper), original);
            let mut out = vec![0; original.len()];
            assert_eq!(decompress(&mut Decompressor::new(), &stream, &mut out), Ok(out.len()));
            assert!(out == original, "{name}");
            assert!(stream.len() < fastest.len() * 21 / 20, "{name}: {} bytes", stream.len());
        }
    }
}

#[test]
fn zlib_reads_the_named_inputs() {
    for level in PARSERS {
        let mut codec = ours(Wrapper::Zlib, level);
        for (name, original) in inputs::named() {
            let original = &original[..original.len().min(40_000)];
            let name = format!("level {level}, {name}");
            round_trip(&name, &mut codec, Zlib::new(Wrapper::Zlib), original);
        }
    }
}

/// Noise with copies of itself from `distance` bytes back, and from a byte nearer and farther.
fn echoes(distance: usize) -> Vec<u8> {
    let mut bytes = inputs::random(distance + 1, 1);
    for distance in [distance + 1, distance, distance - 1, distance + 1] {
        bytes.extend_from_within(bytes.len() - distance..bytes.len() - distance + 60);
    }
    bytes
}

#[test]
fn no_distance_passes_the_window() {
    for window in 8..=15 {
        let original = [echoes(1 << window), inputs::text(3000, 2)].concat();
        let zlib = Zlib { window, ..Zlib::new(Wrapper::Zlib) };
        for level in 1..=9 {
            let mut codec = ours(Wrapper::Zlib, level).with_window(window).unwrap();
            let stream = codec.encode_to_vec(&original).unwrap();
            assert_eq!(stream[0] >> 4, window - 8, "CINFO");
            let (out, verdict) = zlib.inflate_by(1, &stream, usize::MAX);
            assert_eq!(verdict, Verdict::Ends(stream.len()), "level {level}, window {window}");
            assert!(out == original, "level {level}, window {window}");
        }
    }
    // The check can fail: a window of one bit more is refused.
    let stream = Zlib { window: 10, ..Zlib::new(Wrapper::Raw) }.deflate(&echoes(512));
    let narrow = Zlib { window: 9, ..Zlib::new(Wrapper::Raw) };
    let verdict = narrow.inflate_by(1, &stream, usize::MAX).1;
    assert_eq!(verdict, Verdict::Refused("invalid distance too far back".into()));
}

#[test]
fn settings_out_of_range_are_refused() {
    let codec = || ours(Wrapper::Raw, 6);
    let refusals = [0, 10].map(|level| codec().with_level(level));
    for refusal in refusals.into_iter().chain([7, 16].map(|bits| codec().with_window(bits))) {
        assert_eq!(refusal.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn runs_and_short_periods_of_every_length() {
    let noise = inputs::random(40, 3);
    for level in 1..=9 {
        let mut codec = ours(Wrapper::Raw, level);
        let mut all = Vec::new();
        for period in 1..=40 {
            let unit = noise[40 - period..].iter().copied();
            // The shorter ones at the levels between would add only time.
            let short = (period..=period + 40).filter(|_| PARSERS.contains(&level));
            for len in short.chain([period + 257, period + 258, period + 259, 1000]) {
                let original: Vec<u8> = unit.clone().cycle().take(len).collect();
                let name = format!("level {level}, {len} bytes of period {period}");
                let stream = round_trip(&name, &mut codec, Zlib::new(Wrapper::Raw), &original);
                assert!(stream.len() < 2 * period + 60, "{name}: {} bytes", stream.len());
            }
            all.extend(unit.cycle().take(300 + period));
            all.extend(vec![period as u8; period]);
        }
        round_trip(&format!("level {level}"), &mut codec, Zlib::new(Wrapper::Raw), &all);
    }
}

#[test]
fn inputs_end_round_a_chunk() {
    // Long matches are quick to code. Text lies across the first edge, and a run across the second.
    let mut original = inputs::text(5000, 4).repeat(2 * CHUNK / 5000 + 2);
    original[CHUNK - 2000..CHUNK + 2000].copy_from_slice(&inputs::text(4000, 5));
    original[2 * CHUNK - 500..2 * CHUNK + 500].fill(0);
    for (level, wrapper) in PARSERS.into_iter().zip(WRAPPERS) {
        let mut codec = ours(wrapper, level);
        let mut encoder = Encoder::new(codec.clone());
        let lens = [CHUNK, CHUNK + 1, CHUNK + 300, CHUNK - 1, CHUNK + 3, 2 * CHUNK, 2 * CHUNK + 9];
        // The optimal parser is slow.
        for len in lens.into_iter().take(if level == 9 { 3 } else { lens.len() }) {
            let name = format!("level {level}, {len} bytes");
            let stream = round_trip(&name, &mut codec, Zlib::new(wrapper), &original[..len]);
            encoder.reset();
            // Pieces that end with the chunk, and that cross its end.
            let pieces = original[..len].chunks(CHUNK / 4 + len % 2);
            let mut cut: Vec<u8> = pieces.flat_map(|piece| feed(&mut encoder, piece)).collect();
            cut.extend(drain(1000, |room| encoder.finish(room)));
            assert!(cut == stream, "{name}: the encoder and encode differ");
        }
    }
}

#[test]
fn matches_reach_into_the_chunk_before() {
    let original = inputs::random(WINDOW / 4, 6).repeat(CHUNK / (WINDOW / 4) + 3);
    for level in PARSERS {
        let mut codec = ours(Wrapper::Raw, level);
        let stream = round_trip("echoes", &mut codec, Zlib::new(Wrapper::Raw), &original);
        assert!(stream.len() < WINDOW / 2, "level {level}: {} bytes", stream.len());
    }
}

#[test]
fn noise_grows_by_no_more_than_stored_blocks_need() {
    let noise = inputs::random(CHUNK + 1000, 7);
    for level in 1..=9 {
        let mut codec = ours(Wrapper::Raw, level);
        for len in [1, 2, 30, 300, 5000, 65_535, 65_536, noise.len()] {
            let name = format!("level {level}, {len} bytes");
            let stream = round_trip(&name, &mut codec, Zlib::new(Wrapper::Raw), &noise[..len]);
            assert!(stream.len() <= len + 5 * len.div_ceil(65_535), "{name}: {}", stream.len());
        }
    }
}

#[test]
fn every_instruction_set_writes_the_same_bytes() {
    let original = mixed(70_000);
    for level in 1..=9 {
        let mut streams = Vec::new();
        under_each_isa(|| {
            let mut codec = ours(Wrapper::Zlib, level);
            streams.push(round_trip("mixed", &mut codec, Zlib::new(Wrapper::Zlib), &original));
        });
        assert!(streams.iter().all(|stream| *stream == streams[0]), "level {level}");
    }
}
