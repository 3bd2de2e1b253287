use alloc::vec::Vec;

use super::deflater::Ending;
use crate::{Deflate, Error, Incremental, Progress, Status, dictionary::Dictionary};

/// A pause in a stream, at which a decoder can give all the input so far. The output ends on a
/// byte's boundary with an empty stored block, `00 00 ff ff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flush {
    /// Later matches may still reach back over it.
    Sync,
    /// No later match reaches back over it, so decoding can start there.
    Full,
}

/// Compresses a piece at a time: see [`Incremental`].
///
/// Unless it is flushed, it gives the bytes that [`Codec::encode`](crate::Codec::encode) gives, after
/// each 262,140 bytes of input.
///
/// ```
/// use deflate::{Deflate, Encoder, Flush, Incremental, Status};
///
/// let mut encoder = Encoder::new(Deflate::new());
/// let mut out = [0; 100];
/// assert_eq!(encoder.process(b"Hello", &mut out).consumed, 5);
/// let progress = encoder.flush(Flush::Sync, &mut out);
/// assert_eq!(progress.status?, Status::NeedsInput);
/// assert_eq!(&out[..progress.produced], b"\xf2\x48\xcd\xc9\xc9\x07\x00\x00\x00\xff\xff");
/// # Ok::<(), deflate::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "Compress")]
pub struct Encoder {
    codec: Deflate,
    /// `coded[delivered..]` is waiting for the caller.
    coded: Vec<u8>,
    delivered: usize,
    /// Whether the settings can be coded.
    started: Result<(), Error>,
}

impl Encoder {
    /// An encoder with the settings of `codec`.
    pub fn new(codec: Deflate) -> Self {
        let mut encoder = Self { codec, coded: Vec::new(), delivered: 0, started: Ok(()) };
        encoder.reset();
        encoder
    }

    /// Writes all the input so far. Repeat it while the status is [`Status::NeedsOutput`]; it is
    /// complete at [`Status::NeedsInput`]. With no input since the last flush it adds no bytes.
    pub fn flush(&mut self, flush: Flush, out: &mut [u8]) -> Progress {
        self.end(Ending::Flush(flush), out)
    }

    /// [`reset`](Incremental::reset), with another [dictionary](Deflate::with_dictionary) from now
    /// on. An empty one is none.
    pub fn reset_with_dictionary(&mut self, dictionary: &[u8]) {
        self.codec.settings.dictionary = Dictionary::new(dictionary);
        self.reset();
    }

    fn end(&mut self, ending: Ending, out: &mut [u8]) -> Progress {
        if self.started.is_ok() {
            self.codec.deflater.end(ending, &mut self.coded);
        }
        self.process(&[], out)
    }
}

impl Incremental for Encoder {
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress {
        let mut consumed = 0;
        let mut produced = 0;
        let status = loop {
            let waiting = &self.coded[self.delivered..];
            let count = waiting.len().min(out.len() - produced);
            out[produced..][..count].copy_from_slice(&waiting[..count]);
            produced += count;
            self.delivered += count;
            if count < waiting.len() {
                break Ok(Status::NeedsOutput);
            }
            self.coded.clear();
            self.delivered = 0;
            if let Err(error) = &self.started {
                break Err(error.clone());
            } else if self.codec.deflater.is_finished() {
                break Ok(Status::Done);
            } else if consumed == input.len() {
                break Ok(Status::NeedsInput);
            }
            consumed += self.codec.deflater.write(&input[consumed..], &mut self.coded);
        };
        Progress { consumed, produced, status }
    }

    fn finish(&mut self, out: &mut [u8]) -> Progress {
        self.end(Ending::Finish, out)
    }

    fn reset(&mut self) {
        self.coded.clear();
        self.delivered = 0;
        self.started = self.codec.deflater.start(&self.codec.settings, &mut self.coded);
    }
}
