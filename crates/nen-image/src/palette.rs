//! Palette pictures. Their samples are the colours, and the attribute `palette` leads back to the
//! indices.
//!
//! A colour stands for the first entry that has it. That is not enough where entries share a colour and
//! a later one is in use, as two classes of a map may. The attribute `indices` then lists, in runs, the
//! index of every pixel whose colour is shared.

use codec_core::varint;
use nen::{Error, Picture};

use crate::{
    Decoded,
    attributes::{INDICES, PALETTE, malformed},
    errors::cannot_keep,
    raster::{Raster, maximum_of},
};

/// Red, green, blue and alpha, of 16 bits.
pub(crate) type Entry = [u16; 4];

/// What a pixel shows whose index is past the end of the palette.
const BLACK: Entry = [0, 0, 0, u16::MAX];

/// The entry for a colour of 8 bits.
pub(crate) fn entry(colour: [u8; 4]) -> Entry {
    colour.map(|value| 257 * u16::from(value))
}

/// The high bytes of `entry`.
pub(crate) fn colour(entry: Entry) -> [u8; 4] {
    entry.map(|value| (value >> 8) as u8)
}

/// A palette, and a raster of one channel that indexes it.
#[derive(Debug)]
pub(crate) struct Indexed {
    pub(crate) entries: Vec<Entry>,
    pub(crate) indices: Raster,
}

impl Indexed {
    /// The picture of `channels`, 3 or 4, with samples of 8 bits unless the palette needs 16.
    pub(crate) fn into_picture(mut self, channels: u8) -> Result<Decoded, Error> {
        let colours = self.colours(channels)?;
        let lookup = Lookup::new(&self.entries, &colours);
        let (mut picture, samples) = colours.into_picture()?;
        let depth = self.indices.depth().expect("indices have whole bits");
        picture = picture.with_attribute(PALETTE, to_planes(depth, &self.entries))?;
        if let Some(runs) = self.runs(&lookup) {
            let listed = picture.with_attribute(INDICES, runs);
            picture = listed.map_err(|_| cannot_keep("so many indices of equal colours"))?;
        }
        Ok((picture, samples))
    }

    /// The colour of each pixel. The palette is first fitted to the indices.
    pub(crate) fn colours(&mut self, channels: u8) -> Result<Raster, Error> {
        let indices = &self.indices;
        let used = 1 + usize::from((0..indices.len()).map(|at| indices.get(at)).max().unwrap_or(0));
        self.entries
            .resize(self.entries.len().clamp(used, usize::from(indices.maximum) + 1), BLACK);

        // Programs widen 8 bits to 16 by repeating the byte, or by shifting it.
        let values = || self.entries.iter().flat_map(|entry| &entry[..3]);
        let is_widened = values().all(|it| it % 257 == 0) || values().all(|it| it % 256 == 0);
        let maximum = if is_widened { 255 } else { u16::MAX };
        let mut colours = Raster::new(indices.width, indices.height, channels, maximum)?;
        let size = colours.pixel_bytes();
        let table: Vec<Pixel> = self.entries.iter().map(|&it| pixel_of(it, &colours)).collect();
        for (at, pixel) in colours.samples.chunks_exact_mut(size).enumerate() {
            pixel.copy_from_slice(&table[usize::from(indices.get(at))].to_le_bytes()[..size]);
        }
        Ok(colours)
    }

    /// The value of `indices`, unless every pixel has the first entry of its colour.
    fn runs(&self, lookup: &Lookup) -> Option<Vec<u8>> {
        let indices = || (0..self.indices.len()).map(|at| self.indices.get(at));
        let matches: Vec<Match> =
            lookup.by_entry.iter().filter_map(|&it| lookup.find(it)).collect();
        if indices().all(|index| matches[usize::from(index)].first == index) {
            return None;
        }
        let mut shared =
            indices().filter(|&index| matches[usize::from(index)].is_shared).peekable();
        let mut runs = Vec::new();
        while let Some(index) = shared.next() {
            let repeats = std::iter::from_fn(|| shared.next_if_eq(&index)).count();
            varint::write(index.into(), &mut runs);
            varint::write(repeats as u64, &mut runs);
        }
        Some(runs)
    }

    /// The way back. `None` if `picture` has no palette, or `colours` have been changed and left it.
    pub(crate) fn of(picture: &Picture, colours: &Raster) -> Result<Option<Self>, Error> {
        let Some((depth, entries)) = stored(picture)? else { return Ok(None) };
        let lookup = Lookup::new(&entries, colours);
        let mut runs = picture.attribute(INDICES).map(listed_indices);
        let mut indices = Raster::new(colours.width, colours.height, 1, maximum_of(depth))?;
        for (at, bytes) in colours.samples.chunks_exact(colours.pixel_bytes()).enumerate() {
            let pixel = bytes.iter().rev().fold(0, |pixel, &byte| pixel << 8 | Pixel::from(byte));
            let Some(found) = lookup.find(pixel) else { return Ok(None) };
            let listed = runs.as_mut().filter(|_| found.is_shared).and_then(Iterator::next);
            // The list never changes a colour, even where it has fallen out of step with the samples.
            let listed = listed.filter(|&it| lookup.by_entry.get(usize::from(it)) == Some(&pixel));
            indices.set(at, listed.unwrap_or(found.first));
        }
        Ok(Some(Self { entries, indices }))
    }
}

/// The bits of an index, and the entries, if `picture` has a palette.
pub(crate) fn stored(picture: &Picture) -> Result<Option<(u8, Vec<Entry>)>, Error> {
    let Some(value) = picture.attribute(PALETTE) else { return Ok(None) };
    let Some((&depth @ 1..=16, rest)) = value.split_first() else { return Err(malformed(PALETTE)) };
    let count = rest.len() / size_of::<Entry>();
    let is_sound = rest.len() % size_of::<Entry>() == 0
        && (1..=1 << depth).contains(&count)
        && picture.channels() >= 3
        && picture.maximum() == maximum_of(picture.bits());
    if !is_sound {
        return Err(malformed(PALETTE));
    }
    let (high, low) = rest.split_at(rest.len() / 2);
    let value = |at: usize| u16::from_be_bytes([high[at], low[at]]);
    let entry = |index| std::array::from_fn(|channel| value(channel * count + index));
    Ok(Some((depth, (0..count).map(entry).collect())))
}

/// The value of `palette`. In planes, the low bytes of an 8-bit palette repeat the high ones and opaque
/// alpha is one run, so `lz77` leaves three bytes a colour.
fn to_planes(depth: u8, entries: &[Entry]) -> Vec<u8> {
    let mut value = vec![depth];
    for byte in 0..2 {
        for channel in 0..4 {
            value.extend(entries.iter().map(|entry| entry[channel].to_be_bytes()[byte]));
        }
    }
    value
}

fn listed_indices(mut runs: &[u8]) -> impl Iterator<Item = u16> {
    let run = move || {
        let index = u16::try_from(varint::read(&mut runs).ok()?).ok()?;
        let repeats = varint::read(&mut runs).ok()?;
        Some((0..=repeats).map(move |_| index))
    };
    std::iter::from_fn(run).flatten()
}

/// The bytes of a pixel, the first lowest.
type Pixel = u64;

/// `entry` as a pixel of `raster`.
fn pixel_of(entry: Entry, raster: &Raster) -> Pixel {
    let bits = 8 * raster.sample_bytes();
    let values = entry[..raster.channels.into()].iter().rev();
    values.fold(0, |pixel, &value| pixel << bits | Pixel::from(value >> (16 - bits)))
}

/// The entries that have a colour.
#[derive(Clone, Copy)]
struct Match {
    first: u16,
    is_shared: bool,
}

struct Lookup {
    by_entry: Vec<Pixel>,
    sorted: Vec<(Pixel, u16)>,
}

impl Lookup {
    fn new(entries: &[Entry], raster: &Raster) -> Self {
        let by_entry: Vec<Pixel> = entries.iter().map(|&entry| pixel_of(entry, raster)).collect();
        let mut sorted: Vec<(Pixel, u16)> = by_entry.iter().copied().zip(0..=u16::MAX).collect();
        sorted.sort_unstable();
        Self { by_entry, sorted }
    }

    fn find(&self, pixel: Pixel) -> Option<Match> {
        let at = self.sorted.partition_point(|it| it.0 < pixel);
        let index_at = |at: usize| self.sorted.get(at).filter(|it| it.0 == pixel).map(|it| it.1);
        Some(Match { first: index_at(at)?, is_shared: index_at(at + 1).is_some() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_palette_is_stored_in_planes() {
        let entries = [[0x0102, 0x0304, 0x0506, 0x0708], [0x1112, 0x1314, 0x1516, 0x1718]];
        let value = to_planes(1, &entries);
        assert_eq!(hex::encode(&value), "0101110313051507170212041406160818");
        let picture = Picture::new(1, 1, 3, 16).and_then(|it| it.with_attribute(PALETTE, value));
        assert_eq!(stored(&picture.unwrap()), Ok(Some((1, entries.to_vec()))));
    }
}
