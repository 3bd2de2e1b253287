//! The suite that every codec must pass.

use ppm::Ppm;

#[test]
fn default_settings() {
    codec_testkit::check_up_to(140_000, || Box::new(Ppm::new()));
    codec_testkit::check_streams(Ppm::new);
}

#[test]
fn the_highest_order_under_the_lowest_cap() {
    codec_testkit::check_up_to(140_000, || {
        Box::new(Ppm::new().with_order(16).unwrap().with_memory(1).unwrap())
    });
}
