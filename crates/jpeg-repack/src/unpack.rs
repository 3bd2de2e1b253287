//! The decoder, for mode 2 (any number of pictures) and mode 1 (one picture).

use alloc::vec::Vec;

use arithmetic::{Arithmetic, Decoder};
use codec_core::varint;

use crate::{
    Error,
    headers::Headers,
    layout::Layout,
    markers::{EOI, Marker, RST0, SOI, Segment, TEM},
    memory::Memory,
    model::Model,
    outline::{self, Segments},
    output::Output,
    part,
    planes::{Allowance, Block, Planes},
    refusal::not_a_jpeg,
    scan::{self, Habits, List},
    skeleton,
};

/// Decodes the coefficients of one picture after another.
struct Unpacker<'a> {
    model: Model,
    decoder: Decoder<'a>,
    memory: Memory<'a>,
}

impl<'a> Unpacker<'a> {
    fn new(coefficients: &'a [u8], memory: Memory<'a>) -> Self {
        Self { model: Model::default(), decoder: Decoder::new(coefficients), memory }
    }

    fn planes(&mut self, layout: &Layout) -> Result<Planes, Error> {
        layout.frame.check_size::<Block>()?;
        let blocks: usize = layout.lens().sum();
        let writer = if layout.frame.is_progressive { scan::writer_bytes(blocks) } else { 0 };
        self.memory.use_scratch(blocks * size_of::<Block>() + writer)?;
        self.memory.keep(self.model.growth(layout.frame.components.len()))?;
        let mut planes = Planes::default();
        self.model.code(&mut self.decoder, layout, &mut planes)?;
        layout.shift_missing_bits_in(&mut planes);
        Ok(planes)
    }
}

/// Appends the file of `len` bytes that `input` holds as any number of pictures.
pub(crate) fn pictures(
    mut input: &[u8],
    len: usize,
    mut memory: Memory<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let skeleton = skeleton::read(&mut input, len, &mut memory)?;
    let outline = part::read(&mut input, list_limit(len), &mut memory)?;
    let mut lists = Habits::<Vec<u8>>::default();
    for list in lists.lists() {
        *list = part::read(&mut input, list_limit(len), &mut memory)?;
    }
    let mut outline = List(&outline);
    let mut habits = lists.as_lists();
    let mut unpacker = Unpacker::new(input, memory);
    let mut output = Output::new(&skeleton, len, out);
    let mut allowance = Allowance::for_file(len);
    let mut unlisted = skeleton.len();
    loop {
        match outline.number()? {
            outline::END => break,
            outline::REPEAT => {
                output.copy_skeleton(outline.size()?)?;
                output.repeat(outline.size()?, outline.size()?)?;
            }
            kind @ (outline::WHOLE | outline::PARTIAL) => {
                let segments = Segments::new(outline, &skeleton, output.cursor)?;
                outline = pass_over(segments.clone(), &mut unlisted)?;
                let reaches = (kind == outline::PARTIAL).then_some(&mut outline);
                let layout = survey(segments.clone(), reaches)?;
                allowance.take(layout.lens().sum())?;
                output.picture(segments, &unpacker.planes(&layout)?, &mut habits)?;
            }
            _ => return Err(Error::corrupt("an unknown entry in the outline")),
        }
    }
    unpacker.decoder.finish_all()?;
    output.finish()
}

/// Appends the file of `len` bytes that `input` holds as one whole picture, with no outline.
pub(crate) fn one_picture(
    mut input: &[u8],
    len: usize,
    mut memory: Memory<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut skeleton = Vec::new();
    let mut lists = Habits::<Vec<u8>>::default();
    for part in [&mut skeleton, &mut lists.paddings, &mut lists.cuts] {
        let coded = varint::read_with_length(&mut input)?;
        *part = memory.decode(Arithmetic::new(), coded, list_limit(len))?;
    }
    lists.paddings.iter_mut().for_each(|padding| *padding = !*padding);
    if !skeleton.starts_with(&[0xff, SOI]) {
        return Err(not_a_jpeg());
    }
    let layout = survey(walk(&skeleton), None)?;
    if layout.frame.visible_blocks() / 8 > len {
        return Err(Error::truncated());
    }
    let mut unpacker = Unpacker::new(input, memory);
    let planes = unpacker.planes(&layout)?;
    unpacker.decoder.finish_all()?;
    let mut output = Output::new(&skeleton, len, out);
    output.picture(walk(&skeleton), &planes, &mut lists.as_lists())?;
    output.finish()
}

/// The most bytes of a list. An EOB run can be cut at each bit of the file.
fn list_limit(len: usize) -> usize {
    len.saturating_mul(8)
}

/// Returns the outline after `segments`. No two pictures share a segment, so all together fit in the
/// skeleton, of which `unlisted` bytes are left. That bounds the time spent on them.
fn pass_over<'a>(mut segments: Segments<'a>, unlisted: &mut usize) -> Result<List<'a>, Error> {
    for segment in &mut segments {
        let left = unlisted.checked_sub(segment?.span.len());
        *unlisted = left.ok_or_else(|| Error::corrupt("more segments than the file has"))?;
    }
    Ok(segments.outline)
}

/// The layout of the picture that `segments` describe. A partial one takes how far each scan
/// reaches off the front of `reaches`.
fn survey<'a>(
    segments: impl Iterator<Item = Result<Segment<'a>, Error>>,
    mut reaches: Option<&mut List<'_>>,
) -> Result<Layout, Error> {
    let mut headers = Headers::new();
    let mut found = None;
    for segment in segments {
        let Some(scan) = headers.apply(&segment?)? else { continue };
        let layout = match &mut found {
            Some(layout) => layout,
            none => none.insert(Layout::new(&headers)?),
        };
        let Some(reaches) = &mut reaches else { break };
        layout.is_partial = true;
        layout.add_scan(&scan, reaches.size()?);
    }
    found.ok_or_else(|| Error::corrupt("a picture without a scan"))
}

/// The segments of a skeleton that has no outline, up to EOI.
fn walk(skeleton: &[u8]) -> impl Iterator<Item = Result<Segment<'_>, Error>> {
    let mut at = 2;
    core::iter::from_fn(move || {
        loop {
            let marker = Marker::find(skeleton, at).filter(|marker| marker.code != EOI)?;
            at = marker.end();
            if !matches!(marker.code, TEM | RST0..=SOI) {
                return Some(Segment::at(skeleton, marker.at).inspect(|it| at = it.span.end));
            }
        }
    })
}
