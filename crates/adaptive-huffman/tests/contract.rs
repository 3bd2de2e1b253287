//! The suite that every codec must pass.

use adaptive_huffman::{AdaptiveHuffman, Rule};

#[test]
fn fgk() {
    codec_testkit::check(|| Box::new(AdaptiveHuffman::new().with_rule(Rule::Fgk)));
    codec_testkit::check_streams(|| AdaptiveHuffman::new().with_rule(Rule::Fgk));
}

#[test]
fn vitter() {
    codec_testkit::check(|| Box::new(AdaptiveHuffman::new().with_rule(Rule::Vitter)));
    codec_testkit::check_streams(|| AdaptiveHuffman::new().with_rule(Rule::Vitter));
}
