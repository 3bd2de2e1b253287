//! The suite that every [`Codec`] must pass. Add this crate as a dev-dependency and make one call:
//!
//! ```no_run
//! # fn my_codec() -> Box<dyn codec_core::Codec> { unreachable!() }
//! codec_testkit::check(my_codec);
//! ```
//!
//! A failure panics with the name of the check and of the input. Everything is seeded, so it repeats.

#![forbid(unsafe_code)]

mod contract;
mod damage;
pub mod datasets;
mod incremental;
pub mod inputs;
mod streams;

use std::{
    panic,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use codec_core::Codec;
pub use incremental::{check_pieces, in_random_pieces, kept_after_cut};
pub use streams::{Awkward, check_streams, unblocked};

/// No check comes near this on a slow machine, unless a codec hangs.
const PATIENCE: Duration = Duration::from_secs(600);

/// Tests the codecs that `make` returns.
///
/// - Round trips: empty input, one byte, one repeated symbol, all 256, random bytes, Fibonacci
///   weights, text, sizes around every power of two up to 1 MiB, and seeded property tests.
/// - The contract: output is appended, one instance can be reused, even after an error, `limit` is
///   exact, a failed call leaves `out` alone, and a vector with exactly enough room is not regrown.
/// - Slices: `decode_into` fills one of the exact length or longer, whatever it held, and refuses
///   one that is a byte short.
/// - Damage: truncated, altered and arbitrary streams never panic, hang or exceed `limit`, and
///   `decode_into` makes the same of them as `decode`.
pub fn check(make: impl Fn() -> Box<dyn Codec> + Send + 'static) {
    check_up_to(usize::MAX, make);
}

/// [`check`] for a slow codec: no input is longer than `most` bytes, and damage is tried on short
/// ones only.
pub fn check_up_to(most: usize, make: impl Fn() -> Box<dyn Codec> + Send + 'static) {
    let (alive, finished) = mpsc::channel::<()>();
    let worker = thread::spawn(move || {
        let _alive = alive;
        contract::named_inputs(&make, most);
        contract::block_edges(&mut *make(), most);
        contract::properties(&mut *make());
        damage::damaged_streams(&mut *make(), most / 30);
    });
    assert!(finished.recv_timeout(PATIENCE) != Err(RecvTimeoutError::Timeout), "the codec hangs");
    worker.join().unwrap_or_else(|failure| panic::resume_unwind(failure));
}
