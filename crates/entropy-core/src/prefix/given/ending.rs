//! How a message ends, and why decoding has stopped where it has. The decoder's loops report no
//! cause; it is worked out here, from the bits at which they stopped.

use alloc::format;

use super::{
    decoder::{Decoder, bits_left},
    field::{Field, MAX_LENGTH, in_stream_order},
    padding::Padding,
};
use crate::prefix::Codeword;
use codec_core::{Error, ErrorKind, bit_io::WordReader};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ending {
    /// The end symbol's codeword. It is in no table, so that the loops stop at it for free.
    pub(super) end: Option<Codeword>,
    pub(super) padding: Padding,
}

impl Ending {
    /// Takes the end symbol if it comes next.
    pub(super) fn take_end<const MSB: bool>(&self, reader: &mut WordReader<'_, MSB>) -> bool {
        let end = self.end.map(Field::of::<MSB>).filter(|end| {
            bits_left(reader) >= end.width.into() && reader.peek(end.width) == end.value.into()
        });
        end.map(|end| reader.skip(end.width)).is_some()
    }

    #[inline]
    pub(super) fn take_padding<const MSB: bool>(
        &self,
        reader: &mut WordReader<'_, MSB>,
    ) -> Result<(), Error> {
        let width = (bits_left(reader) % 8) as u32;
        if width > 0 && !self.padding.accepts(reader.peek(width), width) {
            let wanted = if self.padding == Padding::Ones { "ones" } else { "zeros" };
            return Err(corrupt_at(
                reader.position(),
                &format!("padding that is not all {wanted}"),
            ));
        }
        reader.skip(width);
        Ok(())
    }

    /// Why a message does not end at `reader`, where decoding has stopped after `count` symbols.
    #[cold]
    pub(super) fn no_end<S: Clone, const MSB: bool>(
        &self,
        decoder: &Decoder<S, MSB>,
        reader: WordReader<'_, MSB>,
        count: usize,
    ) -> Error {
        let position = reader.position();
        if decoder.read(&mut { reader }).is_some() {
            let message = format!("bit {position}: the output has room for only {count} symbols");
            return Error::new(ErrorKind::LimitExceeded, message);
        }
        let left = bits_left(&reader);
        let is_all_padding = self.end.is_none()
            && (8..MAX_LENGTH.into()).contains(&left)
            && reader.peek(left as u32) == self.padding.bits(left as u32);
        if is_all_padding {
            return corrupt_at(
                position,
                "padding of more than 7 bits, or bits that are no codeword",
            );
        }
        self.no_symbol(decoder, reader)
    }

    /// Why no symbol comes next.
    #[cold]
    pub(super) fn no_symbol<S: Clone, const MSB: bool>(
        &self,
        decoder: &Decoder<S, MSB>,
        reader: WordReader<'_, MSB>,
    ) -> Error {
        let position = reader.position();
        if self.take_end(&mut { reader }) {
            return corrupt_at(position, "the end symbol where another symbol is due");
        }
        let width = bits_left(&reader).min(MAX_LENGTH.into()) as u32;
        let begins_a_codeword = || {
            let bits = in_stream_order::<MSB>(reader.peek(width) as u32, width);
            let mut codewords = decoder.codewords().iter().chain(&self.end);
            Codeword::new(bits.into(), width as u8)
                .is_ok_and(|rest| codewords.any(|&word| rest.is_prefix_of(word)))
        };
        if width == 0 || begins_a_codeword() {
            return Error::truncated().at(format_args!("bit {position}"));
        }
        corrupt_at(position, "bits that are no codeword")
    }
}

#[cold]
pub(super) fn corrupt_at(position: u64, defect: &str) -> Error {
    Error::corrupt(defect).at(format_args!("bit {position}"))
}
