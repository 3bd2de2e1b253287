//! Decodes the first picture of an LZW TIFF file, from strips into rows, and writes it as a PAM:
//!
//! ```sh
//! cargo run -p lzw --example tiff < picture.tif > picture.pam
//! ```
//!
//! It takes grey or RGB pictures, with or without alpha, of 8-bit samples in interleaved strips.

use std::{
    error::Error,
    io::{self, Read, Write},
};

use lzw::{
    Incremental,
    dialect::{Decoder, Dialect},
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const IMAGE_WIDTH: usize = 256;
const IMAGE_LENGTH: usize = 257;
const BITS_PER_SAMPLE: usize = 258;
const COMPRESSION: usize = 259;
const PHOTOMETRIC_INTERPRETATION: usize = 262;
const STRIP_OFFSETS: usize = 273;
const SAMPLES_PER_PIXEL: usize = 277;
const ROWS_PER_STRIP: usize = 278;
const STRIP_BYTE_COUNTS: usize = 279;
const PLANAR_CONFIGURATION: usize = 284;
const PREDICTOR: usize = 317;

/// A directory can claim gigabytes in a few bytes.
const MAX_SAMPLES: usize = 1 << 30;

pub(crate) struct Picture {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) channels: usize,
    pub(crate) samples: Vec<u8>,
}

fn main() -> Result<()> {
    let mut file = Vec::new();
    io::stdin().read_to_end(&mut file)?;
    let Picture { width, height, channels, samples } = first_picture(&file)?;
    let kind = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][channels - 1];
    let mut out = io::stdout().lock();
    writeln!(out, "P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {channels}")?;
    writeln!(out, "MAXVAL 255\nTUPLTYPE {kind}\nENDHDR")?;
    Ok(out.write_all(&samples)?)
}

pub(crate) fn first_picture(file: &[u8]) -> Result<Picture> {
    if !file.starts_with(b"II*\0") && !file.starts_with(b"MM\0*") {
        return Err("not a TIFF file".into());
    }
    let value = |tag, default| values(file, tag).map(|all| all.first().copied().unwrap_or(default));
    let width = value(IMAGE_WIDTH, 0)?;
    let height = value(IMAGE_LENGTH, 0)?;
    let channels = value(SAMPLES_PER_PIXEL, 1)?;
    let rows_per_strip = value(ROWS_PER_STRIP, height)?.min(height);
    let is_differenced = value(PREDICTOR, 1)? == 2;
    let is_supported = value(COMPRESSION, 1)? == 5
        && value(BITS_PER_SAMPLE, 1)? == 8
        && value(PLANAR_CONFIGURATION, 1)? == 1
        && (1..=2).contains(&value(PHOTOMETRIC_INTERPRETATION, 1)?)
        && (1..=4).contains(&channels);
    if !is_supported {
        return Err("not an LZW picture of 8-bit grey or RGB samples, interleaved".into());
    }
    let row_len = width.saturating_mul(channels);
    if !(1..=MAX_SAMPLES).contains(&row_len.saturating_mul(height)) || rows_per_strip == 0 {
        return Err("the picture is empty or too large".into());
    }

    let mut samples = vec![0; row_len * height];
    let mut strips = values(file, STRIP_OFFSETS)?.into_iter().zip(values(file, STRIP_BYTE_COUNTS)?);
    let mut decoder = Decoder::new(Dialect::tiff());
    for rows in samples.chunks_mut(row_len * rows_per_strip) {
        let (offset, len) = strips.next().ok_or("a strip is missing")?;
        let mut codes = bytes(file, offset, len)?;
        decoder.reset();
        for row in rows.chunks_mut(row_len) {
            let progress = decoder.process(codes, row);
            codes = &codes[progress.consumed..];
            // With the row full, what follows does not matter: many strips lack their end code.
            if progress.produced < row_len {
                decoder.finish(&mut []).status?;
                return Err("a strip has too few samples".into());
            }
            if is_differenced {
                (channels..row_len)
                    .for_each(|at| row[at] = row[at].wrapping_add(row[at - channels]));
            }
        }
    }
    Ok(Picture { width, height, channels, samples })
}

fn bytes(file: &[u8], at: usize, len: usize) -> Result<&[u8]> {
    Ok(file.get(at..at.saturating_add(len)).ok_or("an offset is past the end of the file")?)
}

/// The values of `tag` in the first directory, which are of type SHORT or LONG.
fn values(file: &[u8], tag: usize) -> Result<Vec<usize>> {
    let push = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
    let parse = |bytes: &[u8]| match file[0] {
        b'M' => bytes.iter().fold(0, push),
        _ => bytes.iter().rfold(0, push),
    };
    let directory = parse(bytes(file, 4, 4)?);
    let count = parse(bytes(file, directory, 2)?);
    let mut entries = bytes(file, directory + 2, 12 * count)?.chunks(12);
    let Some(entry) = entries.find(|entry| parse(&entry[..2]) == tag) else {
        return Ok(Vec::new());
    };
    let size = if parse(&entry[2..4]) == 3 { 2 } else { 4 };
    let all = match parse(&entry[4..8]).saturating_mul(size) {
        len @ ..=4 => &entry[8..8 + len],
        len => bytes(file, parse(&entry[8..]), len)?,
    };
    Ok(all.chunks(size).map(parse).collect())
}
