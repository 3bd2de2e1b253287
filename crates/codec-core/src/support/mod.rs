//! What several of nen's crates share, although it is no part of a codec's contract.
//!
//! | Item | Shared by |
//! | --- | --- |
//! | [`trie`] | the encoders of `lzw` and `lz78` |
//! | `Outbox` and `read_buffered`, with `std` | the stream adapters, the dialects of `lzw` and the container |
//! | [`ModelTable`] | the models of `ppm`, `bwt` and `pixel-coding` |
//! | [`high_product`] and [`shift_in`] | `arithmetic`, `rans` and the distributions of `entropy-core` |
//! | [`unknown_name`] | settings and the registry |
//! | [`TRAINED_MODE`] | trained tables, and the decoders that are given none |

#[cfg(feature = "std")]
mod io;
mod model_table;
mod names;
pub mod trie;
mod words;

#[cfg(feature = "std")]
pub use io::{Outbox, read_buffered};
pub use model_table::ModelTable;
pub use names::unknown_name;
pub use words::{high_product, shift_in};

pub use crate::error::TRAINED_MODE;
