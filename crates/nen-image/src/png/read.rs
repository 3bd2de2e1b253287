use std::io::Cursor;

use nen::{Error, Picture};
use png::{ColorType, Decoder, Limits};

use super::chunks::{Chunks, inflate};
use crate::{
    Decoded,
    attributes::{COLOUR_KEY, PNG_CHUNKS},
    errors::{damaged, several},
    exif::Exif,
    limits::{check_header, zeroed},
    packing::{swap_bytes, unpack},
    palette::{self, Indexed},
    raster::{Raster, maximum_of},
    resolution::{Resolution, Unit},
};

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    let chunks = Chunks::of(file)?;
    if chunks.get(b"acTL")?.is_some() {
        return Err(several("an animation", "frame"));
    }
    let (colour, raster) = samples(file, max_pixels)?;
    // Every viewer passes over a tRNS that comes after the samples.
    let mut early = chunks.take_while(|chunk| chunk.name != b"IDAT");
    let transparency = early.find(|it| it.name == b"tRNS").map(|it| it.data()).transpose()?;
    let (picture, samples) = match (colour, transparency) {
        (ColorType::Indexed, _) => {
            let colours = chunks.get(b"PLTE")?.ok_or_else(|| Error::corrupt("no palette"))?;
            with_palette(raster, colours, transparency)?
        }
        (ColorType::Grayscale | ColorType::Rgb, Some(key))
            if key.len() == 2 * usize::from(raster.channels) =>
        {
            with_colour_key(&raster, key)?
        }
        _ => raster.into_picture()?,
    };
    Ok((described(picture, chunks)?, samples))
}

fn samples(file: &[u8], max_pixels: u64) -> Result<(ColorType, Raster), Error> {
    let blame = |error| damaged("the PNG", error);
    // It holds a few rows and one chunk, which the size of the picture and of the file bound.
    let mut decoder = Decoder::new_with_limits(Cursor::new(file), Limits { bytes: usize::MAX });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(blame)?.size();
    check_header(width, height, max_pixels)?;
    let mut reader = decoder.read_info().map_err(blame)?;
    let mut packed = zeroed(reader.output_buffer_size().map_or(u64::MAX, |len| len as u64))?;
    let frame = reader.next_frame(&mut packed).map_err(blame)?;
    if (frame.width, frame.height) != (width, height) {
        return Err(several("an animation", "frame"));
    }

    let depth = frame.bit_depth as u8;
    let channels = frame.color_type.samples() as u8;
    let maximum = maximum_of(depth);
    if depth < 8 {
        let mut raster = Raster::new(width, height, channels, maximum)?;
        let rows = raster.rows_mut().zip(packed.chunks_exact(frame.line_size));
        rows.for_each(|(row, packed)| unpack(packed, depth, row));
        return Ok((frame.color_type, raster));
    } else if depth == 16 {
        swap_bytes(&mut packed);
    }
    Ok((frame.color_type, Raster { width, height, channels, maximum, samples: packed }))
}

fn with_palette(indices: Raster, colours: &[u8], alphas: Option<&[u8]>) -> Result<Decoded, Error> {
    let alpha = |at: usize| alphas.and_then(|it| it.get(at)).copied().unwrap_or(255);
    let colours = colours.as_chunks().0.iter().enumerate();
    let entries = colours.map(|(at, &[r, g, b])| palette::entry([r, g, b, alpha(at)])).collect();
    Indexed { entries, indices }.into_picture(if alphas.is_some() { 4 } else { 3 })
}

/// Adds an alpha channel, which is clear where a pixel equals the key.
fn with_colour_key(opaque: &Raster, key: &[u8]) -> Result<Decoded, Error> {
    let &Raster { width, height, channels, maximum, .. } = opaque;
    let key: Vec<u16> =
        key.as_chunks().0.iter().map(|&it| u16::from_be_bytes(it) & maximum).collect();
    let mut raster = Raster::new(width, height, channels + 1, maximum)?;
    for pixel in 0..opaque.len() / key.len() {
        let start = pixel * (key.len() + 1);
        let mut is_clear = true;
        for (channel, &keyed) in key.iter().enumerate() {
            let sample = opaque.get(pixel * key.len() + channel);
            raster.set(start + channel, sample);
            is_clear &= sample == keyed;
        }
        raster.set(start + key.len(), if is_clear { 0 } else { maximum });
    }
    let (picture, samples) = raster.into_picture()?;
    let value = key.into_iter().flat_map(u16::to_be_bytes).collect();
    Ok((picture.with_attribute(COLOUR_KEY, value)?, samples))
}

/// Adds what the ancillary chunks say, wherever they stand.
fn described(mut picture: Picture, chunks: Chunks<'_>) -> Result<Picture, Error> {
    let profile = match chunks.get(b"iCCP")? {
        Some(data) => Some(inflate(after_keyword(data, 1), "the colour profile")?),
        None => raw_profile(chunks, &["icc", "icm"])?,
    };
    for (name, len, _) in PNG_CHUNKS {
        // Viewers pass over a chunk of the wrong length, and over sRGB where there is a profile.
        let counts = |data: &&[u8]| {
            len.is_none_or(|len| len == data.len()) && (name != "png.sRGB" || profile.is_none())
        };
        if let Some(data) = chunks.get(&name.as_bytes()["png.".len()..])?.filter(counts) {
            picture = picture.with_attribute(name, data.to_vec())?;
        }
    }

    let exif = match chunks.get(b"eXIf")? {
        Some(data) => Exif::read(data),
        None => Exif::read(&raw_profile(chunks, &["exif", "APP1"])?.unwrap_or_default()),
    };
    let physical =
        Exif { orientation: None, resolution: chunks.get(b"pHYs")?.and_then(resolution) };
    // ImageMagick's own chunk.
    let orientation =
        chunks.get(b"orNT")?.and_then(<[u8]>::first).filter(|it| (1..=8).contains(*it));
    let private = Exif { orientation: orientation.copied(), resolution: None };
    physical.or(exif).or(private).attach(picture)?.with_profile(profile.unwrap_or_default())
}

fn resolution(data: &[u8]) -> Option<Resolution> {
    let (&[x, y], &[unit]) = data.as_chunks() else { return None };
    let [x, y] = [x, y].map(u32::from_be_bytes);
    if unit == 1 {
        Resolution::per_metre(x, y)
    } else {
        Resolution::new(Unit::None, [x, 1], [y, 1])
    }
}

/// What follows the keyword, its closing zero and `skipped` more bytes.
fn after_keyword(data: &[u8], skipped: usize) -> &[u8] {
    let start = data.iter().position(|&byte| byte == 0).map(|end| end + 1 + skipped);
    start.and_then(|start| data.get(start..)).unwrap_or_default()
}

/// A profile of one of these kinds in a text chunk, where ImageMagick, GIMP and ExifTool have put them.
/// The text is the kind, the length and the bytes in hexadecimal.
fn raw_profile(mut chunks: Chunks<'_>, kinds: &[&str]) -> Result<Option<Vec<u8>>, Error> {
    let keywords: Vec<String> = kinds.iter().map(|it| format!("Raw profile type {it}\0")).collect();
    let Some(chunk) = chunks.find(|chunk| {
        matches!(chunk.name, b"tEXt" | b"zTXt")
            && keywords.iter().any(|keyword| chunk.unchecked.starts_with(keyword.as_bytes()))
    }) else {
        return Ok(None);
    };
    let part = "a profile in the PNG's text";
    let text = match chunk.name {
        b"zTXt" => inflate(after_keyword(chunk.data()?, 1), part)?,
        _ => after_keyword(chunk.data()?, 0).to_vec(),
    };
    let words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let digits: Vec<u8> = words.skip(2).flatten().copied().collect();
    hex::decode(digits).map(Some).map_err(|error| damaged(part, error))
}
