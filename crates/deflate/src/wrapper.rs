//! What zlib (RFC 1950) and gzip (RFC 1952) put round a stream.

use alloc::vec::Vec;

use crate::{Error, codec::Settings, dictionary::Dictionary};

/// CM, the number of DEFLATE in both headers.
pub(crate) const METHOD: u8 = 8;
/// In a zlib header's second byte: a dictionary's id follows.
pub(crate) const FDICT: u8 = 0x20;
/// A zlib header, as a big-endian number, is a multiple of this.
pub(crate) const ZLIB_CHECK: u16 = 31;

/// What surrounds the compressed blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Wrapper {
    /// Nothing, as in zip and WebSocket. Damage may go unnoticed.
    #[default]
    Raw,
    /// Two bytes and an Adler-32, as in PNG, PDF, git and HTTP's `deflate`.
    Zlib,
    /// A [header](crate::GzipHeader), a CRC-32 and the length, as in `.gz` files and HTTP's `gzip`.
    Gzip,
}

impl Wrapper {
    pub(crate) fn check(self, dictionary: Option<&Dictionary>) -> Result<(), Error> {
        match (self, dictionary) {
            (Self::Gzip, Some(_)) => Err(Error::invalid("gzip cannot have a preset dictionary")),
            _ => Ok(()),
        }
    }
}

pub(crate) fn write_header(settings: &Settings, out: &mut Vec<u8>) {
    match settings.wrapper {
        Wrapper::Raw => {}
        Wrapper::Zlib => {
            let cmf = (settings.window_bits - 8) << 4 | METHOD;
            let flevel = match settings.level {
                ..=1 => 0,
                2..=5 => 1,
                6 => 2,
                _ => 3,
            };
            let flg = flevel << 6 | if settings.dictionary.is_some() { FDICT } else { 0 };
            out.extend(u16::from_be_bytes([cmf, flg]).next_multiple_of(ZLIB_CHECK).to_be_bytes());
            out.extend(settings.dictionary.iter().flat_map(|it| it.id.to_be_bytes()));
        }
        Wrapper::Gzip => settings.header.write(settings.level, out),
    }
}

/// What a trailer says of the original bytes.
#[derive(Clone, Debug)]
pub(crate) enum Checksum {
    None,
    Adler(u32),
    /// With the length, modulo 2^32.
    Crc(crc32fast::Hasher, u32),
}

impl Checksum {
    pub(crate) fn new(wrapper: Wrapper) -> Self {
        match wrapper {
            Wrapper::Raw => Self::None,
            Wrapper::Zlib => Self::Adler(1),
            Wrapper::Gzip => Self::Crc(crc32fast::Hasher::new(), 0),
        }
    }

    pub(crate) fn update(&mut self, bytes: &[u8]) {
        match self {
            Self::None => {}
            Self::Adler(value) => {
                let mut adler = simd_adler32::Adler32::from_checksum(*value);
                adler.write(bytes);
                *value = adler.finish();
            }
            Self::Crc(crc, length) => {
                crc.update(bytes);
                *length = length.wrapping_add(bytes.len() as u32);
            }
        }
    }

    pub(crate) fn value(&self) -> u32 {
        match self {
            Self::None => 0,
            Self::Adler(value) => *value,
            Self::Crc(crc, _) => crc.clone().finalize(),
        }
    }

    /// ISIZE.
    pub(crate) fn length(&self) -> u32 {
        if let Self::Crc(_, length) = self { *length } else { 0 }
    }

    pub(crate) fn write_trailer(&self, out: &mut Vec<u8>) {
        match self {
            Self::None => {}
            Self::Adler(value) => out.extend(value.to_be_bytes()),
            Self::Crc(_, length) => {
                out.extend(self.value().to_le_bytes());
                out.extend(length.to_le_bytes());
            }
        }
    }
}
