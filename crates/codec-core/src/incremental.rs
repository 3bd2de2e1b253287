//! Coding from one slice into another, a piece at a time, with no I/O and no `std`.

use crate::Error;

/// An encoder or a decoder that can stop and resume at any byte of its input and of its output.
///
/// Where the pieces are cut never changes the result. A call does all that it can, so one that is
/// given input and room makes progress. After [`Status::Done`] or an error, every call repeats that
/// status and moves nothing, until [`reset`](Self::reset).
pub trait Incremental: Send {
    /// Codes the start of `input` into the start of `out`. Give the rest of `input` again in the
    /// next call. The bytes of `out` beyond those produced may be overwritten.
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress;

    /// Says that the input has ended, and writes what is left; repeat it while the status is
    /// [`Status::NeedsOutput`]. An encoder ends its stream, and takes no more input. A decoder whose stream is cut short hands
    /// out all that it has decoded, and then fails.
    fn finish(&mut self, out: &mut [u8]) -> Progress;

    /// Starts a new stream with the same settings, and keeps the memory.
    fn reset(&mut self);
}

/// What one call of an [`Incremental`] coder did. The counts hold even if it failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Progress {
    /// The bytes taken from the input.
    pub consumed: usize,
    /// The bytes written to the output.
    pub produced: usize,
    /// Why the call stopped.
    pub status: Result<Status, Error>,
}

/// Why a call of an [`Incremental`] coder stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// All of the input is taken. Bring more, or call [`finish`](Incremental::finish).
    NeedsInput,
    /// The output is full, and there is more to write.
    NeedsOutput,
    /// The stream has ended and is all written. A decoder has taken no byte past its end.
    Done,
}
