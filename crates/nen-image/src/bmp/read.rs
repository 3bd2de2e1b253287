use std::io::Cursor;

use image::{ImageDecoder, ImageError, codecs::bmp::BmpDecoder};
use nen::{Error, Picture};

use super::*;
use crate::{
    Decoded,
    attributes::{BMP_CALIBRATION, BMP_MASKS},
    errors::{cannot_keep, cause, cut, damaged, several, unsupported},
    limits::check_header,
    palette::{self, Indexed},
    raster::{Raster, maximum_of},
    resolution::{self, Resolution},
};

/// What 16 bits mean when no masks are given.
const MASKS_555: [u32; 4] = [0x7c00, 0x03e0, 0x001f, 0];

struct Header<'a> {
    /// From the start of this header to the end of the file.
    bytes: &'a [u8],
    len: usize,
}

impl Header<'_> {
    /// The field at `place`, or 0 if this version has none.
    fn get(&self, place: usize) -> u32 {
        if self.len >= INFO_HEADER && place < self.len { word(self.bytes, place) } else { 0 }
    }

    fn bit_count(&self) -> u32 {
        word(self.bytes, if self.len == CORE_HEADER { 8 } else { field::BIT_COUNT }) >> 16
    }

    /// The masks follow an `INFO_HEADER` just where later versions have them inside.
    fn masks(&self) -> Option<[u32; 4]> {
        let count = if self.len >= V3_HEADER { 4 } else { 3 };
        let mask = |at: usize| if at < count { word(self.bytes, field::MASKS + 4 * at) } else { 0 };
        match self.get(field::COMPRESSION) {
            BI_BITFIELDS => Some(std::array::from_fn(mask)),
            _ => (self.bit_count() == 16).then_some(MASKS_555),
        }
    }
}

/// The little-endian number at `place`, or 0 past the end.
fn word(bytes: &[u8], place: usize) -> u32 {
    bytes.get(place..).and_then(<[u8]>::first_chunk).map_or(0, |&it| u32::from_le_bytes(it))
}

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    let bytes = file.get(FILE_HEADER..).unwrap_or_default();
    let header = Header { bytes, len: word(bytes, 0) as usize };
    check_kind(file, &header)?;
    let (picture, samples) = match header.bit_count() {
        depth @ 1..=8 => indexed(file, &header, depth as u8, max_pixels)?,
        32 if header.get(field::COMPRESSION) == BI_RGB => {
            with_fourth_bytes(decode(file, max_pixels)?, file, &header)?.into_picture()?
        }
        _ => decode(file, max_pixels)?.into_picture()?,
    };
    Ok((described(picture, &header)?, samples))
}

fn check_kind(file: &[u8], header: &Header<'_>) -> Result<(), Error> {
    let widest = header.masks().into_iter().flatten().map(u32::count_ones).max().unwrap_or(0);
    let rest = file.get(word(file, 2) as usize..).unwrap_or_default();
    let is_followed = rest.len() < file.len()
        && rest.starts_with(b"BM")
        && (CORE_HEADER..=V5_HEADER).contains(&(word(rest, FILE_HEADER) as usize));
    match header.get(field::COMPRESSION) {
        _ if is_followed => Err(several("a file of several pictures", "one")),
        _ if matches!(header.len, 16 | 64) => Err(unsupported("a BMP of OS/2 2.0 is not read")),
        4 | 5 => Err(unsupported("a BMP with a JPEG or PNG inside is not read")),
        11..=13 => Err(cannot_keep("CMYK samples")),
        _ if widest > 8 => {
            Err(unsupported(format!("a BMP of {widest} bits a channel is not read")))
        }
        _ => Ok(()),
    }
}

fn decode(file: &[u8], max_pixels: u64) -> Result<Raster, Error> {
    let blame = |error| match error {
        ImageError::IoError(_) => cut("the BMP's headers or samples"),
        ImageError::Unsupported(_) => unsupported("a BMP with an unknown kind of header"),
        _ => damaged("the BMP", cause(&error)),
    };
    let decoder = BmpDecoder::new(Cursor::new(file)).map_err(blame)?;
    let (width, height) = decoder.dimensions();
    check_header(width, height, max_pixels)?;
    let mut raster = Raster::new(width, height, decoder.color_type().channel_count(), 255)?;
    decoder.read_image(&mut raster.samples).map_err(blame)?;
    Ok(raster)
}

/// The decoder gives only colours, so it gets a copy in whose palette each colour is its own index.
fn indexed(file: &[u8], header: &Header<'_>, depth: u8, max_pixels: u64) -> Result<Decoded, Error> {
    let size = if header.len == CORE_HEADER { 3 } else { 4 };
    let start = FILE_HEADER.saturating_add(header.len);
    let count = match header.get(field::COLOURS_USED) {
        0 => 1 << depth,
        used => used.min(1 << depth) as usize,
    };
    // Some palettes stop short, where the samples begin, and some offsets forget the palette.
    let samples_at = word(file, 10) as usize;
    let room = samples_at.saturating_sub(start) / size;
    let count = if room == 0 { count } else { count.min(room) };
    let end = start.saturating_add(count * size);
    let colours = file.get(start..end).zip(file.get(samples_at.max(end)..));
    let (colours, rows) = colours.ok_or_else(|| cut("its palette"))?;
    let entries = colours.chunks_exact(size).map(|it| palette::entry([it[2], it[1], it[0], 255]));

    let mut copy = file[..start].to_vec();
    (0..=maximum_of(depth) as u8).for_each(|index| copy.extend(&[index; 4][..size]));
    let samples_at = copy.len() as u32;
    copy[10..FILE_HEADER].copy_from_slice(&samples_at.to_le_bytes());
    if header.len >= INFO_HEADER {
        copy[FILE_HEADER + field::COLOURS_USED..][..4].fill(0);
    }
    copy.extend_from_slice(rows);
    let greys = decode(&copy, max_pixels)?;
    let samples = greys.samples.iter().step_by(greys.channels.into()).copied().collect();
    let indices = Raster { channels: 1, maximum: maximum_of(depth), samples, ..greys };
    Indexed { entries: entries.collect(), indices }.into_picture(3)
}

/// With no masks the fourth byte of a pixel is said to be unused, yet many programs keep alpha there.
fn with_fourth_bytes(rgb: Raster, file: &[u8], header: &Header<'_>) -> Result<Raster, Error> {
    let len = 4 * rgb.width as usize;
    let stored = file[word(file, 10) as usize..].chunks_exact(len).take(rgb.height as usize);
    let fourths = || stored.clone().flat_map(|row| row.iter().skip(3).step_by(4));
    if fourths().all(|&byte| byte == 0) || fourths().all(|&byte| byte == 255) {
        return Ok(rgb);
    }
    let mut rgba = Raster::new(rgb.width, rgb.height, 4, 255)?;
    let is_top_down = header.get(field::HEIGHT).cast_signed() < 0;
    for (number, stored) in stored.enumerate() {
        let place = if is_top_down { number } else { rgb.height as usize - 1 - number };
        let row = rgba.samples[place * len..].as_chunks_mut().0;
        row.iter_mut().zip(stored.as_chunks().0).for_each(|(it, &[b, g, r, a])| *it = [r, g, b, a]);
    }
    Ok(rgba)
}

fn described(mut picture: Picture, header: &Header<'_>) -> Result<Picture, Error> {
    if let Some(masks) = header.masks().filter(|_| header.bit_count() == 16) {
        let value = masks.into_iter().flat_map(|mask| (mask as u16).to_le_bytes()).collect();
        picture = picture.with_attribute(BMP_MASKS, value)?;
    }
    let calibration = header.bytes.get(field::CALIBRATION).filter(|_| header.len >= V4_HEADER);
    match (header.get(field::COLOUR_SPACE), calibration) {
        (PROFILE_LINKED, _) => return Err(cannot_keep("a colour profile in another file")),
        (PROFILE_EMBEDDED, _) => {
            let data = header.bytes.get(header.get(field::PROFILE_DATA) as usize..);
            let profile = data.and_then(|it| it.get(..header.get(field::PROFILE_SIZE) as usize));
            let profile = profile.ok_or_else(|| cut("its colour profile"))?;
            picture = picture.with_profile(profile.to_vec())?;
        }
        (LCS_CALIBRATED_RGB, Some(values)) if values.iter().any(|&byte| byte != 0) => {
            picture = picture.with_attribute(BMP_CALIBRATION, values.to_vec())?;
        }
        _ => {}
    }
    let [x, y] = [field::X_PELS_PER_METER, field::Y_PELS_PER_METER].map(|it| header.get(it));
    resolution::attach(picture, Resolution::per_metre(x, y))
}
