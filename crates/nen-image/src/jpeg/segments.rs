//! The marker segments of a JPEG file (T.81, B.1), up to the end of its first picture.

const TEM: u8 = 0x01;
pub(super) const SOF0: u8 = 0xc0;
pub(super) const DHT: u8 = 0xc4;
pub(super) const JPG: u8 = 0xc8;
pub(super) const DAC: u8 = 0xcc;
pub(super) const SOF15: u8 = 0xcf;
const RST0: u8 = 0xd0;
pub(super) const SOI: u8 = 0xd8;
const EOI: u8 = 0xd9;
pub(super) const SOS: u8 = 0xda;
pub(super) const DQT: u8 = 0xdb;
pub(super) const APP0: u8 = 0xe0;
pub(super) const APP1: u8 = 0xe1;
pub(super) const APP2: u8 = 0xe2;
pub(super) const APP14: u8 = 0xee;
pub(super) const APP15: u8 = 0xef;

/// Yields each marker that has a body, with it. Coded data and stray bytes are passed over.
#[derive(Clone, Copy)]
pub(super) struct Segments<'a> {
    rest: &'a [u8],
    has_ended: bool,
}

impl<'a> Segments<'a> {
    pub(super) fn of(file: &'a [u8]) -> Self {
        Self { rest: file, has_ended: false }
    }

    /// What follows the EOI.
    pub(super) fn trailing(mut self) -> &'a [u8] {
        self.by_ref().for_each(drop);
        if self.has_ended { self.rest } else { &[] }
    }

    /// The bodies of the segments with this marker that begin with `name`, less that.
    pub(super) fn named(self, marker: u8, name: &[u8]) -> impl Iterator<Item = &'a [u8]> {
        self.filter(move |it| it.0 == marker).filter_map(move |it| it.1.strip_prefix(name))
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = (u8, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.has_ended {
            self.rest = &self.rest[memchr::memchr(0xff, self.rest)? + 1..];
            let (&marker, rest) = self.rest.split_first()?;
            match marker {
                // A stuffed zero, a fill byte, or a marker that stands alone.
                0 | 0xff | TEM | RST0..=SOI => {}
                EOI => *self = Self { rest, has_ended: true },
                _ => {
                    let len = u16::from_be_bytes(*rest.first_chunk()?);
                    let (segment, rest) = rest.split_at_checked(len.into())?;
                    self.rest = rest;
                    return Some((marker, segment.get(2..)?));
                }
            }
        }
        None
    }
}
