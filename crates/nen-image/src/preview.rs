//! Any picture as plain grey or RGB, to look at.

use nen::{Bands, Error, Picture};

use crate::{
    raster::{Raster, rescale},
    tiff,
};

/// The picture as a viewer shows it, in samples that PNG can hold: the maximum is 255 or 65,535, alpha
/// is straight, and extra bands are left out. A picture that is so already comes back as it is.
pub fn preview(picture: Picture, samples: Vec<u8>) -> Result<(Picture, Vec<u8>), Error> {
    if picture.bands() == Bands::Colour && picture.maximum().count_ones() == picture.bits().into() {
        return Ok((picture, samples));
    }
    let source = Raster::of(&picture, samples)?.stretched();
    let stride = usize::from(source.channels);
    let channels = match picture.bands() {
        Bands::Extra => source.channels - tiff::extra_samples(&picture)?.len() as u8,
        _ => source.channels,
    };
    let mut shown = Raster::new(source.width, source.height, channels, source.maximum)?;
    for at in 0..shown.len() {
        let pixel = at / usize::from(channels) * stride;
        let channel = at % usize::from(channels);
        let sample = source.get(pixel + channel);
        let alpha = source.get(pixel + stride - 1);
        let is_multiplied = picture.bands() == Bands::Premultiplied && channel + 1 < stride;
        let straight = || rescale(sample.min(alpha), alpha.max(1), source.maximum);
        shown.set(at, if is_multiplied { straight() } else { sample });
    }
    let (plain, samples) = shown.into_picture()?;
    let plain = plain.with_orientation(picture.orientation())?;
    Ok((plain.with_profile(picture.profile().to_vec())?, samples))
}
