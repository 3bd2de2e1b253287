use image::{
    ExtendedColorType,
    codecs::jpeg::{JpegEncoder, PixelDensity},
};

use crate::{read, refused, run};

fn photo() -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new(&mut file);
    encoder.set_pixel_density(PixelDensity::dpi(300));
    let samples = codec_testkit::inputs::random(3 * 32 * 32, 1);
    encoder.encode(&samples, 32, 32, ExtendedColorType::Rgb8).unwrap();
    file
}

fn with_segments(segments: &[(u8, &[u8])]) -> Vec<u8> {
    let mut file = photo();
    for (marker, body) in segments {
        let len = (body.len() as u16 + 2).to_be_bytes();
        file.splice(2..2, [&[0xff, *marker], &len[..], body].concat());
    }
    file
}

#[test]
fn the_resolution_and_a_profile_in_parts_are_kept() {
    let first = (0xe2, &b"ICC_PROFILE\0\x01\x02ab"[..]);
    let second = (0xe2, &b"ICC_PROFILE\0\x02\x02cd"[..]);
    let (picture, _) = read(&with_segments(&[first, second]));
    assert_eq!(picture.profile(), b"abcd");
    assert!(nen_image::describe(&picture).ends_with("300 x 300 dpi"));
    refused(&with_segments(&[second]), "the colour profile is damaged");
}

#[test]
fn a_thumbnail_is_metadata_and_a_further_picture_is_refused() {
    let thumbnail = [b"Exif\0\0", &photo()[..]].concat();
    assert!(read(&with_segments(&[(0xe1, &thumbnail)])) == read(&photo()));
    assert!(read(&[&photo(), &b"\0\0\xff\xd8 padding"[..]].concat()) == read(&photo()));
    refused(&[photo(), vec![0; 99], photo()].concat(), "several pictures");
    refused(&[&photo(), &b"\0\0\0\x18ftypmp42"[..]].concat(), "a motion photo");
}

#[test]
fn the_guard_fails_closed() {
    let file = photo();
    let frame = file.windows(2).position(|it| it == [0xff, 0xc0]).unwrap();
    let changed =
        |at: usize, byte: u8| [&file[..frame + at], &[byte], &file[frame + at + 1..]].concat();
    refused(&changed(1, 0xc9), "arithmetic-coded");
    refused(&changed(4, 12), "-bit samples");
    refused(&[&file[..file.len() - 300], b"\xff\xd9"].concat(), "truncated");
    // Four components are CMYK, whatever else is odd about the file.
    for marker in [0xc0, 0xc9] {
        let header = [0xff, 0xd8, 0xff, marker, 0, 20, 8, 0, 8, 0, 8, 4];
        refused(&[&header[..], &[1, 0x11, 0].repeat(4)].concat(), "CMYK");
    }
}

#[test]
#[ignore = "needs libjpeg's tools and ImageMagick"]
fn every_sampling_and_order_of_scans_agrees_with_libjpeg() {
    let source = run("convert rose: -resize '101x67!' -depth 8 ppm:-", b"");
    let samplings =
        "1x1 2x1 1x2 2x2 4x1 1x4 4x2 3x1 2x2,2x1,1x1 1x1,2x2,2x2 2x1,2x1,2x1 1x2,1x2,1x2";
    for sampling in samplings.split(' ') {
        for order in ["", "-progressive", "-restart 3B", "-scans apart", "-grayscale", "-rgb"] {
            let cjpeg = format!("echo '0;1;2;' >apart && cjpeg {order} -sample {sampling} in");
            let file = run(&cjpeg, &source);
            let ours = read(&file).1;
            let theirs = read(&run("djpeg in", &file)).1;
            // Decoders round the DCT and the colours otherwise.
            let worst = ours.iter().zip(&theirs).map(|(a, b)| a.abs_diff(*b)).max();
            assert!(ours.len() == theirs.len() && worst <= Some(4), "{cjpeg}: {worst:?}");
        }
    }
}
