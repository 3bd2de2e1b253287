use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use nen::{Error, Picture};
use png::{BitDepth, ColorType, DeflateCompression, Encoder, Filter};

use super::chunks::{self, AFTER_HEADER};
use crate::{
    attributes::{COLOUR_KEY, PNG_CHUNKS},
    errors::unsupported,
    exif,
    packing::{pack, swap_bytes},
    palette::{self, Entry, Indexed},
    raster::{Raster, maximum_of},
    resolution::{Resolution, Unit},
};

/// By channels.
const COLOUR_TYPES: [ColorType; 4] =
    [ColorType::Grayscale, ColorType::GrayscaleAlpha, ColorType::Rgb, ColorType::Rgba];

/// The samples as the file is to hold them.
struct Layout {
    colour: ColorType,
    raster: Raster,
    /// PLTE, tRNS and sBIT, or nothing.
    palette: Vec<u8>,
    transparency: Vec<u8>,
    significant: Vec<u8>,
    /// Whether this is the source's own layout, for which its sBIT and bKGD were written.
    is_own: bool,
}

pub(crate) fn holds_palette(picture: &Picture) -> bool {
    let depth = palette::stored(picture).ok().flatten().map(|it| it.0);
    picture.bits() == 8 && depth.is_some_and(|depth| depth <= 8)
}

pub(crate) fn write(picture: &Picture, raster: Raster) -> Result<Vec<u8>, Error> {
    let indexed = Indexed::of(picture, &raster)?;
    let layout = match indexed.filter(|_| holds_palette(picture)) {
        Some(indexed) => Layout::indexed(indexed, picture.channels() == 4),
        None => Layout::direct(picture, raster.narrowed(picture)?),
    };
    let ancillary = ancillary_chunks(picture, &layout)?;
    let mut file = encode(layout.colour, layout.raster, &layout.palette)
        .map_err(|error| unsupported(format!("PNG cannot hold the picture: {error}")))?;

    // Some chunks must stand before PLTE and some after it, and the encoder has a place for neither.
    let palette_end =
        AFTER_HEADER + layout.palette.len() + if layout.palette.is_empty() { 0 } else { 12 };
    let [mut early, mut late] = [Vec::new(), Vec::new()];
    for (name, data) in ancillary {
        let is_late = matches!(name, "tRNS" | "bKGD");
        chunks::append(name.as_bytes(), &data, if is_late { &mut late } else { &mut early });
    }
    early.extend_from_slice(&file[AFTER_HEADER..palette_end]);
    file.splice(AFTER_HEADER..palette_end, [early, late].concat());
    Ok(file)
}

impl Layout {
    fn plain(colour: ColorType, raster: Raster) -> Self {
        let [palette, transparency, significant] = Default::default();
        Self { colour, raster, palette, transparency, significant, is_own: true }
    }

    fn indexed(Indexed { entries, mut indices }: Indexed, has_alpha: bool) -> Self {
        let depth = indices.depth().expect("indices have whole bits");
        indices.maximum = maximum_of(depth.next_power_of_two());
        let colours: Vec<[u8; 4]> =
            entries.into_iter().map(|it: Entry| palette::colour(it)).collect();
        // Entries past the end of tRNS are opaque. One stays, to say that there is alpha.
        let clear = colours.iter().rposition(|it| it[3] < 255).unwrap_or(0) + 1;
        let alphas = colours.iter().map(|it| it[3]).take(if has_alpha { clear } else { 0 });
        Self {
            palette: colours.iter().flat_map(|it| &it[..3]).copied().collect(),
            transparency: alphas.collect(),
            ..Self::plain(ColorType::Indexed, indices)
        }
    }

    fn direct(picture: &Picture, mut raster: Raster) -> Self {
        let key = picture.attribute(COLOUR_KEY).filter(|key| remove_alpha(&mut raster, key));
        let depth = raster.depth().expect("other maxima have been refused");
        let is_legal = depth.is_power_of_two() && (depth >= 8 || raster.channels == 1);
        let significant = if is_legal { Vec::new() } else { vec![depth; raster.channels.into()] };
        let is_own = is_legal
            && key == picture.attribute(COLOUR_KEY)
            && picture.attribute(crate::attributes::PALETTE).is_none();
        let colour = COLOUR_TYPES[usize::from(raster.channels - 1)];
        let raster = if is_legal { raster } else { raster.stretched() };
        let transparency = key.unwrap_or_default().to_vec();
        Self { transparency, significant, is_own, ..Self::plain(colour, raster) }
    }
}

/// Takes the last channel away, if the colour key `key` says just what it does.
fn remove_alpha(raster: &mut Raster, key: &[u8]) -> bool {
    let size = raster.sample_bytes();
    let little_endian = |&[high, low]: &[u8; 2]| [low, high].into_iter().take(size);
    let keyed: Vec<u8> = key.as_chunks().0.iter().flat_map(little_endian).collect();
    let opaque = raster.maximum.to_le_bytes();
    let agrees = |pixel: &[u8]| {
        let (colour, alpha) = pixel.split_at(keyed.len());
        alpha == if colour == keyed { &[0; 2][..size] } else { &opaque[..size] }
    };
    let depth = raster.depth().unwrap_or(0);
    let is_legal = match raster.channels {
        2 => key.len() == 2 && depth.is_power_of_two(),
        4 => key.len() == 6 && depth.is_multiple_of(8),
        _ => false,
    };
    let fits = key.as_chunks().0.iter().all(|&it| u16::from_be_bytes(it) <= raster.maximum);
    let pixels = raster.samples.chunks_exact(raster.pixel_bytes());
    if !(is_legal && fits && pixels.clone().all(agrees)) {
        return false;
    }
    raster.samples = pixels.flat_map(|pixel| &pixel[..keyed.len()]).copied().collect();
    raster.channels -= 1;
    true
}

fn ancillary_chunks(
    picture: &Picture,
    layout: &Layout,
) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
    let mut chunks =
        vec![("sBIT", layout.significant.clone()), ("tRNS", layout.transparency.clone())];
    chunks.retain(|(_, data)| !data.is_empty());
    if !picture.profile().is_empty() {
        let mut stream = ZlibEncoder::new(b"ICC profile\0\0".to_vec(), Compression::default());
        stream.write_all(picture.profile())?;
        chunks.push(("iCCP", stream.finish()?));
    }
    for (attribute, ..) in PNG_CHUNKS {
        let name = &attribute["png.".len()..];
        let applies = match name {
            "sBIT" | "bKGD" => layout.is_own,
            "sRGB" => picture.profile().is_empty(),
            _ => true,
        };
        chunks
            .extend(picture.attribute(attribute).filter(|_| applies).map(|it| (name, it.to_vec())));
    }
    if let Some(resolution) = Resolution::of(picture)?
        && let Some(whole) = resolution.whole()
    {
        let is_metric = resolution.unit != Unit::None;
        let figures = whole.into_iter().flat_map(u32::to_be_bytes);
        chunks.push(("pHYs", figures.chain([is_metric.into()]).collect()));
    }
    if picture.orientation() != 1 {
        chunks.push(("eXIf", exif::of_orientation(picture.orientation())?));
    }
    Ok(chunks)
}

/// A file of the critical chunks alone.
fn encode(
    colour: ColorType,
    mut raster: Raster,
    palette: &[u8],
) -> Result<Vec<u8>, png::EncodingError> {
    let depth = raster.depth().expect("the layout has whole bits");
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, raster.width, raster.height);
    encoder.set_color(colour);
    encoder.set_depth(BitDepth::from_u8(depth).expect("the layout has a depth of PNG's"));
    if colour == ColorType::Indexed {
        encoder.set_palette(palette);
    }
    // Filters help where a byte is a level, and there most of the gain comes at a low effort. Indices
    // and packed bits gain from the search instead.
    let is_level = depth >= 8 && colour != ColorType::Indexed;
    encoder.set_filter(if is_level { Filter::Adaptive } else { Filter::NoFilter });
    encoder.set_deflate_compression(DeflateCompression::Level(if is_level { 3 } else { 7 }));

    if depth == 16 {
        swap_bytes(&mut raster.samples);
    } else if depth < 8 {
        let mut packed = Vec::new();
        raster.rows().for_each(|row| pack(row, depth, &mut packed));
        raster.samples = packed;
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&raster.samples)?;
    writer.finish().map(|()| file)
}
