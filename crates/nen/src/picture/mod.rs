//! The description of a picture.

mod stored;

use std::collections::BTreeMap;

pub(crate) use stored::MAX_LEN;

use crate::{Error, Registry, Spec, features};

/// The longest colour profile.
const MAX_PROFILE: usize = 16 << 20;
/// The most bytes in all the attributes' values.
const MAX_VALUES: usize = 16 << 20;
/// With these two, names and lengths add little to the stored form.
const MAX_ATTRIBUTES: usize = 256;
const MAX_NAME: usize = 32;

/// What the channels of a [`Picture`] mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bands {
    /// Grey or RGB. A second or fourth channel is straight alpha.
    #[default]
    Colour,
    /// Grey or RGB that has been multiplied by the alpha that follows it.
    Premultiplied,
    /// Grey or RGB, and then bands that are neither colour nor alpha, such as infrared.
    Extra,
}

/// What a buffer of samples is a picture of. A [`Writer`](crate::Writer) stores it before them.
///
/// The samples are rows from the top, with a pixel's channels side by side: grey, grey and alpha, RGB or
/// RGBA, unless [`bands`](Self::bands) says otherwise. Those of 16 bits are little-endian. Black is 0,
/// and white is the [`maximum`](Self::maximum).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    channels: u8,
    bits: u8,
    orientation: u8,
    maximum: u16,
    bands: Bands,
    profile: Vec<u8>,
    attributes: BTreeMap<String, Vec<u8>>,
}

impl Picture {
    /// The presets that [`spec`](Self::spec) takes.
    pub const PRESETS: &[&str] = &["fast", "default", "best"];

    /// An upright picture with no profile, of 1 to 4 `channels` of 8 or 16 `bits`.
    pub fn new(width: u32, height: u32, channels: u8, bits: u8) -> Result<Self, Error> {
        features::require_pictures()?;
        #[cfg(feature = "pixel-coding")]
        pixel_coding::Format::new(width, channels, bits)?;
        if height == 0 || u64::from(width) * u64::from(height) > 1 << 60 {
            return Err(Error::invalid("a picture has from 1 to 2^60 pixels"));
        }
        Ok(Self {
            width,
            height,
            channels,
            bits,
            orientation: 1,
            maximum: u16::MAX >> (16 - bits),
            bands: Bands::Colour,
            profile: Vec::new(),
            attributes: BTreeMap::new(),
        })
    }

    /// Sets the EXIF orientation, from 1 to 8.
    pub fn with_orientation(self, orientation: u8) -> Result<Self, Error> {
        match orientation {
            1..=8 => Ok(Self { orientation, ..self }),
            _ => Err(Error::invalid("an orientation is from 1 to 8")),
        }
    }

    /// Sets the ICC profile, of up to 16 MiB.
    pub fn with_profile(self, profile: Vec<u8>) -> Result<Self, Error> {
        match profile.len() {
            ..=MAX_PROFILE => Ok(Self { profile, ..self }),
            _ => Err(Error::invalid("a colour profile has at most 16 MiB")),
        }
    }

    /// Sets the sample that is white: 1 to 255 for samples of 8 bits, and from 256 for those of 16.
    pub fn with_maximum(self, maximum: u16) -> Result<Self, Error> {
        match (self.bits, maximum) {
            (8, 1..=255) | (16, 256..) => Ok(Self { maximum, ..self }),
            _ => Err(Error::invalid("a maximum is 1 to 255 for 8 bits, and above that for 16")),
        }
    }

    /// Sets what the channels mean.
    pub fn with_bands(self, bands: Bands) -> Result<Self, Error> {
        match (bands, self.channels) {
            (Bands::Colour, _) | (Bands::Premultiplied, 2 | 4) | (Bands::Extra, 2..) => {
                Ok(Self { bands, ..self })
            }
            _ => Err(Error::invalid("the picture has no channel for such a band")),
        }
    }

    /// Sets an attribute: something that the picture's file said and that is to be written back, such
    /// as its resolution or palette. `nen-image` makes and reads them, and `docs/formats/picture.md`
    /// lists them. A name is 1 to 32 printable ASCII characters. There may be 256, of 16 MiB in all.
    pub fn with_attribute(mut self, name: &str, value: Vec<u8>) -> Result<Self, Error> {
        if !(1..=MAX_NAME).contains(&name.len()) || !name.bytes().all(|it| it.is_ascii_graphic()) {
            return Err(Error::invalid("an attribute's name is 1 to 32 printable characters"));
        }
        self.attributes.insert(name.to_owned(), value);
        let bytes: usize = self.attributes.values().map(Vec::len).sum();
        if bytes > MAX_VALUES || self.attributes.len() > MAX_ATTRIBUTES {
            return Err(Error::invalid("a picture has at most 256 attributes, of 16 MiB in all"));
        }
        Ok(self)
    }

    /// The pixels in a row.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The samples in a pixel.
    pub fn channels(&self) -> u8 {
        self.channels
    }

    /// The bits in a sample.
    pub fn bits(&self) -> u8 {
        self.bits
    }

    /// The EXIF orientation; 1 is upright.
    pub fn orientation(&self) -> u8 {
        self.orientation
    }

    /// The ICC profile, or nothing.
    pub fn profile(&self) -> &[u8] {
        &self.profile
    }

    /// The sample that is white: 255 or 65,535, unless it has been set.
    pub fn maximum(&self) -> u16 {
        self.maximum
    }

    /// What the channels mean.
    pub fn bands(&self) -> Bands {
        self.bands
    }

    /// The value of the [attribute](Self::with_attribute) of this name.
    pub fn attribute(&self, name: &str) -> Option<&[u8]> {
        self.attributes.get(name).map(Vec::as_slice)
    }

    /// The names and values of all the attributes, in the order of the names.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.attributes.iter().map(|(name, value)| (name.as_str(), value.as_slice()))
    }

    /// The number of pixels.
    pub fn pixels(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// The size of all the samples.
    pub fn sample_bytes(&self) -> u64 {
        self.pixels() * u64::from(self.channels * self.bits / 8)
    }

    /// The spec for these samples. `method` is one of the [presets](Self::PRESETS), or else the spec
    /// of a codec that is to follow prediction.
    pub fn spec(&self, method: &str, registry: &Registry) -> Result<Spec, Error> {
        let format =
            format!("pixels:width={},channels={},bits={}", self.width, self.channels, self.bits);
        registry.spec(&match method {
            _ if Self::PRESETS.contains(&method) => format!("{format},preset={method}"),
            _ => format!("{format},preset=predict+{method}"),
        })
    }
}
