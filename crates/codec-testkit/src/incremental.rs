//! A driver that holds an [`Incremental`] coder to its contract, and the checks that use it.

use codec_core::{
    Codec, Error, ErrorKind, Incremental, Progress, Status,
    segment::{Decoder, Encoder, SegmentCoder},
};

use crate::inputs;

/// Resets `coder` and runs `input` through it, with both sides cut at places that `seed` picks.
///
/// Returns the output, and either the bytes consumed or the error. It gives up with
/// [`Error::limit_exceeded`] once the output is over `limit` bytes, and panics if a count or a status
/// breaks the contract.
pub fn in_random_pieces(
    coder: &mut dyn Incremental,
    input: &[u8],
    limit: usize,
    seed: u64,
) -> (Vec<u8>, Result<usize, Error>) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let longest_input = 1 << rng.u32(..14);
    let longest_output = 1 << rng.u32(..14);
    let mut out = Vec::new();
    let mut taken = 0;
    coder.reset();
    while out.len() <= limit {
        let has_ended = taken == input.len();
        let piece = &input[taken..input.len().min(taken + rng.usize(..=longest_input))];
        let mut room = vec![rng.u8(..); rng.usize(..=longest_output)];
        let progress =
            if has_ended { coder.finish(&mut room) } else { coder.process(piece, &mut room) };
        assert!(progress.consumed <= piece.len(), "it consumed more than it was given");
        taken += progress.consumed;
        out.extend_from_slice(&room[..progress.produced]);
        match progress.status {
            Ok(Status::NeedsInput) => {
                assert!(!has_ended, "it needs input after the end");
                assert_eq!(progress.consumed, piece.len(), "it needs input, and has left some");
            }
            Ok(Status::NeedsOutput) => {
                assert_eq!(progress.produced, room.len(), "it needs room, and has left some");
            }
            status => {
                let again = Progress { consumed: 0, produced: 0, status: status.clone() };
                assert_eq!(coder.process(&[0; 9], &mut [0; 9]), again, "the end does not last");
                assert_eq!(coder.finish(&mut [0; 9]), again, "the end does not last");
                return (out, status.map(|_| taken));
            }
        }
    }
    (out, Err(Error::limit_exceeded(limit)))
}

/// How much of `original` a decoder gives from `cut`, which is a proper prefix of its stream. Panics
/// if it gives any other byte, or does not fail as truncated.
pub fn kept_after_cut(decoder: &mut dyn Incremental, cut: &[u8], original: &[u8]) -> usize {
    let (out, end) = in_random_pieces(decoder, cut, original.len(), cut.len() as u64);
    assert_eq!(end.map_err(|error| error.kind()), Err(ErrorKind::Truncated));
    assert!(original.starts_with(&out), "a wrong byte from a cut at {}", cut.len());
    out.len()
}

/// Panics unless `encoder`, [`in_random_pieces`], gives the bytes of `codec`, and `decoder` gives the
/// input back. There is an input for each of `lens`: every third is random, and the others are text.
///
/// ```
/// use codec_core::segment::{Decoder, Encoder, SegmentCoder};
///
/// fn test(mut codec: impl SegmentCoder + Clone) {
///     let mut encoder = Encoder::new(codec.clone());
///     let mut decoder = Decoder::new(codec.clone());
///     codec_testkit::check_pieces(&mut codec, &mut encoder, &mut decoder, [0, 1, 5000]);
/// }
/// ```
pub fn check_pieces(
    codec: &mut dyn Codec,
    encoder: &mut dyn Incremental,
    decoder: &mut dyn Incremental,
    lens: impl IntoIterator<Item = usize>,
) {
    for (seed, len) in (0..).zip(lens) {
        let input = if seed % 3 == 0 { inputs::random(len, seed) } else { inputs::text(len, seed) };
        let coded = codec.encode_to_vec(&input).expect("any input will do");
        let encoded = in_random_pieces(encoder, &input, usize::MAX, seed);
        assert!(encoded == (coded.clone(), Ok(len)), "{len} bytes: the encoder and encode differ");
        let decoded = in_random_pieces(decoder, &coded, len, seed);
        assert!(decoded == (input, Ok(coded.len())), "{len} bytes: other bytes came back");
    }
}

/// However both sides are cut, [`Encoder`] and [`Decoder`] match the whole-buffer calls.
pub(crate) fn matches_whole_buffers<C: SegmentCoder>(make: impl Fn() -> C) {
    let mut codec = make();
    let mut encoder = Encoder::new(make());
    let mut decoder = Decoder::new(make());
    for (seed, len) in (0..).zip([3000, 0, 1, 200, 700]) {
        let input = inputs::text(len, seed);
        let coded = codec.encode_to_vec(&input).expect("any input will do");
        let encoded = in_random_pieces(&mut encoder, &input, coded.len(), seed);
        assert!(encoded == (coded.clone(), Ok(len)), "the encoder and encode differ");

        let followed = [&coded[..], b"next"].concat();
        let decoded = in_random_pieces(&mut decoder, &followed, len, seed);
        assert!(decoded == (input.clone(), Ok(coded.len())), "the decoder and decode differ");
        for cut in [coded.len() / 2, coded.len() - 1] {
            kept_after_cut(&mut decoder, &coded[..cut], &input);
        }
    }
}

/// What is flushed can be decoded at once, and is kept when the next segment is impossible.
pub(crate) fn is_live<C: SegmentCoder>(make: impl Fn() -> C) {
    let mut encoder = Encoder::new(make());
    let mut decoder = Decoder::new(make());
    let text = inputs::text(600, 17);
    let mut coded = Vec::new();
    for message in text.chunks(200) {
        let mut room = [0; 4096];
        let taken = encoder.process(message, &mut room);
        assert_eq!(taken.consumed, message.len());
        let mut len = taken.produced;
        while let Progress { produced, status, .. } = encoder.flush(&mut room[len..][..7])
            && (produced > 0 || status != Ok(Status::NeedsInput))
        {
            len += produced;
        }
        let mut received = vec![0; message.len()];
        let progress = decoder.process(&room[..len], &mut received);
        assert_eq!((progress.status, &received[..]), (Ok(Status::NeedsInput), message));
        coded.extend_from_slice(&room[..len]);
    }
    // An empty segment that is not the last.
    coded.push(0);
    let (out, end) = in_random_pieces(&mut decoder, &coded, text.len(), 18);
    assert_eq!((out, end.map_err(|error| error.kind())), (text, Err(ErrorKind::Corrupt)));
}
