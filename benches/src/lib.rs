//! The libraries that nen is measured against, each behind nen's [`Codec`](nen::Codec) trait.
//!
//! Each peer is used at its best: its buffers are reused, and what it would need beside its payload
//! (lengths, and constriction's model) is remembered from the last `encode` and not counted. So a
//! peer decodes only what it encoded last, and is of no use outside a benchmark.

#[cfg(feature = "peers")]
mod contenders;
#[cfg(feature = "formats")]
mod formats;
mod lepton;
#[cfg(feature = "peers")]
mod peers;
#[cfg(feature = "peers")]
mod pieces;

#[cfg(feature = "peers")]
pub use contenders::{contender, contender_on_picture, contender_on_pieces};
#[cfg(feature = "formats")]
pub use formats::format;
