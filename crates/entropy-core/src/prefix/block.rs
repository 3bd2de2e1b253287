//! The codec that all prefix codes share: for each segment, count, choose lengths, store them, code.

use alloc::vec::Vec;

use super::{Construction, bytes::ByteCoder, chars, output::Output, vocabulary};
use codec_core::{
    Error, Settings,
    segment::{self, SegmentCoder},
};

/// What gets a codeword. Any bytes come back exactly, whichever is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Symbols {
    /// Each byte. This is by far the fastest.
    #[default]
    Bytes,
    /// Each UTF-8 character, and each byte that belongs to none.
    Chars,
    /// Each word, and each stretch of spaces and punctuation between two.
    Words,
}

impl Symbols {
    /// By mode byte.
    const ALL: [Self; 3] = [Self::Bytes, Self::Chars, Self::Words];
    const NAMES: [&str; 3] = ["bytes", "chars", "words"];
}

/// A [`Codec`](codec_core::Codec) that gives each segment of its input a prefix code built by `C`. It
/// decodes streams of any [`Symbols`] and any construction.
///
/// A segment that coding would not shrink is stored as it is, and so is one for which `C` breaks
/// its contract or wants codewords of more than 32 bits.
#[derive(Clone, Debug, Default)]
pub struct BlockCoder<C> {
    construction: C,
    encoding: Symbols,
    decoding: Symbols,
    bytes: ByteCoder,
}

impl<C: Construction + Default> BlockCoder<C> {
    /// The options that [`from_settings`](Self::from_settings) reads.
    pub const OPTIONS: &[(&str, &str)] = &[("symbols", "bytes, chars or words (default bytes)")];

    /// A coder of bytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// The coder that a spec's settings ask for.
    pub fn from_settings(settings: &mut Settings) -> Result<Self, Error> {
        let name = settings.choice("symbols", &Symbols::NAMES, "bytes")?;
        let mode = Symbols::NAMES.iter().position(|&known| known == name).unwrap_or(0);
        settings.set_footprint(1 << 20, [1, 9, 48][mode] << 20);
        Ok(Self::new().with_symbols(Symbols::ALL[mode]))
    }
}

impl<C: Construction> BlockCoder<C> {
    /// A coder of bytes with the given construction.
    pub fn from_construction(construction: C) -> Self {
        let (encoding, decoding, bytes) = Default::default();
        Self { construction, encoding, decoding, bytes }
    }

    /// Encodes these symbols instead.
    #[must_use]
    pub fn with_symbols(self, symbols: Symbols) -> Self {
        Self { encoding: symbols, ..self }
    }

    fn decode_to(&mut self, payload: &[u8], len: usize, out: Output<'_>) -> Result<(), Error> {
        match self.decoding {
            Symbols::Bytes => self.bytes.decode(payload, len, out),
            Symbols::Chars => {
                out.decode_or_copy(payload, len, |out| chars::decode(payload, len, out))
            }
            Symbols::Words => out.decode_or_copy(payload, len, |out| {
                vocabulary::decode(&mut self.bytes, payload, len, out)
            }),
        }
    }
}

impl<C: Construction> SegmentCoder for BlockCoder<C> {
    /// A larger table takes a longer segment to pay for itself.
    fn segment_len(&self) -> usize {
        match self.encoding {
            Symbols::Bytes => 128 << 10,
            Symbols::Chars => 256 << 10,
            Symbols::Words => segment::MAX_LEN,
        }
    }

    fn start_encoding(&mut self) -> u8 {
        self.encoding as u8
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let construction = &self.construction;
        let bytes = &mut self.bytes;
        match self.encoding {
            Symbols::Bytes => bytes.encode(construction, input, out),
            Symbols::Chars => {
                segment::encode_or_store(input, out, |out| chars::encode(construction, input, out));
            }
            Symbols::Words => {
                let code = |out: &mut _| vocabulary::encode(construction, bytes, input, out);
                segment::encode_or_store(input, out, code);
            }
        }
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        let symbols = Symbols::ALL.get(usize::from(mode));
        self.decoding = *symbols.ok_or_else(|| Error::unknown_mode(mode))?;
        Ok(())
    }

    /// A segment has at most a symbol for each byte, and a symbol takes under 24 bytes: 12 in the
    /// code, and the rest for its spelling and its stored form.
    fn decoding_memory(&self, payload: &[u8], len: usize) -> usize {
        if self.decoding != Symbols::Bytes && segment::is_coded(payload, len) {
            24 * len
        } else {
            0
        }
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.decode_to(payload, len, Output::Vector(out))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        self.decode_to(payload, len, Output::Slice(room))
    }
}
