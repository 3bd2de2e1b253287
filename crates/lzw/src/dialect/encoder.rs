use super::Dialect;
use crate::{Error, Incremental, Progress, Status, backlog::Backlog, encoder};

/// The most input that is coded before its codes are handed out. It bounds the backlog, at twice
/// that, and is long enough to spread the cost of a turn.
const PIECE: usize = 8 << 10;

/// The [`Incremental`] encoder of a [`Dialect`]. Its bytes are those of [`Coder`](super::Coder).
///
/// It fails at a byte that does not fit a GIF's root size, having taken those before it.
///
/// ```
/// use lzw::{Incremental, Status, dialect::{Dialect, Encoder}};
///
/// let mut encoder = Encoder::new(Dialect::gif(2)?);
/// let mut codes = [0; 16];
/// let body = encoder.process(&[0, 1, 1, 1], &mut codes);
/// assert_eq!((body.consumed, body.status?), (4, Status::NeedsInput));
/// let end = encoder.finish(&mut codes[body.produced..]);
/// assert_eq!(end.status?, Status::Done);
/// assert_eq!(codes[..body.produced + end.produced], [0x44, 0x5e]);
/// # Ok::<(), lzw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Encoder {
    dialect: Dialect,
    core: encoder::Encoder,
    backlog: Backlog,
    /// How the stream ends, once the backlog is out.
    ending: Option<Result<Status, Error>>,
}

impl Encoder {
    /// Starts a stream.
    pub fn new(dialect: Dialect) -> Self {
        let core = dialect.encoder();
        let mut encoder = Self { dialect, core, backlog: Backlog::default(), ending: None };
        encoder.reset();
        encoder
    }

    fn status(&self) -> Result<Status, Error> {
        match self.backlog.is_empty() {
            true => self.ending.clone().unwrap_or(Ok(Status::NeedsInput)),
            false => Ok(Status::NeedsOutput),
        }
    }
}

impl Incremental for Encoder {
    fn process(&mut self, input: &[u8], out: &mut [u8]) -> Progress {
        let mut consumed = 0;
        let mut produced = self.backlog.drain(out);
        while self.backlog.is_empty() && self.ending.is_none() && consumed < input.len() {
            let mut piece = &input[consumed..input.len().min(consumed + PIECE)];
            if let Err(error) = self.dialect.check_symbols(piece) {
                let fits = |byte: &&u8| u32::from(**byte) < self.dialect.numbering.clear_code();
                piece = &piece[..piece.iter().take_while(fits).count()];
                self.ending = Some(Err(error));
            }
            self.backlog.refill(|codes| self.core.write(piece, codes));
            consumed += piece.len();
            produced += self.backlog.drain(&mut out[produced..]);
        }
        Progress { consumed, produced, status: self.status() }
    }

    fn finish(&mut self, out: &mut [u8]) -> Progress {
        if self.ending.is_none() {
            self.core.end(&mut self.backlog.buffer);
            self.backlog.waiting.end = self.backlog.buffer.len();
            self.ending = Some(Ok(Status::Done));
        }
        let produced = self.backlog.drain(out);
        Progress { consumed: 0, produced, status: self.status() }
    }

    fn reset(&mut self) {
        self.backlog.refill(|codes| self.dialect.start_encoding(&mut self.core, codes));
        self.ending = None;
    }
}
