//! The outline: the list that says where in the skeleton each picture's segments are.
//!
//! A decoder never searches. It could not follow the markers either, since a segment that holds a
//! thumbnail is shorter in the skeleton than its length says.

use alloc::vec::Vec;
use core::ops::Range;

use codec_core::varint;

use crate::{Error, markers::Segment, scan::List};

/// The first number of each entry.
pub(crate) const END: u64 = 0;
pub(crate) const WHOLE: u64 = 1;
pub(crate) const PARTIAL: u64 = 2;
pub(crate) const REPEAT: u64 = 3;

/// Appends the places of a picture's segments, for a decoder that has got to `cursor` in the skeleton.
pub(crate) fn write_segments(spans: &[Range<usize>], cursor: usize, out: &mut Vec<u8>) {
    // Tables may come before a thumbnail, which is rebuilt first.
    let back = spans.first().map_or(0, |first| cursor.saturating_sub(first.start));
    varint::write(back as u64, out);
    varint::write(spans.len() as u64, out);
    let mut end = cursor - back;
    for span in spans {
        varint::write((span.start - end) as u64, out);
        end = span.end;
    }
}

/// The segments that [`write_segments`] has listed.
#[derive(Clone)]
pub(crate) struct Segments<'a> {
    skeleton: &'a [u8],
    /// The outline from the next gap on.
    pub(crate) outline: List<'a>,
    left: usize,
    end: usize,
}

impl<'a> Segments<'a> {
    pub(crate) fn new(
        mut outline: List<'a>,
        skeleton: &'a [u8],
        cursor: usize,
    ) -> Result<Self, Error> {
        let end = cursor.checked_sub(outline.size()?);
        let end = end.ok_or_else(|| Error::corrupt("a segment before the start of the file"))?;
        let left = outline.size()?;
        Ok(Self { skeleton, outline, left, end })
    }

    fn read(&mut self) -> Result<Segment<'a>, Error> {
        let segment = Segment::at(self.skeleton, self.end.saturating_add(self.outline.size()?))?;
        self.end = segment.span.end;
        Ok(segment)
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Result<Segment<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        Some(self.read())
    }
}
