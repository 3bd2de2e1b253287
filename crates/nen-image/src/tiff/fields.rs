//! Fields with values of their own, and the little-endian directory that is written from them.

use std::collections::BTreeMap;

use nen::Error;

use crate::{errors::unsupported, resolution::Fraction};

pub(super) const SHORT: u16 = 3;
pub(super) const LONG: u16 = 4;
pub(super) const RATIONAL: u16 = 5;
pub(super) const UNDEFINED: u16 = 7;
pub(super) const SRATIONAL: u16 = 10;
pub(super) const FLOAT: u16 = 11;
pub(super) const DOUBLE: u16 = 12;

/// The bytes of one value of the type `kind`.
pub(super) fn size_of_type(kind: u16) -> Option<usize> {
    const SIZES: [usize; 19] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
    SIZES.get(usize::from(kind)).copied().filter(|&size| size > 0)
}

/// The start of a file, with room for the offset of its directory.
pub(crate) const HEADER: [u8; 8] = *b"II*\0\0\0\0\0";

/// By tag, which is their order in a directory.
pub(crate) type Fields = BTreeMap<u16, Field>;

pub(crate) struct Field {
    pub(super) kind: u16,
    /// Little-endian.
    pub(super) values: Vec<u8>,
}

impl Field {
    pub(crate) fn shorts(values: &[u16]) -> Self {
        Self { kind: SHORT, values: values.iter().flat_map(|it| it.to_le_bytes()).collect() }
    }

    pub(super) fn longs(values: &[u32]) -> Self {
        Self { kind: LONG, values: values.iter().flat_map(|it| it.to_le_bytes()).collect() }
    }

    pub(super) fn rational(value: Fraction) -> Self {
        Self { kind: RATIONAL, ..Self::longs(&value) }
    }

    /// The type in a byte, and then the values.
    pub(super) fn to_attribute(&self) -> Vec<u8> {
        [&[self.kind as u8], &self.values[..]].concat()
    }

    /// `None` unless the type is one of TIFF 6.0, and the values are whole.
    pub(super) fn from_attribute(attribute: &[u8]) -> Option<Self> {
        let (&kind, values) = attribute.split_first()?;
        let kind = u16::from(kind);
        let is_sound = kind <= DOUBLE && values.len().is_multiple_of(size_of_type(kind)?);
        is_sound.then(|| Self { kind, values: values.to_vec() })
    }
}

/// A place in a file that is being written.
pub(super) fn offset(place: usize) -> Result<u32, Error> {
    place.try_into().map_err(|_| unsupported("as TIFF the picture would be over 4 GiB; use .png"))
}

/// Closes `file`, which begins with [`HEADER`], with a directory and the values that do not fit in it.
pub(crate) fn finish(mut file: Vec<u8>, fields: &Fields) -> Result<Vec<u8>, Error> {
    file.resize(file.len().next_multiple_of(2), 0);
    let start = offset(file.len())?;
    file[4..8].copy_from_slice(&start.to_le_bytes());
    let values_at = file.len() + 2 + 12 * fields.len() + 4;
    let mut long_values = Vec::new();
    file.extend((fields.len() as u16).to_le_bytes());
    for (tag, Field { kind, values }) in fields {
        let count = values.len() / size_of_type(*kind).expect("a field has a known type");
        let mut inline = [0; 4];
        if let Some(room) = inline.get_mut(..values.len()) {
            room.copy_from_slice(values);
        } else {
            inline = offset(values_at + long_values.len())?.to_le_bytes();
            long_values.extend_from_slice(values);
            long_values.resize(long_values.len().next_multiple_of(2), 0);
        }
        file.extend([tag, kind].into_iter().flat_map(|it| it.to_le_bytes()));
        file.extend(offset(count)?.to_le_bytes());
        file.extend(inline);
    }
    // No directory follows.
    file.extend([0; 4]);
    file.extend(long_values);
    offset(file.len()).map(|_| file)
}
