//! An image file directory (TIFF 6.0, section 2), read in place. A field is looked at only when it is
//! asked for, so that damage to one that does not matter does no harm.

use nen::Error;

use super::fields::{DOUBLE, FLOAT, Field, RATIONAL, SRATIONAL, size_of_type};
use crate::{errors::cut, resolution::Fraction};

/// Whether `start` is that of a TIFF (version 42) or a BigTIFF (43).
pub(crate) fn is_tiff(start: &[u8]) -> bool {
    matches!(start, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

#[derive(Clone, Copy)]
pub(crate) struct Directory<'a> {
    pub(super) file: &'a [u8],
    pub(super) is_big_endian: bool,
    /// The bytes of an offset or a count: 4, or 8 in a BigTIFF.
    word: usize,
    start: u64,
    entries: &'a [u8],
    /// The offset of the next directory, or 0.
    next: u64,
}

/// A field as it lies in the file.
struct Entry<'a> {
    kind: u16,
    /// The bytes of one value.
    size: usize,
    values: &'a [u8],
}

impl<'a> Directory<'a> {
    pub(crate) fn first(file: &'a [u8]) -> Result<Self, Error> {
        if !is_tiff(file) {
            return Err(Error::corrupt("not a TIFF directory"));
        }
        let word = if file[2..4].contains(&43) { 8 } else { 4 };
        let is_big_endian = file[0] == b'M';
        let header = Self { file, is_big_endian, word, start: 0, entries: &[], next: 0 };
        let start = header.number_at(word as u64, word).ok_or_else(|| cut("its header"))?;
        header.at(start).ok_or_else(|| cut("its directory"))
    }

    /// The directory that follows this one. A writer that points it at itself means none.
    pub(super) fn next(&self) -> Result<Option<Self>, Error> {
        if self.next == 0 || self.next == self.start {
            return Ok(None);
        }
        self.at(self.next).map(Some).ok_or_else(|| cut("a further page"))
    }

    fn at(&self, start: u64) -> Option<Self> {
        let count_len = if self.word == 8 { 8 } else { 2 };
        let len = self.number_at(start, count_len)?.checked_mul(self.entry_len() as u64)?;
        let entries = self.slice(start + count_len as u64, len)?;
        let next = self.number_at(start + count_len as u64 + len, self.word).unwrap_or(0);
        Some(Self { start, entries, next, ..*self })
    }

    /// A tag and a type of two bytes each, a count, and the values or their offset.
    fn entry_len(&self) -> usize {
        4 + 2 * self.word
    }

    pub(super) fn slice(&self, start: u64, len: u64) -> Option<&'a [u8]> {
        self.file.get(start.try_into().ok()?..)?.get(..len.try_into().ok()?)
    }

    fn number_at(&self, start: u64, len: usize) -> Option<u64> {
        self.slice(start, len as u64).map(|bytes| self.unsigned(bytes))
    }

    fn unsigned(&self, bytes: &[u8]) -> u64 {
        let shift_in = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self.is_big_endian {
            true => bytes.iter().fold(0, shift_in),
            false => bytes.iter().rev().fold(0, shift_in),
        }
    }

    /// The first field with this tag, unless it is empty.
    fn find(&self, tag: u16) -> Result<Option<Entry<'a>>, Error> {
        let mut entries = self.entries.chunks_exact(self.entry_len());
        let Some(entry) = entries.find(|entry| self.unsigned(&entry[..2]) == tag.into()) else {
            return Ok(None);
        };
        let kind = self.unsigned(&entry[2..4]) as u16;
        let size = size_of_type(kind).ok_or_else(|| wrong_type(tag))?;
        let (count, inline) = entry[4..].split_at(self.word);
        let len = self.unsigned(count).saturating_mul(size as u64);
        let values = match len <= self.word as u64 {
            true => &inline[..len as usize],
            false => self.slice(self.unsigned(inline), len).ok_or_else(|| cut(&name(tag)))?,
        };
        Ok((len > 0).then_some(Entry { kind, size, values }))
    }

    /// The values as they lie in the file.
    pub(super) fn bytes(&self, tag: u16) -> Result<Option<&'a [u8]>, Error> {
        Ok(self.find(tag)?.map(|entry| entry.values))
    }

    /// The values of a field of whole numbers: none if it is absent.
    pub(super) fn numbers(
        &self,
        tag: u16,
    ) -> Result<impl ExactSizeIterator<Item = u64> + Clone + use<'a>, Error> {
        let (size, values) = match self.find(tag)? {
            Some(Entry { kind: RATIONAL | SRATIONAL | FLOAT | DOUBLE, .. }) => {
                return Err(wrong_type(tag));
            }
            Some(Entry { size, values, .. }) => (size, values),
            None => (1, &[][..]),
        };
        let directory = *self;
        Ok(values.chunks_exact(size).map(move |bytes| directory.unsigned(bytes)))
    }

    /// The first of them.
    pub(crate) fn number(&self, tag: u16) -> Result<Option<u64>, Error> {
        Ok(self.numbers(tag)?.next())
    }

    /// The same, for a field whose values all fit in a `T`.
    pub(super) fn small<T: TryFrom<u64>>(&self, tag: u16) -> Result<Option<T>, Error> {
        let narrow =
            |it: u64| it.try_into().map_err(|_| Error::corrupt(format!("{} is {it}", name(tag))));
        self.number(tag)?.map(narrow).transpose()
    }

    /// The first value of a field that should be a RATIONAL, whatever type of number it has.
    pub(crate) fn fraction(&self, tag: u16) -> Option<Fraction> {
        let Entry { kind, size, values } = self.find(tag).ok()??;
        let bits = self.unsigned(&values[..size]);
        let thousandths = |value: f64| Some([(value * 1000.0).round() as u32, 1000]);
        match kind {
            RATIONAL | SRATIONAL => Some([0, 4].map(|at| self.unsigned(&values[at..][..4]) as u32)),
            FLOAT => thousandths(f32::from_bits(bits as u32).into()),
            DOUBLE => thousandths(f64::from_bits(bits)),
            _ => Some([bits.try_into().ok()?, 1]),
        }
    }

    /// A copy of the field, to be written again.
    pub(super) fn field(&self, tag: u16) -> Result<Option<Field>, Error> {
        let Some(Entry { kind, size, values }) = self.find(tag)? else { return Ok(None) };
        if kind > DOUBLE {
            return Err(wrong_type(tag));
        }
        let mut values = values.to_vec();
        if self.is_big_endian {
            let part = if matches!(kind, RATIONAL | SRATIONAL) { size / 2 } else { size };
            values.chunks_exact_mut(part).for_each(<[u8]>::reverse);
        }
        Ok(Some(Field { kind, values }))
    }
}

fn name(tag: u16) -> String {
    match tag {
        super::tag::ICC_PROFILE => "its colour profile".to_owned(),
        super::tag::COLOR_MAP => "its palette".to_owned(),
        _ => format!("TIFF field {tag}"),
    }
}

fn wrong_type(tag: u16) -> Error {
    Error::corrupt(format!("{} has the wrong type", name(tag)))
}
