//! Whatever its parameters, a distribution gives every symbol slots of its own, or is refused.

use std::fmt::Debug;

use rans::{Error, ErrorKind, distribution::*};

use crate::{both_ways, weights};

/// The spans of `symbols`, which are all that there are, fill `0..TOTAL`, and `find` agrees.
fn check_partition(distribution: &impl Distribution, symbols: impl Iterator<Item = i64>) {
    let mut spans: Vec<Span> = symbols.map(|symbol| checked_span(distribution, symbol)).collect();
    spans.sort_by_key(|span| span.start());
    let end = spans.iter().fold(0, |end, span| {
        assert_eq!(span.start(), end);
        end + span.frequency()
    });
    assert_eq!(end, TOTAL);
}

fn checked_span(distribution: &impl Distribution, symbol: i64) -> Span {
    let span = distribution.span(0, symbol.convert().unwrap()).unwrap();
    for slot in [span.start(), span.start() + span.frequency() - 1] {
        let (found, its_span) = distribution.find(0, slot).unwrap();
        assert_eq!((found.convert(), its_span), (Ok(symbol), span));
    }
    span
}

#[test]
fn a_table_and_a_row_have_the_same_partition() {
    let mut rng = fastrand::Rng::with_seed(5);
    for len in (1..40).chain([255, 256, 1001]) {
        for (skew, factor) in [(0.0, 1.0), (9.0, 1e-290), (800.0, 1e300), (60.0, 1.0)] {
            let mut weights = weights(&mut rng, len, skew);
            weights[rng.usize(..len)] = -0.0;
            weights[rng.usize(..len)] = 1.0;
            weights.iter_mut().for_each(|weight| *weight *= factor);
            let table = Categorical::from_weights(&weights).unwrap();
            let row = CategoricalRows::new(&weights, len).unwrap();
            check_partition(&table, 0..len as i64);
            check_partition(&row, 0..len as i64);
            assert!((0..len).all(|symbol| table.span(0, symbol) == row.span(0, symbol)));
            // The least likely symbols too, one after another.
            both_ways(&table, &(0..300).map(|_| rng.i64(0..len as i64)).collect::<Vec<_>>());
        }
    }
    assert_eq!(
        Categorical::from_counts(&[3, 0, 1]),
        Categorical::from_weights(&[0.75f32, 0.0, 0.25])
    );
}

#[test]
fn extreme_means_and_scales_leave_no_symbol_out() {
    for mean in [0.0, 0.5, -29.5, 7.3, 1e4, -1e300, f64::MAX] {
        for scale in [5e-324, 1e-30, 0.01, 1.0, 17.0, 1e9, f64::MAX] {
            let gaussian = Gaussian::new(-30..=30, mean, scale).unwrap();
            check_partition(&gaussian, -30..=30);
            check_partition(&Laplace::new(-30..=30, mean, scale).unwrap(), -30..=30);
            check_partition(&Laplace::new(4..=4, mean, scale).unwrap(), 4..=4);
            both_ways(&gaussian, &(-30..=30).collect::<Vec<_>>());

            let widest = Gaussian::new(i32::MIN..=i32::MAX, mean, scale).unwrap();
            let symbols = [i32::MIN, i32::MIN + 1, -1, 0, 1, 99_999, i32::MAX - 1, i32::MAX];
            both_ways(&widest, &symbols.map(i64::from));
        }
    }
    for probability in [0.0, 1e-300, 0.3, 1.0] {
        check_partition(&Bernoulli::new(probability).unwrap(), 0..=1);
    }
    check_partition(&Uniform::new(-3..=3).unwrap(), -3..=3);
}

fn refusal<T: Debug>(outcome: Result<T, Error>) -> String {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    error.to_string()
}

#[test]
fn a_bad_parameter_is_named_with_its_index() {
    assert_eq!(
        refusal(Gaussian::new(0..=9, &[1.0, f32::NAN], 1.0)),
        "index 1: the mean is NaN, and must be finite"
    );
    assert_eq!(
        refusal(Laplace::new(0..=9, 0.0, &[1.0, 2.0, 0.0, -1.0])),
        "index 2: the scale is 0.0, and must be finite and above 0"
    );
    assert_eq!(
        refusal(Gaussian::new(0..=9, 0.0, f64::INFINITY)),
        "the scale is inf, and must be finite and above 0"
    );
    assert_eq!(refusal(Gaussian::new(0..=9, &[0.0], &[1.0; 2])), "there are 1 means, and 2 scales");
    assert_eq!(
        refusal(Bernoulli::new(&[0.5, 1.5])),
        "index 1: the probability is 1.5, and must be from 0 to 1"
    );
    assert_eq!(
        refusal(Uniform::new(std::ops::RangeInclusive::new(1, 0))),
        "the range of symbols is empty"
    );
    for (bad, name) in [(-1e-30, "-1e-30"), (f64::NAN, "NaN"), (f64::INFINITY, "inf")] {
        for symbol in [0, 9, 18] {
            let mut weights = [1.0; 19];
            weights[symbol] = bad;
            assert_eq!(
                refusal(Categorical::from_weights(&weights)),
                format!(
                    "the weight of symbol {symbol} is {name}, and must be finite and not negative"
                )
            );
        }
    }
    assert_eq!(refusal(Categorical::from_counts(&[0, 0])), "every weight is 0");
    assert!(refusal(Categorical::from_weights(&[f64::MAX; 2])).contains("add up to inf"));
    assert!(refusal(Categorical::from_counts(&[])).contains("needs 1 to"));
    assert_eq!(refusal(CategoricalRows::new(&[1u32; 7], 3)), "7 weights do not make rows of 3");
}
