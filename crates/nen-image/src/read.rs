//! Which reader a file goes to.

use image::ImageFormat;
use nen::{Error, Picture};

use crate::{Decoded, bmp, errors::unsupported, gif, jpeg, png, pnm, tiff, webp};

type Reader = fn(&[u8], u64) -> Result<Decoded, Error>;

/// Fails unless a file that begins with `start`, of which 32 bytes are enough, may be a picture.
pub fn check_start(start: &[u8]) -> Result<(), Error> {
    reader_for(start).map(drop)
}

/// Decodes a picture file, whose format is told by its content. One of over `max_pixels` is refused
/// from its header; so is anything that would not come through whole, such as an animation.
pub fn read(file: &[u8], max_pixels: u64) -> Result<(Picture, Vec<u8>), Error> {
    reader_for(file)?(file, max_pixels)
}

fn reader_for(start: &[u8]) -> Result<Reader, Error> {
    Ok(match image::guess_format(start) {
        _ if tiff::is_tiff(start) => tiff::read,
        Ok(ImageFormat::Png) => png::read,
        Ok(ImageFormat::Jpeg) => jpeg::read,
        Ok(ImageFormat::Bmp) => bmp::read,
        Ok(ImageFormat::Gif) => gif::read,
        Ok(ImageFormat::WebP) => webp::read,
        Ok(ImageFormat::Pnm) => pnm::read,
        _ => return Err(unsupported("not a PNG, JPEG, BMP, GIF, TIFF, WebP or PNM picture")),
    })
}
