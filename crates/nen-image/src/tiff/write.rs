//! Writes little-endian TIFF in strips: Deflate if the source was compressed, and a bilevel picture as
//! Group 4 unless Deflate is smaller, as it is for dithering.

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use nen::{Bands, Error, Picture};

use super::{
    fax,
    fields::{self, Field, Fields, HEADER, UNDEFINED, offset},
    tag::{self, compression, extra_sample, photometric},
};
use crate::{
    attributes::{
        COLOUR_KEY, TIFF_BANDS, TIFF_COMPRESSED, TIFF_FIELDS, WHITE_IS_ZERO, malformed, tiff_field,
    },
    packing::pack,
    palette::Indexed,
    raster::Raster,
    resolution::Resolution,
};

/// The samples in a strip: eight of Deflate's windows, so that starting afresh costs little.
const STRIP: usize = 256 << 10;

/// The ExtraSamples of `picture`. One or three channels come before them.
pub(crate) fn extra_samples(picture: &Picture) -> Result<Vec<u8>, Error> {
    let channels = usize::from(picture.channels());
    let has_alpha = channels % 2 == 0;
    match (picture.bands(), picture.attribute(TIFF_BANDS)) {
        (Bands::Premultiplied, _) => Ok(vec![extra_sample::ASSOCIATED_ALPHA]),
        (Bands::Extra, None) => Ok(vec![extra_sample::UNSPECIFIED; if has_alpha { 1 } else { 2 }]),
        (Bands::Extra, Some(kinds)) => {
            let is_sound = matches!(channels.checked_sub(kinds.len()), Some(1 | 3))
                && kinds.iter().all(|&kind| kind <= extra_sample::UNASSOCIATED_ALPHA);
            if is_sound { Ok(kinds.to_vec()) } else { Err(malformed(TIFF_BANDS)) }
        }
        _ => Ok(vec![extra_sample::UNASSOCIATED_ALPHA; has_alpha.into()]),
    }
}

pub(crate) fn write(picture: &Picture, raster: Raster) -> Result<Vec<u8>, Error> {
    let mut fields = described(picture)?;
    let extra: Vec<u16> = extra_samples(picture)?.into_iter().map(u16::from).collect();
    let (photometric, mut raster) = match Indexed::of(picture, &raster)? {
        // A TIFF palette has no alpha.
        Some(Indexed { mut entries, indices }) if extra.is_empty() => {
            entries.resize(usize::from(indices.maximum) + 1, [0; 4]);
            let by_channel = (0..3).flat_map(|channel| entries.iter().map(move |it| it[channel]));
            fields.insert(tag::COLOR_MAP, Field::shorts(&by_channel.collect::<Vec<_>>()));
            (photometric::PALETTE, indices)
        }
        _ => direct(picture, raster, extra.len())?,
    };
    if !extra.is_empty() {
        fields.insert(tag::EXTRA_SAMPLES, Field::shorts(&extra));
    }
    let depth = raster.depth().expect("other maxima have been refused");
    fields.extend([
        (tag::IMAGE_WIDTH, Field::longs(&[raster.width])),
        (tag::IMAGE_LENGTH, Field::longs(&[raster.height])),
        (tag::BITS_PER_SAMPLE, Field::shorts(&vec![depth.into(); raster.channels.into()])),
        (tag::PHOTOMETRIC_INTERPRETATION, Field::shorts(&[photometric])),
        (tag::SAMPLES_PER_PIXEL, Field::shorts(&[raster.channels.into()])),
        (tag::PLANAR_CONFIGURATION, Field::shorts(&[1])),
    ]);

    let strips = if depth == 1 && raster.channels == 1 {
        let group_4 = Strips::group_4(&raster)?;
        let deflate = Strips::of_rows(&raster, compression::DEFLATE)?;
        if deflate.file.len() < group_4.file.len() { deflate } else { group_4 }
    } else if picture.attribute(TIFF_COMPRESSED).is_none() {
        Strips::of_rows(&raster, compression::NONE)?
    } else {
        if depth.is_multiple_of(8) && picture.attribute(TIFF_COMPRESSED) == Some(&[1]) {
            fields.insert(tag::PREDICTOR, Field::shorts(&[tag::HORIZONTAL_DIFFERENCING]));
            difference(&mut raster);
        }
        Strips::of_rows(&raster, compression::DEFLATE)?
    };
    fields.extend([
        (tag::COMPRESSION, Field::shorts(&[strips.compression])),
        (tag::ROWS_PER_STRIP, Field::longs(&[strips.rows])),
        (tag::STRIP_OFFSETS, Field::longs(&strips.offsets)),
        (tag::STRIP_BYTE_COUNTS, Field::longs(&strips.lengths)),
    ]);
    fields::finish(strips.file, &fields)
}

/// The photometric interpretation and the samples of a picture that is written with no palette.
fn direct(picture: &Picture, raster: Raster, extra: usize) -> Result<(u16, Raster), Error> {
    // Alpha from a colour key is not to be narrowed: few programs read alpha of under 8 bits.
    let has_key = picture.attribute(COLOUR_KEY).is_some();
    let mut raster = if has_key { raster } else { raster.narrowed(picture)? };
    if usize::from(raster.channels) - extra == 3 {
        Ok((photometric::RGB, raster))
    } else if picture.attribute(WHITE_IS_ZERO).is_some() {
        raster.invert();
        Ok((photometric::WHITE_IS_ZERO, raster))
    } else {
        Ok((photometric::BLACK_IS_ZERO, raster))
    }
}

/// The fields that do not depend on how the samples are laid out.
fn described(picture: &Picture) -> Result<Fields, Error> {
    let mut fields = Fields::new();
    for (tag, _) in TIFF_FIELDS {
        let name = tiff_field(tag);
        if let Some(value) = picture.attribute(&name) {
            fields.insert(tag, Field::from_attribute(value).ok_or_else(|| malformed(&name))?);
        }
    }
    if let Some(Resolution { unit, x, y }) = Resolution::of(picture)? {
        fields.insert(tag::X_RESOLUTION, Field::rational(x));
        fields.insert(tag::Y_RESOLUTION, Field::rational(y));
        fields.insert(tag::RESOLUTION_UNIT, Field::shorts(&[unit as u16]));
    }
    if picture.orientation() != 1 {
        fields.insert(tag::ORIENTATION, Field::shorts(&[picture.orientation().into()]));
    }
    if !picture.profile().is_empty() {
        fields.insert(
            tag::ICC_PROFILE,
            Field { kind: UNDEFINED, values: picture.profile().to_vec() },
        );
    }
    Ok(fields)
}

/// Takes from each sample the one to its left.
fn difference(raster: &mut Raster) {
    let channels = usize::from(raster.channels);
    let in_row = raster.width as usize * channels;
    for start in (0..raster.len()).step_by(in_row) {
        for at in (start + channels..start + in_row).rev() {
            raster.set(at, raster.get(at).wrapping_sub(raster.get(at - channels)));
        }
    }
}

/// A file as far as its last strip.
struct Strips {
    file: Vec<u8>,
    compression: u16,
    rows: u32,
    offsets: Vec<u32>,
    lengths: Vec<u32>,
}

impl Strips {
    fn new(compression: u16, rows: u32) -> Self {
        Self { file: HEADER.to_vec(), compression, rows, offsets: Vec::new(), lengths: Vec::new() }
    }

    fn push(&mut self, strip: &[u8]) -> Result<(), Error> {
        self.offsets.push(offset(self.file.len())?);
        self.lengths.push(offset(strip.len())?);
        self.file.extend_from_slice(strip);
        Ok(())
    }

    /// In one strip, as fax programs expect.
    fn group_4(raster: &Raster) -> Result<Self, Error> {
        let mut strips = Self::new(compression::GROUP_4, raster.height);
        strips.push(&fax::encode(raster)).map(|()| strips)
    }

    /// Stored, or with Deflate.
    fn of_rows(raster: &Raster, compression: u16) -> Result<Self, Error> {
        let depth = raster.depth().expect("other maxima have been refused");
        let rows = (STRIP / raster.row_bytes()).clamp(1, raster.height as usize);
        let mut strips = Self::new(compression, rows as u32);
        for samples in raster.samples.chunks(rows * raster.row_bytes()) {
            let mut strip = Vec::new();
            match depth {
                // Already little-endian.
                16 => strip.extend_from_slice(samples),
                _ => {
                    samples.chunks(raster.row_bytes()).for_each(|row| pack(row, depth, &mut strip))
                }
            }
            if compression == compression::DEFLATE {
                let mut stream = ZlibEncoder::new(Vec::new(), Compression::default());
                stream.write_all(&strip)?;
                strip = stream.finish()?;
            }
            strips.push(&strip)?;
        }
        Ok(strips)
    }
}
