//! What a file may ask of whoever reads it.

use super::block::Block;
use crate::{Budget, Error, ErrorKind};

/// The memory that a [`Reader`](crate::Reader) allows unless it is told otherwise: 2 GiB, which is
/// enough for any one codec at its largest settings.
pub const DEFAULT_MAX_MEMORY: usize = 2 << 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub(super) output: u64,
    pub(super) memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { output: u64::MAX, memory: DEFAULT_MAX_MEMORY }
    }
}

impl Limits {
    /// How much may be kept from earlier blocks beyond what the next one needs. With none, each block
    /// would take new buffers and tables.
    pub(super) fn surplus(self) -> usize {
        self.memory / 64
    }

    /// Gives `block` room for its payload, and drops used buffers that are far larger than it needs.
    pub(super) fn fit_buffers(self, block: &mut Block) -> Result<(), Error> {
        let payload_len = block.header.payload_len;
        let decoded_len = if block.header.is_stored() { 0 } else { block.header.len };
        let mut budget = Budget::new(self.memory);
        budget.raise(&mut 0, payload_len)?;
        let surplus = block.coded.capacity().saturating_sub(payload_len)
            + block.original.capacity().saturating_sub(decoded_len);
        if surplus > self.surplus() {
            block.coded = Vec::new();
            block.original = Vec::new();
        }
        block.coded.clear();
        budget.reserve(&mut block.coded, payload_len, payload_len)
    }

    /// Returns `total` if the output may grow to that.
    pub(super) fn check_output(self, total: u64) -> Result<u64, Error> {
        if total <= self.output {
            return Ok(total);
        }
        let message = format!("the output exceeds the limit of {} bytes", self.output);
        Err(Error::new(ErrorKind::LimitExceeded, message))
    }
}
