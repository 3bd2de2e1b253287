//! The adaptive models of order 0 to 2. A byte is coded as two nibbles, so that each CDF is 16
//! numbers: one vector, which a few instructions search or update. A CDF of 256 would be sixteen
//! vectors, and a binary decomposition would take eight coding steps a byte.

mod contexts;
mod cut;
mod nibbles;
mod sparse;

pub(crate) use contexts::{Contexts, MAX_ORDER};
pub(crate) use cut::decode_cut;
pub(crate) use nibbles::{Decode, Encode, has_lanes};
