use alloc::vec::Vec;

use codec_core::append_or_undo;

use super::{Dialect, audit::Audit, old_bit_order};
use crate::{
    Budget, Codec, Error,
    decoder::{Decoder, Stop, ambiguous_width, undefined_code},
    encoder::Encoder,
    numbering::Numbering,
    unpacker::Carry,
};

/// The output grows by at most this much at a time, so that it is written while it is in the cache.
const STEP: usize = 256 << 10;

/// The [`Codec`] for a [`Dialect`].
///
/// For a stream that has no proper end, [`decode`](Codec::decode) takes `limit` as the expected
/// length, but for a PDF stream that merely lacks its end code, which is decoded whole.
/// Where the length is known, as in a picture, prefer [`decode_exact`](Self::decode_exact).
#[derive(Clone, Debug)]
pub struct Coder {
    dialect: Dialect,
    strict: bool,
    encoder: Encoder,
    decoder: Decoder,
    audit: Audit,
}

#[derive(Clone, Copy)]
enum Length {
    AtMost(usize),
    Exactly(usize),
}

impl Length {
    fn most(self) -> usize {
        let (Self::AtMost(len) | Self::Exactly(len)) = self;
        len
    }
}

impl Coder {
    /// A coder that puts up with the [usual defects](super#real-files).
    pub fn new(dialect: Dialect) -> Self {
        let decoder = Decoder::new(dialect.numbering);
        let audit = Audit::new(dialect.numbering);
        Self { dialect, strict: false, encoder: dialect.encoder(), decoder, audit }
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
        self.append(input, Length::Exactly(len), &mut Budget::unlimited(), out)
    }

    /// Has `attempt` decode the codes of `input` with the numbering that its first bytes tell.
    fn recognise_and<T>(
        &mut self,
        input: &[u8],
        mut attempt: impl FnMut(&mut Self, Numbering, &[u8]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (numbering, start) = self.dialect.recognise(input)?;
        let is_old_tiff = self.dialect.is_old_tiff(numbering);
        if is_old_tiff && self.strict {
            return Err(old_bit_order());
        }
        let usual = self.dialect.numbering;
        let mut attempt = |numbering| {
            self.decoder.start(numbering, Carry::default());
            attempt(self, numbering, &input[start..])
        };
        match attempt(numbering) {
            // A TIFF 6.0 stream that lacks its first clear code may begin with the same two bytes.
            Err(error) if is_old_tiff => attempt(usual).map_err(|_| error),
            outcome => outcome,
        }
    }

    fn append(
        &mut self,
        input: &[u8],
        length: Length,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.recognise_and(input, |coder, numbering, codes| {
            append_or_undo(out, |out| {
                let start = out.len();
                let stop = coder.append_at_most(codes, length.most(), budget, out)?;
                coder.judge(numbering, codes, length, out.len() - start, stop)
            })
        })
    }

    /// The stream does not tell its length, so `out` doubles, and only for a byte that has come.
    fn append_at_most(
        &mut self,
        mut codes: &[u8],
        max_len: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<Stop, Error> {
        budget.spend(self.decoder.memory_after(codes.len()))?;
        self.decoder.reserve_for(codes.len());
        let start = out.len();
        let last = start.saturating_add(max_len);
        // A caller that appends stream after stream still gets a vector that doubles.
        let ceiling = start.saturating_add(max_len.max(start));
        let stride = STEP.min(codes.len().saturating_mul(8));
        let mut filled = start;
        loop {
            let step = self.decoder.decode(codes, &mut out[filled..]);
            codes = &codes[step.consumed..];
            filled += step.produced;
            if step.stop != Stop::NeedsRoom || filled == last {
                out.truncate(filled);
                budget.reserve(out, filled, filled)?;
                return Ok(step.stop);
            }
            let wanted = (filled + 1).max(start + stride).next_power_of_two().min(ceiling);
            budget.reserve(out, filled + 1, wanted)?;
            out.resize((filled + stride).min(wanted).min(last).min(out.capacity()), 0);
        }
    }

    /// Whether `codes` are a sound stream of `length`, if they gave `len` bytes before the `stop`.
    fn judge(
        &mut self,
        numbering: Numbering,
        codes: &[u8],
        length: Length,
        len: usize,
        stop: Stop,
    ) -> Result<(), Error> {
        let has_ended = stop == Stop::Eoi
            || (stop == Stop::NeedsInput && self.dialect.may_stop(self.decoder.carry()));
        match length {
            Length::AtMost(limit) if stop == Stop::NeedsRoom => {
                if numbering.is_compress() {
                    return Err(Error::limit_exceeded(limit));
                }
                self.audit.start(numbering, Carry::default());
                if self.audit.has_more(codes, limit, self.dialect.is_pdf()) {
                    return Err(Error::limit_exceeded(limit));
                }
            }
            Length::AtMost(_) if has_ended => {}
            Length::Exactly(wanted) if len == wanted => {}
            Length::AtMost(limit) if len == limit && !numbering.is_compress() => {}
            _ if stop == Stop::Undefined => return Err(undefined_code()),
            _ if stop == Stop::AmbiguousWidth => return Err(ambiguous_width()),
            _ if stop == Stop::Eoi => return Err(Error::corrupt("the end code comes too early")),
            Length::AtMost(_) if self.strict && !numbering.is_compress() => {}
            _ => return Err(Error::truncated()),
        }
        if self.strict && !numbering.is_compress() {
            self.audit.start(numbering, Carry::default());
            self.audit.check(codes, len as u64)?;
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

    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        self.recognise_and(input, |coder, numbering, codes| {
            coder.decoder.reserve_for(codes.len());
            let step = coder.decoder.decode(codes, out);
            coder.judge(numbering, codes, Length::AtMost(out.len()), step.produced, step.stop)?;
            Ok(step.produced)
        })
    }

    fn decode_within(
        &mut self,
        input: &[u8],
        limit: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.append(input, Length::AtMost(limit), budget, out)
    }
}
