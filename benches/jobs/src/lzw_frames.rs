//! weezl's jobs.

use crate::job::Job;

pub(crate) const JOBS: &[Job] = &[];
