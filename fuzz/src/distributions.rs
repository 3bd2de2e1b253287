//! The range decoder and rANS under the probability models. An input is a byte that picks the model
//! and its range, 128 bytes of parameters, and coded bytes.

use arithmetic::{RangeDecoder, RangeEncoder};
use codec_testkit::inputs;
use rans::{AnsDecoder, AnsEncoder, distribution::*};

/// The symbols of one call: two batches of the quantised models.
const LEN: usize = 16;

pub(crate) fn run(data: &[u8]) {
    let Some((&choice, rest)) = data.split_first() else { return };
    let Some((parameters, coded)) = rest.split_at_checked(8 * LEN) else { return };
    let floats: Vec<f32> =
        parameters.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    let doubles: Vec<f64> =
        parameters.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    let (means, scales) = floats.split_at(LEN);
    let most = i32::MAX >> (choice / 8);
    let range = !most..=most;
    let len = 1 + usize::from(choice / 8);
    let _ = match choice % 8 {
        0 => Categorical::from_weights(&floats[..len]).map(|it| check(&it, 20 * LEN, coded)),
        1 => Categorical::from_weights(&doubles).map(|it| check(&it, 20 * LEN, coded)),
        2 => CategoricalRows::new(&floats[..32 / len * len], len)
            .map(|it| check(&it, 32 / len, coded)),
        3 => Gaussian::new(range, means, scales).map(|it| check(&it, LEN, coded)),
        4 => Gaussian::new(range, doubles[0], doubles[1]).map(|it| check(&it, LEN, coded)),
        5 => Laplace::new(range, means, scales).map(|it| check(&it, LEN, coded)),
        6 => Bernoulli::new(means).map(|it| check(&it, LEN, coded)),
        _ => Uniform::new(range).map(|it| check(&it, LEN, coded)),
    };
}

/// Whatever a decoder makes of `coded`, the encoder must turn into those bytes again.
fn check(distribution: &impl Distribution, len: usize, coded: &[u8]) {
    let mut symbols = vec![0i64; len];
    let mut decoder = RangeDecoder::new(coded);
    if decoder.decode_slice(distribution, &mut symbols).is_ok() {
        let mut encoder = RangeEncoder::new();
        encoder.encode_slice(distribution, &symbols).expect("decoded symbols are in range");
        assert_eq!(decoder.position(), encoder.position());
        assert_eq!(decoder.seek(encoder.position()), Ok(()));
        let again = encoder.finish();
        assert_eq!(decoder.finish().ok(), coded.starts_with(&again).then_some(again.len()));
    }

    let Ok(mut decoder) = AnsDecoder::new(coded) else { return };
    if decoder.decode_slice(distribution, &mut symbols).is_ok() {
        let mut encoder = AnsEncoder::new();
        encoder.encode_slice(distribution, &symbols).expect("decoded symbols are in range");
        let again = encoder.finish();
        assert_eq!(decoder.finish().ok(), coded.starts_with(&again).then_some(again.len()));
        let mut restored = vec![0i64; len];
        let decoder = AnsDecoder::new(&again);
        decoder
            .and_then(|mut it| it.decode_slice(distribution, &mut restored))
            .expect("it is sound");
        assert_eq!(restored, symbols);
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let seed = |choice: u8| {
        let noise = inputs::random(700, choice.into());
        // As `f64`, pairs of these are small and positive too.
        let parameters = noise[..2 * LEN].iter().map(|&byte| (f32::from(byte) + 1.0) / 256.0);
        [choice]
            .into_iter()
            .chain(parameters.flat_map(f32::to_le_bytes))
            .chain(noise.clone())
            .collect()
    };
    (0..8).chain(192..200).map(seed).collect()
}
