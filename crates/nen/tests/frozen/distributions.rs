//! The probability models have no header that could name a version, so their bytes may never change.

use arithmetic::{RangeDecoder, RangeEncoder};
use rans::{AnsDecoder, AnsEncoder, distribution::*};

const LEN: usize = 300;

/// Numbers from 0 to 1 that no library's release can change.
fn fractions(seed: u32, len: usize) -> Vec<f32> {
    let next = |x: &u32| Some(x.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    let states = std::iter::successors(Some(seed), next).skip(1);
    states.take(len).map(|x| (x >> 8) as f32 / (1 << 24) as f32).collect()
}

fn check(name: &str, distribution: &impl Distribution, symbols: &[i32], stored: Stored<'_>) {
    let mut range = RangeEncoder::new();
    let mut ans = AnsEncoder::new();
    range.encode_slice(distribution, symbols).unwrap();
    ans.encode_slice(distribution, symbols).unwrap();
    let [range, ans] = [("range", range.finish()), ("ans", ans.finish())].map(|(coder, bytes)| {
        assert_eq!(stored(format!("{name}.{coder}"), &bytes), bytes, "{name}.{coder}");
        bytes
    });
    let mut restored = [[0; LEN]; 2];
    RangeDecoder::new(&range).decode_slice(distribution, &mut restored[0]).unwrap();
    AnsDecoder::new(&ans).unwrap().decode_slice(distribution, &mut restored[1]).unwrap();
    assert!(restored.iter().all(|it| it == symbols), "{name}");
}

/// Gives the frozen file of this name, or freezes these bytes.
type Stored<'a> = &'a mut dyn FnMut(String, &[u8]) -> Vec<u8>;

pub(crate) fn check_all(stored: Stored<'_>) {
    let below =
        |most: f32| fractions(1, LEN).iter().map(|it| (it * most) as i32).collect::<Vec<_>>();
    let weights: Vec<f32> = fractions(2, 21 * LEN).iter().map(|it| it * it * it).collect();
    let means: Vec<f64> = fractions(3, LEN).iter().map(|&it| f64::from(it) * 70.0 - 10.0).collect();
    let scales: Vec<f32> = fractions(4, LEN).iter().map(|it| it * it * 90.0 + 0.01).collect();
    let counts = [5, 0, 1 << 60, 77, 1 << 58, 3, 1 << 59, 0, 1 << 57, 9];

    check("counts", &Categorical::from_counts(&counts).unwrap(), &below(10.0), stored);
    check("weights", &Categorical::from_weights(&weights).unwrap(), &below(6300.0), stored);
    check("rows", &CategoricalRows::new(&weights, 21).unwrap(), &below(21.0), stored);
    check("gaussian", &Gaussian::new(0..=49, &means, &scales).unwrap(), &below(50.0), stored);
    let widest = i32::MIN..=i32::MAX;
    check("laplace", &Laplace::new(widest, &means, &scales).unwrap(), &below(50.0), stored);
    check("uniform", &Uniform::new(-7..=999).unwrap(), &below(1000.0), stored);
    check("bernoulli", &Bernoulli::new(&weights[..LEN]).unwrap(), &below(2.0), stored);
}
