//! Saves the sound blocks of a damaged file, by looking for sealed headers at every byte.

use std::{
    io::{self, Read, Write},
    mem,
    ops::Range,
};

use super::{
    block::Block,
    choice,
    codecs::Codecs,
    format::{self, BlockHeader, Header, MAX_BLOCK, MAX_HEADER, PictureHeader},
    limits::Limits,
    parser::{joined_picture, not_a_file},
    source::Source,
};
use crate::{Error, ErrorKind, Picture, Registry, Spec};

/// A longer gap is not filled, so that one header cannot ask for a disk full of zeros.
const MAX_FILLED: u64 = 1 << 30;
/// So few bytes cannot hide the end of one file, a block of another, and the start of that.
const BRIEF_SEARCH: u64 = 28;

/// A stretch of a file that [`Reader::recover`](crate::Reader::recover) could not use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// Where it lies in the damaged file. It is empty where bytes are missing altogether.
    pub input: Range<u64>,
    /// The place in the output where what it held belongs.
    pub output: u64,
    /// The zeros written there, for the original bytes that are known to be lost, if at most 1 GiB.
    pub zeros: u64,
    /// Whether those are all. It is false where a file's end is lost, or the damage is large enough to
    /// hide the seam of joined files.
    pub is_exact: bool,
}

pub(super) struct Recovery<'a, R> {
    source: Source<R>,
    registry: Registry,
    limits: Limits,
    output: &'a mut dyn Write,
    report: &'a mut dyn FnMut(Gap),
    written: u64,
    /// The original bytes since the last file header; `None` before one and after an end mark.
    offset: Option<u64>,
    /// Where the damage began that has not been reported yet.
    damaged_from: Option<u64>,
    /// How many of its bytes no sound header accounts for.
    searched: u64,
    codecs: Option<Codecs>,
    /// The caller's idea of the algorithm.
    guess: Option<Spec>,
    /// Whether the header that names the algorithm may have been lost.
    doubts_spec: bool,
    picture: Option<Picture>,
    block: Block,
    /// The payload bytes that were tried in vain. It keeps overlapping claims from taking square time.
    wasted: u64,
    has_header: bool,
    has_block: bool,
    has_gap: bool,
}

impl<'a, R: Read> Recovery<'a, R> {
    pub(super) fn new(
        source: Source<R>,
        registry: Registry,
        limits: Limits,
        guess: Option<Spec>,
        output: &'a mut dyn Write,
        report: &'a mut dyn FnMut(Gap),
    ) -> Self {
        Self {
            source,
            registry,
            limits,
            output,
            report,
            written: 0,
            offset: None,
            damaged_from: None,
            searched: 0,
            codecs: None,
            guess,
            doubts_spec: true,
            picture: None,
            block: Block::default(),
            wasted: 0,
            has_header: false,
            has_block: false,
            has_gap: false,
        }
    }

    pub(super) fn run(mut self) -> io::Result<Option<Picture>> {
        while let bytes @ [_, ..] = self.source.peek(MAX_HEADER)? {
            let next_tag =
                bytes[1..].iter().take_while(|byte| !format::TAGS.contains(byte)).count();
            let taken = match Header::read(bytes) {
                Ok((header, len)) => self.take(header, len)?,
                Err(_) => None,
            };
            self.has_header |= taken.is_some();
            if taken.is_none() {
                self.damaged_from.get_or_insert(self.source.position);
                self.doubts_spec = true;
                self.searched = self.searched + 1 + next_tag as u64;
            }
            self.source.skip(taken.unwrap_or(1 + next_tag));
        }
        if !self.has_header {
            return Err(not_a_file().into());
        }
        if !self.has_block && (self.has_gap || self.offset.is_some() || self.damaged_from.is_some())
        {
            return Err(Error::corrupt("no block is sound, so there is nothing to recover").into());
        }
        match self.picture.as_ref().map(Picture::sample_bytes) {
            Some(total) if self.offset.is_some() => {
                // The end mark is lost, and the picture tells what it said.
                self.damaged_from.get_or_insert(self.source.position);
                self.arrive_at(total)?;
            }
            _ => self.leave_file(),
        }
        Ok(self.picture)
    }

    /// Acts on the header of `len` bytes that is pending. Returns how many bytes that deals with, or
    /// `None` if it is no header after all.
    fn take(&mut self, header: Header, len: usize) -> io::Result<Option<usize>> {
        match header {
            Header::File(spec) => {
                if let Some(distance) = self.end_of_stored_block()? {
                    self.searched = 0;
                    return Ok(Some(distance));
                } else if self.picture.is_some() {
                    return Err(joined_picture().into());
                }
                self.switch_to(&spec)?;
                self.leave_file();
                self.offset = Some(0);
            }
            Header::Switch(spec) => self.switch_to(&spec)?,
            Header::Picture(header) => return self.take_picture(header, len),
            Header::Block(header) => return self.take_block(header, len),
            Header::End(total) => {
                // So short a header turns up by chance in a long search.
                let after = &self.source.peek(len + format::MAGIC.len())?[len..];
                if self.damaged_from.is_some() && !format::begins_like_a_file(after) {
                    return Ok(None);
                }
                self.arrive_at(total)?;
                self.offset = None;
            }
        }
        Ok(Some(len))
    }

    /// A file header that a search has met may lie in a stored block, as in an archive of `.nen` files.
    /// The header after that block then says so, by an offset that has grown with the distance.
    fn end_of_stored_block(&mut self) -> io::Result<Option<usize>> {
        let (Some(offset), Some(start)) = (self.offset, self.damaged_from) else { return Ok(None) };
        let passed = self.source.position - start;
        let ahead = self.source.peek(MAX_BLOCK)?.len().min(MAX_BLOCK);
        if !self.may_try(ahead) {
            return Ok(None);
        }
        let pending = self.source.peek(ahead + MAX_HEADER)?;
        let follows = |&distance: &usize| {
            let next = match Header::read(&pending[distance..]) {
                Ok((Header::Block(BlockHeader { offset, .. }) | Header::End(offset), _)) => offset,
                _ => return false,
            };
            let len = next.saturating_sub(offset).min(MAX_BLOCK as u64) as usize;
            let stored = Header::Block(BlockHeader { offset, len, payload_len: len, checksum: 0 });
            len > 0 && (stored.to_bytes().len() + len) as u64 == passed + distance as u64
        };
        let found = (1..ahead).filter(|&at| format::TAGS.contains(&pending[at])).find(follows);
        self.wasted -= found.map_or(0, |_| ahead as u64);
        Ok(found)
    }

    /// An algorithm that is not at hand ends the recovery only while that loses nothing.
    fn switch_to(&mut self, spec: &str) -> io::Result<()> {
        self.codecs = match Codecs::named(spec, &self.registry) {
            Err(error) if !self.has_block && self.damaged_from.is_none() => {
                return Err(error.into());
            }
            named => named.unwrap_or(None),
        };
        self.doubts_spec = false;
        Ok(())
    }

    fn take_picture(&mut self, header: PictureHeader, len: usize) -> io::Result<Option<usize>> {
        let is_late = self.written > 0 || self.picture.is_some();
        if is_late && !self.has_gap && self.damaged_from.is_none() {
            return Err(joined_picture().into());
        } else if is_late || !self.may_try(header.len) {
            return Ok(None);
        }
        crate::features::require_pictures()?;
        let body = self.source.peek(len + header.len)?.get(len..len + header.len);
        self.picture = body.and_then(|body| header.picture(body).ok());
        Ok(self.picture.as_ref().map(|_| len + header.len))
    }

    fn take_block(&mut self, header: BlockHeader, len: usize) -> io::Result<Option<usize>> {
        let end = len + header.payload_len;
        if self.source.peek(end + MAX_HEADER)?.len() < end || !self.may_try(end) {
            return Ok(None);
        }
        // An earlier offset is of a repeated block, unless the start of another file may have been lost.
        let is_behind = self.offset.is_some_and(|offset| header.offset < offset);
        if (!is_behind || self.searched > 0) && self.decode(header, len)? {
            self.wasted -= end as u64;
            self.arrive_at(header.offset)?;
            self.written = self.limits.check_output(self.written + header.len as u64)?;
            self.output.write_all(&self.block.original)?;
            self.offset = Some(header.end());
            self.has_block = true;
            return Ok(Some(end));
        }
        // If the next header is in its place, nothing inside this payload can be one.
        self.damaged_from.get_or_insert(self.source.position);
        Ok(Header::read(&self.source.pending()[end..]).is_ok().then_some(end))
    }

    fn may_try(&mut self, len: usize) -> bool {
        let may = self.wasted <= 4 * (self.source.position + MAX_BLOCK as u64);
        self.wasted += if may { len as u64 } else { 0 };
        may
    }

    /// Whether the payload at `start` of the pending bytes gives the original, in `self.block`.
    fn decode(&mut self, header: BlockHeader, start: usize) -> io::Result<bool> {
        let block = &mut self.block;
        block.header = header;
        block.coded.clear();
        block.coded.extend_from_slice(&self.source.pending()[start..][..header.payload_len]);
        match block.decode(self.codecs.as_ref(), self.limits.memory) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory && !self.doubts_spec => {
                return Err(error.into());
            }
            Err(_) if self.doubts_spec && !header.is_stored() => {}
            outcome => {
                self.doubts_spec &= header.is_stored();
                return Ok(outcome.is_ok());
            }
        }
        // Only the right codec can match the checksum.
        let mut guesses =
            self.guess.clone().into_iter().chain(usual_specs(&self.registry)).map(Codecs::new);
        let found = guesses.find(|guess| block.decode(Some(guess), self.limits.memory).is_ok());
        self.doubts_spec = found.is_none();
        self.codecs = found.or(self.codecs.take());
        Ok(!self.doubts_spec)
    }

    /// Goes on at `offset` of the original, and accounts for what lies before.
    fn arrive_at(&mut self, offset: u64) -> io::Result<()> {
        let lost = offset.checked_sub(self.offset.unwrap_or(0)).filter(|&lost| lost <= MAX_FILLED);
        if lost != Some(0) || self.damaged_from.is_some() || self.offset.is_none() {
            self.report_gap(lost);
            self.written = self.limits.check_output(self.written + lost.unwrap_or(0))?;
            io::copy(&mut io::repeat(0).take(lost.unwrap_or(0)), self.output)?;
        }
        Ok(())
    }

    /// Accounts for an end mark that has not come, or for other bytes after it.
    fn leave_file(&mut self) {
        if self.offset.take().is_some() || self.damaged_from.is_some() {
            self.report_gap(None);
        }
    }

    fn report_gap(&mut self, lost: Option<u64>) {
        let end = self.source.position;
        let searched = mem::take(&mut self.searched);
        let input = self.damaged_from.take().unwrap_or(end)..end;
        let is_exact = lost.is_some() && searched <= BRIEF_SEARCH;
        self.has_gap = true;
        (self.report)(Gap { input, output: self.written, zeros: lost.unwrap_or(0), is_exact });
    }
}

/// The algorithms that a file is likely to have been made with.
fn usual_specs(registry: &Registry) -> impl Iterator<Item = Spec> {
    let named = registry.lineup().into_iter().chain(["pixels".to_owned()]);
    let models = registry.models().iter().cloned().map(Spec::from);
    models.chain(choice::candidates()).chain(named.filter_map(|it| registry.spec(&it).ok()))
}
