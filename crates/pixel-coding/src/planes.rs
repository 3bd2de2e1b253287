//! A picture as bytes for any codec to take: planes of MED residuals, or palette indexes.

use alloc::vec::Vec;

use crate::{Error, Format, med, palette};

/// Appends the size of the palette less one, its colours, and each pixel's index in it.
pub(crate) fn encode_indexed(
    format: Format,
    colours: &[palette::Colour],
    samples: &[u8],
    out: &mut Vec<u8>,
) {
    out.push((colours.len() - 1) as u8);
    colours.iter().for_each(|colour| out.extend(&colour.to_le_bytes()[..format.pixel_bytes()]));
    let pixels = samples.chunks_exact(format.pixel_bytes());
    out.extend(pixels.map(|pixel| palette::index_of(colours, palette::read(pixel)) as u8));
}

pub(crate) fn decode_indexed(
    format: Format,
    payload: &[u8],
    samples: &mut [u8],
) -> Result<(), Error> {
    let (&last, mut indexes) = payload.split_first().ok_or_else(Error::truncated)?;
    let size = format.pixel_bytes();
    let colours =
        indexes.split_off(..(usize::from(last) + 1) * size).ok_or_else(Error::truncated)?;
    if indexes.len() != samples.len() / size || indexes.iter().any(|&index| index > last) {
        return Err(Error::corrupt("places that do not fit the picture or its palette"));
    }
    for (pixel, &index) in samples.chunks_exact_mut(size).zip(indexes) {
        pixel.copy_from_slice(&colours[usize::from(index) * size..][..size]);
    }
    Ok(())
}

/// Appends a plane of residuals for each byte of a pixel.
pub(crate) fn encode(format: Format, samples: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + samples.len(), 0);
    med::predict(format, samples, &mut out[start..]);
}

pub(crate) fn decode(format: Format, planes: &[u8], samples: &mut [u8]) -> Result<(), Error> {
    if planes.len() != samples.len() {
        return Err(Error::corrupt("planes and length disagree"));
    }
    med::restore(format, planes, samples);
    Ok(())
}
