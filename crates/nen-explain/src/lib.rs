//! Shows how a codec works on your own input, with the steps of the code that compresses.
//!
//! ```
//! use nen_explain::Request;
//!
//! let explanation = Request::new("huffman").with_weights("A=15,B=7,C=6,D=6,E=5").explain()?;
//! assert_eq!(explanation.payload_bits(), Some(87));
//! assert!(explanation.to_text().contains("Join the two lightest"));
//! # Ok::<(), nen::Error>(())
//! ```
//!
//! A codec speaks in tables, trees, intervals and bits (`codec_core::trace`), and this crate draws
//! those. So a new algorithm gets its drawings by giving its `Algorithm` an explainer.

#![forbid(unsafe_code)]

mod explanation;
mod gzip;
mod html;
mod lists;
mod message;
mod request;
mod scenes;
mod svg;
mod text;
mod visible;

pub use explanation::Explanation;
pub use html::{SCRIPT, STYLE};
pub use message::Message;
pub use request::{MAX_INPUT, Request};
