use alloc::{format, vec::Vec};
use core::{hint::black_box, mem};

use crate::{Error, ErrorKind};

/// A smaller amount is granted without asking the system first.
const LARGE: usize = 16 << 20;

/// The memory that decoding may take for models and tables, beside its input and output.
///
/// A stream says how large its model is, so a few bytes can ask for a gigabyte. A decoder
/// [spends](Self::spend) such an amount here before it allocates. Up to 512 KiB of small tables for
/// each codec are not counted, nor is the old copy of a buffer while the allocator moves it.
#[derive(Clone, Debug)]
pub struct Budget {
    left: usize,
    /// While the output is a buffer between two stages, and so counts: what has been spent on it.
    buffer: Option<usize>,
}

impl Budget {
    /// How much of a table that grows with the stream is among the small ones that are not counted.
    pub const SMALL_TABLE: usize = 256 << 10;

    /// A budget of this many bytes.
    pub fn new(bytes: usize) -> Self {
        Self { left: bytes, buffer: None }
    }

    /// A budget of whatever the system will give.
    pub fn unlimited() -> Self {
        Self::new(usize::MAX)
    }

    /// The bytes that have not been spent.
    pub fn left(&self) -> usize {
        self.left
    }

    /// Takes `bytes` from the budget. Fails with [`ErrorKind::OutOfMemory`] if fewer are left, or if
    /// the system would refuse them.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        let left = self.left_after(bytes)?;
        probe(bytes)?;
        self.left = left;
        Ok(())
    }

    fn left_after(&self, bytes: usize) -> Result<usize, Error> {
        self.left.checked_sub(bytes).ok_or_else(|| {
            let needed = bytes.div_ceil(1 << 20);
            let left = self.left >> 20;
            let message = format!("needs {needed} MiB of memory, and the limit leaves {left}");
            Error::new(ErrorKind::OutOfMemory, message)
        })
    }

    /// For memory that is used again: raises what has been spent on it, `held`, to `needed`. It does
    /// not ask the system, so it suits memory that is there already or is taken with `try_reserve`.
    #[inline]
    pub fn raise(&mut self, held: &mut usize, needed: usize) -> Result<(), Error> {
        if needed > *held {
            self.left = self.left_after(needed - *held)?;
            *held = needed;
        }
        Ok(())
    }

    /// Gives a decoder's output a capacity of `needed`, or if it has to grow for that, of `wanted`.
    /// An output that is a [buffer between stages](Self::decode) is paid for first. It pays
    /// whether it grows or not, so that what an earlier call has left changes no result.
    #[inline]
    pub fn reserve(
        &mut self,
        out: &mut Vec<u8>,
        needed: usize,
        wanted: usize,
    ) -> Result<(), Error> {
        let mut capacity = wanted.max(needed);
        if let Some(mut held) = self.buffer {
            capacity = capacity.min(self.left.saturating_add(held)).max(needed);
            self.raise(&mut held, capacity).map_err(|_| over_the_limit())?;
            self.buffer = Some(held);
        }
        if needed > out.capacity() {
            if out.is_empty() {
                // Growing would copy the old contents.
                *out = Vec::new();
            }
            out.try_reserve_exact(capacity - out.len()).map_err(|_| Error::out_of_memory())?;
        }
        Ok(())
    }

    /// Has `decode` fill `buffer` anew with up to `limit` bytes, all of which count. It is given the
    /// limit that the budget leaves.
    pub(crate) fn fill(
        &mut self,
        limit: usize,
        held: &mut usize,
        buffer: &mut Vec<u8>,
        decode: impl FnOnce(usize, &mut Self, &mut Vec<u8>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let room = self.left.saturating_add(*held);
        buffer.clear();
        let outer = self.buffer.replace(*held);
        let outcome = decode(limit.min(room), self, buffer);
        *held = mem::replace(&mut self.buffer, outer).unwrap_or(*held);
        match outcome {
            Err(error) if error.kind() == ErrorKind::LimitExceeded && room < limit => {
                Err(over_the_limit())
            }
            // A codec that does not call `reserve` pays afterwards.
            outcome => outcome.and_then(|()| self.raise(held, buffer.len())),
        }
    }
}

fn over_the_limit() -> Error {
    Error::new(ErrorKind::OutOfMemory, "needs more memory than the limit leaves")
}

/// Asks the system for `bytes` and gives them back. A refusal here is an error, where in a decoder's
/// own allocation it would be an abort.
#[inline]
pub(crate) fn probe(bytes: usize) -> Result<(), Error> {
    if bytes >= LARGE {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(bytes).map_err(|_| Error::out_of_memory())?;
        black_box(probe);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spending_adds_up_and_raising_counts_the_peak() {
        let mut budget = Budget::new(100);
        let mut held = 0;
        budget.spend(30).unwrap();
        for needed in [50, 20, 60] {
            budget.raise(&mut held, needed).unwrap();
        }
        assert_eq!(budget.spend(11).unwrap_err().kind(), ErrorKind::OutOfMemory);
        assert_eq!((budget.left(), held), (10, 60));
    }

    #[test]
    fn what_no_system_has_is_an_error() {
        let error = Budget::unlimited().spend(usize::MAX / 2).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    }
}
