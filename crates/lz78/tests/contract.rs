//! The suite that every codec must pass.

use lz78::Lz78;

#[test]
fn default_settings() {
    codec_testkit::check(|| Box::new(Lz78::new()));
    codec_testkit::check_streams(Lz78::new);
}

#[test]
fn a_dictionary_that_fills_often() {
    codec_testkit::check(|| Box::new(Lz78::new().with_max_bits(8).unwrap()));
}
