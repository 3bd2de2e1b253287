//! The well-known formats that the report shows beside nen's codecs.

use std::io::{self, Read};

use image::{
    ExtendedColorType, ImageEncoder,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use nen::{Codec, Error, Picture};

use crate::lepton::Lepton;

/// `gzip -9`, `bzip2 -9`, `xz -9`, `zstd -3` or `Lepton`; or `PNG` or `WebP` for the samples of `picture`.
pub fn format(name: &str, picture: Option<&Picture>) -> Option<Box<dyn Codec>> {
    use {
        bzip2::bufread as bz, flate2::bufread as gz, liblzma::bufread as xz,
        zstd::stream::read as zs,
    };
    let streams =
        |encoder: Adapter, decoder: Adapter| Some(Box::new(Streams { encoder, decoder }) as _);
    match name {
        "gzip -9" => streams(
            |it| Ok(Box::new(gz::GzEncoder::new(it, flate2::Compression::best()))),
            |it| Ok(Box::new(gz::GzDecoder::new(it))),
        ),
        "bzip2 -9" => streams(
            |it| Ok(Box::new(bz::BzEncoder::new(it, bzip2::Compression::best()))),
            |it| Ok(Box::new(bz::BzDecoder::new(it))),
        ),
        "xz -9" => streams(
            |it| Ok(Box::new(xz::XzEncoder::new(it, 9))),
            |it| Ok(Box::new(xz::XzDecoder::new(it))),
        ),
        "zstd -3" => streams(
            |it| Ok(Box::new(zs::Encoder::with_buffer(it, 3)?)),
            |it| Ok(Box::new(zs::Decoder::with_buffer(it)?)),
        ),
        "PNG" | "WebP" => {
            Some(Box::new(PictureFile { picture: picture?.clone(), is_png: name == "PNG" }))
        }
        "Lepton" => Some(Box::new(Lepton)),
        _ => None,
    }
}

type Adapter = for<'a> fn(&'a [u8]) -> io::Result<Box<dyn Read + 'a>>;

struct Streams {
    encoder: Adapter,
    decoder: Adapter,
}

impl Codec for Streams {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        Ok((self.encoder)(input)?.read_to_end(out).map(drop)?)
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        Ok((self.decoder)(input)?.take(limit as u64).read_to_end(out).map(drop)?)
    }
}

/// PNG at its highest level, or lossless WebP at libwebp's usual effort, for 8-bit RGB.
struct PictureFile {
    picture: Picture,
    is_png: bool,
}

impl Codec for PictureFile {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        if (self.picture.channels(), self.picture.bits()) != (3, 8) {
            return Err(Error::invalid("it is measured on 8-bit RGB alone"));
        }
        let width = self.picture.width();
        let height = self.picture.height();
        if self.is_png {
            let encoder =
                PngEncoder::new_with_quality(out, CompressionType::Best, FilterType::Adaptive);
            return encoder
                .write_image(input, width, height, ExtendedColorType::Rgb8)
                .map_err(Error::corrupt);
        }
        // libwebp takes the quality of a lossless picture as the effort, and 75 is its default.
        let file = webp::Encoder::from_rgb(input, width, height).encode_simple(true, 75.0);
        out.extend_from_slice(
            &file.map_err(|error| Error::invalid(format!("libwebp: {error:?}")))?,
        );
        Ok(())
    }

    fn decode(&mut self, input: &[u8], _: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        out.extend(nen_image::read(input, nen_image::MAX_PIXELS)?.1);
        Ok(())
    }
}
