use alloc::{format, vec::Vec};
use core::hint::black_box;

use crate::{Codec, Error, ErrorKind};

/// A smaller amount is granted without asking the system first.
const LARGE: usize = 16 << 20;

/// The memory that decoding may take for models and tables, beside its input and output.
///
/// A stream says how large its model is, so a few bytes can ask for a gigabyte. A decoder
/// [spends](Self::spend) such an amount here before it allocates. Tables of a fixed size, which are
/// a few MiB at most, are not counted.
#[derive(Clone, Debug)]
pub struct Budget {
    left: usize,
}

impl Budget {
    /// A budget of this many bytes.
    pub fn new(bytes: usize) -> Self {
        Self { left: bytes }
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
        let Some(left) = self.left.checked_sub(bytes) else {
            let (needed, left) = (bytes.div_ceil(1 << 20), self.left >> 20);
            let message = format!("needs {needed} MiB of memory, and the limit leaves {left}");
            return Err(Error::new(ErrorKind::OutOfMemory, message));
        };
        if bytes >= LARGE {
            // A refusal here is an error, where in the decoder's own allocation it would be an abort.
            let mut probe = Vec::<u8>::new();
            probe.try_reserve_exact(bytes).map_err(|_| Error::out_of_memory())?;
            black_box(probe);
        }
        self.left = left;
        Ok(())
    }

    /// For memory that is used again: raises what has been spent on it, `held`, to `needed`.
    pub(crate) fn raise(&mut self, held: &mut usize, needed: usize) -> Result<(), Error> {
        self.spend(needed.saturating_sub(*held))?;
        *held = needed.max(*held);
        Ok(())
    }

    /// Has `codec` fill `buffer` anew with up to `limit` bytes that are not yet the output, and so
    /// count. `held` is what has been spent on `buffer` before.
    #[doc(hidden)]
    pub fn decode(
        &mut self,
        codec: &mut dyn Codec,
        input: &[u8],
        limit: usize,
        held: &mut usize,
        buffer: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let room = self.left.saturating_add(*held);
        buffer.clear();
        match codec.decode_within(input, limit.min(room), self, buffer) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded && room < limit => {
                Err(Error::new(ErrorKind::OutOfMemory, "needs more memory than the limit leaves"))
            }
            outcome => outcome.and_then(|()| self.raise(held, buffer.len())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spending_adds_up_and_raising_counts_the_peak() {
        let (mut budget, mut held) = (Budget::new(100), 0);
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
