//! [`Read`](std::io::Read) and [`Write`](std::io::Write) adapters for any
//! [`SegmentCoder`](crate::segment::SegmentCoder). Each holds one segment and its payload.

mod reader;
mod writer;

pub use reader::Reader;
pub use writer::Writer;
