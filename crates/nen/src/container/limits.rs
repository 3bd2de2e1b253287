//! What a file may ask of whoever reads it.

use crate::{Error, ErrorKind};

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
    /// Returns `total` if the output may grow to that.
    pub(super) fn check_output(self, total: u64) -> Result<u64, Error> {
        if total <= self.output {
            return Ok(total);
        }
        let message = format!("the output exceeds the limit of {} bytes", self.output);
        Err(Error::new(ErrorKind::LimitExceeded, message))
    }
}
