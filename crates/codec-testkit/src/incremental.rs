//! A driver that holds an [`Incremental`] coder to its contract.

use codec_core::{Error, Incremental, Progress, Status};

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
