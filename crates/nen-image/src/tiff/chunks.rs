//! Strips and tiles, put together into a raster.
//!
//! A strip is a tile as wide as the picture. Tiles go across, then down, and then, if the channels lie
//! in planes, from plane to plane. Those at the right and bottom edges are padded; the last strip is not.

use nen::{Error, ErrorKind};

use super::{
    compression::{Decompressor, Shape},
    description::Description,
    directory::Directory,
    tag::{self, compression},
};
use crate::{
    errors::{cannot_keep, cut},
    raster::{Raster, maximum_of},
};

/// Tiles may cover four times the picture and this many pixels more: one tile of 4,096 by 4,096.
const MAX_PADDING: u64 = 1 << 24;

pub(super) fn read(directory: &Directory<'_>, description: &Description) -> Result<Raster, Error> {
    let &Description { width, height, channels, depth, .. } = description;
    let is_planar = directory.number(tag::PLANAR_CONFIGURATION)? == Some(2);
    let planes = if is_planar { channels } else { 1 };
    let (name, shape) = shape(directory, description, channels / planes)?;
    let mut decompressor = Decompressor::new(directory, description, shape)?;
    let across = u64::from(width.div_ceil(shape.width));
    let in_plane = across * u64::from(height.div_ceil(shape.height));
    let count = in_plane * u64::from(planes);

    // Early tiled files list their tiles in the fields for strips.
    let either = |tiles, strips| {
        directory.numbers(if directory.bytes(tiles)?.is_some() { tiles } else { strips })
    };
    let offsets = either(tag::TILE_OFFSETS, tag::STRIP_OFFSETS)?;
    let mut lengths = either(tag::TILE_BYTE_COUNTS, tag::STRIP_BYTE_COUNTS)?;
    if (offsets.len() as u64) < count {
        return Err(Error::corrupt(format!(
            "the TIFF lists {} of its {count} {name}s",
            offsets.len()
        )));
    }

    let mut raster = Raster::new(width, height, channels, maximum_of(depth))?;
    // Tiles may share their bytes. This keeps the time in step with the file and the picture even so.
    let mut allowance =
        2 * (directory.file.len() as u64 + raster.samples.len() as u64 + MAX_PADDING);
    for (number, offset) in (0..count).zip(offsets) {
        let place = || format!("{name} {} of {count}", number + 1);
        let left = (number % across) as u32 * shape.width;
        let top = (number % in_plane / across) as u32 * shape.height;
        let rows = shape.height.min(height - top);
        if offset == 0 {
            return Err(cannot_keep(format!("a sparse TIFF, with no data for {},", place())));
        }
        // A length that is missing, or too long for the file, does no harm if the samples are all there.
        let rest = (directory.file.len() as u64).saturating_sub(offset);
        let stated = lengths.next().filter(|&len| len > 0);
        let len = match description.compression {
            compression::NONE if count == 1 || stated.is_none() => shape.packed_len(rows),
            _ => stated.unwrap_or(rest),
        };
        let data = directory.slice(offset, len.min(rest)).ok_or_else(|| cut(&place()))?;
        let left_over = allowance.checked_sub(data.len() as u64);
        allowance = left_over.ok_or_else(|| Error::corrupt(format!("the {name}s overlap")))?;
        let chunk = decompressor.decode(data, rows).map_err(|error| match error.kind() {
            ErrorKind::Corrupt | ErrorKind::Truncated if len > rest => cut(&place()),
            _ => error.at(place()),
        })?;
        paste(&chunk, [left, top], (number / in_plane) as usize, &mut raster);
    }
    Ok(raster)
}

/// Whether the chunks are strips or tiles, and the shape of a whole one.
fn shape(
    directory: &Directory<'_>,
    description: &Description,
    channels: u8,
) -> Result<(&'static str, Shape), Error> {
    let &Description { width, height, depth, .. } = description;
    let Some(tile_width) = directory.small::<u32>(tag::TILE_WIDTH)? else {
        let rows = directory.number(tag::ROWS_PER_STRIP)?.filter(|&rows| rows > 0);
        let height = rows.unwrap_or(u64::MAX).min(height.into()) as u32;
        return Ok(("strip", Shape { width, height, channels, depth }));
    };
    let tile_height: u32 = directory.small(tag::TILE_LENGTH)?.unwrap_or(0);
    let padded = |side: u32, step: u32| u64::from(side).checked_next_multiple_of(step.into());
    let covered = || padded(width, tile_width)?.checked_mul(padded(height, tile_height)?);
    let most = 4 * u64::from(width) * u64::from(height) + MAX_PADDING;
    if covered().is_none_or(|covered| covered > most) {
        let tiles = format!("tiles of {tile_width} by {tile_height}");
        return Err(Error::corrupt(format!("{tiles} for a picture of {width} by {height}")));
    }
    Ok(("tile", Shape { width: tile_width, height: tile_height, channels, depth }))
}

/// Copies what lies inside `raster` of `chunk`, whose first channel is channel `plane`.
fn paste(chunk: &Raster, [left, top]: [u32; 2], plane: usize, raster: &mut Raster) {
    let step = raster.pixel_bytes();
    let size = chunk.pixel_bytes();
    for (row, part) in raster.rows_mut().skip(top as usize).zip(chunk.rows()) {
        let row = &mut row[left as usize * step..];
        if size == step {
            let len = row.len().min(part.len());
            row[..len].copy_from_slice(&part[..len]);
        } else {
            for (pixel, sample) in row.chunks_exact_mut(step).zip(part.chunks_exact(size)) {
                pixel[plane * size..][..size].copy_from_slice(sample);
            }
        }
    }
}
