use alloc::{boxed::Box, vec::Vec};

use codec_core::segment::{self, SegmentCoder};
use entropy_core::histogram;

use crate::{Error, adaptive, kernels, static_table::Table};

/// The mode byte of the static model. An adaptive model's is one more than its order.
const STATIC: u8 = 0;

/// The arithmetic [`Codec`](crate::Codec) for bytes, a range coder. It decodes streams of any model.
#[derive(Debug, Default)]
#[doc(alias = "range coder")]
pub struct Arithmetic {
    encoding_mode: u8,
    /// The mode of the stream that is being coded.
    mode: u8,
    table: Box<Table>,
    contexts: adaptive::Contexts,
    scratch: Vec<u8>,
}

impl Arithmetic {
    /// A codec that counts the bytes of each segment first, and stores their frequencies.
    pub fn new() -> Self {
        Self::default()
    }

    /// A codec with an adaptive order-`order` model: it learns in one pass how each byte follows
    /// the 0, 1 or 2 before it.
    pub fn adaptive(order: u8) -> Result<Self, Error> {
        if order > adaptive::MAX_ORDER {
            return Err(Error::invalid("the order must be 0, 1 or 2"));
        }
        Ok(Self { encoding_mode: order + 1, ..Self::default() })
    }

    fn start(&mut self, mode: u8) {
        self.mode = mode;
        if mode != STATIC {
            self.contexts.reset(mode - 1);
        }
    }
}

impl SegmentCoder for Arithmetic {
    fn segment_len(&self) -> usize {
        128 << 10
    }

    fn start_encoding(&mut self) -> u8 {
        self.start(self.encoding_mode);
        self.mode
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        if self.mode != STATIC {
            let contexts = &mut self.contexts;
            let scratch = &mut self.scratch;
            return kernels::run(adaptive::Encode { contexts, input, scratch, out });
        }
        segment::encode_or_store(input, out, |out| {
            self.table.encode(input, &histogram(input), &mut self.scratch, out)
        });
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        if mode > adaptive::MAX_ORDER + 1 {
            return Err(Error::unknown_mode(mode));
        }
        self.start(mode);
        Ok(())
    }

    fn decoding_memory(&self, _payload: &[u8], len: usize) -> usize {
        if self.mode == STATIC { 0 } else { self.contexts.memory_after(len) }
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if self.mode != STATIC {
            let contexts = &mut self.contexts;
            let decode = |out: &mut _| kernels::run(adaptive::Decode { contexts, payload, out });
            return segment::append_with_slack(out, len, 0, decode);
        }
        segment::decode_or_copy(payload, len, out, |out| {
            segment::append_with_slack(out, len, 0, |out| self.table.decode(payload, out))
        })
    }
}
