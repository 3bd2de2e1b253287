//! Decodes the first frame of a GIF file, from sub-blocks into rows, and writes it as a PPM:
//!
//! ```sh
//! cargo run -p lzw --example gif < picture.gif > picture.ppm
//! ```
//!
//! Of a file that is cut short or damaged, it writes the pixels that came before. The rest is black.

use std::{
    error::Error,
    io::{self, Read, Write},
};

use lzw::{
    Incremental, Status,
    dialect::{Decoder, Dialect},
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A frame can claim gigabytes in a few bytes.
const MAX_PIXELS: usize = 1 << 28;

pub(crate) struct Frame {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) rgb: Vec<u8>,
    /// Why some pixels are missing.
    pub(crate) damage: Option<Box<dyn Error>>,
}

fn main() -> Result<()> {
    let mut file = Vec::new();
    io::stdin().read_to_end(&mut file)?;
    let frame = first_frame(&file)?;
    let mut out = io::stdout().lock();
    writeln!(out, "P6 {} {} 255", frame.width, frame.height)?;
    out.write_all(&frame.rgb)?;
    frame.damage.map_or(Ok(()), Err)
}

pub(crate) fn first_frame(mut file: &[u8]) -> Result<Frame> {
    let file = &mut file;
    let screen = take(file, 13)?;
    if !screen.starts_with(b"GIF") {
        return Err("not a GIF file".into());
    }
    let global = palette(file, screen[10])?;
    loop {
        match take(file, 1)? {
            b"," => break,
            b"!" => {
                take(file, 1)?;
                while !sub_block(file).is_empty() {}
            }
            _ => return Err("the file has no frame".into()),
        }
    }
    let descriptor = take(file, 9)?;
    let side = |at: usize| usize::from(u16::from_le_bytes([descriptor[at], descriptor[at + 1]]));
    let (width, height) = (side(4), side(6));
    if width * height > MAX_PIXELS {
        return Err("the frame is too large".into());
    }
    let colours = palette(file, descriptor[8])?.or(global).ok_or("the frame has no palette")?;
    // The first row of each pass, and the step to the next.
    let is_interlaced = descriptor[8] & 0x40 != 0;
    let passes: &[_] = if is_interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };

    let mut decoder = Decoder::new(Dialect::gif(take(file, 1)?[0])?);
    let mut frame = Frame { width, height, rgb: vec![0; 3 * width * height], damage: None };
    let mut block = &[][..];
    let mut row = vec![0; width];
    for y in passes.iter().flat_map(|&(first, step)| (first..height).step_by(step)) {
        let mut filled = 0;
        let mut status = Ok(Status::NeedsOutput);
        while filled < width && matches!(status, Ok(Status::NeedsInput | Status::NeedsOutput)) {
            let mut has_ended = false;
            if status == Ok(Status::NeedsInput) {
                block = sub_block(file);
                has_ended = block.is_empty();
            }
            let progress = match has_ended {
                true => decoder.finish(&mut row[filled..]),
                false => decoder.process(block, &mut row[filled..]),
            };
            block = &block[progress.consumed..];
            filled += progress.produced;
            status = progress.status;
        }
        let pixels = frame.rgb[3 * width * y..].as_chunks_mut().0;
        for (pixel, &index) in pixels.iter_mut().zip(&row[..filled]) {
            *pixel = colours.get(usize::from(index)).copied().unwrap_or_default();
        }
        if filled < width {
            frame.damage = Some(status.map_or_else(Into::into, |_| "too few pixels".into()));
            break;
        }
    }
    Ok(frame)
}

fn take<'a>(file: &mut &'a [u8], len: usize) -> Result<&'a [u8]> {
    Ok(file.split_off(..len).ok_or("the file ends before its pixels")?)
}

fn palette<'a>(file: &mut &'a [u8], flags: u8) -> Result<Option<&'a [[u8; 3]]>> {
    if flags & 0x80 == 0 {
        return Ok(None);
    }
    Ok(Some(take(file, 6 << (flags & 7))?.as_chunks().0))
}

/// As much of the next sub-block as the file has. An empty one ends the data.
fn sub_block<'a>(file: &mut &'a [u8]) -> &'a [u8] {
    let len = file.split_off_first().map_or(0, |&len| usize::from(len));
    file.split_off(..len.min(file.len())).unwrap_or_default()
}
