//! JPEG: as a file, and as a strip or tile of a TIFF.

mod samples;
mod segments;

use nen::Error;
pub(crate) use samples::{Components, decode};
use segments::{APP0, APP1, APP2, APP15, DHT, DQT, SOI, Segments};

use crate::{
    Decoded,
    errors::{cannot_keep, damaged, several},
    exif::{self, Exif},
    resolution::{Resolution, Unit},
};

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    let segments = Segments::of(file);
    check_alone(segments.trailing())?;
    let (picture, samples) = decode(file, Components::Marked, max_pixels)?.into_picture()?;

    let exif = segments.named(APP1, exif::PREFIX).map(Exif::read).fold(Exif::default(), Exif::or);
    let jfif = segments.named(APP0, b"JFIF\0").next().and_then(density);
    // JFIF's figure counts first, unless it has no unit.
    let measured = jfif.filter(|it| it.unit != Unit::None);
    let exif = Exif { resolution: measured.or(exif.resolution).or(jfif), ..exif };
    Ok((exif.attach(picture.with_profile(profile(segments)?)?)?, samples))
}

/// Looks at what follows the first picture, since not every file that has more says so in an index.
fn check_alone(trailing: &[u8]) -> Result<(), Error> {
    let follower = |start: &[u8], is_right: fn(&[u8]) -> bool| {
        memchr::memmem::find_iter(trailing, start).any(|at| is_right(&trailing[at + start.len()..]))
    };
    if follower(&[0xff, SOI, 0xff], |rest| matches!(rest, [APP0..=APP15 | DQT | DHT, ..])) {
        Err(several("a JPEG file of several pictures (MPO, a preview or a gain map)", "one"))
    } else if follower(b"ftyp", |rest| matches!(rest.get(..3), Some(b"mp4" | b"iso" | b"qt "))) {
        Err(cannot_keep("the video of a motion photo"))
    } else {
        Ok(())
    }
}

/// From the body of a JFIF segment.
fn density(body: &[u8]) -> Option<Resolution> {
    let &[_, _, unit, x1, x0, y1, y0] = body.first_chunk()?;
    let x = u16::from_be_bytes([x1, x0]).into();
    let y = u16::from_be_bytes([y1, y0]).into();
    Resolution::new(Unit::from_number(u64::from(unit) + 1)?, [x, 1], [y, 1])
}

/// The ICC profile, whose parts each begin with their number, from 1, and the number of them all.
fn profile(segments: Segments<'_>) -> Result<Vec<u8>, Error> {
    let mut parts: Vec<&[u8]> = segments.named(APP2, b"ICC_PROFILE\0").collect();
    parts.sort_unstable();
    parts.dedup();
    let mut profile = Vec::new();
    for (part, expected) in parts.iter().zip(1..) {
        match **part {
            [number, count, ref data @ ..]
                if [number, count].map(usize::from) == [expected, parts.len()] =>
            {
                profile.extend_from_slice(data);
            }
            _ => return Err(damaged("the colour profile", "a part of it is missing")),
        }
    }
    Ok(profile)
}
