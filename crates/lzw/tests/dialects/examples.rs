//! The examples, against the `image` crate.

#[path = "../../examples/frames.rs"]
mod frames;
#[allow(dead_code)]
#[path = "../../examples/gif.rs"]
mod gif_example;
#[allow(dead_code)]
#[path = "../../examples/tiff.rs"]
mod tiff_example;

use std::io::Cursor;

use codec_testkit::{datasets, inputs};
use image::{ImageFormat, Rgb, RgbImage};
use tiff::encoder::{Compression, Predictor, TiffEncoder, colortype::RGB8};

/// Bands and noise, with no black, in enough pixels to fill the table.
fn picture(colours: u8) -> RgbImage {
    let noise = inputs::random(150 * 90, 1);
    RgbImage::from_fn(150, 90, |x, y| {
        let index = if x < 50 { y as u8 / 4 } else { noise[(150 * y + x) as usize] } % colours;
        Rgb([index, 255 - index, 7])
    })
}

fn gif(picture: &RgbImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, ImageFormat::Gif).unwrap();
    file.into_inner()
}

fn check_gif(file: &[u8]) {
    let expected = image::load_from_memory(file).unwrap().into_rgba8();
    let frame = gif_example::first_frame(file).unwrap();
    assert!(frame.damage.is_none());
    assert_eq!((frame.width as u32, frame.height as u32), expected.dimensions());
    let mut pairs = frame.rgb.chunks(3).zip(expected.pixels());
    assert!(pairs.all(|(ours, theirs)| *ours == theirs.0[..3] || theirs.0[3] == 0));
}

fn check_tiff(file: &[u8]) {
    let expected = image::load_from_memory(file).unwrap();
    let picture = tiff_example::first_picture(file).unwrap();
    assert_eq!(
        (picture.width as u32, picture.height as u32),
        (expected.width(), expected.height())
    );
    assert!(picture.samples == expected.as_bytes());
}

#[test]
fn a_gif_decodes_as_image_decodes_it() {
    for colours in [2, 11, 200] {
        check_gif(&gif(&picture(colours)));
    }
}

#[test]
fn a_truncated_gif_shows_its_top_rows() {
    let picture = picture(200);
    let file = gif(&picture);
    for tenths in 2..10 {
        let frame = gif_example::first_frame(&file[..file.len() * tenths / 10]).unwrap();
        assert!(frame.damage.unwrap().to_string().starts_with("truncated"));
        let shown = 3 * frame.rgb.chunks(3).take_while(|pixel| *pixel != [0; 3]).count();
        assert!(shown > picture.len() * (tenths - 1) / 10, "{tenths}");
        assert!(frame.rgb[..shown] == picture.as_raw()[..shown]);
    }
}

#[test]
fn a_tiff_decodes_as_image_decodes_it() {
    let picture = picture(200);
    for (predictor, rows) in [(Predictor::None, 90), (Predictor::Horizontal, 7)] {
        let mut file = Cursor::new(Vec::new());
        let encoder = TiffEncoder::new(&mut file).unwrap();
        let mut encoder = encoder.with_compression(Compression::Lzw).with_predictor(predictor);
        let mut image = encoder.new_image::<RGB8>(picture.width(), picture.height()).unwrap();
        image.rows_per_strip(rows).unwrap();
        image.write_data(&picture).unwrap();
        check_tiff(file.get_ref());
    }
}

#[test]
fn small_frames_come_back() {
    frames::main().unwrap();
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn real_files_decode_as_image_decodes_them() {
    let read = |name| datasets::read(&format!("lzw-streams/{name}"));
    for name in ["sample_1.gif", "interlaced.gif", "alpha_gif_a.gif"] {
        check_gif(&read(name));
    }
    for name in ["Transparency-lzw.tif", "kodim07-lzw.tif"] {
        check_tiff(&read(name));
    }
}
