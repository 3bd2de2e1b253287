use alloc::vec::Vec;

use super::{coder::SegmentCoder, framer::Framer};
use crate::{Incremental, Progress, Status};

/// An [`Incremental`] encoder for any [`SegmentCoder`]. It holds one segment and its payload.
///
/// Output comes a segment at a time. With no [`flush`](Self::flush) and the coder's own segment
/// length, it equals that of [`Codec::encode`](crate::Codec::encode).
///
/// ```
/// use codec_core::{Incremental, Status, segment::{Encoder, SegmentCoder}};
///
/// /// Sends each message so that the other end can decode it at once.
/// fn send(encoder: &mut Encoder<impl SegmentCoder>, mut message: &[u8], link: &mut Vec<u8>) {
///     let mut out = [0; 64];
///     loop {
///         let is_taken = message.is_empty();
///         let step = if is_taken { encoder.flush(&mut out) } else { encoder.process(message, &mut out) };
///         message = &message[step.consumed..];
///         link.extend_from_slice(&out[..step.produced]);
///         if is_taken && step.status != Ok(Status::NeedsOutput) {
///             return;
///         }
///     }
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Encoder<C> {
    framer: Framer<C>,
    coded: Vec<u8>,
    /// How much of `coded` has been handed out.
    returned: usize,
}

impl<C: SegmentCoder> Encoder<C> {
    /// Starts a stream.
    pub fn new(coder: C) -> Self {
        let mut coded = Vec::new();
        Self { framer: Framer::new(coder, &mut coded), coded, returned: 0 }
    }

    /// Ends a segment after `len` bytes, or after the [coder's own length](SegmentCoder::segment_len)
    /// if that is less; 0 counts as 1. Shorter segments come out sooner and take less memory at both
    /// ends, and each costs a header.
    #[must_use]
    pub fn with_segment_len(mut self, len: usize) -> Self {
        self.framer.limit_segments_to(len);
        self
    }

    /// Ends the segment, so that a decoder can give all the input so far. An adaptive model carries
    /// on. Repeat it while the status is [`Status::NeedsOutput`].
    pub fn flush(&mut self, out: &mut [u8]) -> Progress {
        self.framer.end_segment(&mut self.coded);
        self.process(&[], out)
    }

    /// Moves waiting bytes to `out`, and returns how many.
    fn drain(&mut self, out: &mut [u8]) -> usize {
        let count = out.len().min(self.coded.len() - self.returned);
        out[..count].copy_from_slice(&self.coded[self.returned..][..count]);
        self.returned += count;
        if self.returned == self.coded.len() {
            self.coded.clear();
            self.returned = 0;
        }
        count
    }
}

impl<C: SegmentCoder> Incremental for Encoder<C> {
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress {
        let mut consumed = 0;
        let mut produced = 0;
        let status = loop {
            produced += self.drain(&mut out[produced..]);
            if !self.coded.is_empty() {
                break Status::NeedsOutput;
            } else if self.framer.has_ended() {
                break Status::Done;
            }
            consumed += self.framer.take(&input[consumed..]);
            if consumed == input.len() {
                break Status::NeedsInput;
            }
            self.framer.end_segment(&mut self.coded);
        };
        Progress { consumed, produced, status: Ok(status) }
    }

    fn finish(&mut self, out: &mut [u8]) -> Progress {
        self.framer.end_stream(&mut self.coded);
        self.process(&[], out)
    }

    fn reset(&mut self) {
        self.coded.clear();
        self.returned = 0;
        self.framer.restart(&mut self.coded);
    }
}
