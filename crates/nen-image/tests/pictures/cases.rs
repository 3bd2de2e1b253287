//! Small files of the kinds that other libraries have got wrong.

use nen::Bands;
use nen_image::FileFormat;

use crate::{read, refused, run, values, write};

fn case(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The CRC-32 of the samples as Pillow reads them, or for the last two as tifffile does.
const TIFFS: [(&str, u32, &str); 10] = [
    ("fill_order.tif", 0xe78a_3d31, "RGB, 8 bits"),
    ("small_with_profile.tif", 0xe78a_3d31, "RGB, 8 bits, colour profile"),
    ("bigtiff.tif", 0xe78a_3d31, "RGB, 8 bits"),
    ("palette.tif", 0x47c1_d358, "palette of 256, 8 bits"),
    ("grey_4_bit.tif", 0x695d_8da8, "grey, 4 bits"),
    ("grey_alpha.tif", 0xe0fd_8419, "grey and alpha, 8 bits"),
    ("fax_group3.tif", 0xa9e4_90db, "grey, 1 bit"),
    ("lzw_old_style.tif", 0x83f8_7c17, "grey, 8 bits"),
    ("fourth_band.tif", 0x9d50_043f, "4 bands, 8 bits"),
    ("premultiplied.tif", 0xa7a6_c633, "RGBA, premultiplied, 8 bits"),
];

#[test]
fn each_tiff_has_the_samples_that_other_programs_read() {
    for (name, expected, description) in TIFFS {
        let source = read(&case(name));
        let mut crc = flate2::Crc::new();
        crc.update(&source.1);
        assert_eq!(crc.sum(), expected, "{name}");
        assert!(nen_image::describe(&source.0).ends_with(description), "{name}");
        assert!(read(&write(FileFormat::Tiff, &source)) == source, "{name}");
    }
    assert_eq!(read(&case("small_with_profile.tif")).0.profile().len(), 588);
    assert_eq!(read(&case("premultiplied.tif")).0.bands(), Bands::Premultiplied);
}

#[test]
fn ycbcr_under_jpeg_is_within_one_of_what_libtiff_reads() {
    let ours = read(&case("ycbcr_jpeg.tif")).1;
    let theirs = read(&case("ycbcr_jpeg.ppm")).1;
    assert!(ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.abs_diff(b) <= 1));
}

#[test]
fn a_maximum_of_1023_stays() {
    let source = read(&case("maxval_1023.pgm"));
    assert_eq!((source.0.maximum(), values(&source)), (1023, (0..1024).collect()));
}

#[test]
fn a_second_picture_and_lost_intervals_are_refused() {
    refused(&case("two_pictures.mpo"), "several pictures");
    refused(&case("lost_restarts.jpg"), "corrupt data");
}

#[test]
#[ignore = "needs libtiff's tools"]
fn tiffinfo_warns_of_nothing_that_comes_back() {
    for name in TIFFS.map(|it| it.0).into_iter().chain(["ycbcr_jpeg.tif", "with_alpha.png"]) {
        run("tiffinfo -D in", &write(FileFormat::Tiff, &read(&case(name))));
    }
}
