//! BMP. The `image` crate decodes the samples, and the headers are read here for what it passes over.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{holds_palette, write};

/// BITMAPFILEHEADER, which the picture's own header follows.
const FILE_HEADER: usize = 14;

/// The lengths of that header, by which its version is told.
const CORE_HEADER: usize = 12;
const INFO_HEADER: usize = 40;
const V3_HEADER: usize = 56;
const V4_HEADER: usize = 108;
const V5_HEADER: usize = 124;

/// Places in it, from `INFO_HEADER` on.
mod field {
    pub(super) const WIDTH: usize = 4;
    pub(super) const HEIGHT: usize = 8;
    /// The planes, always 1, and in the upper half the bits of a pixel.
    pub(super) const BIT_COUNT: usize = 12;
    pub(super) const COMPRESSION: usize = 16;
    pub(super) const IMAGE_SIZE: usize = 20;
    pub(super) const X_PELS_PER_METER: usize = 24;
    pub(super) const Y_PELS_PER_METER: usize = 28;
    pub(super) const COLOURS_USED: usize = 32;
    /// Red, green, blue and alpha.
    pub(super) const MASKS: usize = 40;
    pub(super) const COLOUR_SPACE: usize = 56;
    /// The endpoints and the three gammas.
    pub(super) const CALIBRATION: std::ops::Range<usize> = 60..108;
    pub(super) const INTENT: usize = 108;
    pub(super) const PROFILE_DATA: usize = 112;
    pub(super) const PROFILE_SIZE: usize = 116;
}

const BI_RGB: u32 = 0;
const BI_BITFIELDS: u32 = 3;

const LCS_CALIBRATED_RGB: u32 = 0;
const LCS_SRGB: u32 = u32::from_be_bytes(*b"sRGB");
const PROFILE_LINKED: u32 = u32::from_be_bytes(*b"LINK");
const PROFILE_EMBEDDED: u32 = u32::from_be_bytes(*b"MBED");
