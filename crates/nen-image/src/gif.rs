//! GIF, through the `gif` crate. Its samples always have alpha.

use gif::{ColorOutput, DecodeOptions};
use nen::Error;

use crate::{
    Decoded,
    errors::{cannot_keep, damaged, several},
    limits::check_header,
    palette::{self, Indexed},
    raster::{Raster, maximum_of},
    resolution::{self, Resolution, Unit},
};

/// The place of the pixel aspect ratio in the logical screen descriptor.
const ASPECT: usize = 12;

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    let blame = |error| damaged("the GIF", error);
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::Indexed);
    let mut decoder = options.read_info(file).map_err(blame)?;
    let width = u32::from(decoder.width());
    let height = u32::from(decoder.height());
    check_header(width, height, max_pixels)?;

    let frame = decoder.next_frame_info().map_err(blame)?.cloned();
    let frame = frame.ok_or_else(|| Error::corrupt("the GIF has no picture"))?;
    let left = u32::from(frame.left);
    let top = u32::from(frame.top);
    check_header(frame.width.into(), frame.height.into(), max_pixels)?;
    if left + u32::from(frame.width) > width || top + u32::from(frame.height) > height {
        return Err(cannot_keep("a GIF frame that reaches outside its screen"));
    }
    let mut indices = Raster::new(frame.width.into(), frame.height.into(), 1, 255)?;
    decoder.read_into_buffer(&mut indices.samples).map_err(blame)?;

    let colours = decoder.palette().map_err(blame)?.as_chunks().0.iter().zip(0..=u8::MAX);
    let alpha = |index: u8| if frame.transparent == Some(index) { 0 } else { 255 };
    let mut entries: Vec<_> =
        colours.map(|(&[r, g, b], index)| palette::entry([r, g, b, alpha(index)])).collect();
    // An index past the palette shows nothing.
    let highest = indices.samples.iter().max().copied().unwrap_or(0);
    entries.resize(entries.len().max(usize::from(highest) + 1), [0; 4]);
    let depth = [1, 2, 4].into_iter().find(|depth| entries.len() <= 1 << depth);
    indices.maximum = maximum_of(depth.unwrap_or(8));

    if decoder.next_frame_info().map_err(blame)?.is_some() {
        return Err(several("an animation", "frame"));
    }
    let profile = decoder.icc_profile().unwrap_or_default().to_vec();
    let rest = decoder.into_inner();
    let trailing = &file[file.len() - rest.buffer().len() - rest.get_ref().len()..];
    if trailing.windows(6).any(|start| matches!(start, b"GIF87a" | b"GIF89a")) {
        return Err(several("a file of several pictures", "one"));
    }

    let mut indexed = Indexed { entries, indices };
    let (picture, samples) = if (frame.width.into(), frame.height.into()) == (width, height) {
        indexed.into_picture(4)?
    } else {
        // The rest of the screen is clear, which may be no colour of the palette.
        let mut screen = Raster::new(width, height, 4, 255)?;
        for (row, part) in screen.rows_mut().skip(top as usize).zip(indexed.colours(4)?.rows()) {
            row[4 * left as usize..][..part.len()].copy_from_slice(part);
        }
        screen.into_picture()?
    };
    // A pixel is (n + 15) / 64 times as wide as it is high, if n is given and that is not 1.
    let aspect = Some(u32::from(file[ASPECT]) + 15).filter(|it| ![15, 64].contains(it));
    let shape = aspect.and_then(|aspect| Resolution::new(Unit::None, [64, 1], [aspect, 1]));
    Ok((resolution::attach(picture.with_profile(profile)?, shape)?, samples))
}
