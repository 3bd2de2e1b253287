//! The fields of a gzip member's header (RFC 1952, 2.3), and how they are written.

use alloc::vec::Vec;

use crate::{Error, wrapper::METHOD};

/// The first two bytes of a gzip member.
pub const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(crate) const FTEXT: u8 = 1;
pub(crate) const FHCRC: u8 = 2;
pub(crate) const FEXTRA: u8 = 4;
pub(crate) const FNAME: u8 = 8;
pub(crate) const FCOMMENT: u8 = 16;
pub(crate) const RESERVED_FLAGS: u8 = 0xe0;
const UNKNOWN_OS: u8 = 255;

/// What a gzip member says about itself. The default says nothing, so equal inputs give equal files.
///
/// ```
/// use deflate::{Codec, Decoder, Deflate, GzipHeader, Incremental};
///
/// let mut header = GzipHeader::default();
/// header.name = Some(b"notes.txt".into());
/// let mut gzip = Deflate::new().with_header(header.clone())?;
/// let file = gzip.encode_to_vec(b"text")?;
///
/// let mut decoder = Decoder::new(gzip);
/// decoder.process(&file, &mut [0; 4]).status?;
/// assert_eq!(decoder.header(), Some(&header));
/// # Ok::<(), deflate::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GzipHeader {
    /// The original file's name, with no zero byte. Anyone can write a header: never use it as a
    /// path unchecked.
    pub name: Option<Vec<u8>>,
    /// A comment, with no zero byte.
    pub comment: Option<Vec<u8>>,
    /// The extra field with all its subfields, of up to 65,535 bytes.
    pub extra: Option<Vec<u8>>,
    /// When the original was last changed, in seconds since 1970; or 0.
    pub mtime: u32,
    /// The system that wrote it: 3 is Unix, and 255, the default, unknown.
    pub os: u8,
    /// Whether the original is probably text.
    pub is_text: bool,
    /// Whether the header has a checksum of its own.
    pub has_crc: bool,
    /// Set by a decoder if the name or the comment is longer than the 4,096 bytes that it keeps.
    pub is_shortened: bool,
}

impl Default for GzipHeader {
    fn default() -> Self {
        Self {
            name: None,
            comment: None,
            extra: None,
            mtime: 0,
            os: UNKNOWN_OS,
            is_text: false,
            has_crc: false,
            is_shortened: false,
        }
    }
}

impl GzipHeader {
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.name.iter().chain(&self.comment).any(|text| text.contains(&0)) {
            Err(Error::invalid("a gzip header's name or comment cannot hold a zero byte"))
        } else if self.extra.as_ref().is_some_and(|extra| extra.len() > u16::MAX.into()) {
            Err(Error::invalid("a gzip header's extra field holds 65,535 bytes at most"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn write(&self, level: u8, out: &mut Vec<u8>) {
        let start = out.len();
        let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
        let flags = flag(self.is_text, FTEXT)
            | flag(self.has_crc, FHCRC)
            | flag(self.extra.is_some(), FEXTRA)
            | flag(self.name.is_some(), FNAME)
            | flag(self.comment.is_some(), FCOMMENT);
        let xfl = flag(level == 9, 2) | flag(level == 1, 4);
        out.extend(GZIP_MAGIC);
        out.extend([METHOD, flags]);
        out.extend(self.mtime.to_le_bytes());
        out.extend([xfl, self.os]);
        if let Some(extra) = &self.extra {
            out.extend((extra.len() as u16).to_le_bytes());
            out.extend(extra);
        }
        for text in self.name.iter().chain(&self.comment) {
            out.extend(text);
            out.push(0);
        }
        if self.has_crc {
            out.extend((crc32fast::hash(&out[start..]) as u16).to_le_bytes());
        }
    }
}
