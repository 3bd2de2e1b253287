use alloc::vec::Vec;

use codec_core::append_or_undo;

use super::{Dialect, audit};
use crate::{
    Budget, Codec, Error,
    decoder::{Decoder, Stop, ambiguous_width, undefined_code},
    encoder::Encoder,
    numbering::Numbering,
    string_table::SLACK,
};

/// The output grows by at most this much at a time, so that it is written while it is in the cache.
const STEP: usize = 256 << 10;

/// The [`Codec`] for a [`Dialect`].
///
/// For a stream that has no proper end, [`decode`](Codec::decode) takes `limit` as the expected
/// length, but for a PDF stream that merely lacks its end code, which is decoded whole.
/// Where the length is known, as in a picture, prefer [`decode_exact`](Self::decode_exact).
#[derive(Debug)]
pub struct Coder {
    dialect: Dialect,
    strict: bool,
    encoder: Encoder,
    decoder: Decoder,
}

#[derive(Clone, Copy)]
enum Length {
    AtMost(usize),
    Exactly(usize),
}

impl Coder {
    /// A coder that puts up with the [usual defects](super#real-files).
    pub fn new(dialect: Dialect) -> Self {
        let decoder = Decoder::new(dialect.numbering);
        Self { dialect, strict: false, encoder: dialect.encoder(), decoder }
    }

    /// Whether decoding refuses those defects, with an error that names the first.
    #[must_use]
    pub fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Appends the first `len` bytes of the original, whatever follows them. Fails if there are fewer.
    pub fn decode_exact(
        &mut self,
        input: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.decode_any(input, Length::Exactly(len), &mut Budget::unlimited(), out)
    }

    fn decode_any(
        &mut self,
        input: &[u8],
        length: Length,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (numbering, position) = self.dialect.recognise(input)?;
        let is_old_tiff = self.dialect.is_tiff && numbering != self.dialect.numbering;
        if is_old_tiff && self.strict {
            return Err(Error::corrupt("the old bit order of TIFF from before 6.0"));
        }
        let usual = self.dialect.numbering;
        let mut attempt = |numbering: Numbering| {
            append_or_undo(out, |out| {
                self.decode_as(numbering, input, position, length, budget, out)
            })
        };
        match attempt(numbering) {
            // A TIFF 6.0 stream that lacks its first clear code may begin with the same two bytes.
            Err(error) if is_old_tiff => attempt(usual).map_err(|_| error),
            outcome => outcome,
        }
    }

    fn decode_as(
        &mut self,
        numbering: Numbering,
        input: &[u8],
        mut position: u64,
        length: Length,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (Length::AtMost(max_len) | Length::Exactly(max_len)) = length;
        let start = out.len();
        let mut filled = out.len();
        let mut stop = Stop::NeedsRoom;
        self.decoder.start(numbering);
        budget.spend(self.decoder.memory_after(input.len()))?;
        self.decoder.reserve_for(input.len());
        // No string is longer than the dictionary has codes, or the stream has bits.
        let overrun = (numbering.capacity() as usize).min(input.len().saturating_mul(8)) + SLACK;
        // The stream does not tell its length, so the output doubles, up to what `max_len` allows.
        // A caller that appends stream after stream still gets a vector that doubles.
        let ceiling = start.saturating_add(max_len.max(start)).saturating_add(overrun);
        while stop == Stop::NeedsRoom && filled - start <= max_len {
            let step = STEP.min(max_len - (filled - start)).min(input.len().saturating_mul(8));
            let end = filled + step + overrun;
            budget.reserve(out, end, end.next_power_of_two().min(ceiling))?;
            out.resize(end, 0);
            stop = self.decoder.run(input, &mut position, out, &mut filled);
        }
        let len = filled - start;
        out.truncate(start + len.min(max_len));

        let has_ended = stop == Stop::Eoi
            || (stop == Stop::NeedsInput && self.dialect.may_stop(input, position));
        match length {
            Length::AtMost(_) if len > max_len => {
                let may_lack_end = self.dialect.is_pdf();
                if numbering.is_compress()
                    || audit::has_more(numbering, input, max_len, may_lack_end)
                {
                    return Err(Error::limit_exceeded(max_len));
                }
            }
            Length::AtMost(_) if has_ended => {}
            Length::Exactly(_) if len >= max_len => {}
            _ if len == max_len && !numbering.is_compress() => {}
            _ if stop == Stop::Undefined => return Err(undefined_code()),
            _ if stop == Stop::AmbiguousWidth => return Err(ambiguous_width()),
            _ if stop == Stop::Eoi => return Err(Error::corrupt("the end code comes too early")),
            Length::AtMost(_) if self.strict && !numbering.is_compress() => {}
            _ => return Err(Error::truncated()),
        }
        if self.strict && !numbering.is_compress() {
            audit::check(numbering, input, len.min(max_len)).map_err(Error::corrupt)?;
        }
        Ok(())
    }
}

impl Codec for Coder {
    /// Fails if a byte does not fit a GIF's root size.
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        self.dialect.check_symbols(input)?;
        self.dialect.start_encoding(&mut self.encoder, out);
        self.encoder.write(input, out);
        self.encoder.end(out);
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.decode_within(input, limit, &mut Budget::unlimited(), out)
    }

    fn decode_within(
        &mut self,
        input: &[u8],
        limit: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.decode_any(input, Length::AtMost(limit), budget, out)
    }
}
