//! What zlib and libdeflate write, under our decoders.

use codec_testkit::{inputs, kept_after_cut};
use deflate::{Codec, Decoder, ErrorKind, Wrapper};
use libdeflater::{CompressionLvl, Compressor};
use libz_sys::{Z_DEFAULT_STRATEGY, Z_FILTERED, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE};

use crate::{
    PLENTY, WRAPPERS, assert_we_read, in_pieces, mixed, ours,
    zlib::{Verdict, Zlib},
};

fn check(zlib: Zlib, original: &[u8]) {
    let name = format!("{zlib:?}");
    assert_we_read(&name, &ours(zlib.wrapper, 6), &zlib.deflate(original), original);
}

#[test]
fn every_strategy_and_level_of_zlib() {
    let original = mixed(44_000);
    for strategy in [Z_DEFAULT_STRATEGY, Z_FILTERED, Z_HUFFMAN_ONLY, Z_RLE, Z_FIXED] {
        for (level, &wrapper) in (0..=9).zip(WRAPPERS.iter().cycle()) {
            check(Zlib { strategy, level, ..Zlib::new(wrapper) }, &original);
        }
    }
}

#[test]
fn every_window_of_zlib_with_the_least_and_the_most_memory() {
    let original = mixed(44_000);
    // zlib takes a window of 8 bits only in its own wrapper.
    for (window, &wrapper) in (8..=15).zip(WRAPPERS.iter().cycle().skip(1)) {
        for mem_level in [1, 9] {
            check(Zlib { window, mem_level, level: 3, ..Zlib::new(wrapper) }, &original);
        }
    }
}

#[test]
fn the_named_inputs_from_zlib() {
    for (_, original) in inputs::named() {
        let original = &original[..original.len().min(110_000)];
        check(Zlib { level: 2, ..Zlib::new(Wrapper::Gzip) }, original);
    }
}

#[test]
fn every_level_of_libdeflate() {
    let original = mixed(44_000);
    for (level, &wrapper) in (0..=12).zip(WRAPPERS.iter().cycle()) {
        let mut compressor = Compressor::new(CompressionLvl::new(level).unwrap());
        let compress = match wrapper {
            Wrapper::Raw => Compressor::deflate_compress,
            Wrapper::Zlib => Compressor::zlib_compress,
            Wrapper::Gzip => Compressor::gzip_compress,
        };
        for original in [&original, &original[..100], &[]] {
            let mut stream = vec![0; compressor.gzip_compress_bound(original.len())];
            let len = compress(&mut compressor, original, &mut stream).unwrap();
            assert_we_read(&format!("level {level}"), &ours(wrapper, 6), &stream[..len], original);
        }
    }
}

/// Short streams in each wrapper that end in a stored, a fixed and a dynamic block.
fn short_streams(original: &[u8]) -> impl Iterator<Item = (Zlib<'static>, Vec<u8>)> {
    let kinds = [(0, Z_DEFAULT_STRATEGY), (6, Z_FIXED), (6, Z_DEFAULT_STRATEGY)];
    let of = move |wrapper| kinds.map(|(level, strategy)| Zlib { level, strategy, ..wrapper });
    WRAPPERS.map(Zlib::new).into_iter().flat_map(of).map(|zlib| (zlib, zlib.deflate(original)))
}

#[test]
fn what_follows_a_stream_is_left_wherever_the_pieces_are_cut() {
    let original = inputs::text(300, 1);
    for (zlib, stream) in short_streams(&original) {
        let mut decoder = Decoder::new(ours(zlib.wrapper, 6));
        for following in [1, 7, PLENTY] {
            let followed = [&stream[..], &inputs::random(following, 2)].concat();
            assert_eq!(zlib.inflate(&followed).1, Verdict::Ends(stream.len()));
            for cut in 0..followed.len().min(stream.len() + 50) {
                for room in [original.len() - 1, original.len(), original.len() + PLENTY] {
                    let pieces = [&followed[..cut], &followed[cut..]];
                    let (out, end) = in_pieces(&mut decoder, pieces, room);
                    assert_eq!(end, Ok(stream.len()), "{zlib:?}, cut at {cut}");
                    assert!(out == original, "{zlib:?}, cut at {cut}");
                }
            }
        }
    }
}

#[test]
fn a_cut_stream_gives_as_much_as_it_gives_zlib() {
    let original = inputs::text(300, 1);
    for (zlib, stream) in short_streams(&original) {
        let mut codec = ours(zlib.wrapper, 6);
        let mut decoder = Decoder::new(codec.clone());
        for cut in (0..stream.len()).map(|len| &stream[..len]) {
            let name = format!("{zlib:?}, cut at {}", cut.len());
            let (kept, verdict) = zlib.inflate(cut);
            assert_eq!(verdict, Verdict::NeedsInput);
            assert_eq!(kept_after_cut(&mut decoder, cut, &original), kept.len(), "{name}");
            let error = codec.decode_to_vec(cut, original.len()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Truncated, "{name}");
        }
    }
}

#[test]
fn every_changed_bit_gets_the_verdict_of_zlib() {
    let original = inputs::text(200, 3);
    for (zlib, stream) in short_streams(&original).filter(|(zlib, _)| zlib.level > 0) {
        let mut decoder = Decoder::new(ours(zlib.wrapper, 6));
        for bit in 0..8 * stream.len() {
            let mut changed = stream.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            let (expected, verdict) = zlib.inflate(&changed);
            let (out, end) = in_pieces(&mut decoder, [&changed[..]], 4096);
            match &verdict {
                Verdict::Ends(len) => assert_eq!(end, Ok(*len), "{zlib:?}, bit {bit}"),
                _ => assert!(end.is_err(), "{zlib:?}, bit {bit}: {verdict:?}"),
            }
            assert!(out == expected, "{zlib:?}, bit {bit}: {verdict:?}");
        }
    }
}

#[test]
fn a_slice_is_too_short_by_any_amount() {
    let original = [inputs::text(300, 4), vec![7; 600], inputs::text(300, 4)].concat();
    for (zlib, stream) in short_streams(&original).take(3) {
        let mut codec = ours(zlib.wrapper, 6);
        for len in 0..original.len() {
            let error = codec.decode_into(&stream, &mut vec![0; len]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{zlib:?}, into {len}");
        }
    }
}
