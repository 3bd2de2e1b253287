//! The jobs of HPACK and Huffman libraries.

use crate::job::Job;

pub(crate) const JOBS: &[Job] = &[];
