//! One stream in its wrapper: the header, the blocks, and the trailer that checks them.

use alloc::{format, string::String};

use super::{
    gzip::HeaderReader,
    inflater::Inflater,
    input::{Held, Input, Stop, at_byte},
};
use crate::{
    Error, ErrorKind, GzipHeader, Status, Wrapper,
    alphabet::WINDOW_BITS,
    dictionary::Dictionary,
    wrapper::{Checksum, FDICT, METHOD, ZLIB_CHECK},
};

/// What comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
enum Stage {
    Header,
    DictionaryId,
    Blocks,
    Checksum,
    Length,
    Done,
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    wrapper: Wrapper,
    keeps_fields: bool,
    stage: Stage,
    held: Held,
    gzip: HeaderReader,
    inflater: Inflater,
    checksum: Checksum,
    /// Whether the history is to start with the dictionary, and does not yet.
    awaits_dictionary: bool,
}

impl Member {
    /// Unless it `keeps_fields`, the [`header`](Self::header) lacks those that need memory.
    pub(crate) fn new(keeps_fields: bool) -> Self {
        Self {
            wrapper: Wrapper::Raw,
            keeps_fields,
            stage: Stage::Header,
            held: Held::default(),
            gzip: HeaderReader::default(),
            inflater: Inflater::new(),
            checksum: Checksum::new(Wrapper::Raw),
            awaits_dictionary: false,
        }
    }

    /// Prepares for a stream that errors will place at `offset`.
    pub(crate) fn start(&mut self, wrapper: Wrapper, offset: u64) {
        self.wrapper = wrapper;
        self.stage = Stage::Header;
        self.held = Held::default();
        self.held.offset = offset;
        self.gzip = HeaderReader::default();
        self.inflater.reset();
        self.checksum = Checksum::new(wrapper);
        self.awaits_dictionary = false;
    }

    #[cfg(feature = "std")]
    pub(crate) fn offset(&self) -> u64 {
        self.held.offset
    }

    pub(crate) fn header(&self) -> Option<&GzipHeader> {
        (self.wrapper == Wrapper::Gzip && self.stage > Stage::Header).then_some(&self.gzip.header)
    }

    /// The error for an input that ends here.
    pub(crate) fn truncated(&self) -> Error {
        at_byte(Error::truncated(), self.held.offset)
    }

    /// Whether the caller must now put the dictionary before the output. It is asked for once, by
    /// a [`Status::NeedsOutput`] before any output.
    pub(crate) fn takes_dictionary(&mut self) -> bool {
        core::mem::take(&mut self.awaits_dictionary)
    }

    /// Decodes into `out` from `at` on; `out[..at]` is the history. Returns the bytes consumed.
    pub(crate) fn run(
        &mut self,
        dictionary: Option<&Dictionary>,
        bytes: &[u8],
        out: &mut [u8],
        at: &mut usize,
    ) -> (usize, Result<Status, Error>) {
        let mut input = Input::new(bytes, self.held);
        let status = match self.advance(dictionary, &mut input, out, at) {
            Ok(()) => Ok(Status::Done),
            Err(Stop::NeedsInput) => Ok(Status::NeedsInput),
            Err(Stop::NeedsOutput) => Ok(Status::NeedsOutput),
            Err(Stop::Failed(error)) => Err(error),
        };
        if !matches!(status, Ok(Status::NeedsInput)) {
            input.give_back();
        }
        let consumed;
        (consumed, self.held) = input.end();
        (consumed, status)
    }

    fn advance(
        &mut self,
        dictionary: Option<&Dictionary>,
        input: &mut Input<'_>,
        out: &mut [u8],
        at: &mut usize,
    ) -> Result<(), Stop> {
        loop {
            self.stage = match (self.stage, self.wrapper) {
                (Stage::Header, Wrapper::Raw) => {
                    self.awaits_dictionary = dictionary.is_some();
                    Stage::Blocks
                }
                (Stage::Header, Wrapper::Zlib) => read_zlib_header(input)?,
                (Stage::Header, Wrapper::Gzip) => {
                    self.wrapper.check(dictionary).map_err(Stop::Failed)?;
                    self.gzip.read(input, self.keeps_fields)?;
                    Stage::Blocks
                }
                (Stage::DictionaryId, _) => {
                    read_dictionary_id(input, dictionary)?;
                    self.awaits_dictionary = true;
                    Stage::Blocks
                }
                (Stage::Blocks, _) if self.awaits_dictionary => return Err(Stop::NeedsOutput),
                (Stage::Blocks, _) => {
                    let start = *at;
                    let outcome = self.inflater.run(input, out, at);
                    self.checksum.update(&out[start..*at]);
                    outcome?;
                    input.align();
                    Stage::Checksum
                }
                (Stage::Checksum, Wrapper::Zlib) => {
                    expect(input, self.checksum.value().swap_bytes(), "Adler-32 checksum")?;
                    Stage::Done
                }
                (Stage::Checksum, Wrapper::Gzip) => {
                    expect(input, self.checksum.value(), "CRC-32 checksum")?;
                    Stage::Length
                }
                (Stage::Length, _) => {
                    expect(input, self.checksum.length(), "length in the trailer")?;
                    Stage::Done
                }
                (Stage::Checksum, Wrapper::Raw) | (Stage::Done, _) => return Ok(()),
            };
        }
    }
}

/// CMF and FLG (RFC 1950, 2.2). As in zlib, a small window that is declared is not enforced.
fn read_zlib_header(input: &mut Input<'_>) -> Result<Stage, Stop> {
    let [cmf, flg] = (input.look(16)? as u16).to_le_bytes();
    let window_bits = (cmf >> 4) + 8;
    let refusal: String = if !u16::from_be_bytes([cmf, flg]).is_multiple_of(ZLIB_CHECK) {
        "not zlib data: the header fails its check".into()
    } else if cmf & 15 != METHOD {
        format!("zlib's method is {}, not DEFLATE", cmf & 15)
    } else if window_bits > WINDOW_BITS {
        format!("a window of {window_bits} bits, over DEFLATE's 15")
    } else {
        input.skip(16)?;
        return Ok(if flg & FDICT != 0 { Stage::DictionaryId } else { Stage::Blocks });
    };
    Err(input.fail(Error::new(ErrorKind::Unsupported, refusal)))
}

fn read_dictionary_id(input: &mut Input<'_>, given: Option<&Dictionary>) -> Result<(), Stop> {
    let id = input.look(32)?.swap_bytes();
    let refusal = match given {
        Some(given) if given.id == id => return input.skip(32),
        Some(given) => format!("wrong dictionary: the data needs {id:08x}, not {:08x}", given.id),
        None => format!("no dictionary: the data needs the one whose Adler-32 is {id:08x}"),
    };
    Err(input.fail(Error::new(ErrorKind::WrongModel, refusal)))
}

pub(crate) fn expect(input: &mut Input<'_>, expected: u32, field: &str) -> Result<(), Stop> {
    if input.look(32)? != expected {
        return Err(input.corrupt(format_args!("the {field} is wrong")));
    }
    input.skip(32)
}
