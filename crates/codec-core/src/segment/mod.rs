//! The framing that the codecs share: a mode byte, then segments.
//!
//! A segment is a [`varint`](crate::varint) holding its original length times two, plus one if it is the last;
//! then, unless it is empty, the length of its payload and the payload. Whole buffers and streams
//! use this one framing, so either reads what the other wrote. [`Encoder`] and [`Decoder`] code it a
//! piece at a time, from slice to slice.

mod coder;
mod decoder;
pub(crate) mod deframer;
mod encoder;
pub(crate) mod framer;
mod header;
mod payload;
mod whole;

pub use coder::{MAX_LEN, SegmentCoder};
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use payload::{
    append_in_place, append_with_slack, decode_or_copy, decode_or_copy_into, encode_or_store,
    is_coded, only_mode_zero, reserve_with_slack,
};
pub use whole::encode_to_vec;
