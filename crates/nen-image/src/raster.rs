//! Samples at a file's own depth, which every reader makes and every writer takes.
//!
//! A [`Picture`]'s samples differ in one way: depths of 1, 2 and 4 bits are stretched to 0..=255, which
//! is exact, and the attribute `depth` says how to go back.

use nen::{Error, Picture};

use crate::{
    Decoded,
    attributes::{self, DEPTH},
    limits::zeroed,
};

/// Rows from the top, with a pixel's channels side by side. A sample is one byte, or two in
/// little-endian order if the maximum is above 255.
#[derive(Debug)]
pub(crate) struct Raster {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) channels: u8,
    pub(crate) maximum: u16,
    pub(crate) samples: Vec<u8>,
}

/// The greatest sample of `depth` bits, from 1 to 16.
pub(crate) fn maximum_of(depth: u8) -> u16 {
    u16::MAX >> (16 - depth)
}

/// `sample` of `from`, as the nearest sample of `to`.
pub(crate) fn rescale(sample: u16, from: u16, to: u16) -> u16 {
    ((u32::from(sample) * u32::from(to) + u32::from(from / 2)) / u32::from(from)) as u16
}

impl Raster {
    /// All black. The size must have passed `check_header`.
    pub(crate) fn new(width: u32, height: u32, channels: u8, maximum: u16) -> Result<Self, Error> {
        let mut raster = Self { width, height, channels, maximum, samples: Vec::new() };
        let pixel_bytes = raster.pixel_bytes() as u64;
        raster.samples = zeroed(u64::from(width) * u64::from(height) * pixel_bytes)?;
        Ok(raster)
    }

    /// The samples of `picture`, as they are.
    pub(crate) fn of(picture: &Picture, samples: Vec<u8>) -> Result<Self, Error> {
        if samples.len() as u64 != picture.sample_bytes() {
            return Err(Error::corrupt("the samples do not fill the picture"));
        }
        let raster = Self {
            width: picture.width(),
            height: picture.height(),
            channels: picture.channels(),
            maximum: picture.maximum(),
            samples,
        };
        raster.check_maximum().map(|()| raster)
    }

    /// At the depth that the file of `picture` had, if the samples still fit that.
    pub(crate) fn narrowed(mut self, picture: &Picture) -> Result<Self, Error> {
        let step = match attributes::fixed(picture, DEPTH)? {
            None => return Ok(self),
            Some([depth @ (1 | 2 | 4)]) if self.maximum == 255 => 255 / maximum_of(depth) as u8,
            Some(_) => return Err(attributes::malformed(DEPTH)),
        };
        if self.samples.iter().all(|sample| sample % step == 0) {
            self.samples.iter_mut().for_each(|sample| *sample /= step);
            self.maximum /= u16::from(step);
        }
        Ok(self)
    }

    /// With the samples stretched to all of their 8 or 16 bits.
    pub(crate) fn stretched(mut self) -> Self {
        let own = self.maximum;
        let full = maximum_of(self.bits());
        if own != full {
            let table: Vec<u16> = (0..=own).map(|sample| rescale(sample, own, full)).collect();
            for at in 0..self.len() {
                self.set(at, table[usize::from(self.get(at))]);
            }
        }
        Self { maximum: full, ..self }
    }

    pub(crate) fn into_picture(self) -> Result<Decoded, Error> {
        let picture = Picture::new(self.width, self.height, self.channels, self.bits())?;
        match self.depth() {
            Some(depth @ (1 | 2 | 4)) => {
                Ok((picture.with_attribute(DEPTH, vec![depth])?, self.stretched().samples))
            }
            _ => Ok((picture.with_maximum(self.maximum)?, self.samples)),
        }
    }

    pub(crate) fn check_maximum(&self) -> Result<(), Error> {
        let is_full = self.maximum == maximum_of(self.bits());
        if is_full || (0..self.len()).all(|at| self.get(at) <= self.maximum) {
            return Ok(());
        }
        Err(Error::corrupt(format!("a sample is above the maximum of {}", self.maximum)))
    }

    /// Exchanges black and white in the first channel.
    pub(crate) fn invert(&mut self) {
        for at in (0..self.len()).step_by(self.channels.into()) {
            self.set(at, self.maximum - self.get(at));
        }
    }

    /// The bits of a sample, if the maximum is all ones.
    pub(crate) fn depth(&self) -> Option<u8> {
        depth_of(self.maximum)
    }

    /// The bits that a sample takes in memory.
    fn bits(&self) -> u8 {
        8 * self.sample_bytes() as u8
    }

    pub(crate) fn sample_bytes(&self) -> usize {
        1 + usize::from(self.maximum > 255)
    }

    pub(crate) fn pixel_bytes(&self) -> usize {
        usize::from(self.channels) * self.sample_bytes()
    }

    pub(crate) fn row_bytes(&self) -> usize {
        self.width as usize * self.pixel_bytes()
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, u8> {
        self.samples.chunks_exact(self.row_bytes())
    }

    pub(crate) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, u8> {
        let len = self.row_bytes();
        self.samples.chunks_exact_mut(len)
    }

    /// The number of samples.
    pub(crate) fn len(&self) -> usize {
        self.samples.len() / self.sample_bytes()
    }

    #[inline]
    pub(crate) fn get(&self, at: usize) -> u16 {
        match self.sample_bytes() {
            1 => self.samples[at].into(),
            _ => u16::from_le_bytes([self.samples[2 * at], self.samples[2 * at + 1]]),
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, at: usize, sample: u16) {
        match self.sample_bytes() {
            1 => self.samples[at] = sample as u8,
            _ => self.samples[2 * at..][..2].copy_from_slice(&sample.to_le_bytes()),
        }
    }
}

/// The inverse of [`maximum_of`].
pub(crate) fn depth_of(maximum: u16) -> Option<u8> {
    (maximum & maximum.wrapping_add(1) == 0).then(|| maximum.count_ones() as u8)
}
