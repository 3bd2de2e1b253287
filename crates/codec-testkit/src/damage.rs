//! What the [`Codec`] trait promises for input that no encoder wrote.

use codec_core::{Codec, ErrorKind};
use fastrand::Rng;

use crate::{
    contract::{STALE, round_trip},
    inputs,
};

/// Decoding may fail or give wrong bytes, as long as it keeps to the limit.
fn survives(codec: &mut dyn Codec, stream: &[u8], limit: usize) -> Result<Vec<u8>, ErrorKind> {
    let mut out = Vec::new();
    let outcome = codec.decode(stream, limit, &mut out);
    assert!(out.len() <= limit, "damaged input decoded to more than the limit");
    assert!(outcome.is_ok() || out.is_empty(), "a failed decode must leave the output alone");
    outcome.map(|()| out).map_err(|error| error.kind())
}

/// [`survives`], and `decode_into` gives the same bytes or the same kind of error.
fn agrees(codec: &mut dyn Codec, stream: &[u8], limit: usize) {
    let expected = survives(codec, stream, limit);
    let mut out = vec![STALE; limit];
    let outcome = codec.decode_into(stream, &mut out).map_err(|error| error.kind());
    let found = outcome.map(|len| out[..len].to_vec());
    assert!(found == expected, "decode_into and decode differ on damaged input: {outcome:?}");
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
            assert!(
                cut.ok().is_none_or(|out| input.starts_with(&out)),
                "a cut stream gave other bytes"
            );
            for change in [1, 2, 4, 8, 16, 32, 64, 128, coded[at], !coded[at]] {
                let mut altered = coded.clone();
                altered[at] ^= change;
                if change == 1 << (at % 8) {
                    // With no byte to spare, as a sound stream would leave it.
                    agrees(codec, &altered, input.len());
                } else {
                    survives(codec, &altered, limit).ok();
                }
            }
        }
        for _ in 0..100 {
            let mut spliced = coded.clone();
            rng.fill(&mut spliced[rng.clone().usize(..coded.len().min(100))..]);
            survives(codec, &spliced, limit).ok();
        }
        let again = round_trip(codec, "a sample, after errors", &input);
        assert!(again == coded, "an error changed what the codec does next");
    }
    for seed in 0..300 {
        agrees(codec, &inputs::random(rng.usize(..100), seed), 1 << 16);
    }
}
