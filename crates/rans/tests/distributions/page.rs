//! The models and the coders as docs/formats/distributions.md has them, written plainly.

use rans::distribution::*;

use crate::{both_ways, weights};

const T: u128 = 1 << 44;

/// A start and a frequency.
type Slots = (u128, u128);

fn range_coder(spans: &[Slots]) -> Vec<u8> {
    fn add(digits: &mut [u8], mut amount: u128) {
        for digit in digits.iter_mut().rev() {
            amount += u128::from(*digit);
            *digit = amount as u8;
            amount >>= 8;
        }
    }
    let mut low = vec![0; 7];
    let mut range = (1 << 56) - 1;
    for &(start, frequency) in spans {
        add(&mut low, range * start / T);
        range = (range * ((frequency << 20) - 1)) >> 64;
        while range < 1 << 48 {
            range <<= 8;
            low.push(0);
        }
    }
    add(&mut low, (1 << 40) - 1);
    low[..low.len() - 5].to_vec()
}

fn ans(spans: &[Slots]) -> Vec<u8> {
    let mut x = 1u128 << 56;
    let mut bytes = Vec::new();
    for &(start, frequency) in spans.iter().rev() {
        while x >= frequency << 20 {
            bytes.insert(0, x as u8);
            x >>= 8;
        }
        x = x / frequency * T + x % frequency + start;
    }
    [&(x as u64).to_be_bytes()[..], &bytes].concat()
}

fn categorical(weights: &[f64], wanted: usize) -> Slots {
    let n = weights.len();
    let mut order = Vec::new();
    let mut below = vec![0.0];
    for lane in 0..8 {
        let lanes = below[below.len() - 1];
        let mut partial = 0.0;
        for symbol in (lane..n).step_by(8) {
            partial += weights[symbol];
            order.push(symbol);
            below.push(lanes + partial);
        }
    }
    let edge = |rank: usize| {
        let share = below[rank] * (1.0 / below[n]) * (T - n as u128) as f64;
        share.round_ties_even() as u128 + rank as u128
    };
    let rank = order.iter().position(|&symbol| symbol == wanted).unwrap();
    (edge(rank), edge(rank + 1) - edge(rank))
}

fn table(r: u128, is_normal: bool) -> Vec<u128> {
    let mut masses = vec![0];
    let mut density = 1 << 56;
    let mut factor = r;
    for cell in 0..512 {
        masses.push(masses[cell] + density);
        density = (density * factor) >> 64;
        factor = if is_normal { (factor * r) >> 64 } else { r };
    }
    let half = |cells: usize| (masses[cells] << 62) / masses[512];
    let lower = (1..=512).rev().map(|cells| (1 << 62) - half(cells));
    lower.chain((0..=512).map(|cells| (1 << 62) + half(cells))).chain([1 << 63]).collect()
}

/// Over the symbols -50 to 50.
fn quantised(table: &[u128], cells: f64, mean: f64, scale: f64, symbol: i64) -> Slots {
    let edge = |symbol: i64| {
        let stride = (cells * 2f64.powi(40) / scale).min(f64::MAX);
        let position = (symbol as f64 - 0.5 - mean) * stride + 2f64.powi(49);
        let position = position.clamp(0.0, 2f64.powi(50)).round_ties_even() as u128;
        let cell = (position >> 40) as usize;
        let cdf = table[cell] + (((table[cell + 1] - table[cell]) * (position % (1 << 40))) >> 40);
        match symbol {
            -50 => 0,
            51 => T,
            _ => ((cdf * (T - 101)) >> 63) + (symbol + 50) as u128,
        }
    };
    (edge(symbol), edge(symbol + 1) - edge(symbol))
}

fn check(distribution: &impl Distribution, symbols: &[i64], slots: impl Fn(usize, i64) -> Slots) {
    let spans: Vec<Slots> = (0..).zip(symbols).map(|(index, &it)| slots(index, it)).collect();
    assert_eq!(both_ways(distribution, symbols), [range_coder(&spans), ans(&spans)]);
}

#[test]
fn the_bytes_are_those_that_the_page_gives() {
    const LEN: usize = 1003;
    let mut rng = fastrand::Rng::with_seed(7);
    let symbols: Vec<i64> = (0..LEN).map(|_| rng.i64(-50..=50)).collect();
    let means: Vec<f64> = (0..LEN).map(|_| 120.0 * rng.f64() - 60.0).collect();
    let scales: Vec<f64> = (0..LEN).map(|_| 99.0 * rng.f64() * rng.f64()).collect();

    let normal = table((1 << 64) - (1 << 52), true);
    check(&Gaussian::new(-50..=50, &means, &scales).unwrap(), &symbols, |at, symbol| {
        quantised(&normal, 63.99609347180861, means[at], scales[at], symbol)
    });
    let laplace = table((1 << 64) - (1 << 60), false);
    check(&Laplace::new(-50..=50, &means, &scales).unwrap(), &symbols, |at, symbol| {
        quantised(&laplace, 15.49462216322538, means[at], scales[at], symbol)
    });
    check(&Uniform::new(-50..=50).unwrap(), &symbols, |_, symbol| {
        let start = (symbol + 50) as u128 * (T / 101);
        (start, if symbol == 50 { T - start } else { T / 101 })
    });

    let ones = weights(&mut rng, LEN, 9.0);
    let bits: Vec<i64> = symbols.iter().map(|symbol| symbol & 1).collect();
    check(&Bernoulli::new(&ones).unwrap(), &bits, |at, bit| {
        let split = 1 + (ones[at] * (T - 2) as f64).round_ties_even() as u128;
        if bit == 1 { (0, split) } else { (split, T - split) }
    });

    let matrix = weights(&mut rng, LEN * 51, 40.0);
    let symbols: Vec<i64> = symbols.iter().map(|symbol| symbol.abs()).collect();
    check(&CategoricalRows::new(&matrix, 51).unwrap(), &symbols, |at, symbol| {
        categorical(&matrix[at * 51..][..51], symbol as usize)
    });
}
