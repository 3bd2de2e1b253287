//! One picture taken apart, as far as it is sound.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    Error, ErrorKind,
    headers::Headers,
    layout::Layout,
    markers::{DHP, EOI, Marker, SOF0, SOF55, SOI, SOS, Segment},
    planes::{Allowance, Coefficients, Planes},
    progression::Progression,
    refusal::unsupported,
    scan::{Findings, Scan},
};

pub(crate) struct Picture<'a, B> {
    /// The segments that the scans depend on, up to the last scan header.
    pub(crate) segments: Vec<Segment<'a>>,
    /// For each scan, the rows of MCUs that it reaches.
    pub(crate) reaches: Vec<usize>,
    pub(crate) layout: Layout,
    pub(crate) planes: Planes<B>,
    pub(crate) findings: Findings,
}

/// Reads a picture's segments and scans until it is complete, or nothing more can be made of it.
pub(crate) struct PictureReader<'a, B> {
    bytes: &'a [u8],
    /// The first byte that has not been looked at.
    pub(crate) at: usize,
    headers: Headers<'a>,
    progression: Progression,
    segments: Vec<Segment<'a>>,
    /// `None` until the first scan header.
    picture: Option<Picture<'a, B>>,
}

impl<'a, B: Coefficients> PictureReader<'a, B> {
    /// For the picture whose SOI marker is at `start`.
    pub(crate) fn new(bytes: &'a [u8], start: usize) -> Self {
        Self {
            bytes,
            at: start + 2,
            headers: Headers::new(),
            progression: Progression::new(),
            segments: Vec::new(),
            picture: None,
        }
    }

    /// Fails if there is no scan to read, or no room for its blocks. Other damage is in the findings.
    pub(crate) fn read(&mut self, allowance: &mut Allowance) -> Result<Picture<'a, B>, Error> {
        let outcome = loop {
            match self.next_scan() {
                Ok(Some(scan)) => self.read_scan(&scan, allowance)?,
                end => break end,
            }
        };
        let mut picture = match (self.picture.take(), outcome) {
            (Some(mut picture), Err(error)) => {
                picture.findings.note(|| error);
                picture
            }
            (Some(picture), Ok(_)) => picture,
            (None, outcome) => return Err(outcome.err().unwrap_or_else(Error::truncated)),
        };
        picture.layout.is_partial = picture.findings.damage.is_some();
        for (plane, len) in picture.planes.iter_mut().zip(picture.layout.lens()) {
            allowance.grow(plane, len, len)?;
            plane.truncate(len);
        }
        Ok(picture)
    }

    /// Moves to just after the next scan header. Returns `None` once the picture is complete.
    fn next_scan(&mut self) -> Result<Option<Scan>, Error> {
        let frame = self.headers.frame.as_ref();
        if frame.is_some_and(|frame| self.progression.is_complete(frame.components.len())) {
            return Ok(None);
        }
        loop {
            let segment = self.next_header()?;
            let scan = self.headers.apply(&segment)?;
            self.segments.push(segment);
            if let Some(scan) = scan {
                let follows_on = self.progression.advance(&scan)?;
                self.begin_scan(&scan, follows_on)?;
                return Ok(Some(scan));
            }
        }
    }

    /// Passes over stray bytes, metadata and markers that stand alone.
    fn next_header(&mut self) -> Result<Segment<'a>, Error> {
        let ends_early = || Error::new(ErrorKind::Truncated, "truncated: a scan is missing");
        loop {
            let marker = Marker::find(self.bytes, self.at);
            self.at = marker.map_or(self.bytes.len(), |marker| marker.at);
            let marker = marker.ok_or_else(ends_early)?;
            match marker.code {
                SOI | EOI => return Err(ends_early()),
                DHP if self.picture.is_none() => return Err(unsupported("a hierarchical JPEG")),
                SOF55 if self.picture.is_none() => return Err(unsupported("a JPEG-LS file")),
                code if code < SOF0 || marker.is_restart() => self.at = marker.end(),
                _ => {
                    let segment = Segment::at(self.bytes, marker.at)?;
                    self.at = segment.span.end;
                    if marker.is_header() {
                        return Ok(segment);
                    }
                }
            }
        }
    }

    fn begin_scan(&mut self, scan: &Scan, follows_on: bool) -> Result<(), Error> {
        let picture = match &mut self.picture {
            Some(picture) => picture,
            none => {
                self.headers.frame()?.check_size::<B>()?;
                none.insert(Picture {
                    segments: Vec::new(),
                    reaches: Vec::new(),
                    layout: Layout::new(&self.headers)?,
                    planes: Planes::default(),
                    findings: Findings::default(),
                })
            }
        };
        picture.segments.append(&mut self.segments);
        let quantiser = |plane: usize| picture.layout.frame.components[plane].quantiser;
        if !follows_on {
            picture.findings.note(|| Error::corrupt("a scan is missing"));
        } else if scan.planes().any(|plane| self.headers.quantisers[quantiser(plane)].is_none()) {
            picture.findings.note(|| Error::corrupt("a quantisation table is missing"));
        }
        Ok(())
    }

    fn read_scan(&mut self, scan: &Scan, allowance: &mut Allowance) -> Result<(), Error> {
        let Some(picture) = &mut self.picture else { return Ok(()) };
        let Picture { planes, findings, .. } = picture;
        let mcu_rows = scan.read(self.bytes, &mut self.at, planes, allowance, findings)?;
        picture.layout.add_scan(scan, mcu_rows);
        picture.reaches.push(mcu_rows);
        Ok(())
    }
}

impl<B> Picture<'_, B> {
    /// From the end of the first scan header to the end of the last thing that has been read.
    pub(crate) fn body(&self) -> Range<usize> {
        let mut scan_starts =
            self.segments.iter().filter(|it| it.code == SOS).map(|it| it.span.end);
        let start = scan_starts.next().unwrap_or(0);
        let last_coded = self.findings.coded.last().map_or(start, |coded| coded.end);
        start..last_coded.max(scan_starts.next_back().unwrap_or(start))
    }
}
