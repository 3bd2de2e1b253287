//! The encoder: finds the pictures of a file, and takes their entropy-coded data out of it.
//!
//! Any SOI marker may begin a picture, whether it is the file's own, a thumbnail, a gain map or a frame of
//! a film. Pictures are coded in the order of their scans, so one in another's metadata comes first, and
//! all of them train one model.
//!
//! The invariant is that nothing is taken out that cannot be put back: [`Packer::cut_out`] runs the
//! decoder's own writer on each picture, and compares the bytes.

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

use arithmetic::Encoder;
use codec_core::varint;

use crate::{
    Error, ErrorKind, MAGIC,
    markers::{SOS, Segment},
    model::Model,
    outline,
    output::Output,
    part,
    picture::{Picture, PictureReader},
    planes::{Allowance, Block},
    refusal::{not_a_jpeg, unsupported},
    scan::Habits,
    skeleton,
};

/// A preview may have a thumbnail of its own. Anything deeper stays metadata.
const MAX_DEPTH: usize = 2;
/// How many attempts at a picture may look at one byte. A false SOI must not hide a true one that it
/// reads past, yet a file full of false ones must take linear time.
const MAX_OVERLAP: usize = 3;

struct Packer<'a> {
    file: &'a [u8],
    /// The file up to `copied`, less the data of the pictures taken.
    skeleton: Vec<u8>,
    copied: usize,
    /// How much of the skeleton a decoder has used at the end of the outline.
    cursor: usize,
    outline: Vec<u8>,
    habits: Habits<Vec<u8>>,
    model: Model,
    encoder: Encoder,
    allowance: Allowance,
    /// Where each body that has been coded begins. Films repeat frames.
    bodies: BTreeMap<&'a [u8], usize>,
    /// Why the picture that the file begins with was not taken.
    refusal: Option<Error>,
}

/// Appends what follows the mode byte, or fails with nothing appended.
pub(crate) fn pack(file: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    let mut packer = Packer {
        file,
        skeleton: Vec::new(),
        copied: 0,
        cursor: 0,
        outline: Vec::new(),
        habits: Habits::default(),
        model: Model::default(),
        encoder: Encoder::new(),
        allowance: Allowance::for_file(file.len()),
        bodies: BTreeMap::new(),
        refusal: None,
    };
    packer.search(0..file.len(), 0)?;
    let taken = packer.copied - packer.skeleton.len();
    match packer.refusal.take() {
        // A thumbnail alone does not make a file of another kind one of ours.
        Some(error) if error.kind() == ErrorKind::Unsupported && taken < file.len() / 2 => {
            return Err(error);
        }
        refusal if taken == 0 => return Err(refusal.unwrap_or_else(not_a_jpeg)),
        _ => packer.copy_up_to(file.len()),
    }
    drop(packer.model);

    varint::write(file.len() as u64, out);
    skeleton::write(&packer.skeleton, out);
    part::write_list(&packer.outline, out);
    for list in packer.habits.lists() {
        part::write_list(list, out);
    }
    out.extend(packer.encoder.finish());
    Ok(())
}

impl<'a> Packer<'a> {
    /// Takes the pictures that lie within `range`.
    fn search(&mut self, range: Range<usize>, depth: usize) -> Result<(), Error> {
        let bytes = &self.file[..range.end];
        // How far the last few attempts have looked.
        let mut looked = [0; MAX_OVERLAP];
        let mut from = range.start;
        while let Some(start) = find_soi(bytes, from) {
            from = start + 2;
            let Some(looked) = looked.iter_mut().find(|end| **end <= start) else { continue };
            let mut reader = PictureReader::new(bytes, start);
            let outcome = reader.read(&mut self.allowance);
            *looked = reader.at;
            let refusal = match outcome {
                Ok(picture) if picture.findings.coded.is_empty() => picture.findings.damage,
                Ok(picture) => {
                    from = picture.body().end;
                    self.take(picture, start, depth)?
                }
                Err(error) => Some(error),
            };
            if start == 0 {
                self.refusal = refusal;
            }
        }
        Ok(())
    }

    /// Takes the pictures in the metadata of the one at `start`, and then that one. Returns why not, if
    /// it has to be left as it is.
    fn take(
        &mut self,
        mut picture: Picture<'a, Block>,
        start: usize,
        depth: usize,
    ) -> Result<Option<Error>, Error> {
        let mut spans = Vec::new();
        let mut from = start + 2;
        for Segment { code, span, .. } in &picture.segments {
            if depth < MAX_DEPTH {
                self.search(from..span.start, depth + 1)?;
            }
            spans.push(self.in_skeleton(span, 0));
            from = span.end;
            if *code == SOS {
                break;
            }
        }
        let body = picture.body();
        if let Some(&earlier) = self.bodies.get(&self.file[body.clone()]) {
            self.copy_up_to(body.start);
            let gap = self.skeleton.len() - self.cursor;
            for number in [outline::REPEAT, gap as u64, earlier as u64, body.len() as u64] {
                varint::write(number, &mut self.outline);
            }
            self.cursor += gap;
            self.copied = body.end;
            return Ok(None);
        }

        let mut coded = picture.findings.coded.iter().peekable();
        let mut removed = 0;
        for Segment { span, .. } in &picture.segments[spans.len()..] {
            while let Some(bytes) = coded.next_if(|bytes| bytes.end <= span.start) {
                removed += bytes.len();
            }
            spans.push(self.in_skeleton(span, removed));
        }
        if !self.cut_out(&mut picture, &spans) {
            return Ok(Some(unsupported("a JPEG whose data is not coded in the usual way")));
        }
        let is_partial = picture.layout.is_partial;
        varint::write(
            if is_partial { outline::PARTIAL } else { outline::WHOLE },
            &mut self.outline,
        );
        outline::write_segments(&spans, self.cursor, &mut self.outline);
        self.cursor = self.skeleton.len();
        for &mcu_rows in picture.reaches.iter().filter(|_| is_partial) {
            varint::write(mcu_rows as u64, &mut self.outline);
        }
        for (all, own) in self.habits.lists().into_iter().zip(picture.findings.habits.lists()) {
            all.append(own);
        }
        picture.layout.shift_missing_bits_out(&mut picture.planes);
        self.model.code(&mut self.encoder, &picture.layout, &mut picture.planes)?;
        self.bodies.insert(&self.file[body.clone()], body.start);
        Ok(None)
    }

    /// Moves on to the end of `picture`, leaving its data out of the skeleton, if the decoder's own
    /// code gives the same bytes back. Its segments will be at `spans`.
    fn cut_out(&mut self, picture: &mut Picture<'a, Block>, spans: &[Range<usize>]) -> bool {
        let body = picture.body();
        self.copy_up_to(body.start);
        let first_scan = self.skeleton.len();
        for bytes in &picture.findings.coded {
            self.copy_up_to(bytes.start);
            self.copied = bytes.end;
        }
        self.copy_up_to(body.end);

        picture.layout.shift_missing_bits_out(&mut picture.planes);
        picture.layout.shift_missing_bits_in(&mut picture.planes);
        let mut rebuilt = Vec::with_capacity(body.len());
        let mut output = Output::new(&self.skeleton, body.len(), &mut rebuilt);
        output.cursor = first_scan;
        let segments = spans.iter().map(|span| Segment::at(&self.skeleton, span.start));
        let mut habits = picture.findings.habits.as_lists();
        let is_same = output.picture(segments, &picture.planes, &mut habits).is_ok()
            && output.cursor == self.skeleton.len()
            && habits.lists().iter().all(|list| list.0.is_empty())
            && rebuilt == self.file[body.clone()];
        if !is_same {
            self.skeleton.truncate(first_scan);
            self.copied = body.start;
        }
        is_same
    }

    /// Where a span of the file will be, once `removed` more bytes before it are taken out.
    fn in_skeleton(&self, span: &Range<usize>, removed: usize) -> Range<usize> {
        let start = self.skeleton.len() + (span.start - self.copied - removed);
        start..start + span.len()
    }

    fn copy_up_to(&mut self, end: usize) {
        self.skeleton.extend_from_slice(&self.file[self.copied..end]);
        self.copied = end;
    }
}

/// The next place where a picture may begin. Only at the start of the file is SOI alone evidence enough.
fn find_soi(bytes: &[u8], from: usize) -> Option<usize> {
    if from == 0 && bytes.starts_with(&MAGIC[..2]) {
        return Some(0);
    }
    Some(from + bytes[from..].windows(MAGIC.len()).position(|window| window == MAGIC)?)
}
