//! Sizes against the information in the input.

use arithmetic::{Arithmetic, Codec};
use codec_testkit::{datasets, inputs};
use entropy_core::Frequencies;

fn entropy_bytes(input: &[u8]) -> f64 {
    Frequencies::of_bytes(input).entropy() * input.len() as f64 / 8.0
}

#[test]
fn the_static_model_reaches_the_entropy() {
    let mut rng = fastrand::Rng::with_seed(1);
    let coin: Vec<u8> = (0..1 << 20).map(|_| u8::from(rng.u8(..10) > 0)).collect();
    for input in [coin, inputs::text(1 << 20, 2)] {
        let excess = arithmetic::compress(&input).len() as f64 / entropy_bytes(&input);
        assert!((0.999..1.005).contains(&excess), "{excess}");
    }
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn the_static_model_is_within_half_a_percent_on_each_large_text() {
    let texts = datasets::files("text").into_iter().map(|path| std::fs::read(path).unwrap());
    let large: Vec<Vec<u8>> = texts.filter(|text| text.len() > 1_000_000).collect();
    assert_eq!(large.len(), 3);
    for text in large {
        assert!(arithmetic::compress(&text).len() as f64 <= 1.005 * entropy_bytes(&text));
    }
}

#[test]
fn each_order_learns_a_source_of_that_order_and_no_lower_one_does() {
    let mut rng = fastrand::Rng::with_seed(3);
    for order in 0..=2 {
        // One random bit on top of the byte `order` places back, among 16 symbols.
        let mut input = vec![0u8; 2];
        while input.len() < 400_000 {
            let before = if order == 0 { 0 } else { input[input.len() - order] };
            input.push((3 * before + rng.u8(..2) + 1) % 16);
        }
        let bits = |model: usize| {
            let coded = Arithmetic::adaptive(model as u8).unwrap().encode_to_vec(&input).unwrap();
            8.0 * coded.len() as f64 / input.len() as f64
        };
        assert!((0.999..1.1).contains(&bits(order)), "order {order}: {}", bits(order));
        assert!(order == 0 || bits(order - 1) > 3.9);
    }
}
