//! The suite that every codec must pass.

use lz77::Lz77;

#[test]
fn default_settings() {
    codec_testkit::check(|| Box::new(Lz77::new()));
    codec_testkit::check_streams(Lz77::new);
}

#[test]
fn a_small_window_and_a_deep_search() {
    codec_testkit::check(|| Box::new(Lz77::new().with_window(8).unwrap().with_depth(100).unwrap()));
}
