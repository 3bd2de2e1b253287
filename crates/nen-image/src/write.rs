//! Which format can hold which picture.

use nen::{Bands, Error, Picture};

use crate::{
    attributes::{self, DEPTH, INDICES, RESOLUTION},
    bmp,
    errors::unsupported,
    png, pnm,
    raster::{Raster, depth_of},
    resolution::{Resolution, Unit},
    tiff,
};

/// A kind of file that samples can be written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// Holds grey and RGB, with or without straight alpha, of any whole number of bits.
    Png,
    /// Holds grey, RGB and RGBA of up to 8 bits, and a profile.
    Bmp,
    /// Holds any bands, of any whole number of bits.
    Tiff,
    /// PGM for grey, PPM for RGB, and PAM with alpha, with any maximum. PBM for a bilevel picture in
    /// whose file white was zero.
    Pnm,
    /// The PNM that holds any channels.
    Pam,
    /// The PNM that holds black and white alone.
    Pbm,
}

impl FileFormat {
    /// The format that a file name's extension asks for: `None` if it is that of no picture, and an
    /// error if it is that of a format that is not written.
    pub fn from_extension(extension: &str) -> Result<Option<Self>, Error> {
        Ok(Some(match extension.to_ascii_lowercase().as_str() {
            "png" => Self::Png,
            "bmp" => Self::Bmp,
            "tif" | "tiff" => Self::Tiff,
            "pnm" | "pgm" | "ppm" => Self::Pnm,
            "pam" => Self::Pam,
            "pbm" => Self::Pbm,
            other @ ("jpg" | "jpeg" | "gif" | "webp" | "avif" | "heic" | "jxl") => {
                return Err(unsupported(format!(
                    ".{other} could lose data; use .png, .bmp, .tiff or .pnm"
                )));
            }
            _ => return Ok(None),
        }))
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Bmp => "bmp",
            Self::Tiff => "tiff",
            Self::Pnm => "pnm",
            Self::Pam => "pam",
            Self::Pbm => "pbm",
        }
    }

    /// The format to write when none is asked for: PNG if it holds the samples as they are, and else
    /// PNM or TIFF.
    pub fn for_picture(picture: &Picture) -> Self {
        let is_full = depth_of(picture.maximum()) == Some(picture.bits());
        if is_full && picture.bands() == Bands::Colour {
            Self::Png
        } else if Self::Tiff.loses(picture).is_some()
            || (Self::Pnm.loses(picture).is_none() && Self::Pnm.leaves_out(picture).is_empty())
        {
            Self::Pnm
        } else {
            Self::Tiff
        }
    }

    /// Fails, naming what would be lost, unless this format holds the samples of `picture` with their
    /// meaning, colour space and orientation. For the rest, see [`leaves_out`](Self::leaves_out).
    pub fn check(self, picture: &Picture) -> Result<(), Error> {
        picture.attributes().try_for_each(|(name, _)| attributes::meaning(name).map(drop))?;
        let Some(lost) = self.loses(picture) else { return Ok(()) };
        let name = self.extension().to_uppercase();
        let better = Some(Self::for_picture(picture)).filter(|it| it.loses(picture).is_none());
        let advice = better.map(|it| format!("; use .{}", it.extension())).unwrap_or_default();
        Err(unsupported(format!("as {name} the picture would lose {lost}{advice}")))
    }

    fn loses(self, picture: &Picture) -> Option<String> {
        let is_pnm = matches!(self, Self::Pnm | Self::Pam | Self::Pbm);
        let is_bilevel = picture.channels() == 1
            && (picture.maximum() == 1 || picture.attribute(DEPTH) == Some(&[1]));
        let holds_maximum = match self {
            Self::Bmp => picture.bits() == 16 || 255 % picture.maximum() == 0,
            _ => is_pnm || depth_of(picture.maximum()).is_some(),
        };
        let lost = match (self, picture.bands()) {
            _ if !holds_maximum => return Some(format!("its maximum of {}", picture.maximum())),
            (Self::Png, Bands::Colour) => return None,
            _ if picture.attribute("png.cICP").is_some() => "its colour space",
            (Self::Tiff, _) => return None,
            (_, Bands::Premultiplied) => "the meaning of its premultiplied alpha",
            (_, Bands::Extra) => "its extra bands",
            (Self::Pbm, _) if !is_bilevel => "all but black and white",
            (Self::Bmp, _) if picture.bits() == 16 => "its 16-bit samples",
            (Self::Bmp, _) if picture.channels() == 2 => "its grey with alpha",
            _ if picture.orientation() != 1 => "its orientation",
            _ if is_pnm && !picture.profile().is_empty() => "its colour profile",
            _ => return None,
        };
        Some(lost.to_owned())
    }

    /// What `picture` has that this format has no place for, though it passes [`check`](Self::check):
    /// words such as `resolution`, `gamma` and `georeferencing`, for the user to be told.
    pub fn leaves_out(self, picture: &Picture) -> Vec<&'static str> {
        let resolution = Resolution::of(picture).ok().flatten();
        let whole = resolution.filter(|it| it.whole().is_some());
        let is_held = |name: &str| match (self, name) {
            (Self::Tiff, RESOLUTION) => true,
            (Self::Tiff, INDICES) => picture.channels() == 3,
            (Self::Png, RESOLUTION) => whole.is_some(),
            (Self::Bmp, RESOLUTION) => whole.is_some_and(|it| it.unit != Unit::None),
            (Self::Png, INDICES) => png::holds_palette(picture),
            (Self::Bmp, INDICES) => bmp::holds_palette(picture),
            _ => name.split_once('.').is_some_and(|(owner, _)| owner == self.extension()),
        };
        let others = picture.attributes().filter(|(name, _)| !is_held(name));
        let mut words: Vec<_> = others.filter_map(|it| attributes::meaning(it.0).ok()?).collect();
        words.sort_unstable();
        words.dedup();
        words
    }

    /// The file for `picture`, at the depth and with the palette that it came with. Fails if it does not
    /// pass [`check`](Self::check).
    pub fn write(self, picture: &Picture, samples: Vec<u8>) -> Result<Vec<u8>, Error> {
        self.check(picture)?;
        let raster = Raster::of(picture, samples)?;
        match self {
            Self::Png => png::write(picture, raster),
            Self::Bmp => bmp::write(picture, raster),
            Self::Tiff => tiff::write(picture, raster),
            Self::Pnm => pnm::write(picture, raster),
            Self::Pam => pnm::write_pam(picture, raster),
            Self::Pbm => pnm::write_pbm(raster.narrowed(picture)?),
        }
    }
}
