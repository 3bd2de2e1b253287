use std::{
    io::{self, Read, Write},
    mem,
    sync::Arc,
};

use super::{
    block::Block,
    choice,
    codecs::Codecs,
    format::{Header, MAX_BLOCK, PictureHeader},
    workers::Workers,
};
use crate::{Error, Picture, Spec};

/// With a spec longer than this in its header, a file of stored blocks would grow by over 64 bytes.
const BRIEF_SPEC: usize = 36;

/// Writes a `.nen` file. Call [`finish`](Self::finish) at the end: a file that is only dropped reads
/// as truncated.
///
/// The bytes do not depend on the number of threads or on how the writes are cut, except that
/// [`flush`](Write::flush) ends a block early. Once a write has failed, every later call fails.
#[derive(Debug)]
pub struct Writer<W> {
    inner: W,
    /// The one codec, or those to choose among. The last needs the most.
    candidates: Arc<[Codecs]>,
    workers: Workers,
    block_size: usize,
    picture: Option<Picture>,
    has_header: bool,
    /// The candidates that the file has named, the one in force last.
    named: Vec<usize>,
    filling: Block,
    offset: u64,
    failed: bool,
    /// Whether the input began as a JPEG file does. Its later blocks may hold more pictures.
    is_jpeg: bool,
    why_not_repacked: Option<Error>,
}

impl<W: Write> Writer<W> {
    /// Starts a file on `inner`, coded on the calling thread.
    pub fn new(inner: W, spec: &Spec) -> Self {
        Self::among(inner, vec![spec.clone()])
    }

    /// Starts a file in which each block gets the pipeline that suits a sample of it: block sorting
    /// for most, something quick where that would gain little, and repacking for a JPEG file.
    pub fn choosing(inner: W) -> Self {
        Self { block_size: choice::BLOCK, ..Self::among(inner, choice::candidates()) }
    }

    fn among(inner: W, specs: Vec<Spec>) -> Self {
        Self {
            inner,
            block_size: specs.iter().map(Spec::block_size).fold(1, usize::max).min(MAX_BLOCK),
            candidates: specs.into_iter().map(Codecs::new).collect(),
            workers: Workers::default(),
            picture: None,
            has_header: false,
            named: Vec::new(),
            filling: Block::default(),
            offset: 0,
            failed: false,
            is_jpeg: false,
            why_not_repacked: None,
        }
    }

    /// Starts a file that is to be given all the samples of `picture`. [`Picture::spec`] suits them.
    pub fn for_picture(inner: W, spec: &Spec, picture: Picture) -> Self {
        Self { picture: Some(picture), ..Self::new(inner, spec) }
    }

    /// The different specs that have been written so far. [`flush`](Write::flush) first to learn all.
    pub fn specs(&self) -> impl Iterator<Item = &Spec> {
        self.named.iter().map(|&index| &self.candidates[index].spec)
    }

    /// If the input is a JPEG file and some of it has not been repacked, the first reason for that.
    /// [`flush`](Write::flush) first to learn it.
    pub fn why_not_repacked(&self) -> Option<&Error> {
        self.why_not_repacked.as_ref()
    }

    /// Codes blocks on this many threads, holding two blocks more than that.
    ///
    /// 0 stands for a thread for each core, at most 4, and no more than fit in 100 MB; or in 500 MB, for
    /// a codec that takes over 50 MB on one.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.workers.want(threads);
        self.workers.prepare_for(&self.candidates[self.candidates.len() - 1].spec, usize::MAX);
        self
    }

    /// Writes all that `source` has, with one copy less than [`io::copy`], and returns how much.
    pub fn copy_from(&mut self, mut source: impl Read) -> io::Result<u64> {
        let mut total = 0;
        loop {
            let room = self.make_room()?;
            let read = source.by_ref().take(room as u64).read_to_end(&mut self.filling.original)?;
            total += read as u64;
            if read < room {
                return Ok(total);
            }
        }
    }

    /// Ends the file, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.end_block(true)?;
        if self.picture.as_ref().is_some_and(|picture| picture.sample_bytes() != self.offset) {
            return Err(Error::invalid("the samples do not fit the picture").into());
        }
        self.announce(0, false)?;
        self.inner.write_all(&Header::End(self.offset).to_bytes())?;
        self.inner.flush()?;
        Ok(self.inner)
    }

    /// Writes the file header if there is none yet, and names the candidate if a block needs that.
    fn announce(&mut self, choice: usize, is_needed: bool) -> io::Result<()> {
        let spec = self.candidates[choice].spec.to_string();
        let is_first = !mem::replace(&mut self.has_header, true);
        let names = is_needed || (is_first && spec.len() <= BRIEF_SPEC);
        if is_first {
            let named = if names { spec } else { String::new() };
            self.inner.write_all(&Header::File(named).to_bytes())?;
            if let Some(body) = self.picture.as_ref().map(Picture::to_bytes) {
                self.inner.write_all(&Header::Picture(PictureHeader::of(&body)).to_bytes())?;
                self.inner.write_all(&body)?;
            }
        } else if names && self.named.last() != Some(&choice) {
            self.inner.write_all(&Header::Switch(spec).to_bytes())?;
        }
        if names {
            self.named.retain(|&earlier| earlier != choice);
            self.named.push(choice);
        }
        Ok(())
    }

    /// Passes a full block on, and returns the room in the one being filled.
    fn make_room(&mut self) -> io::Result<usize> {
        if self.failed || self.filling.original.len() == self.capacity() {
            self.end_block(false)?;
        }
        Ok(self.capacity() - self.filling.original.len())
    }

    /// A JPEG file must stay in one block to be repacked.
    fn capacity(&self) -> usize {
        let is_choosing = self.offset == 0 && self.candidates.len() > 1;
        if is_choosing && self.filling.original.starts_with(&jpeg_repack::MAGIC) {
            MAX_BLOCK
        } else {
            self.block_size
        }
    }

    fn note_refusal(&mut self, block: &Block) {
        let Some(reason) = block.why_not_repacked.as_ref().filter(|_| self.is_jpeg) else { return };
        self.why_not_repacked.get_or_insert_with(|| match block.header.offset {
            0 => reason.clone(),
            offset => Error::invalid(format!(
                "only {} MiB are taken at once, and the block from byte {offset} gains nothing",
                MAX_BLOCK >> 20
            )),
        });
    }

    fn end_block(&mut self, drain: bool) -> io::Result<()> {
        // The flag stays set if any step below returns early.
        if mem::replace(&mut self.failed, true) {
            return Err(io::Error::other("an earlier write failed"));
        }
        if !self.filling.original.is_empty() {
            let mut block = mem::take(&mut self.filling);
            let codecs = Arc::clone(&self.candidates);
            // Stray bytes may follow the SOI marker.
            let has_soi = block.original.starts_with(&jpeg_repack::MAGIC[..2]);
            self.is_jpeg |= has_soi && self.offset == 0 && self.picture.is_none();
            block.is_jpeg = self.is_jpeg || block.original.starts_with(&jpeg_repack::MAGIC);
            block.header.offset = self.offset;
            self.offset += block.original.len() as u64;
            self.workers.submit(block, move |block| block.encode(&codecs));
        }
        while drain || self.workers.is_full() {
            let Some(block) = self.workers.next()? else { break };
            self.note_refusal(&block);
            self.announce(block.choice, !block.header.is_stored())?;
            self.inner.write_all(&Header::Block(block.header).to_bytes())?;
            self.inner.write_all(block.payload())?;
            self.workers.recycle(block);
        }
        self.filling = self.workers.blank();
        self.failed = false;
        Ok(())
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.make_room()?);
        self.filling.original.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.end_block(true)?;
        self.inner.flush()
    }
}
