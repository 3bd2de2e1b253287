use super::{Dialect, audit::Audit, old_bit_order};
use crate::{
    Error, Incremental, Progress, Status,
    decoder::{self, Stop, ambiguous_width, undefined_code},
    unpacker::Carry,
};

/// The [`Incremental`] decoder of a [`Dialect`].
///
/// Every sound byte is handed out before an error. So where the length is known, stop when you have
/// that many: the [usual defects](super#real-files) then do no harm. A `.Z` file, or a PDF stream
/// with no end code, is done at [`finish`](Incremental::finish).
///
/// ```
/// use lzw::{Incremental, Status, dialect::{Decoder, Dialect}};
///
/// let mut decoder = Decoder::new(Dialect::gif(2)?);
/// let mut pixels = [0; 4];
/// let first = decoder.process(&[0x44], &mut pixels);
/// assert_eq!((first.produced, first.status?), (1, Status::NeedsInput));
/// let second = decoder.process(b"\x5e and what follows", &mut pixels[1..]);
/// assert_eq!((second.consumed, second.status?), (1, Status::Done));
/// assert_eq!(pixels, [0, 1, 1, 1]);
/// # Ok::<(), lzw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    dialect: Dialect,
    strict: bool,
    /// The first bytes, which tell how the codes are numbered, and how many of them have come.
    header: [u8; 3],
    header_len: usize,
    stage: Stage,
    core: decoder::Decoder,
    audit: Audit,
}

#[derive(Clone, Debug)]
enum Stage {
    Header,
    Codes { is_audited: bool },
    Ended(Result<Status, Error>),
}

impl Decoder {
    /// Starts a stream.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            strict: false,
            header: [0; 3],
            header_len: 0,
            stage: Stage::Header,
            core: decoder::Decoder::new(dialect.numbering),
            audit: Audit::new(dialect.numbering),
        }
    }

    /// Whether a stream with one of the usual defects ends in an error that names the first. What
    /// follows the end code is not looked at. Set it before the stream's first byte.
    #[must_use]
    pub fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Takes what `input` has of the header, and returns how much that is.
    fn read_header(&mut self, input: &[u8]) -> usize {
        let missing = &mut self.header[self.header_len..self.dialect.header_len()];
        let taken = missing.iter_mut().zip(input).map(|(slot, byte)| *slot = *byte).count();
        self.header_len += taken;
        if self.header_len == self.dialect.header_len() {
            self.stage = self.start_codes().unwrap_or_else(|error| Stage::Ended(Err(error)));
        }
        taken
    }

    fn start_codes(&mut self) -> Result<Stage, Error> {
        let (numbering, _) = self.dialect.recognise(&self.header[..self.header_len])?;
        if self.strict && self.dialect.is_old_tiff(numbering) {
            return Err(old_bit_order());
        }
        let [first, second, _] = self.header;
        let carry = match self.dialect.is_tiff {
            true => Carry::unread([first, second]),
            false => Carry::default(),
        };
        self.core.start(numbering, carry);
        let is_audited = self.strict && !numbering.is_compress();
        if is_audited {
            self.audit.start(numbering, carry);
        }
        Ok(Stage::Codes { is_audited })
    }

    /// How the stream ends if no more input comes, when all of its output has been handed out.
    pub(super) fn ending(&mut self) -> Result<Status, Error> {
        match &self.stage {
            Stage::Header if self.strict && self.dialect.is_tiff => {
                self.audit.start(self.dialect.numbering, Carry::default());
                self.audit.verdict().map(|()| Status::Done)
            }
            Stage::Header => {
                self.dialect.recognise(&self.header[..self.header_len])?;
                Err(Error::truncated())
            }
            Stage::Codes { is_audited: true } => self.audit.verdict().map(|()| Status::Done),
            Stage::Codes { .. } if self.dialect.may_stop(self.core.carry()) => Ok(Status::Done),
            Stage::Codes { .. } => Err(Error::truncated()),
            Stage::Ended(ending) => ending.clone(),
        }
    }

    fn end(&mut self, ending: Result<Status, Error>) -> Result<Status, Error> {
        self.stage = Stage::Ended(ending.clone());
        ending
    }
}

impl Incremental for Decoder {
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress {
        let header = if matches!(self.stage, Stage::Header) { self.read_header(input) } else { 0 };
        let stopped = |status| Progress { consumed: header, produced: 0, status };
        let is_audited = match &self.stage {
            Stage::Header => return stopped(Ok(Status::NeedsInput)),
            Stage::Ended(ending) => return stopped(ending.clone()),
            Stage::Codes { is_audited } => *is_audited,
        };
        let codes = &input[header..];
        let step = self.core.decode(codes, out);
        if is_audited {
            self.audit.follow(&codes[..step.consumed]);
        }
        let status = match step.stop {
            Stop::NeedsInput => Ok(Status::NeedsInput),
            Stop::NeedsRoom => Ok(Status::NeedsOutput),
            Stop::Eoi if is_audited => {
                let verdict = self.ending();
                self.end(verdict)
            }
            Stop::Eoi => self.end(Ok(Status::Done)),
            Stop::Undefined => self.end(Err(undefined_code())),
            Stop::AmbiguousWidth => self.end(Err(ambiguous_width())),
        };
        Progress { consumed: header + step.consumed, produced: step.produced, status }
    }

    fn finish(&mut self, out: &mut [u8]) -> Progress {
        let mut progress = self.process(&[], out);
        if progress.status == Ok(Status::NeedsInput) {
            let ending = self.ending();
            progress.status = self.end(ending);
        }
        progress
    }

    fn reset(&mut self) {
        self.header_len = 0;
        self.stage = Stage::Header;
    }
}
