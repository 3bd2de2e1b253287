use std::io::{self, BufRead, Read};

use crate::{
    Budget, Error, ErrorKind,
    segment::{Header, MAX_LEN, SLACK, SegmentCoder},
    support::read_buffered,
};

/// Decompresses what it reads.
///
/// It takes no byte beyond the segment that it is about to return, so it never waits for more than
/// the writer has flushed, and leaves the inner reader just after the end of the stream. To bound
/// the output, use [`Read::take`].
#[derive(Debug)]
pub struct Reader<C, R> {
    coder: C,
    inner: R,
    state: State,
    /// The part of the next segment that has arrived, kept so that a failed read can be tried again.
    coded: Vec<u8>,
    original: Vec<u8>,
    returned: usize,
    /// The memory that the coder is known to have got.
    held: usize,
}

#[derive(Debug)]
enum State {
    BeforeMode,
    BeforeSegment,
    Ended,
    Failed(Error),
}

impl<C: SegmentCoder, R: Read> Reader<C, R> {
    /// Starts to read a stream from `inner`.
    pub fn new(inner: R, coder: C) -> Self {
        let coded = Vec::new();
        let original = Vec::new();
        Self { coder, inner, state: State::BeforeMode, coded, original, returned: 0, held: 0 }
    }

    /// Gives the inner reader back.
    pub fn into_inner(self) -> R {
        self.inner
    }

    /// Decodes the next part of the stream, or says how long `coded` must at least become for that.
    fn advance(&mut self) -> Result<Option<usize>, Error> {
        let mut rest = &self.coded[..];
        if let State::BeforeMode = self.state {
            let Some(&mode) = rest.first() else { return Ok(Some(1)) };
            self.coder.start_decoding(mode)?;
            self.state = State::BeforeSegment;
        } else {
            let header = match Header::read(&self.coder, &mut rest) {
                Err(error) if error.kind() == ErrorKind::Truncated => {
                    return Ok(Some(self.coded.len() + 1));
                }
                header => header?,
            };
            if rest.len() < header.payload_len {
                return Ok(Some(self.coded.len() - rest.len() + header.payload_len));
            }
            let Self { coder, held, original, .. } = self;
            let mut budget = Budget::unlimited();
            budget.reserve(original, header.len, header.len + SLACK)?;
            header.decode(coder, rest, &mut budget, held, original)?;
            if header.last {
                self.state = State::Ended;
            }
        }
        self.coded.clear();
        Ok(None)
    }
}

impl<C: SegmentCoder, R: Read> BufRead for Reader<C, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.returned == self.original.len() {
            match &self.state {
                State::Ended => break,
                State::Failed(error) => return Err(error.clone().into()),
                State::BeforeMode | State::BeforeSegment => {}
            }
            self.original.clear();
            self.returned = 0;
            match self.advance() {
                Ok(None) => {}
                Ok(Some(needed)) => {
                    let missing = needed - self.coded.len();
                    // A header can claim a long payload, so beyond this the buffer grows as it fills.
                    self.coded.reserve_exact(missing.min(MAX_LEN));
                    self.inner.by_ref().take(missing as u64).read_to_end(&mut self.coded)?;
                    if self.coded.len() < needed {
                        return Err(Error::truncated().into());
                    }
                }
                Err(error) => {
                    self.original.clear();
                    self.state = State::Failed(error);
                }
            }
        }
        Ok(&self.original[self.returned..])
    }

    fn consume(&mut self, amount: usize) {
        self.returned = self.original.len().min(self.returned.saturating_add(amount));
    }
}

impl<C: SegmentCoder, R: Read> Read for Reader<C, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
