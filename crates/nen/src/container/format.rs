//! The container's headers, as bytes and back. `docs/formats.md` is the specification.

use codec_core::varint;
use twox_hash::XxHash3_64;

use crate::{Error, ErrorKind, Picture, features, picture, spec};

pub(super) const MAGIC: [u8; 4] = *b"\x8eNEN";
pub(super) const VERSION: u8 = 1;
/// The most original bytes in a block.
pub(super) const MAX_BLOCK: usize = 64 << 20;
/// No header is longer.
pub(super) const MAX_HEADER: usize = spec::MAX_LEN + 16;

const CODED: u8 = b'C';
const STORED: u8 = b'S';
const SWITCH: u8 = b'A';
pub(super) const PICTURE: u8 = b'P';
const END: u8 = b'E';
/// The bytes that a header can begin with.
pub(super) const TAGS: [u8; 6] = [MAGIC[0], CODED, STORED, SWITCH, PICTURE, END];

pub(super) fn checksum(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}

/// The two bytes that close every header, so that no length is acted on unchecked.
fn seal(header: &[u8]) -> [u8; 2] {
    (checksum(header) as u16).to_le_bytes()
}

#[derive(Debug)]
pub(super) enum Header {
    /// Begins a file, and names the algorithm of its blocks.
    File(String),
    /// Names another algorithm for the blocks that follow.
    Switch(String),
    /// Stands before the description of a picture, whose samples the original bytes are.
    Picture(PictureHeader),
    Block(BlockHeader),
    /// Ends a file of this many original bytes.
    End(u64),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PictureHeader {
    pub(super) len: usize,
    checksum: u64,
}

impl PictureHeader {
    pub(super) fn of(body: &[u8]) -> Self {
        Self { len: body.len(), checksum: checksum(body) }
    }

    pub(super) fn picture(self, body: &[u8]) -> Result<Picture, Error> {
        features::require_pictures()?;
        let sound = Some(body).filter(|body| checksum(body) == self.checksum);
        let picture = sound.and_then(|body| Picture::from_bytes(body).ok());
        picture.ok_or_else(|| Error::corrupt("a damaged description of the picture"))
    }
}

/// What stands before a block's payload.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BlockHeader {
    /// How many original bytes come before this block. It exposes a lost or repeated block.
    pub(super) offset: u64,
    pub(super) len: usize,
    /// Less than `len` if the block is coded, and equal to it if stored.
    pub(super) payload_len: usize,
    pub(super) checksum: u64,
}

impl BlockHeader {
    pub(super) fn is_stored(&self) -> bool {
        self.payload_len == self.len
    }

    /// The offset of the next block.
    pub(super) fn end(&self) -> u64 {
        self.offset.saturating_add(self.len as u64)
    }
}

impl Header {
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let fields = |tag: &[u8], numbers: &[u64], rest: &[u8]| {
            let mut bytes = tag.to_vec();
            numbers.iter().for_each(|&number| varint::write(number, &mut bytes));
            bytes.extend_from_slice(rest);
            bytes.extend(seal(&bytes));
            bytes
        };
        match *self {
            Self::File(ref spec) => {
                fields(&[&MAGIC[..], &[VERSION]].concat(), &[spec.len() as u64], spec.as_bytes())
            }
            Self::Switch(ref spec) => fields(&[SWITCH], &[spec.len() as u64], spec.as_bytes()),
            Self::Picture(PictureHeader { len, checksum }) => {
                fields(&[PICTURE], &[len as u64], &checksum.to_le_bytes())
            }
            Self::Block(block) => {
                let numbers = [block.offset, block.len as u64, block.payload_len as u64];
                let (tag, count) = if block.is_stored() { (STORED, 2) } else { (CODED, 3) };
                fields(&[tag], &numbers[..count], &block.checksum.to_le_bytes())
            }
            Self::End(total) => fields(&[END], &[total], &[]),
        }
    }

    /// The header that `bytes` begin with, and its length. The error is [`ErrorKind::Truncated`] only
    /// if more bytes could make a header of them.
    pub(super) fn read(bytes: &[u8]) -> Result<(Self, usize), Error> {
        let mut rest = bytes;
        let header = match take::<1>(&mut rest)?[0] {
            SWITCH => Self::Switch(take_spec(&mut rest)?),
            PICTURE => {
                let len = take_len(&mut rest, picture::MAX_LEN)?;
                Self::Picture(PictureHeader { len, checksum: u64::from_le_bytes(take(&mut rest)?) })
            }
            tag @ (CODED | STORED) => {
                let offset = varint::read(&mut rest)?;
                let len = take_len(&mut rest, MAX_BLOCK)?;
                let most = len.checked_sub(1).ok_or_else(damaged)?;
                let payload_len = if tag == CODED { take_len(&mut rest, most)? } else { len };
                let checksum = u64::from_le_bytes(take(&mut rest)?);
                Self::Block(BlockHeader { offset, len, payload_len, checksum })
            }
            END => Self::End(varint::read(&mut rest)?),
            _ if begins_like_a_file(bytes) => {
                let [.., version] = take::<4>(&mut rest)?;
                check_version(version)?;
                Self::File(take_spec(&mut rest)?)
            }
            _ => return Err(damaged()),
        };
        let len = bytes.len() - rest.len();
        if take(&mut rest)? == seal(&bytes[..len]) { Ok((header, len + 2)) } else { Err(damaged()) }
    }
}

/// Whether `bytes` agree with the magic number as far as both go.
pub(super) fn begins_like_a_file(bytes: &[u8]) -> bool {
    bytes.iter().zip(MAGIC).all(|(&byte, expected)| byte == expected)
}

fn check_version(version: u8) -> Result<(), Error> {
    if version == VERSION {
        return Ok(());
    }
    let age = if version > VERSION { "newer than" } else { "unknown to" };
    let message = format!("format version {version} is {age} this nen, which reads {VERSION}");
    Err(Error::new(ErrorKind::Unsupported, message))
}

fn take<const LEN: usize>(rest: &mut &[u8]) -> Result<[u8; LEN], Error> {
    let (&first, later) = rest.split_first_chunk().ok_or_else(Error::truncated)?;
    *rest = later;
    Ok(first)
}

fn take_len(rest: &mut &[u8], most: usize) -> Result<usize, Error> {
    usize::try_from(varint::read(rest)?).ok().filter(|&len| len <= most).ok_or_else(damaged)
}

fn take_spec(rest: &mut &[u8]) -> Result<String, Error> {
    let len = take_len(rest, spec::MAX_LEN)?;
    let spec = rest.split_off(..len).ok_or_else(Error::truncated)?;
    match spec.iter().all(u8::is_ascii_graphic) {
        true => Ok(spec.iter().copied().map(char::from).collect()),
        false => Err(damaged()),
    }
}

fn damaged() -> Error {
    Error::corrupt("a damaged header")
}
