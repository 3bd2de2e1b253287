//! Gathers a stream's segments and decodes them, for [`Decoder`](super::Decoder) and the `Read`
//! adapter.
//!
//! It asks for a header byte by byte and then for exactly the payload, so it never holds a byte from
//! beyond the segment. What it has gathered stays until the segment is whole, so the input may stop
//! and resume anywhere.

use alloc::vec::Vec;

use super::{
    coder::{SLACK, SegmentCoder},
    header::{Header, truncated_as_corrupt},
};
use crate::{Budget, Error, ErrorKind};

#[derive(Clone, Debug)]
pub(crate) struct Deframer<C> {
    coder: C,
    /// Whether the start of a damaged segment is handed out.
    keeps_prefix: bool,
    state: State,
    /// The part of the next segment that has arrived.
    pub(crate) coded: Vec<u8>,
    original: Vec<u8>,
    returned: usize,
    /// The memory that the coder is known to have got.
    held: usize,
}

#[derive(Clone, Debug)]
enum State {
    BeforeMode,
    BeforeSegment,
    Ended,
    Failed(Error),
}

/// What the caller of [`Deframer::advance`] does next.
pub(crate) enum Step {
    /// Hand out some of [`Deframer::decoded`].
    Output,
    /// Append up to this many bytes to [`Deframer::coded`].
    Input(usize),
    End,
}

impl<C: SegmentCoder> Deframer<C> {
    pub(crate) fn new(coder: C, keeps_prefix: bool) -> Self {
        Self {
            coder,
            keeps_prefix,
            state: State::BeforeMode,
            coded: Vec::new(),
            original: Vec::new(),
            returned: 0,
            held: 0,
        }
    }

    pub(crate) fn reset(&mut self) {
        self.state = State::BeforeMode;
        self.coded.clear();
        self.original.clear();
        self.returned = 0;
        self.held = 0;
    }

    /// The bytes that are decoded and not yet handed out.
    pub(crate) fn decoded(&self) -> &[u8] {
        &self.original[self.returned..]
    }

    pub(crate) fn consume(&mut self, amount: usize) {
        self.returned = self.original.len().min(self.returned.saturating_add(amount));
    }

    /// Decodes what it can. The end or an error comes only after all that was decoded before it.
    pub(crate) fn advance(&mut self) -> Result<Step, Error> {
        while self.decoded().is_empty() {
            self.original.clear();
            self.returned = 0;
            let missing = match &self.state {
                State::BeforeMode => self.read_mode(),
                State::BeforeSegment => self.read_segment(),
                State::Ended => return Ok(Step::End),
                State::Failed(error) => return Err(error.clone()),
            };
            match missing {
                Ok(0) => self.coded.clear(),
                Ok(missing) => return Ok(Step::Input(missing)),
                Err(error) => {
                    if !self.keeps_prefix {
                        self.original.clear();
                    }
                    self.state = State::Failed(error);
                }
            }
        }
        Ok(Step::Output)
    }

    /// Answers [`Step::Input`] when there is no more: decodes what the cut segment settles, and fails.
    pub(crate) fn cut(&mut self) {
        let mut payload = &self.coded[..];
        if let Ok(header) = Header::read(&self.coder, &mut payload) {
            let Self { coder, held, original, .. } = self;
            // The cut is the error, whatever the coder makes of it.
            let _ = make_room(&header, coder, payload, held, original)
                .and_then(|()| coder.decode_segment_prefix(payload, true, header.len, original));
        }
        self.state = State::Failed(Error::truncated());
    }

    /// Returns how many bytes are missing.
    fn read_mode(&mut self) -> Result<usize, Error> {
        let Some(&mode) = self.coded.first() else { return Ok(1) };
        self.coder.start_decoding(mode)?;
        self.state = State::BeforeSegment;
        Ok(0)
    }

    /// Decodes the segment if it is whole. Returns how many bytes are missing at least.
    fn read_segment(&mut self) -> Result<usize, Error> {
        let mut payload = &self.coded[..];
        let header = match Header::read(&self.coder, &mut payload) {
            Err(error) if error.kind() == ErrorKind::Truncated => return Ok(1),
            header => header?,
        };
        if payload.len() < header.payload_len {
            return Ok(header.payload_len - payload.len());
        }
        if header.len > 0 {
            let Self { coder, held, original, .. } = self;
            make_room(&header, coder, payload, held, original)?;
            let outcome = if self.keeps_prefix {
                coder.decode_segment_prefix(payload, false, header.len, original)
            } else {
                coder.decode_segment(payload, header.len, original)
            };
            outcome.map_err(truncated_as_corrupt)?;
        }
        if header.last {
            self.state = State::Ended;
        }
        Ok(0)
    }
}

/// Fails, where an allocation would abort, if the system has no memory for the segment or its model.
fn make_room(
    header: &Header,
    coder: &impl SegmentCoder,
    payload: &[u8],
    held: &mut usize,
    original: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut budget = Budget::unlimited();
    budget.reserve(original, header.len, header.len + SLACK)?;
    header.claim_memory(coder, payload, &mut budget, held)
}
