//! Checks that headers come in an order that makes sense, without decoding anything.

use std::{
    fmt,
    io::{self, Read},
    mem,
};

use super::{
    format::{self, BlockHeader, Header},
    source::Source,
};
use crate::{Error, ErrorKind, Picture};

pub(super) enum Item {
    /// A file header, with its spec. Concatenated files have several.
    Start(String),
    /// The spec of the blocks that follow.
    Switch(String),
    Picture(Picture),
    /// A block, whose [payload](Parser::payload) is to be taken next.
    Block(BlockHeader),
}

/// Where a block is, or should be.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    /// From 1, through all concatenated files.
    number: u64,
    position: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "block {} at byte {}", self.number, self.position)
    }
}

#[derive(Debug)]
pub(super) struct Parser<R> {
    pub(super) source: Source<R>,
    /// Of the last header.
    pub(super) place: Place,
    blocks: u64,
    /// The original bytes since the last file header; `None` before one and after an end mark.
    offset: Option<u64>,
    /// Where the first file header ends, which is the only place for a picture.
    picture_at: u64,
    /// The bytes that the picture needs.
    expected: Option<u64>,
}

impl<R: Read> Parser<R> {
    pub(super) fn new(inner: R) -> Self {
        let (place, blocks, offset, picture_at, expected) = Default::default();
        Self { source: Source::new(inner), place, blocks, offset, picture_at, expected }
    }

    /// Stops at the first end mark, and takes no byte after it.
    pub(super) fn stop_after_one_file(&mut self) {
        self.source.is_exact = true;
    }

    /// Starts anew on `inner`, and returns the old input.
    pub(super) fn reset(&mut self, inner: R) -> R {
        let old = mem::replace(self, Self::new(inner));
        self.source.is_exact = old.source.is_exact;
        old.source.inner
    }

    /// The next item; `None` at a proper end.
    pub(super) fn next(&mut self) -> io::Result<Option<Item>> {
        while let Some(offset) = self.offset {
            self.place = Place { number: self.blocks + 1, position: self.source.position };
            if let Some(item) = self.inside_file(offset).map_err(|error| self.locate(error))? {
                return Ok(Some(item));
            }
        }
        self.file_header()
    }

    /// Puts the payload of the block that [`next`](Self::next) has returned into `bytes`.
    pub(super) fn payload(&mut self, header: BlockHeader, bytes: &mut Vec<u8>) -> io::Result<()> {
        self.source.read_into(header.payload_len, bytes).map_err(|error| self.locate(error))
    }

    /// Adds the place to an error of the format. One of the inner reader stays as it is.
    fn locate(&self, error: io::Error) -> io::Error {
        error.downcast::<Error>().map_or_else(|other| other, |ours| ours.at(self.place).into())
    }

    fn header(&mut self) -> io::Result<Header> {
        loop {
            match Header::read(self.source.pending()) {
                Ok((header, len)) => {
                    self.source.skip(len);
                    return Ok(header);
                }
                Err(error)
                    if error.kind() == ErrorKind::Truncated && self.source.read_more()? => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn file_header(&mut self) -> io::Result<Option<Item>> {
        let start = self.source.position;
        if start > 0 && self.source.is_exact {
            return Ok(None);
        }
        let bytes = self.source.peek(format::MAGIC.len())?;
        if bytes.is_empty() && start > 0 {
            return Ok(None);
        } else if start == 0 && (bytes.is_empty() || !format::begins_like_a_file(bytes)) {
            return Err(foreign(bytes).into());
        } else if !format::begins_like_a_file(bytes) {
            let defect = format!("other data follows the end, at byte {start}");
            return Err(Error::corrupt(defect).into());
        }
        let spec = match self.header().map_err(io::Error::downcast::<Error>) {
            Ok(Header::File(spec)) => spec,
            Ok(_) => return Err(not_a_file().into()),
            Err(Ok(ours)) => return Err(ours.at(format_args!("header at byte {start}")).into()),
            Err(Err(other)) => return Err(other),
        };
        if start == 0 {
            self.picture_at = self.source.position;
        } else if self.expected.is_some() {
            return Err(joined_picture().into());
        }
        self.offset = Some(0);
        Ok(Some(Item::Start(spec)))
    }

    /// The item that comes after `offset` original bytes, or `None` for the end mark.
    fn inside_file(&mut self, offset: u64) -> io::Result<Option<Item>> {
        match self.header()? {
            Header::File(_) => Err(Error::corrupt("the file is cut, and another follows").into()),
            Header::Switch(spec) => Ok(Some(Item::Switch(spec))),
            Header::Picture(_) if self.place.position != self.picture_at => {
                Err(joined_picture().into())
            }
            Header::Picture(header) => {
                let mut body = Vec::new();
                self.source.read_into(header.len, &mut body)?;
                let picture = header.picture(&body)?;
                self.expected = Some(picture.sample_bytes());
                Ok(Some(Item::Picture(picture)))
            }
            Header::Block(BlockHeader { offset: claimed, .. }) | Header::End(claimed)
                if claimed != offset =>
            {
                Err(Error::corrupt("a block is missing or out of order").into())
            }
            Header::Block(header) if self.expected.is_none_or(|all| header.end() <= all) => {
                self.offset = Some(header.end());
                self.blocks += 1;
                Ok(Some(Item::Block(header)))
            }
            Header::End(total) if self.expected.is_none_or(|all| total == all) => {
                self.offset = None;
                Ok(None)
            }
            Header::Block(_) | Header::End(_) => {
                Err(Error::corrupt("the samples do not fit the picture").into())
            }
        }
    }
}

pub(super) fn not_a_file() -> Error {
    Error::new(ErrorKind::Unsupported, "not a .nen file")
}

/// [`not_a_file`], with the name of the format if `start` is that of another compressor's file.
fn foreign(start: &[u8]) -> Error {
    let name = match start {
        [0x1f, 0x8b, ..] => {
            let message = "not a .nen file: it is in the gzip format, which the codec \
                           deflate:wrapper=gzip reads";
            return Error::new(ErrorKind::Unsupported, message);
        }
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => "bzip2",
        [0xfd, b'7', b'z', b'X', ..] => "xz",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd",
        [0x04, 0x22, 0x4d, 0x18, ..] => "lz4",
        [b'P', b'K', 3, 4, ..] => "zip",
        [b'7', b'z', 0xbc, 0xaf, ..] => "7z",
        _ => return not_a_file(),
    };
    Error::new(ErrorKind::Unsupported, format!("not a .nen file: it is in the {name} format"))
}

pub(super) fn joined_picture() -> Error {
    Error::new(ErrorKind::Unsupported, "a picture cannot be joined with other files")
}
