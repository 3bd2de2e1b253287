use super::{
    coder::SegmentCoder,
    deframer::{Deframer, Step},
};
use crate::{Incremental, Progress, Status};

/// An [`Incremental`] decoder for any [`SegmentCoder`]. It holds one segment and its payload.
///
/// A segment comes out once its payload has arrived. Of one that is cut short,
/// [`finish`](Incremental::finish) hands out the start, as far as the
/// [coder can tell it](SegmentCoder::decode_segment_prefix); those bytes are always right. What was
/// decoded before an error is handed out too, but a stream has no checksum, so damage may be noticed
/// only after some wrong bytes.
///
/// ```
/// use codec_core::{Error, Incremental, Status, segment::{Decoder, SegmentCoder}};
///
/// /// Shows all that can be decoded of `stream`, even if it is cut short.
/// fn show(coder: impl SegmentCoder, mut stream: &[u8], screen: &mut Vec<u8>) -> Result<(), Error> {
///     let mut decoder = Decoder::new(coder);
///     let mut out = [0; 64];
///     loop {
///         let step = match stream {
///             [] => decoder.finish(&mut out),
///             _ => decoder.process(stream, &mut out),
///         };
///         stream = &stream[step.consumed..];
///         screen.extend_from_slice(&out[..step.produced]);
///         if step.status? == Status::Done {
///             return Ok(());
///         }
///     }
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Decoder<C>(Deframer<C>);

impl<C: SegmentCoder> Decoder<C> {
    /// Waits for the start of a stream.
    pub fn new(coder: C) -> Self {
        Self(Deframer::new(coder, true))
    }

    /// `is_last` says that no input follows this.
    fn decode(&mut self, input: &[u8], is_last: bool, out: &mut [u8]) -> Progress {
        let deframer = &mut self.0;
        let mut consumed = 0;
        let mut produced = 0;
        let status = loop {
            match deframer.advance() {
                Ok(Step::Output) if produced == out.len() => break Ok(Status::NeedsOutput),
                Ok(Step::Output) => {
                    let count = deframer.decoded().len().min(out.len() - produced);
                    out[produced..][..count].copy_from_slice(&deframer.decoded()[..count]);
                    deframer.consume(count);
                    produced += count;
                }
                Ok(Step::Input(missing)) if consumed < input.len() => {
                    let count = missing.min(input.len() - consumed);
                    deframer.coded.extend_from_slice(&input[consumed..][..count]);
                    consumed += count;
                }
                Ok(Step::Input(_)) if is_last => deframer.cut(),
                Ok(Step::Input(_)) => break Ok(Status::NeedsInput),
                Ok(Step::End) => break Ok(Status::Done),
                Err(error) => break Err(error),
            }
        };
        Progress { consumed, produced, status }
    }
}

impl<C: SegmentCoder> Incremental for Decoder<C> {
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress {
        self.decode(input, false, out)
    }

    fn finish(&mut self, out: &mut [u8]) -> Progress {
        self.decode(&[], true, out)
    }

    fn reset(&mut self) {
        self.0.reset();
    }
}
