//! The decoder's account with its [`Budget`].

use alloc::vec::Vec;

use crate::{Budget, Codec, Error};

/// Bytes are either kept to the end, or *scratch*: general models and planes, of which one is dropped before
/// the next is made, so that only the largest counts.
pub(crate) struct Memory<'a> {
    budget: &'a mut Budget,
    scratch: usize,
}

impl<'a> Memory<'a> {
    pub(crate) fn new(budget: &'a mut Budget) -> Self {
        Self { budget, scratch: 0 }
    }

    pub(crate) fn keep(&mut self, bytes: usize) -> Result<(), Error> {
        self.budget.spend(bytes)
    }

    pub(crate) fn use_scratch(&mut self, bytes: usize) -> Result<(), Error> {
        self.budget.spend(bytes.saturating_sub(self.scratch))?;
        self.scratch = self.scratch.max(bytes);
        Ok(())
    }

    /// Up to `limit` bytes to keep, from a `codec` whose model is scratch.
    pub(crate) fn decode(
        &mut self,
        mut codec: impl Codec,
        coded: &[u8],
        limit: usize,
    ) -> Result<Vec<u8>, Error> {
        let available = self.budget.left() + self.scratch;
        let mut trial = Budget::new(available);
        let mut bytes = Vec::new();
        trial.decode(&mut codec, coded, limit, &mut 0, &mut bytes)?;
        drop(codec);
        bytes.shrink_to_fit();
        self.use_scratch((available - trial.left()).saturating_sub(bytes.len()))?;
        self.keep(bytes.len())?;
        Ok(bytes)
    }
}
