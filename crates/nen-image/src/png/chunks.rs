//! A PNG file as a list of chunks.

use std::io::Read;

use flate2::{Crc, read::ZlibDecoder};
use nen::Error;

use crate::errors::{cannot_keep, damaged, several};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// Where the signature and IHDR end.
pub(super) const AFTER_HEADER: usize = 33;
/// Room for the longest profile, written out in hexadecimal.
const MAX_INFLATED: u64 = 40 << 20;

#[derive(Clone, Copy)]
pub(super) struct Chunk<'a> {
    pub(super) name: &'a [u8; 4],
    /// Not yet held to its CRC.
    pub(super) unchecked: &'a [u8],
    crc: u32,
}

impl<'a> Chunk<'a> {
    pub(super) fn data(self) -> Result<&'a [u8], Error> {
        let part = || format!("the PNG's {} chunk", self.name.escape_ascii());
        let is_sound = crc(self.name, self.unchecked) == self.crc;
        if is_sound { Ok(self.unchecked) } else { Err(damaged(&part(), "its CRC is wrong")) }
    }
}

/// The chunks of a file that is whole and holds one PNG.
#[derive(Clone, Copy)]
pub(super) struct Chunks<'a>(&'a [u8]);

impl<'a> Chunks<'a> {
    pub(super) fn of(file: &'a [u8]) -> Result<Self, Error> {
        let all = file.get(SIGNATURE.len()..).unwrap_or_default();
        let mut rest = Self(all);
        if !rest.any(|chunk| chunk.name == b"IEND") {
            return Err(Error::corrupt("the PNG is cut short"));
        } else if memchr::memmem::find(rest.0, SIGNATURE).is_some() {
            return Err(several("a file of several pictures", "one"));
        }
        Ok(Self(&all[..all.len() - rest.0.len()]))
    }

    /// The first chunk of this name.
    pub(super) fn get(mut self, name: &[u8]) -> Result<Option<&'a [u8]>, Error> {
        self.find(|chunk| chunk.name == name).map(Chunk::data).transpose()
    }
}

impl<'a> Iterator for Chunks<'a> {
    type Item = Chunk<'a>;

    fn next(&mut self) -> Option<Chunk<'a>> {
        let (&len, rest) = self.0.split_first_chunk()?;
        let (name, rest) = rest.split_first_chunk()?;
        let (unchecked, rest) = rest.split_at_checked(u32::from_be_bytes(len).try_into().ok()?)?;
        let (&crc, rest) = rest.split_first_chunk()?;
        self.0 = rest;
        Some(Chunk { name, unchecked, crc: u32::from_be_bytes(crc) })
    }
}

pub(super) fn append(name: &[u8], data: &[u8], out: &mut Vec<u8>) {
    out.extend((data.len() as u32).to_be_bytes());
    out.extend_from_slice(name);
    out.extend_from_slice(data);
    out.extend(crc(name, data).to_be_bytes());
}

fn crc(name: &[u8], data: &[u8]) -> u32 {
    let mut crc = Crc::new();
    crc.update(name);
    crc.update(data);
    crc.sum()
}

/// The content of a zlib stream, which is `part` of the file.
pub(super) fn inflate(stream: &[u8], part: &str) -> Result<Vec<u8>, Error> {
    let mut content = Vec::new();
    let read = ZlibDecoder::new(stream).take(MAX_INFLATED).read_to_end(&mut content);
    match read.map_err(|error| damaged(part, error))? as u64 {
        MAX_INFLATED => Err(cannot_keep(format!("{part}, of 40 MiB or more,"))),
        _ => Ok(content),
    }
}
