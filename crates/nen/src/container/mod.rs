//! The `.nen` container: a header that names the codec, checked blocks, and an end mark.

mod block;
mod choice;
mod codecs;
mod format;
mod inspect;
mod limits;
mod parser;
mod reader;
mod recovery;
mod source;
mod workers;
mod writer;

pub use inspect::{Summary, holds_picture, inspect, inspect_picture};
pub use limits::DEFAULT_MAX_MEMORY;
pub use reader::Reader;
pub use recovery::Gap;
pub use writer::Writer;
