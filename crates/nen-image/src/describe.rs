//! A picture in one line.

use nen::{Bands, Picture};

use crate::{attributes::DEPTH, palette, raster::depth_of, resolution::Resolution};

/// Such as `768 x 512, RGB, 8 bits` or `1728 x 2200, grey, 1 bit, 204 x 196 dpi`.
pub fn describe(picture: &Picture) -> String {
    let channels = picture.channels();
    let colours = ["grey", "grey and alpha", "RGB", "RGBA"][usize::from(channels - 1)];
    let palette = palette::stored(picture).ok().flatten();
    let bands = match (picture.bands(), &palette) {
        (Bands::Premultiplied, _) => format!("{colours}, premultiplied"),
        (Bands::Extra, _) => format!("{channels} bands"),
        (_, Some((_, entries))) => format!("palette of {}", entries.len()),
        _ => colours.to_owned(),
    };
    let narrow = picture.attribute(DEPTH).and_then(<[u8]>::first).copied();
    let depth = match palette.map(|it| it.0).or(narrow).or(depth_of(picture.maximum())) {
        Some(1) => "1 bit".to_owned(),
        Some(bits) => format!("{bits} bits"),
        None => format!("maximum {}", picture.maximum()),
    };

    let mut parts = vec![format!("{} x {}", picture.width(), picture.height()), bands, depth];
    let orientation = picture.orientation();
    parts.extend((orientation != 1).then(|| format!("orientation {orientation}")));
    parts.extend((!picture.profile().is_empty()).then(|| "colour profile".to_owned()));
    parts.extend(Resolution::of(picture).ok().flatten().map(|it| it.to_string()));
    parts.join(", ")
}
