use alloc::vec::Vec;

use arithmetic::{Arithmetic, Decoder, Encoder};
use entropy_core::{Budget, append_or_undo, varint};

use crate::{Codec, Error, ErrorKind, frame::Block, model, parts::Parts};

/// Mode bytes.
const GENERAL: u8 = 0;
const REPACKED: u8 = 1;

/// The JPEG [`Codec`]. It takes any bytes.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Jpeg;

impl Jpeg {
    /// The codec. It has no settings.
    pub fn new() -> Self {
        Self
    }

    /// [`encode`](Codec::encode) without the general codec to fall back on. Fails, with the reason,
    /// unless `file` is a JPEG whose rebuilding has been verified.
    pub fn repack(&mut self, file: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let (mut parts, mut rebuilt) = (Parts::of(file)?, Vec::with_capacity(file.len()));
        if parts.rebuild(file.len(), &mut rebuilt).is_err() || rebuilt != file {
            return Err(crate::unsupported("a JPEG that is not coded in the usual way"));
        }
        let ((frame, quantisers), mut encoder) = (parts.layout()?, Encoder::new());
        model::code(&mut encoder, &frame, &quantisers, &mut parts.planes)?;

        out.push(REPACKED);
        varint::write(file.len() as u64, out);
        for part in [&parts.skeleton, &parts.habits.paddings, &parts.habits.cuts] {
            varint::write_with_length(out, 0, |out| encode_general(part, out));
        }
        out.extend(encoder.finish());
        Ok(())
    }
}

/// Appends the smallest stream that one of the arithmetic codec's models gives.
fn encode_general(input: &[u8], out: &mut Vec<u8>) {
    let adaptive =
        (1..=2).filter_map(|order| Arithmetic::adaptive(order).ok()?.encode_to_vec(input).ok());
    out.extend(adaptive.fold(arithmetic::compress(input), |best, it| {
        if it.len() < best.len() { it } else { best }
    }));
}

fn restore(
    mut input: &[u8],
    limit: usize,
    budget: &mut Budget,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let len = usize::try_from(varint::read(&mut input)?).ok().filter(|&len| len <= limit);
    let len = len.ok_or_else(|| Error::limit_exceeded(limit))?;
    let mut parts = Parts::default();
    for part in [&mut parts.skeleton, &mut parts.habits.paddings, &mut parts.habits.cuts] {
        // A run of empty blocks can be cut at each bit.
        let coded = varint::read_with_length(&mut input)?;
        budget.decode(&mut Arithmetic::new(), coded, len.saturating_mul(8), &mut 0, part)?;
    }
    let ((frame, quantisers), mut decoder) = (parts.layout()?, Decoder::new(input));
    budget.spend(frame.checked_blocks(len)? * size_of::<Block>())?;
    model::code(&mut decoder, &frame, &quantisers, &mut parts.planes)?;
    decoder.finish_all()?;
    parts.rebuild(len, out)
}

impl Codec for Jpeg {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        if self.repack(input, out).is_err() {
            out.push(GENERAL);
            encode_general(input, out);
        }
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
        match input.split_first().ok_or_else(Error::truncated)? {
            (&GENERAL, rest) => Arithmetic::new().decode(rest, limit, out),
            // The encoder has taken this file, so what seems unsupported now is damage.
            (&REPACKED, rest) => append_or_undo(out, |out| restore(rest, limit, budget, out))
                .map_err(|error| match error.kind() {
                    ErrorKind::Unsupported => Error::corrupt(error),
                    _ => error,
                }),
            (&mode, _) => Err(Error::unknown_mode(mode)),
        }
    }
}
