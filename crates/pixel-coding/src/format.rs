use crate::Error;

/// The most bytes that are coded together.
pub(crate) const MAX_BAND: usize = 16 << 20;

/// How samples lie in a buffer: rows from the top, pixels from the left, and a pixel's channels side
/// by side. One or two channels are grey and alpha, and three or four are red, green, blue and alpha.
/// A sample of 16 bits is little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub(crate) width: usize,
    pub(crate) channels: usize,
    pub(crate) sample_bytes: usize,
}

impl Format {
    /// Rows of `width` pixels, each of 1 to 4 `channels` of 8 or 16 `bits`.
    pub fn new(width: u32, channels: u8, bits: u8) -> Result<Self, Error> {
        if width == 0 || !(1..=4).contains(&channels) || ![8, 16].contains(&bits) {
            return Err(Error::invalid(
                "a picture has a width, and 1 to 4 channels of 8 or 16 bits",
            ));
        }
        let format = Self {
            width: width as usize,
            channels: channels.into(),
            sample_bytes: usize::from(bits / 8),
        };
        Ok(format.at_most(MAX_BAND / 4))
    }

    /// The same, with longer rows cut to about `len` bytes.
    pub(crate) fn at_most(self, len: usize) -> Self {
        Self { width: self.width.min(len.div_ceil(self.pixel_bytes())), ..self }
    }

    pub(crate) fn pixel_bytes(self) -> usize {
        self.channels * self.sample_bytes
    }

    pub(crate) fn row_bytes(self) -> usize {
        self.width * self.pixel_bytes()
    }

    /// For a [`ModelTable`](codec_core::support::ModelTable): how many of its models a band of `len`
    /// bytes touches at `per_pixel`, if the band is small enough for sparse tables.
    pub(crate) fn touched(self, len: usize, per_pixel: usize) -> Option<usize> {
        /// In bytes. A larger band repays making every model with quicker look-ups.
        const MOST_SPARSE: usize = 400;
        (len <= MOST_SPARSE).then(|| len / self.pixel_bytes() * per_pixel)
    }

    pub(crate) fn bits(self) -> u32 {
        8 * self.sample_bytes as u32
    }

    /// Where in a pixel its `index`-th channel in coding order is. Green goes first.
    #[inline(always)]
    pub(crate) fn channel(self, index: usize) -> usize {
        if self.channels >= 3 && index < 2 { 1 - index } else { index }
    }

    /// The `index`-th sample of `bytes`.
    #[inline(always)]
    pub(crate) fn get(self, bytes: &[u8], index: usize) -> u16 {
        match self.sample_bytes {
            1 => bytes[index].into(),
            _ => u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]),
        }
    }

    #[inline(always)]
    pub(crate) fn set(self, bytes: &mut [u8], index: usize, sample: u16) {
        match self.sample_bytes {
            1 => bytes[index] = sample as u8,
            _ => bytes[2 * index..2 * index + 2].copy_from_slice(&sample.to_le_bytes()),
        }
    }

    /// `difference`, modulo the range of a sample, as the number that is nearest to zero.
    #[inline(always)]
    pub(crate) fn wrap(self, difference: i32) -> i32 {
        difference << (32 - self.bits()) >> (32 - self.bits())
    }
}
