use alloc::{boxed::Box, vec::Vec};

use arithmetic::BytePredictor;
use codec_core::segment::SegmentCoder;

use crate::{Error, predictor::Predictor};

/// The hash table's size for each byte of input, until it reaches its cap. More would evict fewer bit
/// histories, and take longer to clear.
const TABLE_BYTES_PER_BYTE: u64 = 128;
/// The most bytes in a segment. A full one suggests a long stream, and gets the whole table at once.
const SEGMENT: usize = 1 << 20;
/// The mode byte is the logarithm of the cap in MiB.
const MAX_MODE: u8 = 10;

/// The context-mixing [`Codec`](crate::Codec). It decodes streams of any table size, up to 1 GiB.
///
/// It has bit histories, state maps, a match model, two layers of mixers and an adaptive probability map
/// (APM, or SSE). The [`textbook`](crate::textbook) page says what each is, and which file has it.
#[doc(alias("CM", "PAQ", "lpaq", "APM", "SSE", "adaptive probability map", "mixer"))]
#[doc(alias("secondary symbol estimation", "state map", "bit history", "match model"))]
#[derive(Clone, Debug)]
pub struct ContextMixing {
    encoding_mode: u8,
    mode: u8,
    /// The bytes of the stream so far.
    total: u64,
    /// The size of the predictor's hash table, and the predictor.
    predictor: Option<(u64, Box<Predictor>)>,
}

impl ContextMixing {
    /// A codec whose tables take up to 256 MiB.
    pub fn new() -> Self {
        Self { encoding_mode: 8, mode: 0, total: 0, predictor: None }
    }

    /// Lets the tables take up to `mebibytes`, a power of two from 1 to 1,024.
    pub fn with_memory(self, mebibytes: u16) -> Result<Self, Error> {
        match mebibytes.is_power_of_two() && mebibytes <= 1 << MAX_MODE {
            true => Ok(Self { encoding_mode: mebibytes.ilog2() as u8, ..self }),
            false => Err(Error::invalid("the memory must be a power of two from 1 to 1024 MiB")),
        }
    }

    fn start(&mut self, mode: u8) {
        self.mode = mode;
        self.total = 0;
        self.predictor = None;
    }

    /// The size of the table for `len` more bytes. The first segment sets it, so that short input is
    /// quick. A stream that outgrows it 16 times over starts afresh with a larger one.
    fn table_size(&self, len: usize) -> u64 {
        let total = self.total + len as u64;
        let cap = 1 << (20 + self.mode);
        let wanted = if len >= SEGMENT {
            cap
        } else {
            (TABLE_BYTES_PER_BYTE * total.min(cap)).next_power_of_two()
        };
        match (wanted.clamp(1 << 18, cap), &self.predictor) {
            (size, &Some((old, _))) if size < 16 * old => old,
            (size, _) => size,
        }
    }

    /// The predictor for `len` more bytes.
    fn predictor(&mut self, len: usize) -> &mut Predictor {
        let size = self.table_size(len);
        self.total += len as u64;
        self.predictor.take_if(|(old, _)| size != *old);
        &mut self.predictor.get_or_insert_with(|| (size, Box::new(Predictor::new(size as usize)))).1
    }
}

/// All that a predictor takes with a table of `size` bytes.
pub(crate) fn footprint(size: usize) -> usize {
    size + size / 4 + (2 << 20)
}

impl Default for ContextMixing {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for ContextMixing {
    fn segment_len(&self) -> usize {
        SEGMENT
    }

    fn start_encoding(&mut self) -> u8 {
        self.start(self.encoding_mode);
        self.mode
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        self.predictor(input.len()).encode_all(input, out).expect("a bit can always be coded");
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        if mode > MAX_MODE {
            return Err(Error::unknown_mode(mode));
        }
        self.start(mode);
        Ok(())
    }

    fn decoding_memory(&self, _payload: &[u8], len: usize) -> usize {
        footprint(self.table_size(len) as usize)
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.predictor(len).decode_all(payload, len, out)
    }
}
