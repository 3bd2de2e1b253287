//! The PNG example, against the `image` crate.

#[allow(dead_code)]
#[path = "../../examples/png.rs"]
mod png;

use std::fs;

use codec_testkit::{datasets, inputs};
use deflate::Wrapper;
use image::{
    DynamicImage, Rgb, RgbImage,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use png::{Chunk, Png};

use crate::zlib::Zlib;

/// Bands beside noise.
fn picture(width: u32, height: u32) -> DynamicImage {
    let noise = inputs::random((3 * width * height) as usize, 1);
    let noise = noise.as_chunks().0;
    let pixel = |x, y| match x < width / 4 {
        true => Rgb([y as u8 / 4, x as u8, 7]),
        false => Rgb(noise[(width * y + x) as usize]),
    };
    RgbImage::from_fn(width, height, pixel).into()
}

fn saved(picture: &DynamicImage, filter: FilterType) -> Vec<u8> {
    let mut file = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut file, CompressionType::Fast, filter);
    picture.write_with_encoder(encoder).unwrap();
    file
}

fn image_data(file: &[u8]) -> Vec<u8> {
    let chunks = png::split(file).unwrap().into_iter();
    chunks.filter(|chunk| chunk.kind == b"IDAT").flat_map(|chunk| chunk.data).copied().collect()
}

/// The header of `file` with `stream`, in chunks of `len` bytes after an empty one.
fn with_image_data(file: &[u8], stream: &[u8], len: usize) -> Vec<u8> {
    let chunks = png::split(file).unwrap();
    let pieces = [&[][..]].into_iter().chain(stream.chunks(len));
    let data = pieces.map(|data| Chunk { kind: b"IDAT", data });
    png::join([chunks[0]].into_iter().chain(data).chain(chunks.last().copied()))
}

/// The scanlines are those that zlib reads, and `image` sees the same picture in the new file.
fn check(name: &str, file: &[u8], level: u8) {
    let png = Png::read(file).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert!(png.scanlines == Zlib::new(Wrapper::Zlib).inflate(&image_data(file)).0, "{name}");
    let written = image::load_from_memory(&png.write(level).unwrap()).unwrap();
    assert!(written == image::load_from_memory(file).unwrap(), "{name}");
}

#[test]
fn each_colour_type_comes_back() {
    let rgb = picture(37, 20);
    let pictures = [
        rgb.to_luma8().into(),
        rgb.to_luma_alpha16().into(),
        rgb.to_rgba8().into(),
        rgb.to_rgb16().into(),
        picture(1, 1),
        // This fills more than one IDAT chunk.
        picture(200, 160),
    ];
    for (picture, level) in pictures.iter().zip([9, 7, 6, 4, 2, 1]) {
        check(&format!("{:?}", picture.color()), &saved(picture, FilterType::Adaptive), level);
    }
}

#[test]
fn the_scanlines_are_the_pixels_wherever_the_chunks_are_cut() {
    let picture = picture(37, 20);
    let rows = picture.as_bytes().chunks(3 * 37);
    let scanlines: Vec<u8> = rows.flat_map(|row| [&[0], row].concat()).collect();
    let file = saved(&picture, FilterType::NoFilter);
    for len in [1, 2, 100, usize::MAX] {
        let file = with_image_data(&file, &image_data(&file), len);
        assert!(Png::read(&file).unwrap().scanlines == scanlines, "chunks of {len}");
    }
}

#[test]
fn a_damaged_file_is_refused_with_the_cause() {
    let file = saved(&picture(9, 5), FilterType::Paeth);
    for at in 0..file.len() {
        let mut changed = file.clone();
        changed[at] ^= 4;
        assert!(Png::read(&changed).is_err() && Png::read(&file[..at]).is_err(), "byte {at}");
    }

    let zlib = Zlib::new(Wrapper::Zlib);
    let scanlines = Png::read(&file).unwrap().scanlines;
    let stream = zlib.deflate(&scanlines);
    let mut wrong_checksum = stream.clone();
    *wrong_checksum.last_mut().unwrap() ^= 1;
    let streams = [
        (wrong_checksum, "Adler-32"),
        (stream[..stream.len() - 1].to_vec(), "truncated"),
        (zlib.deflate(&scanlines[1..]), "shorter"),
        (zlib.deflate(&[&scanlines[..], &[0]].concat()), "longer"),
    ];
    for (stream, cause) in streams {
        let error = Png::read(&with_image_data(&file, &stream, 50)).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }

    let mut chunks = png::split(&file).unwrap();
    let huge = [&[0xff; 8], &chunks[0].data[8..]].concat();
    chunks[0].data = &huge;
    assert!(Png::read(&png::join(chunks)).err().unwrap().to_string().contains("too large"));
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn real_files_come_back_as_image_decodes_them() {
    // The photographs are large, so they take the quick levels.
    for (set, levels) in [("pngsuite", 1..=9), ("kodak", 1..=2)] {
        for (path, level) in datasets::files(set).iter().zip(levels.cycle()) {
            check(&path.display().to_string(), &fs::read(path).unwrap(), level);
        }
    }
}
