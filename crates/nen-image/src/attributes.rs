//! The attributes that a picture may have, and which format can hold each. Their values are specified
//! in `docs/formats/picture.md`.

use nen::{Error, Picture};

use crate::errors::unsupported;

pub(crate) const DEPTH: &str = "depth";
pub(crate) const WHITE_IS_ZERO: &str = "white-is-zero";
pub(crate) const PALETTE: &str = "palette";
pub(crate) const INDICES: &str = "indices";
pub(crate) const RESOLUTION: &str = "resolution";
pub(crate) const COLOUR_KEY: &str = "png.tRNS";
pub(crate) const BMP_MASKS: &str = "bmp.masks";
pub(crate) const BMP_CALIBRATION: &str = "bmp.calibration";
pub(crate) const TIFF_COMPRESSED: &str = "tiff.compressed";
pub(crate) const TIFF_BANDS: &str = "tiff.bands";

/// These say how the file laid its samples out. Another layout shows the same picture.
const LAYOUT: [&str; 7] =
    [DEPTH, WHITE_IS_ZERO, PALETTE, COLOUR_KEY, BMP_MASKS, TIFF_COMPRESSED, TIFF_BANDS];

/// PNG's chunks that are carried as they are: the attribute, whose name ends in the chunk's, the length
/// that a sound one has if that is fixed, and what it is in the user's words.
pub(crate) const PNG_CHUNKS: [(&str, Option<usize>, &str); 11] = [
    ("png.cHRM", Some(32), "chromaticities"),
    ("png.cICP", Some(4), "colour space"),
    ("png.cLLI", Some(8), "light levels"),
    ("png.gAMA", Some(4), "gamma"),
    ("png.mDCV", Some(24), "light levels"),
    ("png.sRGB", Some(1), "rendering intent"),
    ("png.sBIT", None, "significant bits"),
    ("png.bKGD", None, "background colour"),
    ("png.oFFs", Some(9), "position"),
    ("png.pCAL", None, "calibration"),
    ("png.sCAL", None, "scale"),
];

/// TIFF's fields that are carried as they are, each as `tiff.` and its tag, and what it is.
pub(crate) const TIFF_FIELDS: [(u16, &str); 22] = [
    (280, "sample range"),       // MinSampleValue
    (281, "sample range"),       // MaxSampleValue
    (286, "position"),           // XPosition
    (287, "position"),           // YPosition
    (290, "response curve"),     // GrayResponseUnit
    (291, "response curve"),     // GrayResponseCurve
    (301, "response curve"),     // TransferFunction
    (318, "chromaticities"),     // WhitePoint
    (319, "chromaticities"),     // PrimaryChromaticities
    (340, "sample range"),       // SMinSampleValue
    (341, "sample range"),       // SMaxSampleValue
    (342, "response curve"),     // TransferRange
    (33550, "georeferencing"),   // ModelPixelScale
    (33922, "georeferencing"),   // ModelTiepoint
    (34264, "georeferencing"),   // ModelTransformation
    (34735, "georeferencing"),   // GeoKeyDirectory
    (34736, "georeferencing"),   // GeoDoubleParams
    (34737, "georeferencing"),   // GeoAsciiParams
    (37724, "Photoshop layers"), // ImageSourceData
    (42112, "GDAL metadata"),    // GDAL_METADATA, which has each band's scale and offset
    (42113, "no-data value"),    // GDAL_NODATA
    (50844, "georeferencing"),   // RPCCoefficient
];

pub(crate) fn tiff_field(tag: u16) -> String {
    format!("tiff.{tag}")
}

/// The attribute `name` in the user's words, or `None` if it is mere layout. One that is unknown may
/// decide the look, and so is an error.
pub(crate) fn meaning(name: &str) -> Result<Option<&'static str>, Error> {
    let chunk = PNG_CHUNKS.iter().find(|it| it.0 == name).map(|it| it.2);
    let field = TIFF_FIELDS.iter().find(|it| tiff_field(it.0) == name).map(|it| it.1);
    match name {
        _ if LAYOUT.contains(&name) => Ok(None),
        INDICES => Ok(Some("indices of equal colours")),
        RESOLUTION => Ok(Some("resolution")),
        BMP_CALIBRATION => Ok(Some("chromaticities")),
        _ if chunk.or(field).is_some() => Ok(chunk.or(field)),
        _ => Err(unsupported(format!("the picture has '{name}', which needs a newer nen"))),
    }
}

/// The value of the attribute `name`, which has `LEN` bytes if it is there.
pub(crate) fn fixed<const LEN: usize>(
    picture: &Picture,
    name: &str,
) -> Result<Option<[u8; LEN]>, Error> {
    picture.attribute(name).map(|value| value.try_into().map_err(|_| malformed(name))).transpose()
}

/// Sets the attribute `name`, which has no value, if `is_set`.
pub(crate) fn with_flag(picture: Picture, name: &str, is_set: bool) -> Result<Picture, Error> {
    if is_set { picture.with_attribute(name, Vec::new()) } else { Ok(picture) }
}

pub(crate) fn malformed(name: &str) -> Error {
    Error::corrupt(format!("the picture's attribute '{name}' is malformed"))
}
