//! The file while it is rebuilt: bytes of the skeleton, with entropy-coded data put in between.

use alloc::vec::Vec;

use crate::{
    Error,
    headers::Headers,
    markers::Segment,
    planes::Planes,
    scan::{Habits, List},
};

pub(crate) struct Output<'a> {
    skeleton: &'a [u8],
    /// The first byte of the skeleton that is not in the file yet.
    pub(crate) cursor: usize,
    bytes: &'a mut Vec<u8>,
    /// Where in `bytes` the file begins, and where it must end.
    start: usize,
    end: usize,
}

fn wrong_length() -> Error {
    Error::corrupt("the rebuilt file has another length")
}

impl<'a> Output<'a> {
    /// Appends a file of `len` bytes to `bytes`.
    pub(crate) fn new(skeleton: &'a [u8], len: usize, bytes: &'a mut Vec<u8>) -> Self {
        let start = bytes.len();
        Self { skeleton, cursor: 0, bytes, start, end: start.saturating_add(len) }
    }

    /// Makes room for `len` more bytes: by doubling, but never beyond the end of the file.
    #[inline]
    fn reserve(&mut self, len: usize) -> Result<(), Error> {
        let left = self.end - self.bytes.len();
        if len > left {
            Err(wrong_length())
        } else if len > self.bytes.capacity() - self.bytes.len() {
            let more = self.bytes.len().clamp(len, left);
            self.bytes.try_reserve_exact(more).map_err(|_| Error::out_of_memory())
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.reserve(bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// Appends the next `len` bytes of the skeleton.
    pub(crate) fn copy_skeleton(&mut self, len: usize) -> Result<(), Error> {
        self.push(self.skeleton[self.cursor..].get(..len).ok_or_else(wrong_length)?)?;
        self.cursor += len;
        Ok(())
    }

    /// Appends `len` bytes that the file already has, from its byte `from` on.
    pub(crate) fn repeat(&mut self, from: usize, len: usize) -> Result<(), Error> {
        if from.saturating_add(len) > self.bytes.len() - self.start {
            return Err(Error::corrupt("a repeat of bytes that have not come"));
        }
        self.reserve(len)?;
        self.bytes.extend_from_within(self.start + from..self.start + from + len);
        Ok(())
    }

    /// Appends all up to the end of the last scan among `segments`, which lie in the skeleton.
    pub(crate) fn picture<'s>(
        &mut self,
        segments: impl Iterator<Item = Result<Segment<'s>, Error>>,
        planes: &Planes,
        habits: &mut Habits<List<'_>>,
    ) -> Result<(), Error> {
        let mut headers = Headers::new();
        for segment in segments {
            let segment = segment?;
            if let Some(scan) = headers.apply(&segment)? {
                let len = segment.span.end.checked_sub(self.cursor);
                self.copy_skeleton(len.ok_or_else(|| Error::corrupt("scans out of order"))?)?;
                scan.write(planes, habits, self)?;
            }
        }
        Ok(())
    }

    /// Appends the rest of the skeleton.
    pub(crate) fn finish(mut self) -> Result<(), Error> {
        self.copy_skeleton(self.skeleton.len() - self.cursor)?;
        if self.bytes.len() == self.end { Ok(()) } else { Err(wrong_length()) }
    }
}
