//! Netpbm's formats: PBM, PGM and PPM, plain and raw, and PAM. The `image` crate stretches their samples
//! to 8 or 16 bits, and so loses the maximum.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{write, write_pam, write_pbm};

/// PAM's TUPLTYPE, by channels.
const TUPLE_TYPES: [&str; 4] = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];
/// The same for one or two channels whose maximum is 1.
const BILEVEL_TYPES: [&str; 2] = ["BLACKANDWHITE", "BLACKANDWHITE_ALPHA"];
