//! Pictures of few colours.

use alloc::vec::Vec;

use crate::Format;

/// The bytes of a pixel, the first lowest.
pub(crate) type Colour = u64;

#[inline(always)]
pub(crate) fn read(pixel: &[u8]) -> Colour {
    pixel.iter().rev().fold(0, |colour, &byte| colour << 8 | Colour::from(byte))
}

#[inline(always)]
pub(crate) fn write(colour: Colour, pixel: &mut [u8]) {
    pixel.iter_mut().zip(colour.to_le_bytes()).for_each(|(byte, value)| *byte = value);
}

/// A palette is ordered by brightness, roughly, so that similar colours get close indexes.
fn key(colour: Colour) -> (u32, Colour) {
    (colour.to_le_bytes().into_iter().map(u32::from).sum(), colour)
}

pub(crate) fn is_in_order(palette: &[Colour]) -> bool {
    palette.is_sorted_by(|&a, &b| key(a) < key(b))
}

/// The index of `colour` in `palette`, or where it would go.
#[inline]
pub(crate) fn index_of(palette: &[Colour], colour: Colour) -> usize {
    let wanted = key(colour);
    palette.partition_point(|&entry| key(entry) < wanted)
}

/// The colours of `samples`, if they are at most 256, or at most 64 where a pixel is one byte anyway.
pub(crate) fn of(format: Format, samples: &[u8]) -> Option<Vec<Colour>> {
    let most = if format.pixel_bytes() == 1 { 64 } else { 256 };
    let mut palette = Vec::new();
    let mut seen = [None; 1024];
    for colour in samples.chunks_exact(format.pixel_bytes()).map(read) {
        // A direct-mapped cache of the colours met, which spares most pixels the binary search.
        let slot = (colour.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as usize;
        if seen[slot].replace(colour) != Some(colour) {
            let index = index_of(&palette, colour);
            if palette.get(index) != Some(&colour) {
                if palette.len() == most {
                    return None;
                }
                palette.insert(index, colour);
            }
        }
    }
    Some(palette)
}
