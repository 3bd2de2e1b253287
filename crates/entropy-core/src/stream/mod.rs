//! [`Read`](std::io::Read) and [`Write`](std::io::Write) adapters for any
//! [`SegmentCoder`](crate::segment::SegmentCoder). Each holds one segment and its payload.

mod outbox;
mod reader;
mod writer;

#[doc(hidden)]
pub use {outbox::Outbox, reader::read_buffered};
pub use {reader::Reader, writer::Writer};
