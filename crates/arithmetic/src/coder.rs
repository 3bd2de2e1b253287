use alloc::{boxed::Box, vec::Vec};

use codec_core::{
    append_or_undo,
    segment::{self, SegmentCoder},
};
use entropy_core::histogram;

use crate::{Error, adaptive, kernels, static_table::Table};

/// The mode byte of the static model. An adaptive model's is one more than its order.
const STATIC: u8 = 0;

/// The arithmetic [`Codec`](crate::Codec) for bytes, a range coder. It decodes streams of any model.
///
/// Under an [`IncrementalDecoder`](crate::IncrementalDecoder), an adaptive model's segment of under
/// 8,192 bytes that is cut short gives all that its bytes settle. A longer one has eight lanes, one
/// after another, and gives next to nothing unless the cut is in the last. The static model gives
/// whole segments. So for a link that may break, keep the segments short:
///
/// ```
/// use arithmetic::{Arithmetic, Incremental, IncrementalDecoder, IncrementalEncoder};
///
/// let text = b"abracadabra, abracadabra! ".repeat(1000);
/// let mut packed = [0; 9000];
/// let mut encoder = IncrementalEncoder::new(Arithmetic::adaptive(1)?).with_segment_len(8000);
/// let mut len = encoder.process(&text, &mut packed).produced;
/// len += encoder.finish(&mut packed[len..]).produced;
///
/// let mut out = vec![0; text.len()];
/// let mut decoder = IncrementalDecoder::new(Arithmetic::new());
/// let mut kept = decoder.process(&packed[..len / 2], &mut out).produced;
/// kept += decoder.finish(&mut out[kept..]).produced;
/// assert!(kept > 12_000 && text.starts_with(&out[..kept]));
/// # Ok::<(), arithmetic::Error>(())
/// ```
#[derive(Debug, Default)]
#[doc(alias = "range coder")]
pub struct Arithmetic {
    encoding_mode: u8,
    /// The mode of the stream that is being coded.
    mode: u8,
    /// Made for the first segment that needs it.
    table: Option<Box<Table>>,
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
        Self::new().with_order(order)
    }

    /// Encodes with the [`adaptive`](Self::adaptive) model of this order instead, and keeps the memory
    /// that the codec holds.
    ///
    /// ```
    /// use arithmetic::{Arithmetic, Codec};
    ///
    /// let packed = Arithmetic::adaptive(1)?.with_order(2)?.encode_to_vec(b"banana")?;
    /// assert_eq!(packed, Arithmetic::adaptive(2)?.encode_to_vec(b"banana")?);
    /// # Ok::<(), arithmetic::Error>(())
    /// ```
    pub fn with_order(self, order: u8) -> Result<Self, Error> {
        if order > adaptive::MAX_ORDER {
            return Err(Error::invalid("the order must be 0, 1 or 2"));
        }
        Ok(Self { encoding_mode: order + 1, ..self })
    }

    fn start(&mut self, mode: u8) {
        self.mode = mode;
        if mode != STATIC {
            self.contexts.reset(mode - 1);
        }
    }
}

/// The table and the scratch bytes hold nothing from one segment to the next, and are not copied.
impl Clone for Arithmetic {
    fn clone(&self) -> Self {
        Self { contexts: self.contexts.clone(), table: None, scratch: Vec::new(), ..*self }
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
            self.table.get_or_insert_default().encode(
                input,
                &histogram(input),
                &mut self.scratch,
                out,
            )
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
        if self.mode == STATIC && !segment::is_coded(payload, len) {
            return segment::decode_or_copy(payload, len, out, |_| Ok(()));
        }
        segment::append_in_place(out, len, 0, |room| self.decode_segment_into(payload, len, room))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        let out = &mut room[..len];
        if self.mode != STATIC {
            return kernels::run(adaptive::Decode { contexts: &mut self.contexts, payload, out });
        }
        segment::decode_or_copy_into(payload, len, out, |out| {
            self.table.get_or_insert_default().decode(payload, out)
        })
    }

    fn decode_segment_prefix(
        &mut self,
        payload: &[u8],
        is_cut: bool,
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if is_cut {
            if self.mode != STATIC {
                adaptive::decode_cut(&mut self.contexts, payload, len, out);
            }
            return Err(Error::truncated());
        }
        if self.mode == STATIC || !adaptive::has_lanes(payload, len) {
            return append_or_undo(out, |out| self.decode_segment(payload, len, out));
        }
        // Damage shows only where the lanes end, so the whole segment is decoded before the error.
        let start = out.len();
        out.resize(start + len, 0);
        self.decode_segment_into(payload, len, &mut out[start..])
    }
}
