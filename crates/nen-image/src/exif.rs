//! What EXIF says of how a picture is shown. EXIF is a TIFF directory with no picture of its own.

use crate::{
    resolution::{Resolution, Unit},
    tiff::{
        directory::Directory,
        fields::{Field, Fields},
        tag,
    },
};

/// Stands before the directory in a JPEG file, and by mistake in some PNG and WebP files.
pub(crate) const PREFIX: &[u8] = b"Exif\0\0";

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Exif {
    pub(crate) orientation: Option<u8>,
    pub(crate) resolution: Option<Resolution>,
}

impl Exif {
    /// What cannot be read counts as not said, since no viewer acts on it either.
    pub(crate) fn read(bytes: &[u8]) -> Self {
        let directory = Directory::first(bytes.strip_prefix(PREFIX).unwrap_or(bytes));
        directory.map(|directory| Self::of(&directory)).unwrap_or_default()
    }

    pub(crate) fn of(directory: &Directory<'_>) -> Self {
        let number = |tag: u16| directory.number(tag).ok().flatten();
        let resolution = || {
            let unit = number(tag::RESOLUTION_UNIT).and_then(Unit::from_number);
            let x = directory.fraction(tag::X_RESOLUTION)?;
            let y = directory.fraction(tag::Y_RESOLUTION).unwrap_or(x);
            Resolution::new(unit.unwrap_or(Unit::Inch), x, y)
        };
        let orientation = number(tag::ORIENTATION).filter(|it| (1..=8).contains(it));
        Self { orientation: orientation.map(|it| it as u8), resolution: resolution() }
    }

    /// Each of the two from `other`, where this does not say it.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            orientation: self.orientation.or(other.orientation),
            resolution: self.resolution.or(other.resolution),
        }
    }

    pub(crate) fn attach(self, picture: nen::Picture) -> Result<nen::Picture, nen::Error> {
        let turned = picture.with_orientation(self.orientation.unwrap_or(1))?;
        crate::resolution::attach(turned, self.resolution)
    }
}

/// A directory whose one entry is `orientation`.
pub(crate) fn of_orientation(orientation: u8) -> Result<Vec<u8>, nen::Error> {
    let fields = Fields::from([(tag::ORIENTATION, Field::shorts(&[orientation.into()]))]);
    crate::tiff::fields::finish(crate::tiff::fields::HEADER.to_vec(), &fields)
}
