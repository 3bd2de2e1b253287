//! Recompresses the image data of a PNG file at level 9, and keeps every other chunk:
//!
//! ```sh
//! cargo run --release -p deflate --example png < picture.png > smaller.png
//! ```
//!
//! The image data is one zlib stream, cut into IDAT chunks at any bytes. It holds the scanlines, each
//! a filter type and the filtered samples.

use std::{
    error::Error,
    io::{self, Read, Write},
};

use deflate::{Codec, Decoder, Deflate, Incremental, Status, Wrapper};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// A header can claim exabytes in a few bytes.
const MAX_SCANLINES_LEN: u128 = 1 << 30;

/// Each IDAT chunk costs 12 bytes, and a reader may hold a whole one to check its CRC.
const IDAT_LEN: usize = 1 << 16;

/// The passes of an interlaced picture: the first column and row, and the steps to the next.
const ADAM7: [[u32; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];

#[derive(Clone, Copy)]
pub(crate) struct Chunk<'a> {
    pub(crate) kind: &'a [u8],
    pub(crate) data: &'a [u8],
}

pub(crate) struct Png<'a> {
    /// The chunks before the image data.
    before: Vec<Chunk<'a>>,
    pub(crate) scanlines: Vec<u8>,
    after: Vec<Chunk<'a>>,
}

fn main() -> Result<()> {
    let mut file = Vec::new();
    io::stdin().read_to_end(&mut file)?;
    Ok(io::stdout().write_all(&Png::read(&file)?.write(9)?)?)
}

impl<'a> Png<'a> {
    pub(crate) fn read(file: &'a [u8]) -> Result<Self> {
        let chunks = split(file)?;
        let is_data = |chunk: &Chunk| chunk.kind == b"IDAT";
        let start = chunks.iter().position(is_data).ok_or("there is no IDAT chunk")?;
        let (before, rest) = chunks.split_at(start);
        let (data, after) = rest.split_at(rest.iter().take_while(|chunk| is_data(chunk)).count());
        if after.iter().any(is_data) {
            return Err("the IDAT chunks are not consecutive".into());
        }
        let scanlines = inflate(data, scanlines_len(chunks[0])?)?;
        Ok(Self { before: before.to_vec(), scanlines, after: after.to_vec() })
    }

    pub(crate) fn write(&self, level: u8) -> Result<Vec<u8>> {
        let mut codec = Deflate::new().with_wrapper(Wrapper::Zlib).with_level(level)?;
        let stream = codec.encode_to_vec(&self.scanlines)?;
        let data = stream.chunks(IDAT_LEN).map(|data| Chunk { kind: b"IDAT", data });
        Ok(join(self.before.iter().copied().chain(data).chain(self.after.iter().copied())))
    }
}

/// Decodes each chunk where it lies, straight into the `len` bytes that the header calls for.
fn inflate(chunks: &[Chunk], len: usize) -> Result<Vec<u8>> {
    let mut decoder = Decoder::new(Deflate::new().with_wrapper(Wrapper::Zlib));
    let mut scanlines = vec![0; len];
    let mut filled = 0;
    for chunk in chunks {
        let progress = decoder.process(chunk.data, &mut scanlines[filled..]);
        filled += progress.produced;
        if progress.status? == Status::NeedsOutput {
            return Err("the image data is longer than the picture".into());
        }
    }
    // This fails if the stream is cut short.
    decoder.finish(&mut []).status?;
    if filled < len {
        return Err("the image data is shorter than the picture".into());
    }
    Ok(scanlines)
}

fn scanlines_len(header: Chunk) -> Result<usize> {
    let (b"IHDR", Some((size, &[depth, colour_type, 0, 0, interlace @ (0 | 1)]))) =
        (header.kind, header.data.split_at_checked(8))
    else {
        return Err("the file does not start with a valid IHDR chunk".into());
    };
    let width = u32::from_be_bytes(size[..4].try_into()?);
    let height = u32::from_be_bytes(size[4..].try_into()?);
    let channels = match (colour_type, depth) {
        (0 | 3, 1 | 2 | 4 | 8) | (0, 16) => 1,
        (4, 8 | 16) => 2,
        (2, 8 | 16) => 3,
        (6, 8 | 16) => 4,
        _ => return Err(format!("there is no colour type {colour_type} of depth {depth}").into()),
    };
    let pass_len = |&[left, top, across, down]: &[u32; 4]| {
        let columns = u128::from(width.saturating_sub(left).div_ceil(across));
        let rows = u128::from(height.saturating_sub(top).div_ceil(down));
        let row_len = (columns * channels * u128::from(depth)).div_ceil(8);
        // An empty row has no filter type.
        if row_len == 0 { 0 } else { rows * (1 + row_len) }
    };
    let passes: &[_] = if interlace == 1 { &ADAM7 } else { &[[0, 0, 1, 1]] };
    match passes.iter().map(pass_len).sum() {
        0 => Err("the picture is empty".into()),
        len @ 1..=MAX_SCANLINES_LEN => Ok(len as usize),
        _ => Err("the picture is too large".into()),
    }
}

/// The chunks of `file`, up to and with IEND.
pub(crate) fn split(file: &[u8]) -> Result<Vec<Chunk<'_>>> {
    let mut rest = file.strip_prefix(SIGNATURE).ok_or("not a PNG file")?;
    let mut take = |len: usize| rest.split_off(..len).ok_or("the file ends before its IEND chunk");
    let mut chunks = Vec::new();
    loop {
        let len = u32::from_be_bytes(take(4)?.try_into()?);
        let chunk = Chunk { kind: take(4)?, data: take(len as usize)? };
        if take(4)? != crc(chunk) {
            return Err(format!("wrong CRC in the {} chunk", chunk.kind.escape_ascii()).into());
        }
        chunks.push(chunk);
        if chunk.kind == b"IEND" {
            return Ok(chunks);
        }
    }
}

pub(crate) fn join<'a>(chunks: impl IntoIterator<Item = Chunk<'a>>) -> Vec<u8> {
    let mut file = SIGNATURE.to_vec();
    for chunk in chunks {
        file.extend((chunk.data.len() as u32).to_be_bytes());
        file.extend(chunk.kind);
        file.extend(chunk.data);
        file.extend(crc(chunk));
    }
    file
}

fn crc(chunk: Chunk) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(chunk.kind);
    hasher.update(chunk.data);
    hasher.finalize().to_be_bytes()
}
