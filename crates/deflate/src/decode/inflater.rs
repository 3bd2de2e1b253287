//! The blocks of a raw stream (RFC 1951, 3.2.3), as a state machine that can stop at any byte of its
//! input or output.
//!
//! It is a whole decoder, one symbol at a time, and it alone finds errors. Wherever both buffers have
//! room it lets the [fast loop](super::fast) run ahead.
//!
//! It keeps no window. The caller's buffer holds the history, just before the room for the output.

use alloc::boxed::Box;

use codec_core::kernels::with_vectors;

use super::{
    codes::{Codes, DynamicHeader, Litlen},
    fast,
    input::{Input, Stop},
    tables::Tables,
};
use crate::{
    GZIP_MAGIC,
    alphabet::{DYNAMIC, FIXED, STORED},
};

/// A stream of fewer bytes would not repay the time to put pairs of symbols in the tables.
const PAIRS_FROM: u64 = 2048;

/// What comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Block,
    StoredLength,
    Stored { left: usize },
    DynamicHeader,
    Litlen,
    Distance { length: usize },
    Copy { length: usize, distance: usize },
    Done,
}

#[derive(Clone, Debug)]
pub(crate) struct Inflater {
    state: State,
    is_last_block: bool,
    header: DynamicHeader,
    codes: Codes,
    /// Whether the codes are the fixed ones, which the next block may then keep.
    is_fixed: bool,
    /// They are built when the fast loop first runs under the codes.
    tables: Option<Box<Tables>>,
    are_tables_built: bool,
}

impl Inflater {
    pub(crate) fn new() -> Self {
        Self {
            state: State::Block,
            is_last_block: false,
            header: DynamicHeader::EMPTY,
            codes: Codes::EMPTY,
            is_fixed: false,
            tables: None,
            are_tables_built: false,
        }
    }

    pub(crate) fn reset(&mut self) {
        self.state = State::Block;
    }

    /// Decodes into `out` from `at` on, to the end of the last block. `out[..at]` is the history.
    pub(crate) fn run(
        &mut self,
        input: &mut Input<'_>,
        out: &mut [u8],
        at: &mut usize,
    ) -> Result<(), Stop> {
        with_vectors(
            #[inline(always)]
            || {
                while self.state != State::Done {
                    self.step(input, out, at)?;
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn step(&mut self, input: &mut Input<'_>, out: &mut [u8], at: &mut usize) -> Result<(), Stop> {
        let room = out.len() - *at;
        self.state = match self.state {
            State::Block => self.start_block(input)?,
            State::StoredLength => State::Stored { left: read_stored_length(input)? },
            State::Stored { left: 0 } => self.end_block(),
            State::Stored { .. } | State::Copy { .. } if room == 0 => {
                return Err(Stop::NeedsOutput);
            }
            State::Stored { left } => {
                let bytes = input.take_bytes(left.min(room));
                if bytes.is_empty() {
                    return Err(Stop::NeedsInput);
                }
                out[*at..][..bytes.len()].copy_from_slice(bytes);
                *at += bytes.len();
                State::Stored { left: left - bytes.len() }
            }
            State::DynamicHeader => {
                self.header.read(input, &mut self.codes)?;
                State::Litlen
            }
            State::Litlen => match self.run_ahead(input, out, at) {
                Some(length) => State::Distance { length },
                None => self.read_litlen(input, out, at)?,
            },
            State::Distance { length } => {
                State::Copy { length, distance: self.codes.read_distance(input, *at)? }
            }
            State::Copy { length, distance } => {
                let count = length.min(room);
                copy_exactly(&mut out[*at - distance..*at + count], distance);
                *at += count;
                match length - count {
                    0 => State::Litlen,
                    length => State::Copy { length, distance },
                }
            }
            State::Done => State::Done,
        };
        Ok(())
    }

    fn start_block(&mut self, input: &mut Input<'_>) -> Result<State, Stop> {
        let (is_last, kind) = read_block_type(input)?;
        self.is_last_block = is_last;
        if kind == STORED {
            return Ok(State::StoredLength);
        } else if kind == DYNAMIC {
            self.header = DynamicHeader::EMPTY;
            self.is_fixed = false;
            self.are_tables_built = false;
            return Ok(State::DynamicHeader);
        } else if !self.is_fixed {
            self.codes.assign_fixed();
            self.is_fixed = true;
            self.are_tables_built = false;
        }
        Ok(State::Litlen)
    }

    fn end_block(&self) -> State {
        if self.is_last_block { State::Done } else { State::Block }
    }

    #[inline(always)]
    fn run_ahead(
        &mut self,
        input: &mut Input<'_>,
        out: &mut [u8],
        at: &mut usize,
    ) -> Option<usize> {
        if !fast::can_run(input, out.len() - *at) {
            return None;
        }
        let tables = self.tables.get_or_insert_with(|| Box::new(Tables::EMPTY));
        if !self.are_tables_built {
            tables.build(&self.codes, input.known_len() >= PAIRS_FROM);
            self.are_tables_built = true;
        }
        fast::run(tables, &self.codes, input, out, at)
    }

    #[inline(always)]
    fn read_litlen(
        &self,
        input: &mut Input<'_>,
        out: &mut [u8],
        at: &mut usize,
    ) -> Result<State, Stop> {
        let (litlen, width) = self.codes.look_litlen(input)?;
        let next = match litlen {
            Litlen::Literal(byte) => {
                *out.get_mut(*at).ok_or(Stop::NeedsOutput)? = byte;
                *at += 1;
                State::Litlen
            }
            Litlen::Length(length) => State::Distance { length },
            Litlen::EndOfBlock => self.end_block(),
        };
        input.skip(width).map(|()| next)
    }
}

/// BFINAL and BTYPE.
pub(crate) fn read_block_type(input: &mut Input<'_>) -> Result<(bool, u32), Stop> {
    let fields = input.look(3)?;
    let kind @ (STORED | FIXED | DYNAMIC) = fields >> 1 else {
        // gzip's magic begins with these bits.
        let is_gzip = input.position() == 0
            && matches!(input.look(8), Ok(byte) if byte == GZIP_MAGIC[0].into());
        let hint = if is_gzip { " (a gzip file needs the wrapper gzip)" } else { "" };
        return Err(input.corrupt(format_args!("a block of the reserved type 3{hint}")));
    };
    input.skip(3).map(|()| (fields & 1 == 1, kind))
}

/// LEN and NLEN, from the next byte's boundary.
pub(crate) fn read_stored_length(input: &mut Input<'_>) -> Result<usize, Stop> {
    input.align();
    let fields = input.look(32)?;
    let length = fields as u16;
    if (fields >> 16) as u16 != !length {
        return Err(input.corrupt("a stored block's length differs from its complement"));
    }
    input.skip(32).map(|()| length.into())
}

/// Repeats the first `distance` bytes of `span` over the rest, doubling what is copied each time.
fn copy_exactly(span: &mut [u8], distance: usize) {
    let mut done = distance;
    while done < span.len() {
        let count = done.min(span.len() - done);
        span.copy_within(..count, done);
        done += count;
    }
}
