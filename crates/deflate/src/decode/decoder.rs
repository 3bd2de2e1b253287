//! Decoding in pieces.
//!
//! A match may reach back into an earlier piece of output, which the caller no longer has. zlib
//! keeps a window beside the output and asks of each match which of the two it is in. This decoder
//! writes into a buffer of its own, where the history is always just before the output, and copies
//! from there. The copy costs less than the question.

use alloc::vec::Vec;

use super::member::Member;
use crate::{
    Deflate, Error, GzipHeader, Incremental, Progress, Status, Wrapper, alphabet::WINDOW,
    dictionary::Dictionary,
};

/// The buffer of a short stream.
const SMALL_BUFFER: usize = 8 << 10;
/// The window, and room for twice as much. More would slide less often, and pass 128 KiB of state.
const BUFFER: usize = 3 * WINDOW;

/// Decompresses one stream, or one gzip member, a piece at a time: see [`Incremental`].
///
/// It consumes no byte past the end, so the sum of `consumed` is the stream's length. It holds under
/// 128 KiB, beside a gzip header's fields and a dictionary.
///
/// ```
/// use deflate::{Codec, Decoder, Deflate, Incremental, Status, Wrapper};
///
/// let mut zlib = Deflate::new().with_wrapper(Wrapper::Zlib);
/// let mut pack = zlib.encode_to_vec(b"an object")?;
/// pack.extend(b"the next");
///
/// let mut out = [0; 100];
/// let progress = Decoder::new(zlib).process(&pack, &mut out);
/// assert_eq!(progress.status?, Status::Done);
/// assert_eq!(&out[..progress.produced], b"an object");
/// assert_eq!(&pack[progress.consumed..], b"the next");
/// # Ok::<(), deflate::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("Decompress", "inflate"))]
pub struct Decoder {
    wrapper: Wrapper,
    dictionary: Option<Dictionary>,
    member: Member,
    buffer: Vec<u8>,
    /// `buffer[delivered..decoded]` is waiting for the caller, and all before it is history.
    delivered: usize,
    decoded: usize,
    /// Why decoding last stopped.
    status: Result<Status, Error>,
}

impl Decoder {
    /// A decoder with the wrapper and the dictionary of `codec`.
    pub fn new(codec: Deflate) -> Self {
        let mut decoder = Self {
            wrapper: codec.settings.wrapper,
            dictionary: codec.settings.dictionary,
            member: Member::new(true),
            buffer: Vec::new(),
            delivered: 0,
            decoded: 0,
            status: Ok(Status::NeedsInput),
        };
        decoder.reset();
        decoder
    }

    /// The gzip header, once all of it has been read.
    pub fn header(&self) -> Option<&GzipHeader> {
        self.member.header()
    }

    /// [`reset`](Incremental::reset), for a stream that starts `offset` bytes into a file. Errors then
    /// give their place in the file.
    pub fn reset_at(&mut self, offset: u64) {
        self.member.start(self.wrapper, offset);
        self.delivered = 0;
        self.decoded = 0;
        self.status = Ok(Status::NeedsInput);
    }

    #[cfg(feature = "std")]
    pub(crate) fn member(&self) -> &Member {
        &self.member
    }

    pub(crate) fn status(&self) -> &Result<Status, Error> {
        &self.status
    }

    pub(crate) fn waiting(&self) -> &[u8] {
        &self.buffer[self.delivered..self.decoded]
    }

    pub(crate) fn deliver(&mut self, count: usize) {
        self.delivered += count.min(self.waiting().len());
    }

    /// Decodes up to a buffer's worth, when none is waiting. Returns the bytes consumed.
    pub(crate) fn decode(&mut self, input: &[u8]) -> usize {
        self.make_room();
        let dictionary = self.dictionary.as_ref();
        let consumed;
        (consumed, self.status) =
            self.member.run(dictionary, input, &mut self.buffer, &mut self.decoded);
        consumed
    }

    fn make_room(&mut self) {
        let dictionary = self.dictionary.as_ref().filter(|_| self.member.takes_dictionary());
        let history = dictionary.map_or(&[][..], |dictionary| &dictionary.bytes);
        let needed = self.decoded + history.len() + 1;
        if needed > BUFFER {
            self.buffer.copy_within(BUFFER - WINDOW.., 0);
            self.decoded = WINDOW;
        } else if needed > self.buffer.len() {
            let len = if needed <= SMALL_BUFFER { SMALL_BUFFER } else { BUFFER };
            self.buffer.reserve_exact(len - self.buffer.len());
            self.buffer.resize(len, 0);
        }
        self.buffer[self.decoded..][..history.len()].copy_from_slice(history);
        self.decoded += history.len();
        self.delivered = self.decoded;
    }
}

impl Incremental for Decoder {
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress {
        let mut consumed = 0;
        let mut produced = 0;
        loop {
            let count = self.waiting().len().min(out.len() - produced);
            out[produced..][..count].copy_from_slice(&self.waiting()[..count]);
            self.deliver(count);
            produced += count;
            let status = match self.status() {
                _ if !self.waiting().is_empty() => Ok(Status::NeedsOutput),
                Ok(Status::NeedsInput) if consumed == input.len() => Ok(Status::NeedsInput),
                Ok(Status::NeedsInput | Status::NeedsOutput) => {
                    consumed += self.decode(&input[consumed..]);
                    continue;
                }
                ended => ended.clone(),
            };
            return Progress { consumed, produced, status };
        }
    }

    fn finish(&mut self, out: &mut [u8]) -> Progress {
        let mut progress = self.process(&[], out);
        if progress.status == Ok(Status::NeedsInput) {
            self.status = Err(self.member.truncated());
            progress.status = self.status.clone();
        }
        progress
    }

    fn reset(&mut self) {
        self.reset_at(0);
    }
}
