use alloc::vec::Vec;
use core::ops::RangeInclusive;

use codec_core::append_or_undo;

use crate::{
    Budget, Codec, Error, GzipHeader, Wrapper,
    alphabet::WINDOW_BITS,
    decode::whole::{Appended, Scratch},
    dictionary::Dictionary,
    encode::deflater::{Deflater, Ending},
};

const LEVELS: RangeInclusive<u32> = 1..=9;
const DEFAULT_LEVEL: u8 = 6;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) level: u8,
    pub(crate) wrapper: Wrapper,
    pub(crate) window_bits: u8,
    pub(crate) dictionary: Option<Dictionary>,
    pub(crate) header: GzipHeader,
}

/// The DEFLATE [`Codec`], and the settings of every other coder here. Keep one to reuse its tables.
///
/// Decoding takes the whole input: a gzip file with all its members and any zeros after the last, or
/// else one stream. Any other byte after the end is an error; a [`Decoder`](crate::Decoder) stops there instead.
///
/// ```
/// use deflate::{Codec, Deflate, Wrapper};
///
/// let mut gzip = Deflate::new().with_level(9)?.with_wrapper(Wrapper::Gzip);
/// let file = gzip.encode_to_vec(b"to be or not to be")?;
/// assert_eq!(gzip.decode_to_vec(&file, 100)?, b"to be or not to be");
/// # Ok::<(), deflate::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("zlib", "gzip", "flate"))]
pub struct Deflate {
    pub(crate) settings: Settings,
    pub(crate) deflater: Deflater,
    scratch: Scratch,
}

impl Deflate {
    /// Level 6, with no wrapper.
    pub fn new() -> Self {
        let settings = Settings {
            level: DEFAULT_LEVEL,
            wrapper: Wrapper::Raw,
            window_bits: WINDOW_BITS,
            dictionary: None,
            header: GzipHeader::default(),
        };
        Self { settings, deflater: Deflater::new(), scratch: Scratch::default() }
    }

    pub(crate) fn from_settings(settings: &mut codec_core::Settings) -> Result<Self, Error> {
        let level = settings.number("level", LEVELS, DEFAULT_LEVEL.into())?;
        let wrapper = match settings.choice("wrapper", &["raw", "zlib", "gzip"], "raw")? {
            "raw" => Wrapper::Raw,
            "zlib" => Wrapper::Zlib,
            _ => Wrapper::Gzip,
        };
        Self::new().with_wrapper(wrapper).with_level(level as u8)
    }

    /// Sets the [level](crate#levels), from 1, the quickest, to 9, the smallest.
    pub fn with_level(mut self, level: u8) -> Result<Self, Error> {
        self.settings.level = level;
        match LEVELS.contains(&level.into()) {
            true => Ok(self),
            false => Err(Error::invalid("the level must be 1 to 9")),
        }
    }

    /// Sets the wrapper.
    #[must_use]
    pub fn with_wrapper(mut self, wrapper: Wrapper) -> Self {
        self.settings.wrapper = wrapper;
        self
    }

    /// Keeps the encoder's distances within 2^`bits` bytes, with `bits` from 8 to 15, for a decoder
    /// with a small window. Our decoders take any.
    #[doc(alias("windowBits", "max_window_bits"))]
    pub fn with_window(mut self, bits: u8) -> Result<Self, Error> {
        self.settings.window_bits = bits;
        match (8..=WINDOW_BITS).contains(&bits) {
            true => Ok(self),
            false => Err(Error::invalid("the window must have 8 to 15 bits")),
        }
    }

    /// Sets a preset dictionary: bytes that matches may copy from, as if they came just before the
    /// input. Both sides need it, and only its last 32 KiB matter.
    ///
    /// A zlib stream names its dictionary, and fails as [`WrongModel`](crate::ErrorKind::WrongModel) without
    /// that one. gzip has none, so coding it fails.
    #[must_use]
    #[doc(alias = "set_dictionary")]
    pub fn with_dictionary(mut self, dictionary: &[u8]) -> Self {
        self.settings.dictionary = Dictionary::new(dictionary);
        self
    }

    /// Sets the wrapper to gzip, with this header. Fails if a field cannot be written.
    pub fn with_header(mut self, header: GzipHeader) -> Result<Self, Error> {
        header.check()?;
        self.settings.header = header;
        Ok(self.with_wrapper(Wrapper::Gzip))
    }
}

impl Default for Deflate {
    fn default() -> Self {
        Self::new()
    }
}

impl Codec for Deflate {
    fn encode(&mut self, mut input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        self.deflater.start(&self.settings, out)?;
        while !input.is_empty() {
            input = &input[self.deflater.write(input, out)..];
        }
        self.deflater.end(Ending::Finish, out);
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.decode_within(input, limit, &mut Budget::unlimited(), out)
    }

    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        self.scratch.decode(&self.settings, input, out)
    }

    fn decode_within(
        &mut self,
        input: &[u8],
        limit: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        append_or_undo(out, |out| {
            let start = out.len();
            let mut appended = Appended { out, start, limit, budget };
            let len = self.scratch.decode(&self.settings, input, &mut appended)?;
            out.truncate(start + len);
            Ok(())
        })
    }
}
