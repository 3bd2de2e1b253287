//! The tags that are acted on, and their values.

pub(crate) const NEW_SUBFILE_TYPE: u16 = 254;
pub(crate) const IMAGE_WIDTH: u16 = 256;
pub(crate) const IMAGE_LENGTH: u16 = 257;
pub(crate) const BITS_PER_SAMPLE: u16 = 258;
pub(crate) const COMPRESSION: u16 = 259;
pub(crate) const PHOTOMETRIC_INTERPRETATION: u16 = 262;
pub(crate) const FILL_ORDER: u16 = 266;
pub(crate) const IMAGE_DESCRIPTION: u16 = 270;
pub(crate) const STRIP_OFFSETS: u16 = 273;
pub(crate) const ORIENTATION: u16 = 274;
pub(crate) const SAMPLES_PER_PIXEL: u16 = 277;
pub(crate) const ROWS_PER_STRIP: u16 = 278;
pub(crate) const STRIP_BYTE_COUNTS: u16 = 279;
pub(crate) const X_RESOLUTION: u16 = 282;
pub(crate) const Y_RESOLUTION: u16 = 283;
pub(crate) const PLANAR_CONFIGURATION: u16 = 284;
pub(crate) const T4_OPTIONS: u16 = 292;
pub(crate) const RESOLUTION_UNIT: u16 = 296;
pub(crate) const PREDICTOR: u16 = 317;
pub(crate) const COLOR_MAP: u16 = 320;
pub(crate) const TILE_WIDTH: u16 = 322;
pub(crate) const TILE_LENGTH: u16 = 323;
pub(crate) const TILE_OFFSETS: u16 = 324;
pub(crate) const TILE_BYTE_COUNTS: u16 = 325;
pub(crate) const SUB_IFDS: u16 = 330;
pub(crate) const EXTRA_SAMPLES: u16 = 338;
pub(crate) const SAMPLE_FORMAT: u16 = 339;
pub(crate) const JPEG_TABLES: u16 = 347;
pub(crate) const JPEG_INTERCHANGE_FORMAT: u16 = 513;
pub(crate) const MATTEING: u16 = 32995;
pub(crate) const DATA_TYPE: u16 = 32996;
pub(crate) const IMAGE_DEPTH: u16 = 32997;
pub(crate) const ICC_PROFILE: u16 = 34675;
pub(crate) const IMAGE_SOURCE_DATA: u16 = 37724;

pub(crate) mod compression {
    pub(crate) const NONE: u16 = 1;
    pub(crate) const MODIFIED_HUFFMAN: u16 = 2;
    pub(crate) const GROUP_3: u16 = 3;
    pub(crate) const GROUP_4: u16 = 4;
    pub(crate) const LZW: u16 = 5;
    pub(crate) const OLD_JPEG: u16 = 6;
    pub(crate) const JPEG: u16 = 7;
    pub(crate) const DEFLATE: u16 = 8;
    pub(crate) const MODIFIED_HUFFMAN_IN_WORDS: u16 = 32771;
    pub(crate) const PACKBITS: u16 = 32773;
    pub(crate) const OLD_DEFLATE: u16 = 32946;
    pub(crate) const ZSTD: u16 = 50000;
    pub(crate) const WEBP: u16 = 50001;
}

pub(crate) mod photometric {
    pub(crate) const WHITE_IS_ZERO: u16 = 0;
    pub(crate) const BLACK_IS_ZERO: u16 = 1;
    pub(crate) const RGB: u16 = 2;
    pub(crate) const PALETTE: u16 = 3;
    pub(crate) const YCBCR: u16 = 6;
}

pub(crate) mod extra_sample {
    pub(crate) const UNSPECIFIED: u8 = 0;
    pub(crate) const ASSOCIATED_ALPHA: u8 = 1;
    pub(crate) const UNASSOCIATED_ALPHA: u8 = 2;
}

/// The Predictor that takes each sample from the one to its left.
pub(crate) const HORIZONTAL_DIFFERENCING: u16 = 2;
