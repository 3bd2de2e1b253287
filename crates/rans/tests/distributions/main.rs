//! The probability models, under both coders that share them.

mod coders;
mod information;
mod page;
mod spans;

use arithmetic::{RangeDecoder, RangeEncoder};
use rans::{AnsDecoder, AnsEncoder, distribution::Distribution};

/// The range coder's bytes and rANS's. Each has been decoded again, with other bytes after it.
fn both_ways(distribution: &impl Distribution, symbols: &[i64]) -> [Vec<u8>; 2] {
    let mut range = RangeEncoder::new();
    let mut ans = AnsEncoder::new();
    range.encode_slice(distribution, symbols).unwrap();
    ans.encode_slice(distribution, symbols).unwrap();
    let coded = [range.finish(), ans.finish()];
    for following in [&[][..], &[0xff; 9]] {
        let [range, ans] = coded.each_ref().map(|bytes| [bytes, following].concat());
        let mut restored = [vec![-1; symbols.len()], vec![-1; symbols.len()]];
        let mut range = RangeDecoder::new(&range);
        let mut ans = AnsDecoder::new(&ans).unwrap();
        range.decode_slice(distribution, &mut restored[0]).unwrap();
        ans.decode_slice(distribution, &mut restored[1]).unwrap();
        assert!(restored[0] == symbols && restored[1] == symbols);
        assert_eq!([range.finish(), ans.finish()], coded.each_ref().map(|it| Ok(it.len())));
    }
    coded
}

/// A symbol, drawn in proportion to `weights`.
fn draw(rng: &mut fastrand::Rng, weights: &[f64]) -> i64 {
    let mut left = rng.f64() * weights.iter().sum::<f64>();
    let found = weights.iter().position(|weight| {
        left -= weight;
        left < 0.0
    });
    found.unwrap_or(0) as i64
}

/// Weights that spread over more orders of magnitude as `skew` grows.
fn weights(rng: &mut fastrand::Rng, len: usize, skew: f64) -> Vec<f64> {
    (0..len).map(|_| (-skew * rng.f64()).exp()).collect()
}
