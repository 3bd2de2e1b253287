//! Decoding a whole input, straight into the caller's slice or vector.

use alloc::{boxed::Box, vec::Vec};

use super::{input::at_byte, member::Member};
use crate::{Budget, Error, GZIP_MAGIC, Status, Wrapper, alphabet::WINDOW, codec::Settings};

/// The most output between two updates of the checksum, or two zero fills of a vector: little enough
/// to be in the second-level cache for both.
const STRIDE: usize = 128 << 10;
/// A guess at the ratio, for a vector's first room.
const USUAL_RATIO: usize = 4;

/// Where the output goes.
pub(crate) trait Output {
    /// The output's first `wanted` bytes, or fewer, but more than `written` if the limit allows.
    fn room(&mut self, written: usize, wanted: usize) -> Result<&mut [u8], Error>;

    fn limit(&self) -> usize;
}

impl Output for [u8] {
    fn room(&mut self, _written: usize, wanted: usize) -> Result<&mut [u8], Error> {
        let len = wanted.min(self.len());
        Ok(&mut self[..len])
    }

    fn limit(&self) -> usize {
        self.len()
    }
}

/// The end of a vector, from `start` on.
pub(crate) struct Appended<'a> {
    pub(crate) out: &'a mut Vec<u8>,
    pub(crate) start: usize,
    pub(crate) limit: usize,
    pub(crate) budget: &'a mut Budget,
}

impl Output for Appended<'_> {
    fn room(&mut self, written: usize, wanted: usize) -> Result<&mut [u8], Error> {
        let most = self.start.saturating_add(self.limit);
        let needed = (self.start + written + 1).min(most);
        let wanted = self.start.saturating_add(wanted).min(most);
        let grown = wanted.max(needed.saturating_mul(2).min(most));
        self.budget.reserve(self.out, needed, grown)?;
        let len = wanted.min(self.out.capacity());
        if len > self.out.len() {
            self.out.resize(len, 0);
        }
        Ok(&mut self.out[self.start..len])
    }

    fn limit(&self) -> usize {
        self.limit
    }
}

/// What a codec keeps between calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    member: Option<Box<Member>>,
    /// The dictionary, and the output that can reach back into it.
    primed: Vec<u8>,
}

impl Scratch {
    /// Decodes all of `input`, and returns the output's length.
    pub(crate) fn decode(
        &mut self,
        settings: &Settings,
        input: &[u8],
        out: &mut (impl Output + ?Sized),
    ) -> Result<usize, Error> {
        let mut rest = input;
        let mut written = 0;
        loop {
            let offset = (input.len() - rest.len()) as u64;
            self.decode_member(settings, offset, &mut rest, out, &mut written)?;
            let is_gzip = settings.wrapper == Wrapper::Gzip;
            if rest.is_empty() || (is_gzip && rest.iter().all(|&byte| byte == 0)) {
                return Ok(written);
            } else if !(is_gzip && rest[0] == GZIP_MAGIC[0]) {
                return Err(trailing_bytes((input.len() - rest.len()) as u64));
            }
        }
    }

    fn decode_member(
        &mut self,
        settings: &Settings,
        offset: u64,
        input: &mut &[u8],
        out: &mut (impl Output + ?Sized),
        written: &mut usize,
    ) -> Result<(), Error> {
        let member = self.member.get_or_insert_with(|| Box::new(Member::new(false)));
        member.start(settings.wrapper, offset);
        let dictionary = settings.dictionary.as_ref();
        let mut run = |member: &mut Member, room: &mut [u8], at: &mut usize| {
            let (consumed, status) = member.run(dictionary, input, room, at);
            *input = &input[consumed..];
            match status? {
                Status::NeedsInput => Err(member.truncated()),
                status => Ok((status == Status::Done, input.len())),
            }
        };

        // With no room at first, so that an output that is full already need not grow.
        let (mut is_done, unread) = run(member, &mut [], &mut 0)?;
        let start = *written;
        let mut stride = unread.saturating_mul(USUAL_RATIO).clamp(1 << 10, STRIDE);
        if let Some(dictionary) = dictionary.filter(|_| member.takes_dictionary()) {
            // No later match reaches the dictionary, once the output is as long as the window.
            self.primed.clone_from(&dictionary.bytes);
            let history = self.primed.len();
            let mut at = history;
            while !is_done && at < history + WINDOW {
                self.primed.resize((at + stride).min(history + WINDOW), 0);
                (is_done, _) = run(member, &mut self.primed, &mut at)?;
            }
            let decoded = &self.primed[history..at];
            let limit = out.limit();
            *written = decoded.len();
            let room = out.room(written.saturating_sub(1), *written)?;
            if room.len() < *written {
                return Err(Error::limit_exceeded(limit));
            }
            room.copy_from_slice(decoded);
        }
        while !is_done {
            if *written == out.limit() {
                return Err(Error::limit_exceeded(*written));
            }
            let room = out.room(*written, written.saturating_add(stride))?;
            let mut at = *written - start;
            (is_done, _) = run(member, &mut room[start..], &mut at)?;
            *written = start + at;
            stride = STRIDE.min(2 * stride);
        }
        Ok(())
    }
}

pub(crate) fn trailing_bytes(offset: u64) -> Error {
    at_byte(Error::corrupt("bytes follow the end of the stream"), offset)
}
