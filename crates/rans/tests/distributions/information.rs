//! Sizes against the information content, which the platform's `exp` and `ln` give.

use std::f64::consts::TAU;

use rans::distribution::*;

use crate::{both_ways, draw, weights};

const LEN: usize = 20_000;

/// Within 0.1% and the coder's flush, on either side.
fn check(
    distribution: &impl Distribution,
    symbols: &[i64],
    probability: impl Fn(usize, i64) -> f64,
) {
    let bits: f64 = (0..).zip(symbols).map(|(index, &it)| -probability(index, it).log2()).sum();
    let bytes = bits / 8.0;
    for (coded, flush) in both_ways(distribution, symbols).iter().zip([2.0, 8.0]) {
        let excess = coded.len() as f64 - bytes;
        assert!(
            (-bytes / 1000.0..=bytes / 1000.0 + flush).contains(&excess),
            "{excess} on {bytes}"
        );
    }
}

#[test]
fn categorical() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (len, skew) in [(1, 0.0), (2, 20.0), (7, 3.0), (256, 1.0), (256, 90.0), (3000, 12.0)] {
        let weights = weights(&mut rng, len, skew);
        let sum: f64 = weights.iter().sum();
        let symbols: Vec<i64> = (0..LEN / 4).map(|_| draw(&mut rng, &weights)).collect();
        let table = Categorical::from_weights(&weights).unwrap();
        check(&table, &symbols, |_, symbol| weights[symbol as usize] / sum);
    }
}

#[test]
fn rows() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (len, skew) in [(2, 30.0), (13, 5.0), (50_000, 40.0)] {
        let rows: Vec<_> =
            (0..LEN.min(1_000_000 / len)).map(|_| weights(&mut rng, len, skew)).collect();
        let symbols: Vec<i64> = rows.iter().map(|row| draw(&mut rng, row)).collect();
        let matrix: Vec<f32> = rows.iter().flatten().map(|&weight| weight as f32).collect();
        check(&CategoricalRows::new(&matrix, len).unwrap(), &symbols, |index, symbol| {
            rows[index][symbol as usize] / rows[index].iter().sum::<f64>()
        });
    }
}

#[test]
fn uniform_and_bernoulli() {
    let mut rng = fastrand::Rng::with_seed(3);
    for range in [5..=5, 1..=6, -1..=i32::MAX, i32::MIN..=i32::MAX] {
        let symbols: Vec<i64> = (0..LEN).map(|_| rng.i32(range.clone()).into()).collect();
        let len = f64::from(*range.end()) - f64::from(*range.start()) + 1.0;
        check(&Uniform::new(range).unwrap(), &symbols, |_, _| 1.0 / len);
    }
    for most in [1.0, 1e-3, 1e-9] {
        let ones: Vec<f64> = (0..10 * LEN).map(|_| most * rng.f64()).collect();
        let bits: Vec<i64> = ones.iter().map(|&one| (rng.f64() < one).into()).collect();
        let probability =
            |index: usize, bit| if bit == 1 { ones[index] } else { 1.0 - ones[index] };
        check(&Bernoulli::new(&ones).unwrap(), &bits, probability);
    }
}

/// By Marsaglia's series.
fn normal_cdf(z: f64) -> f64 {
    let z = z.clamp(-8.0, 8.0);
    let terms = (0..150)
        .scan(z, |term, n| Some(std::mem::replace(term, *term * z * z / f64::from(2 * n + 3))));
    0.5 + terms.sum::<f64>() * (-z * z / 2.0).exp() / TAU.sqrt()
}

fn laplace_cdf(z: f64) -> f64 {
    if z < 0.0 { z.exp() / 2.0 } else { 1.0 - (-z).exp() / 2.0 }
}

#[test]
fn gaussian_and_laplace_from_the_narrowest_to_the_widest() {
    let mut rng = fastrand::Rng::with_seed(4);
    // The last but one reaches past both ends of its range.
    for (most, scale, spread) in [
        (32_767, 0.11, 0.0),
        (100, 0.1, 9.0),
        (999, 3.0, 99.0),
        (20, 30.0, 50.0),
        (i32::MAX, 1e6, 1e9),
    ] {
        let means: Vec<f64> = (0..LEN).map(|_| spread * (rng.f64() - 0.5)).collect();
        let scales: Vec<f64> = (0..LEN).map(|_| scale * (1.0 + rng.f64())).collect();
        let most_f64 = f64::from(most);
        let quantise = |(index, z): (usize, f64)| {
            (means[index] + scales[index] * z).round().clamp(-most_f64, most_f64) as i64
        };
        let mass = |cdf: fn(f64) -> f64, index: usize, symbol: i64| {
            let below = |edge: f64| match edge.abs() > most_f64 {
                true => f64::from(edge > 0.0),
                false => cdf((edge - means[index]) / scales[index]),
            };
            below(symbol as f64 + 0.5) - below(symbol as f64 - 0.5)
        };

        let normal = (0..LEN).map(|_| (-2.0 * rng.f64().ln()).sqrt() * (TAU * rng.f64()).cos());
        let symbols: Vec<i64> = normal.enumerate().map(quantise).collect();
        let gaussian = Gaussian::new(-most..=most, &means, &scales).unwrap();
        check(&gaussian, &symbols, |index, symbol| mass(normal_cdf, index, symbol));

        let two_sided = (0..LEN).map(|_| (rng.f64() / rng.f64()).ln());
        let symbols: Vec<i64> = two_sided.enumerate().map(quantise).collect();
        let laplace = Laplace::new(-most..=most, &means, &scales).unwrap();
        check(&laplace, &symbols, |index, symbol| mass(laplace_cdf, index, symbol));
    }
}
