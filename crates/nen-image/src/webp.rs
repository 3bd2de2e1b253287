//! WebP, through the `image` crate: as a file, and as a strip or tile of a TIFF.

use std::io::Cursor;

use image::{ImageDecoder, ImageError, codecs::webp::WebPDecoder};
use nen::Error;

use crate::{
    Decoded,
    errors::{cut, damaged, several},
    exif::Exif,
    limits::check_header,
    raster::Raster,
};

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    // A RIFF file gives its length after the first eight bytes.
    let len = file.as_chunks().0.get(1).map(|&len| u64::from(u32::from_le_bytes(len)) + 8);
    let trailing = len.and_then(|len| file.get(usize::try_from(len).ok()?..));
    if memchr::memmem::find(trailing.ok_or_else(|| cut("its chunks"))?, b"WEBPVP8").is_some() {
        return Err(several("a file of several pictures", "one"));
    }
    let mut decoder = WebPDecoder::new(Cursor::new(file)).map_err(blame)?;
    let profile = decoder.icc_profile().map_err(blame)?.unwrap_or_default();
    let exif = Exif::read(&decoder.exif_metadata().map_err(blame)?.unwrap_or_default());
    let (picture, samples) = decode(file, max_pixels)?.into_picture()?;
    Ok((exif.attach(picture.with_profile(profile)?)?, samples))
}

pub(crate) fn decode(file: &[u8], max_pixels: u64) -> Result<Raster, Error> {
    let decoder = WebPDecoder::new(Cursor::new(file)).map_err(blame)?;
    if decoder.has_animation() {
        return Err(several("an animation", "frame"));
    }
    let (width, height) = decoder.dimensions();
    check_header(width, height, max_pixels)?;
    let mut raster = Raster::new(width, height, decoder.color_type().channel_count(), 255)?;
    decoder.read_image(&mut raster.samples).map_err(blame)?;
    Ok(raster)
}

fn blame(error: ImageError) -> Error {
    damaged("the WebP", crate::errors::cause(&error))
}
