//! What the [`Codec`] trait promises for input that no encoder wrote.

use codec_core::Codec;
use fastrand::Rng;

use crate::{contract::round_trip, inputs};

/// Decoding may fail or give wrong bytes, as long as it keeps to the limit.
fn survives(codec: &mut dyn Codec, stream: &[u8], limit: usize) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    let outcome = codec.decode(stream, limit, &mut out);
    assert!(out.len() <= limit, "damaged input decoded to more than the limit");
    assert!(outcome.is_ok() || out.is_empty(), "a failed decode must leave the output alone");
    outcome.ok().map(|()| out)
}

pub(crate) fn damaged_streams(codec: &mut dyn Codec, most: usize) {
    let mut rng = Rng::with_seed(10);
    let samples =
        [inputs::text(150, 11), inputs::fibonacci(15, 12), vec![7; 900], inputs::text(9000, 13)];
    for input in samples.into_iter().filter(|sample| sample.len() <= most.max(150)) {
        let coded = round_trip(codec, "a sample", &input);
        let limit = 2 * input.len();
        // Headers and tables lie at the front, so every byte there is tried.
        let places = (0..coded.len()).filter(|&at| at < 80 || at % 61 == 0 || at + 4 > coded.len());
        for at in places {
            let cut = survives(codec, &coded[..at], limit);
            assert!(cut.is_none_or(|out| input.starts_with(&out)), "a cut stream gave other bytes");
            for change in [1, 2, 4, 8, 16, 32, 64, 128, coded[at], !coded[at]] {
                let mut altered = coded.clone();
                altered[at] ^= change;
                survives(codec, &altered, limit);
            }
        }
        for _ in 0..100 {
            let mut spliced = coded.clone();
            rng.fill(&mut spliced[rng.clone().usize(..coded.len().min(100))..]);
            survives(codec, &spliced, limit);
        }
        let again = round_trip(codec, "a sample, after errors", &input);
        assert!(again == coded, "an error changed what the codec does next");
    }
    for seed in 0..300 {
        survives(codec, &inputs::random(rng.usize(..100), seed), 1 << 16);
    }
}
