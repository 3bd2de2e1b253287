use nen::{Error, Picture};

use super::*;
use crate::{
    attributes::{self, BMP_CALIBRATION, BMP_MASKS},
    errors::unsupported,
    packing::pack,
    palette::{self, Indexed},
    raster::{Raster, rescale},
    resolution::{Resolution, Unit},
};

const MASKS_BGRA: [u32; 4] = [0x00ff_0000, 0x0000_ff00, 0x0000_00ff, 0xff00_0000];
/// The rendering intent for photographs.
const LCS_GM_IMAGES: u32 = 4;

/// The samples as the file is to hold them.
#[derive(Default)]
struct Layout {
    bit_count: u32,
    palette: Vec<[u8; 4]>,
    masks: Option<[u32; 4]>,
    /// From the bottom, and padded.
    rows: Vec<u8>,
}

pub(crate) fn holds_palette(picture: &Picture) -> bool {
    crate::png::holds_palette(picture) && picture.channels() == 3
}

pub(crate) fn write(picture: &Picture, raster: Raster) -> Result<Vec<u8>, Error> {
    let indexed = Indexed::of(picture, &raster)?.filter(|_| holds_palette(picture));
    let layout = match indexed {
        Some(Indexed { entries, indices }) => {
            Layout::indexed(entries.into_iter().map(palette::colour).collect(), &indices)
        }
        None if raster.channels == 1 => {
            let levels = raster.narrowed(picture)?;
            let greys = (0..=levels.maximum).map(|level| rescale(level, levels.maximum, 255) as u8);
            Layout::indexed(greys.map(|grey| [grey; 4]).collect(), &levels)
        }
        None => {
            let colours = raster.stretched();
            let masks = attributes::fixed::<8>(picture, BMP_MASKS)?;
            let narrow = masks.and_then(|masks| Layout::of_16_bits(&colours, masks));
            narrow.unwrap_or_else(|| Layout::direct(&colours))
        }
    };
    assemble(picture, layout)
}

impl Layout {
    fn indexed(palette: Vec<[u8; 4]>, indices: &Raster) -> Self {
        // Few programs read two bits.
        let depth = match indices.maximum {
            1 => 1,
            2..=15 => 4,
            _ => 8,
        };
        let rows = padded_rows(indices, |row, out| pack(row, depth, out));
        Self { bit_count: depth.into(), palette, masks: None, rows }
    }

    fn direct(colours: &Raster) -> Self {
        let channels = usize::from(colours.channels);
        let rows = padded_rows(colours, |row, out| {
            let start = out.len();
            out.extend_from_slice(row);
            out[start..].chunks_exact_mut(channels).for_each(|pixel| pixel.swap(0, 2));
        });
        let masks = (channels == 4).then_some(MASKS_BGRA);
        Self { bit_count: 8 * channels as u32, masks, rows, ..Self::default() }
    }

    /// `None` unless the masks, which are little-endian, hold every sample exactly.
    fn of_16_bits(colours: &Raster, masks: [u8; 8]) -> Option<Self> {
        let masks: [u16; 4] = std::array::from_fn(|at| u16::from_le_bytes(masks.as_chunks().0[at]));
        let used = &masks[..colours.channels.into()];
        let is_field = |mask: &u16| {
            (1..=8).contains(&mask.count_ones())
                && mask.count_ones() + mask.leading_zeros() + mask.trailing_zeros() == 16
        };
        let all = masks.iter().fold(0, |all, mask| all | mask);
        let mut is_exact = used.iter().all(is_field)
            && all.count_ones() == used.iter().map(|mask| mask.count_ones()).sum()
            && (used.len() == 4 || masks[3] == 0);
        if !is_exact {
            return None;
        }
        let rows = padded_rows(colours, |row, out| {
            for pixel in row.chunks_exact(used.len()) {
                let mut packed = 0;
                for (&sample, mask) in pixel.iter().zip(used) {
                    let maximum = mask >> mask.trailing_zeros();
                    let level = rescale(sample.into(), 255, maximum);
                    is_exact &= rescale(level, maximum, 255) == sample.into();
                    packed |= level << mask.trailing_zeros();
                }
                out.extend(packed.to_le_bytes());
            }
        });
        let masks = Some(masks.map(u32::from));
        is_exact.then(|| Self { bit_count: 16, masks, rows, ..Self::default() })
    }
}

fn padded_rows(raster: &Raster, mut append: impl FnMut(&[u8], &mut Vec<u8>)) -> Vec<u8> {
    let mut rows = Vec::new();
    for row in raster.rows().rev() {
        append(row, &mut rows);
        rows.resize(rows.len().next_multiple_of(4), 0);
    }
    rows
}

/// Puts the oldest header that can say everything before the rows, and the profile after them.
fn assemble(picture: &Picture, layout: Layout) -> Result<Vec<u8>, Error> {
    let profile = picture.profile();
    let calibration = attributes::fixed::<48>(picture, BMP_CALIBRATION)?;
    let (header_len, colour_space) = match (profile, calibration) {
        ([_, ..], _) => (V5_HEADER, PROFILE_EMBEDDED),
        (_, Some(_)) => (V4_HEADER, LCS_CALIBRATED_RGB),
        _ if layout.masks.is_some() => (V4_HEADER, LCS_SRGB),
        _ => (INFO_HEADER, LCS_SRGB),
    };
    let rows_at = FILE_HEADER + header_len + 4 * layout.palette.len();
    let profile_at = rows_at + layout.rows.len();
    let len = profile_at + profile.len();
    let longest = picture.width().max(picture.height());
    if u32::try_from(len).is_err() || i32::try_from(longest).is_err() {
        return Err(unsupported("the picture is too large for a BMP; use .png"));
    }

    let measured = Resolution::of(picture)?.filter(|it| it.unit != Unit::None);
    let [x, y] = measured.and_then(Resolution::whole).unwrap_or_default();
    let mut header = [0; V5_HEADER];
    let masks = (field::MASKS..).step_by(4).zip(layout.masks.unwrap_or_default());
    for (place, value) in masks.chain([
        (0, header_len as u32),
        (field::WIDTH, picture.width()),
        (field::HEIGHT, picture.height()),
        (field::BIT_COUNT, layout.bit_count << 16 | 1),
        (field::COMPRESSION, if layout.masks.is_some() { BI_BITFIELDS } else { BI_RGB }),
        (field::IMAGE_SIZE, layout.rows.len() as u32),
        (field::X_PELS_PER_METER, x),
        (field::Y_PELS_PER_METER, y),
        (field::COLOURS_USED, layout.palette.len() as u32),
        (field::COLOUR_SPACE, colour_space),
        (field::INTENT, LCS_GM_IMAGES),
        (field::PROFILE_DATA, (profile_at - FILE_HEADER) as u32),
        (field::PROFILE_SIZE, profile.len() as u32),
    ]) {
        header[place..][..4].copy_from_slice(&value.to_le_bytes());
    }
    header[field::CALIBRATION].copy_from_slice(&calibration.unwrap_or([0; 48]));

    let mut front = b"BM".to_vec();
    front.extend([len as u32, 0, rows_at as u32].into_iter().flat_map(u32::to_le_bytes));
    front.extend_from_slice(&header[..header_len]);
    front.extend(layout.palette.iter().flat_map(|&[r, g, b, _]| [b, g, r, 0]));
    let mut file = layout.rows;
    file.splice(..0, front);
    file.extend_from_slice(profile);
    Ok(file)
}
