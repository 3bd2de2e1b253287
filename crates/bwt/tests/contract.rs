//! The suite that every codec must pass.

use bwt::{BlockSorter, Bwt, MoveToFront, Recency, ZeroRuns};

#[test]
fn both_stages_as_one() {
    codec_testkit::check_up_to(270_000, || Box::new(BlockSorter::new()));
    codec_testkit::check_streams(|| BlockSorter::new().with_block(1).unwrap());
}

#[test]
fn transform() {
    codec_testkit::check(|| Box::new(Bwt::new().with_block(1).unwrap()));
}

#[test]
fn move_to_front() {
    codec_testkit::check(|| Box::new(MoveToFront::new()));
    codec_testkit::check_streams(MoveToFront::new);
}

#[test]
fn zero_runs() {
    codec_testkit::check(|| Box::new(ZeroRuns::new()));
}

#[test]
fn recency() {
    codec_testkit::check_up_to(270_000, || Box::new(Recency::new()));
}
