use nen::{Bands, Error, Picture};

use super::{
    chunks,
    description::Description,
    directory::Directory,
    tag::{self, compression, extra_sample, photometric},
};
use crate::{
    Decoded,
    attributes::{TIFF_BANDS, TIFF_COMPRESSED, TIFF_FIELDS, WHITE_IS_ZERO, tiff_field, with_flag},
    errors::{cannot_keep, unsupported},
    exif::Exif,
    jpeg::{self, Components},
    palette::{Entry, Indexed},
    raster::{Raster, rescale},
};

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    let directory = Directory::first(file)?;
    let description = Description::of(&directory, max_pixels)?;
    let mut raster = match description.compression {
        compression::OLD_JPEG => old_jpeg(&directory, &description, max_pixels)?,
        _ => chunks::read(&directory, &description)?,
    };
    if description.photometric == photometric::WHITE_IS_ZERO {
        raster.invert();
    }
    let (picture, samples) = match description.photometric {
        photometric::PALETTE => with_palette(&directory, &description, raster)?,
        _ => raster.into_picture()?,
    };
    Ok((described(picture, &directory, &description)?, samples))
}

/// The JPEG of TIFF 6.0, section 22, which no two programs write alike. It is read where the file
/// points at one whole JPEG stream, as most scanners have it.
fn old_jpeg(
    directory: &Directory<'_>,
    description: &Description,
    max_pixels: u64,
) -> Result<Raster, Error> {
    let &Description { width, height, channels, depth, .. } = description;
    let starts = [tag::JPEG_INTERCHANGE_FORMAT, tag::STRIP_OFFSETS].into_iter();
    let streams =
        starts.filter_map(|tag| directory.file.get(directory.small::<usize>(tag).ok()??..));
    streams
        .filter(|stream| stream.starts_with(&jpeg_repack::MAGIC))
        .filter_map(|stream| jpeg::decode(stream, Components::Marked, max_pixels).ok())
        .find(|it| (it.width, it.height, it.channels, 8) == (width, height, channels, depth))
        .ok_or_else(|| {
            unsupported("old-style JPEG in a TIFF is read only as one whole, sound stream")
        })
}

fn with_palette(
    directory: &Directory<'_>,
    description: &Description,
    raster: Raster,
) -> Result<Decoded, Error> {
    let count = 1 << description.depth;
    let values = directory.numbers(tag::COLOR_MAP)?;
    if values.len() != 3 * count {
        return Err(Error::corrupt(format!("the palette does not have its {count} colours")));
    }
    let values: Vec<u16> = values.map(|value| value as u16).collect();
    // Early writers put values of 8 bits there.
    let scale = if values.iter().all(|&value| value < 256) { 257 } else { 1 };
    let value = |at: usize, channel: usize| scale * values[channel * count + at];
    let entries: Vec<Entry> =
        (0..count).map(|at| [value(at, 0), value(at, 1), value(at, 2), u16::MAX]).collect();
    match description.extra[..] {
        [] => Indexed { entries, indices: raster }.into_picture(3),
        // Alpha for each pixel is more than a palette can say, so this comes back as RGBA.
        [extra_sample::UNASSOCIATED_ALPHA] if description.depth.is_power_of_two() => {
            let mut indices = Raster::new(raster.width, raster.height, 1, raster.maximum)?;
            (0..indices.len()).for_each(|at| indices.set(at, raster.get(2 * at)));
            let mut colours = Indexed { entries, indices }.colours(4)?;
            if colours.maximum < raster.maximum {
                return Err(cannot_keep("a palette with 16 bits of alpha"));
            }
            for at in 0..raster.len() / 2 {
                let alpha = rescale(raster.get(2 * at + 1), raster.maximum, colours.maximum);
                colours.set(4 * at + 3, alpha);
            }
            colours.into_picture()
        }
        _ => Err(cannot_keep("a palette with premultiplied alpha or extra bands")),
    }
}

fn described(
    mut picture: Picture,
    directory: &Directory<'_>,
    description: &Description,
) -> Result<Picture, Error> {
    picture = match description.extra[..] {
        [] | [extra_sample::UNASSOCIATED_ALPHA] => picture,
        [extra_sample::ASSOCIATED_ALPHA] => picture.with_bands(Bands::Premultiplied)?,
        _ => picture
            .with_bands(Bands::Extra)?
            .with_attribute(TIFF_BANDS, description.extra.clone())?,
    };
    picture =
        with_flag(picture, WHITE_IS_ZERO, description.photometric == photometric::WHITE_IS_ZERO)?;
    // A bilevel picture is always written compressed.
    let is_bilevel = description.depth == 1 && description.channels == 1;
    if description.compression != compression::NONE && !is_bilevel {
        // Prediction helps a photograph, which lossy data is, and harms a drawing.
        let is_lossy = matches!(
            description.compression,
            compression::JPEG | compression::OLD_JPEG | compression::WEBP
        );
        let is_predicted = directory.small(tag::PREDICTOR)? == Some(tag::HORIZONTAL_DIFFERENCING);
        picture =
            picture.with_attribute(TIFF_COMPRESSED, vec![(is_lossy || is_predicted).into()])?;
    }
    for (tag, _) in TIFF_FIELDS {
        if let Some(field) = directory.field(tag)? {
            picture = picture.with_attribute(&tiff_field(tag), field.to_attribute())?;
        }
    }
    let profile = directory.bytes(tag::ICC_PROFILE)?.unwrap_or_default();
    Exif::of(directory).attach(picture.with_profile(profile.to_vec())?)
}
