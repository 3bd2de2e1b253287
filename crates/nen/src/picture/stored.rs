//! A [`Picture`] as the container stores it. `docs/formats/picture.md` is the specification.

use codec_core::varint;
#[cfg(feature = "lz77")]
use lz77::{compress, decompress};

use super::{Bands, MAX_ATTRIBUTES, MAX_NAME, MAX_PROFILE, MAX_VALUES, Picture};
use crate::Error;

/// Begins the long layout. The short one begins with the channels, which are never 0.
const LONG: u8 = 0;
/// By their stored numbers.
const BANDS: [Bands; 3] = [Bands::Colour, Bands::Premultiplied, Bands::Extra];
/// The profile and the attributes, with a varint of at most 4 bytes before each name and value.
const MAX_LISTED: usize = 4 + MAX_PROFILE + MAX_VALUES + MAX_ATTRIBUTES * (MAX_NAME + 8);
/// The longest stored form: `lz77` adds under 64 bytes to each MiB.
pub(crate) const MAX_LEN: usize = MAX_LISTED + 4096;

impl Picture {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![self.channels, self.bits, self.orientation];
        varint::write(self.width.into(), &mut bytes);
        varint::write(self.height.into(), &mut bytes);
        if self.is_plain() {
            if !self.profile.is_empty() {
                bytes.extend(compress(&self.profile));
            }
            return bytes;
        }

        bytes.insert(0, LONG);
        let bands = BANDS.iter().position(|&it| it == self.bands).expect("all are listed");
        bytes.push(bands as u8);
        bytes.extend(self.maximum.to_le_bytes());
        let attributes = self.attributes().flat_map(|(name, value)| [name.as_bytes(), value]);
        let mut list = Vec::new();
        for item in [self.profile()].into_iter().chain(attributes) {
            varint::write(item.len() as u64, &mut list);
            list.extend_from_slice(item);
        }
        bytes.extend(compress(&list));
        bytes
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let long = bytes.strip_prefix(&[LONG]);
        let (&[channels, bits, orientation], mut rest) =
            long.unwrap_or(bytes).split_first_chunk().ok_or_else(Error::truncated)?;
        let mut side = || u32::try_from(varint::read(&mut rest)?).map_err(Error::corrupt);
        let picture = Self::new(side()?, side()?, channels, bits)?.with_orientation(orientation)?;
        match rest {
            _ if long.is_some() => picture.with_long_layout(rest),
            [] => Ok(picture),
            _ => picture.with_profile(decompress(rest, MAX_PROFILE)?),
        }
    }

    /// Whether the short layout says everything.
    fn is_plain(&self) -> bool {
        self.maximum.count_ones() == u32::from(self.bits)
            && self.bands == Bands::Colour
            && self.attributes.is_empty()
    }

    /// Adds what follows the height in the long layout.
    fn with_long_layout(self, bytes: &[u8]) -> Result<Self, Error> {
        let (&[bands, low, high], coded) =
            bytes.split_first_chunk().ok_or_else(Error::truncated)?;
        let bands = BANDS.get(usize::from(bands)).ok_or_else(|| Error::corrupt("unknown bands"))?;
        let list = decompress(coded, MAX_LISTED)?;
        let mut rest = &list[..];
        let mut picture = self
            .with_bands(*bands)?
            .with_maximum(u16::from_le_bytes([low, high]))?
            .with_profile(varint::read_with_length(&mut rest)?.to_vec())?;
        let mut last = "";
        while !rest.is_empty() {
            let name = str::from_utf8(varint::read_with_length(&mut rest)?).ok();
            let name = name.filter(|&name| name > last);
            last = name.ok_or_else(|| Error::corrupt("attributes out of order"))?;
            picture =
                picture.with_attribute(last, varint::read_with_length(&mut rest)?.to_vec())?;
        }
        Ok(picture)
    }
}

#[cfg(not(feature = "lz77"))]
fn compress(_: &[u8]) -> Vec<u8> {
    unreachable!("no picture can be made without `pixel-coding`, which brings `lz77`")
}

#[cfg(not(feature = "lz77"))]
fn decompress(_: &[u8], _: usize) -> Result<Vec<u8>, Error> {
    Err(crate::features::missing("a picture's description", "lz77"))
}

#[cfg(test)]
mod tests {
    use codec_testkit::inputs;

    use super::*;

    #[test]
    fn the_long_layout_is_the_documented_one() {
        let picture = Picture::new(300, 2, 4, 16)
            .and_then(|it| it.with_bands(Bands::Premultiplied))
            .and_then(|it| it.with_maximum(1023))
            .and_then(|it| it.with_attribute("b", vec![7]))
            .and_then(|it| it.with_attribute("a", Vec::new()))
            .unwrap();
        let fields = [0, 4, 16, 1, 0xac, 0x02, 2, 1, 0xff, 0x03];
        let stored = |list: &[u8]| [&fields[..], &lz77::compress(list)].concat();
        assert_eq!(picture.to_bytes(), stored(b"\0\x01a\0\x01b\x01\x07"));
        assert_eq!(Picture::from_bytes(&picture.to_bytes()), Ok(picture));
        assert!(Picture::from_bytes(&stored(b"\0\x01b\0\x01a\0")).is_err());
    }

    #[test]
    fn the_largest_description_fits_its_bound() {
        let noise = inputs::random(MAX_PROFILE + MAX_VALUES, 1);
        let (profile, values) = noise.split_at(MAX_PROFILE);
        let mut picture = Picture::new(1, 1, 1, 8).unwrap().with_profile(profile.into()).unwrap();
        for (index, value) in values.chunks(MAX_VALUES / MAX_ATTRIBUTES).enumerate() {
            picture = picture.with_attribute(&format!("{index:0MAX_NAME$}"), value.into()).unwrap();
        }
        let stored = picture.to_bytes();
        assert!(stored.len() <= MAX_LEN);
        assert!(Picture::from_bytes(&stored).unwrap() == picture);
        assert!(picture.with_attribute("one-more", Vec::new()).is_err());
    }
}
