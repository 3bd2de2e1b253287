//! Markers and their segments (ITU-T T.81, B.1). A marker is `FF` and one of these codes.

use core::ops::Range;

use crate::Error;

/// For temporary use in arithmetic coding. It has no segment.
pub(crate) const TEM: u8 = 0x01;
/// Start of frame: baseline. SOF1 is extended sequential.
pub(crate) const SOF0: u8 = 0xc0;
/// Start of frame: progressive.
pub(crate) const SOF2: u8 = 0xc2;
/// Start of frame: lossless.
pub(crate) const SOF3: u8 = 0xc3;
/// The last start of frame. DHT, JPG and DAC lie among them.
pub(crate) const SOF15: u8 = 0xcf;
/// Define Huffman tables.
pub(crate) const DHT: u8 = 0xc4;
/// Reserved for extensions.
pub(crate) const JPG: u8 = 0xc8;
/// The restart markers, RSTn, which count modulo 8.
pub(crate) const RST0: u8 = 0xd0;
pub(crate) const RST7: u8 = 0xd7;
/// Start of image.
pub(crate) const SOI: u8 = 0xd8;
/// End of image.
pub(crate) const EOI: u8 = 0xd9;
/// Start of scan.
pub(crate) const SOS: u8 = 0xda;
/// Define quantisation tables.
pub(crate) const DQT: u8 = 0xdb;
/// Define restart interval.
pub(crate) const DRI: u8 = 0xdd;
/// Define hierarchical progression.
pub(crate) const DHP: u8 = 0xde;
/// The frame header of JPEG-LS (ITU-T T.87).
pub(crate) const SOF55: u8 = 0xf7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Marker {
    /// Where the `FF` before its code is.
    pub(crate) at: usize,
    pub(crate) code: u8,
}

impl Marker {
    /// The first marker from `from` on. Fill bytes, stuffed zeros and other bytes are passed over.
    pub(crate) fn find(bytes: &[u8], from: usize) -> Option<Self> {
        let is_marker = |pair: &[u8]| pair[0] == 0xff && !matches!(pair[1], 0 | 0xff);
        let at = from + bytes.get(from..)?.windows(2).position(is_marker)?;
        Some(Self { at, code: bytes[at + 1] })
    }

    /// The marker that the `FF` at `at` begins, after any fill bytes. Its code may be a stuffed zero.
    pub(crate) fn after_fill(bytes: &[u8], at: usize) -> Option<Self> {
        let code_at = at + bytes[at..].iter().position(|&byte| byte != 0xff)?;
        Some(Self { at: code_at - 1, code: bytes[code_at] })
    }

    /// Where the next byte after its code is.
    pub(crate) fn end(self) -> usize {
        self.at + 2
    }

    pub(crate) fn is_restart(self) -> bool {
        (RST0..=RST7).contains(&self.code)
    }

    /// Whether its segment affects how scans are read: SOFn, DHT, SOS, DQT or DRI.
    pub(crate) fn is_header(self) -> bool {
        matches!(self.code, SOF0..=SOF15 | SOS | DQT | DRI)
    }

    /// Whether a scan that still lacks blocks is over at this marker. Damage makes false markers, so
    /// one with a segment counts only if its length makes sense.
    pub(crate) fn ends_scan(self, bytes: &[u8]) -> bool {
        match (self.code, Segment::at(bytes, self.at)) {
            (EOI, _) => true,
            (SOI, _) => bytes.get(self.end()) == Some(&0xff),
            (SOS, Ok(Segment { body: [count, rest @ ..], .. })) => {
                rest.len() == 2 * usize::from(*count) + 3
            }
            (DHT | DQT | DRI, Ok(segment)) => {
                matches!(bytes[segment.span.end..], [0xff, SOF0..=0xff, ..])
            }
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Segment<'a> {
    pub(crate) code: u8,
    /// What follows the length.
    pub(crate) body: &'a [u8],
    /// From the marker to the end of the body.
    pub(crate) span: Range<usize>,
}

impl<'a> Segment<'a> {
    /// The segment whose marker is at `start`.
    pub(crate) fn at(bytes: &'a [u8], start: usize) -> Result<Self, Error> {
        let Some(&[_, code, high, low, ref rest @ ..]) = bytes.get(start..) else {
            return Err(Error::truncated());
        };
        let len = usize::from(u16::from_be_bytes([high, low])).saturating_sub(2);
        let body = rest.get(..len).ok_or_else(Error::truncated)?;
        Ok(Self { code, body, span: start..start + 4 + len })
    }
}
