//! The suite that every codec must pass.

use lzw::{
    Lzw,
    dialect::{Coder, Dialect},
};

#[test]
fn sixteen_bits() {
    codec_testkit::check(|| Box::new(Lzw::new()));
    codec_testkit::check_streams(Lzw::new);
}

#[test]
fn twelve_bits() {
    codec_testkit::check(|| Box::new(Lzw::new().with_max_bits(12).unwrap()));
    codec_testkit::check_streams(|| Lzw::new().with_max_bits(12).unwrap());
}

#[test]
fn nine_bits() {
    codec_testkit::check(|| Box::new(Lzw::new().with_max_bits(9).unwrap()));
    codec_testkit::check_streams(|| Lzw::new().with_max_bits(9).unwrap());
}

#[test]
fn gif() {
    codec_testkit::check(|| Box::new(Coder::new(Dialect::gif(8).unwrap())));
}

#[test]
fn strict_tiff() {
    codec_testkit::check(|| Box::new(Coder::new(Dialect::tiff()).with_strict(true)));
}

#[test]
fn unix_compress() {
    codec_testkit::check(|| Box::new(Coder::new(Dialect::compress(11).unwrap())));
}
