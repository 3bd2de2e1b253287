//! One file under every codec, as `nen compare`, the page and the report show it.

use std::time::Duration;

#[cfg(feature = "pixel-coding")]
use pixel_coding::{Format, Pixels, Preset};

use crate::{
    Error, Frequencies, Measurement, Picture, Registry, Spec, features::JPEG_MAGIC, measure,
};

/// The one codec that takes a picture's file, and not its samples.
const JPEG: &str = "jpeg";

/// A file, or the picture in it, to measure codecs on.
///
/// ```
/// use std::time::Duration;
/// use nen::{Comparison, Picture, Registry};
///
/// let samples: Vec<u8> = (0..=255).cycle().take(256 * 64).collect();
/// let file = [b"P5 256 64 255\n", &samples[..]].concat();
/// let comparison = Comparison::of_picture(&file, &Picture::new(256, 64, 1, 8)?, &samples)?;
/// let row = comparison.measure("default", &Registry::standard(), Duration::ZERO)?;
/// assert_eq!((row.file_bytes, row.sample_entropy), (Some(16_398), Some(8.0)));
/// # Ok::<(), nen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Comparison<'a> {
    file: &'a [u8],
    picture: Option<Picture>,
    /// The picture's samples, or else the file.
    original: &'a [u8],
    entropy: f64,
}

impl<'a> Comparison<'a> {
    /// Every codec is given the bytes of `file`.
    pub fn of_bytes(file: &'a [u8]) -> Self {
        Self { file, picture: None, original: file, entropy: Frequencies::of_bytes(file).entropy() }
    }

    /// The codecs are given the `samples` that were decoded from `file`, after prediction. If that is a
    /// JPEG file, `jpeg` is given the file.
    pub fn of_picture(file: &'a [u8], picture: &Picture, samples: &'a [u8]) -> Result<Self, Error> {
        let entropy = residual_entropy(picture, samples)?;
        Ok(Self { file, picture: Some(picture.clone()), original: samples, entropy })
    }

    /// What every row is set against: the picture's samples, or else the file.
    pub fn original(&self) -> &'a [u8] {
        self.original
    }

    /// The order-0 entropy of what the codecs are given, in bits for each original byte: that of the
    /// file's bytes, or of a picture's residuals.
    pub fn entropy(&self) -> f64 {
        self.entropy
    }

    /// The names of the codecs that suit this input.
    pub fn lineup(&self, registry: &Registry) -> Vec<String> {
        let mut names = registry.lineup_for(self.original, self.picture.as_ref());
        if cfg!(feature = "jpeg-repack")
            && self.picture.is_some()
            && self.picture_for(JPEG).is_none()
        {
            names.insert(0, JPEG.to_owned());
        }
        names
    }

    /// The picture, unless the codec of this name is given the file.
    pub fn picture_for(&self, name: &str) -> Option<&Picture> {
        let takes_file =
            name.trim().eq_ignore_ascii_case(JPEG) && self.file.starts_with(&JPEG_MAGIC);
        self.picture.as_ref().filter(|_| !takes_file)
    }

    /// What to run for this name, and on which bytes.
    pub fn job(&self, name: &str, registry: &Registry) -> Result<(Spec, &'a [u8]), Error> {
        Ok(match self.picture_for(name) {
            Some(picture) => (picture.spec(name, registry)?, self.original),
            None => (registry.spec(name)?, self.file),
        })
    }

    /// Runs [`measure()`] for this name. Every row of a picture is set against its samples, so that the
    /// rows compare, and against its file.
    pub fn measure(
        &self,
        name: &str,
        registry: &Registry,
        least_time: Duration,
    ) -> Result<Measurement, Error> {
        let (spec, input) = self.job(name, registry)?;
        let row = measure(&mut *spec.codec()?, input, least_time)?.named("", name.trim());
        if self.picture.is_none() {
            return Ok(row);
        }
        let row = row.against(self.original);
        let description = self.picture_for(name).map_or(0, |picture| picture.to_bytes().len());
        let kept_bytes = row.compressed_bytes + description as u64;
        Ok(Measurement {
            entropy: self.entropy,
            sample_entropy: Some(row.entropy),
            file_bytes: Some(self.file.len() as u64),
            ratio_to_file: Some(self.file.len() as f64 / kept_bytes as f64),
            ..row
        })
    }
}

impl Registry {
    /// The [`lineup`](Self::lineup), with what suits this input in particular: `jpeg` for a JPEG file,
    /// and for the samples of a picture the presets that [`Picture::spec`] takes.
    pub fn lineup_for(&self, input: &[u8], picture: Option<&Picture>) -> Vec<String> {
        let special: &[&str] = match picture {
            Some(_) => Picture::PRESETS,
            None if cfg!(feature = "jpeg-repack") && input.starts_with(&JPEG_MAGIC) => &["jpeg"],
            None => &[],
        };
        special.iter().map(|&name| name.to_owned()).chain(self.lineup()).collect()
    }
}

/// The entropy of what prediction hands to the next stage: a plane of residuals for each byte of a pixel,
/// or the places in a palette. A codec gives each plane a table of its own, so each is counted alone.
#[cfg(feature = "pixel-coding")]
fn residual_entropy(picture: &Picture, samples: &[u8]) -> Result<f64, Error> {
    use crate::Codec;

    let format = Format::new(picture.width(), picture.channels(), picture.bits())?;
    let mut cuts = Vec::new();
    let mut planes = Vec::new();
    Pixels::new(format, Preset::Predict).encode_parts(samples, &mut cuts, &mut planes)?;
    let mut bits = 0.0;
    let mut start = 0;
    for end in cuts.into_iter().chain([planes.len()]) {
        bits += Frequencies::of_bytes(&planes[start..end]).entropy() * (end - start) as f64;
        start = end;
    }
    Ok(bits / samples.len().max(1) as f64)
}

#[cfg(not(feature = "pixel-coding"))]
fn residual_entropy(_: &Picture, _: &[u8]) -> Result<f64, Error> {
    Err(crate::features::missing("a picture", "pixel-coding"))
}
