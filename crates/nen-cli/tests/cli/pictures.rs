//! `--pixels`, and JPEG files.

use std::io::Cursor;

use codec_testkit::{datasets, inputs};
use image::{ColorType::*, DynamicImage, ImageDecoder, ImageEncoder, ImageFormat, codecs};

use crate::Folder;

fn noise() -> DynamicImage {
    let samples = inputs::random(23 * 17 * 8, 1)
        .as_chunks()
        .0
        .iter()
        .map(|&it| u16::from_le_bytes(it))
        .collect();
    DynamicImage::ImageRgba16(image::ImageBuffer::from_raw(23, 17, samples).unwrap())
}

fn file(picture: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn decoded(file: &[u8]) -> DynamicImage {
    image::load_from_memory(file).unwrap()
}

#[test]
fn every_format_is_read_by_its_content_and_comes_back_as_png() {
    use ImageFormat::*;
    let folder = Folder::new();
    let rgb = noise().to_rgb8().into();
    let others = [Jpeg, Bmp, Gif, Tiff, WebP, Pnm].map(|format| file(&rgb, format));
    for source in
        others.into_iter().chain([file(&noise(), Png), file(&noise().to_luma_alpha8().into(), Png)])
    {
        for method in ["", " --fast", " --best", " -a lzw"] {
            let packed = folder.pipe(&format!("compress --pixels{method}"), &source).stdout;
            assert!(
                decoded(&folder.pipe("decompress", &packed).stdout) == decoded(&source),
                "{method}"
            );
        }
    }
}

#[test]
fn the_extension_chooses_the_format_unless_that_would_lose_something() {
    let folder = Folder::new();
    for (picture, refused) in [
        (noise(), &["bmp"][..]),
        (noise().to_rgba8().into(), &[]),
        (noise().to_rgb16().into(), &["bmp"]),
        (noise().to_luma8().into(), &[]),
        (noise().to_luma_alpha8().into(), &["bmp"]),
    ] {
        folder.write("in", &file(&picture, ImageFormat::Png));
        folder.ok("compress -f --pixels in");
        for extension in ["png", "bmp", "tiff", "pnm", "jpg"] {
            let line = format!("decompress -f -o out.{extension} in.nen");
            if extension == "jpg" || refused.contains(&extension) {
                folder.fails(&line, 1, "lose");
            } else {
                folder.ok(&line);
                let mut back = folder.read(&format!("out.{extension}"));
                if (picture.color(), extension) == (La8, "tiff") {
                    // `image` reads no grey with alpha from a TIFF.
                    back = folder
                        .pipe("decompress", &folder.pipe("compress --pixels", &back).stdout)
                        .stdout;
                }
                let back = decoded(&back);
                assert!(
                    back.to_rgba16() == picture.to_rgba16(),
                    "{:?} as {extension}",
                    picture.color()
                );
            }
        }
    }
    folder.ok("decompress in.nen");
    assert!(folder.read("in.png").starts_with(b"\x89PNG"));
}

#[test]
fn the_profile_and_the_orientation_come_back_and_growth_is_explained() {
    let folder = Folder::new();
    let mut jpeg = Vec::new();
    let profile = inputs::text(3000, 1);
    let mut encoder = codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, 30);
    encoder.set_icc_profile(profile.clone()).unwrap();
    encoder
        .set_exif_metadata(
            b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0".to_vec(),
        )
        .unwrap();
    encoder.write_image(&inputs::random(30_000, 2), 100, 100, Rgb8.into()).unwrap();
    folder.write("p.jpg", &jpeg);
    assert!(folder.ok("compress --pixels p.jpg").stderr.contains("larger than the source file"));
    assert!(folder.ok("info p.jpg.nen").text().contains("100 x 100, RGB, 8 bits, orientation 6"));
    folder.fails("decompress -o out.bmp p.jpg.nen", 1, "would lose its orientation");
    folder.ok("decompress p.jpg.nen");
    let mut png = codecs::png::PngDecoder::new(Cursor::new(folder.read("p.jpg.png"))).unwrap();
    assert_eq!(
        (png.icc_profile().unwrap(), png.orientation().unwrap().to_exif()),
        (Some(profile), 6)
    );

    let packed = folder.pipe("compress -v", &jpeg);
    assert!(packed.stderr.contains("algorithm jpeg") && packed.stdout.len() < jpeg.len());
    assert!(folder.pipe("decompress", &packed.stdout).stdout == jpeg);
}

#[test]
fn what_cannot_be_kept_whole_is_refused_by_name() {
    let folder = Folder::new();
    let mut gif = Vec::new();
    codecs::gif::GifEncoder::new(&mut gif)
        .encode_frames([(); 2].map(|()| image::Frame::new(noise().to_rgba8())))
        .unwrap();
    let png = file(&noise(), ImageFormat::Png);
    let jpeg = file(&noise().to_rgb8().into(), ImageFormat::Jpeg);
    let mut pages = Cursor::new(Vec::new());
    let mut tiff = tiff::encoder::TiffEncoder::new(&mut pages).unwrap();
    (0..2).for_each(|_| tiff.write_image::<tiff::encoder::colortype::Gray8>(1, 1, &[0]).unwrap());
    for (bytes, cause) in [
        (&gif[..], "an animation"),
        (pages.get_ref(), "a multi-page TIFF"),
        (&png[..png.len() / 2], "corrupt data"),
        (&jpeg[..jpeg.len() - 50], "truncated"),
        (b"P5 100000 100000 255\n", "100000 by 100000 is over the limit"),
        (b"plain text", "not a PNG"),
    ] {
        folder.write("bad", bytes);
        folder.fails("compress --pixels bad", 1, &format!("bad: {cause}"));
    }
    folder.write("small", &png);
    folder.fails("compress --pixels --max-pixels 390 small", 1, "over the limit of 390");
    folder.ok("compress --pixels small");
    folder.fails("decompress --max-pixels 390 small.nen", 1, "over the limit of 390");
    folder.write("two.nen", &folder.read("small.nen").repeat(2));
    folder.fails("decompress two.nen", 1, "cannot be joined");
}

fn case(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../nen-image/tests/cases");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

#[test]
fn each_hard_case_comes_back_under_its_own_name_as_the_same_picture() {
    let folder = Folder::new();
    let names = "fill_order.tif small_with_profile.tif fourth_band.tif premultiplied.tif palette.tif \
        grey_4_bit.tif grey_alpha.tif bigtiff.tif fax_group3.tif ycbcr_jpeg.tif lzw_old_style.tif \
        maxval_1023.pgm with_alpha.png";
    for name in names.split(' ') {
        let packed = folder.pipe("compress --pixels", &case(name)).stdout;
        folder.write(&format!("{name}.nen"), &packed);
        assert_eq!(folder.ok(&format!("decompress -q {name}.nen")).stderr, "");
        let [source, back] = [case(name), folder.read(name)].map(|it| nen_image::read(&it, 9999));
        assert!(back.unwrap() == source.unwrap(), "{name}");
    }
    assert!(folder.ok("info maxval_1023.pgm.nen").text().contains("32 x 32, grey, 10 bits"));
    for (name, cause) in
        [("two_pictures.mpo", "several pictures"), ("lost_restarts.jpg", "corrupt")]
    {
        folder.write(name, &case(name));
        folder.fails(&format!("compress --pixels {name}"), 1, cause);
    }
}

#[test]
fn with_no_name_to_go_by_the_format_is_one_that_holds_the_picture() {
    let folder = Folder::new();
    for (source, start, extension) in [
        (case("premultiplied.tif"), &b"II*"[..], "tiff"),
        (case("maxval_1023.pgm"), b"P5\n32 32\n1023\n", "pnm"),
        (case("fax_group3.tif"), b"\x89PNG", "png"),
    ] {
        let packed = folder.pipe("compress --pixels", &source).stdout;
        assert!(folder.pipe("decompress", &packed).stdout.starts_with(start));
        folder.write("p.gif.nen", &packed);
        folder.ok("decompress p.gif.nen");
        assert!(folder.read(&format!("p.gif.{extension}")).starts_with(start));
    }
    // The last is black and white.
    folder.ok("decompress -o p.pbm p.gif.nen");
    assert!(folder.read("p.pbm").starts_with(b"P4\n16 16\n"));
    folder.write("grey.pbm.nen", &folder.pipe("compress --pixels", &case("grey_4_bit.tif")).stdout);
    folder.fails("decompress -o out.pbm grey.pbm.nen", 1, "would lose all but black and white");
    folder.ok("decompress grey.pbm.nen");
    assert!(folder.read("grey.pbm.png").starts_with(b"\x89PNG"));
}

#[test]
fn what_a_format_has_no_place_for_is_said_and_stops_rm() {
    let folder = Folder::new();
    let mut jpeg = Vec::new();
    let mut encoder = codecs::jpeg::JpegEncoder::new(&mut jpeg);
    encoder.set_pixel_density(codecs::jpeg::PixelDensity::dpi(300));
    encoder.write_image(&[7; 64], 8, 8, L8.into()).unwrap();
    folder.write("p.nen", &folder.pipe("compress --pixels", &jpeg).stdout);
    let omission = "p.nen: PNM is written without the picture's resolution";
    folder.fails("decompress --rm -o p.pgm p.nen", 1, omission);
    assert!(folder.ok("decompress -q -o p.pgm p.nen").stderr.contains(omission));
    assert_eq!(folder.ok("decompress -q --rm -o p.tif p.nen").stderr, "");
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn pngsuite_and_kodak_come_back_and_kodak_meets_the_sizes() {
    let folder = Folder::new();
    let mut bytes = [0; 2];
    for (set, path) in ["pngsuite", "kodak"]
        .into_iter()
        .flat_map(|set| datasets::files(set).into_iter().map(move |it| (set, it)))
    {
        let source = std::fs::read(&path).unwrap();
        let methods = [" --fast", "", " --best"];
        for (index, method) in methods.iter().enumerate().take(if set == "kodak" { 2 } else { 3 }) {
            let packed = folder.pipe(&format!("compress --pixels{method}"), &source).stdout;
            folder.write("in.nen", &packed);
            folder.ok("decompress -f -o out.pam in.nen");
            assert!(decoded(&folder.read("out.pam")) == decoded(&source), "{path:?}{method}");
            bytes[index % 2] += if set == "kodak" { packed.len() } else { 0 };
        }
    }
    let [fast, usual] = bytes.map(|bytes| 8.0 * bytes as f64 / (24.0 * 768.0 * 512.0));
    assert!(fast <= 10.6 && usual < 9.4, "{fast} {usual}");
}
