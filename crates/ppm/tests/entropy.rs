//! Sizes against the information in sources whose order is known.

use codec_testkit::inputs;
use ppm::{Codec, Ppm};

#[test]
fn each_order_learns_a_source_of_that_order_and_no_lower_one_does() {
    for order in 2..=5 {
        let input = inputs::markov(200_000, order, 1);
        let bits = |model: usize| {
            let coded = Ppm::new().with_order(model as u8).unwrap().encode_to_vec(&input).unwrap();
            8.0 * coded.len() as f64 / input.len() as f64
        };
        assert!((0.999..1.1).contains(&bits(order)), "order {order}: {}", bits(order));
        assert!(bits(order - 1) > 1.99);
    }
}
