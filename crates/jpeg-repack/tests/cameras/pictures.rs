//! Every picture of a file is repacked.

use codec_testkit::inputs;
use jpeg_repack::{Budget, Codec};

use crate::*;

fn thumbnail() -> Vec<u8> {
    make(ColorType::Rgb, 3, |_| {})
}

#[test]
fn a_picture_is_found_wherever_it_stands_and_shares_the_model() {
    let small = thumbnail();
    let held = segment(0xe1, &[b"Exif\0\0", &small[..], b"more"].concat());
    let [photo, _] = photos();
    let scan = markers(&photo, |code| code == SOS)[0];
    let apart = repacked_len(&photo) + repacked_len(&small);
    for file in [
        spliced(&photo, 2..2, &held),
        spliced(&photo, scan..scan, &held),
        spliced(&photo, photo.len() - 2..photo.len() - 2, &held),
        [&photo[..], &small].concat(),
        [&photo[..photo.len() - 2], &small].concat(),
        [&photo[..], b"\xff\xd8\xff\xe1\x00\x40 false", &small].concat(),
        [b"RIFF", &photo[..], b"00dc", &small].concat(),
    ] {
        let packed = repacked_len(&file);
        assert!(packed < apart, "{packed} against {apart}");
    }
}

#[test]
fn a_preview_may_have_a_thumbnail_and_a_film_may_follow() {
    let [photo, _] = photos();
    let small = plain::encode(plain::PROGRESSIVE, 0, plain::NO_ZRLS);
    let preview = spliced(&thumbnail(), 2..2, &segment(0xe1, &small));
    let film = inputs::random(200_000, 1);
    let file = [spliced(&photo, 2..2, &segment(0xe2, &preview)), film.clone()].concat();
    let apart: usize = [photo, small, thumbnail()].iter().map(|it| repacked_len(it)).sum();
    assert!(repacked_len(&file) < apart + film.len() + 300);
}

#[test]
fn a_preview_may_be_spread_over_segments() {
    let [photo, _] = photos();
    let segments: Vec<u8> = photo.chunks(5000).flat_map(|chunk| segment(0xe2, chunk)).collect();
    let file = spliced(&thumbnail(), 2..2, &segments);
    assert!(repacked_len(&file) < repacked_len(&photo) + repacked_len(&thumbnail()) + 500);
}

#[test]
fn a_film_is_decoded_frame_by_frame_and_repeated_frames_are_free() {
    let frame = |quality| {
        let mut file = Vec::new();
        Encoder::new(&mut file, quality).encode(&samples(3), 157, 91, ColorType::Rgb).unwrap();
        without_tables(&file, 15)
    };
    let mut frames: Vec<Vec<u8>> = (60..85).map(frame).collect();
    frames[7].truncate(1200);
    frames[9].truncate(100);
    let film = frames.concat();
    let packed = repacked_len(&film);
    let apart: usize = frames.iter().map(|it| jpeg_repack::compress(it).len()).sum();
    assert!(packed < apart * 9 / 10, "{packed} against {apart}");
    assert!(repacked_len(&film.repeat(3)) < packed + 700);

    let spent = |frames: &[Vec<u8>]| {
        let coded = jpeg_repack::compress(&frames.concat());
        let mut budget = Budget::unlimited();
        Jpeg::new().decode_within(&coded, film.len(), &mut budget, &mut Vec::new()).unwrap();
        usize::MAX - budget.left()
    };
    // A frame has 360 blocks of 128 bytes.
    assert!(spent(&frames[..7]) < spent(&frames[..1]) + 360 * 128);
}

/// These would not end in any useful time if the work grew with the square of its length.
#[test]
fn false_starts_and_deep_nesting_take_linear_time() {
    let [photo, _] = photos();
    let header = &photo[..segment_at(&photo, markers(&photo, |code| code == SOS)[0]).end];
    let huge = spliced(header, header.len() - 14..header.len() - 14, &segment(0xdd, &[0xff; 2]));
    let frame = markers(&huge, |code| code == 0xc0)[0];
    let huge = spliced(&huge, frame + 5..frame + 9, &[0x3e, 0x80, 0x3e, 0x80]);
    let small = make(ColorType::Luma, 1, |_| {});
    let nested =
        (0..9).fold(small.clone(), |inner, _| spliced(&small, 2..2, &segment(0xe1, &inner)));
    for pattern in [
        &b"\xff\xd8\xff"[..],
        b"\xff\xd8\xff\xe1\x00\x04",
        b"\xff\xd8\xff\xe1\xff\xfe",
        header,
        &[&huge[..], b"\x28\xa2\x8a\x00\xff\xd7\x28\xa2\x8a\x00\xff\xd7\x28\xa2\x8a\x00"].concat(),
        &nested,
    ] {
        let file = pattern.repeat((400 << 10) / pattern.len());
        assert!(
            jpeg_repack::decompress(&jpeg_repack::compress(&file), file.len()).unwrap() == file
        );
    }
}

#[test]
fn a_damaged_stream_of_several_pictures_never_panics() {
    let small = plain::encode(plain::PROGRESSIVE, 40, plain::ZRL_HABITS[3]);
    let odd = with_before(&small, &restarts(&small), b"\xff");
    let file = [&odd[..2500], &small[..900], &small[..900], &[0; 9000]].concat();
    let coded = jpeg_repack::compress(&file);
    for at in (0..coded.len().min(600)).step_by(3) {
        let mut stream = coded.clone();
        stream[at] ^= 1 << (at % 8);
        let outcome = jpeg_repack::decompress(&stream, file.len());
        assert!(outcome.map_or(true, |out| out.len() <= file.len()));
        assert!(jpeg_repack::decompress(&coded[..at], file.len()).is_err());
    }
}
