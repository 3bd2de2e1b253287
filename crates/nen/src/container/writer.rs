use std::{
    io::{self, Read, Write},
    mem,
    sync::Arc,
};

use codec_core::support::Outbox;

use super::{
    block::Block,
    codecs::Codecs,
    format::{Header, MAX_BLOCK, PictureHeader},
    workers::Workers,
};
use crate::{Error, Picture, Spec, features::JPEG_MAGIC};

/// With a spec longer than this in its header, a file of stored blocks would grow by over 64 bytes.
const BRIEF_SPEC: usize = 36;

/// Writes a `.nen` file. Call [`finish`](Self::finish) at the end: a file that is only dropped reads
/// as truncated.
///
/// The bytes do not depend on the number of threads or on how the writes are cut, except that
/// [`flush`](Write::flush) ends a block early. A call that fails with
/// [`WouldBlock`](io::ErrorKind::WouldBlock) can be tried again, and no byte is lost or repeated.
/// Once a write has failed in another way, every later call fails.
#[derive(Debug)]
pub struct Writer<W> {
    /// The headers on their way to the inner writer.
    outbox: Outbox<W>,
    /// The block whose payload follows them.
    sending: Option<Block>,
    state: State,
    /// The one codec, or those to choose among. The last needs the most.
    candidates: Arc<[Codecs]>,
    workers: Workers,
    block_size: usize,
    /// The caller's bound on the size of any block.
    largest_block: usize,
    picture: Option<Picture>,
    has_header: bool,
    /// The candidates that the file has named, the one in force last.
    named: Vec<usize>,
    filling: Block,
    offset: u64,
    /// Whether the input began as a JPEG file does. Its later blocks may hold more pictures.
    is_jpeg: bool,
    why_not_repacked: Option<Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Open,
    /// The inner writer would block. No input is taken until the waiting blocks have gone.
    Blocked,
    /// Only the end mark and the flush are left.
    Ending,
    Finished,
    Failed,
}

impl<W: Write> Writer<W> {
    /// Starts a file on `inner`, coded on the calling thread.
    pub fn new(inner: W, spec: &Spec) -> Self {
        Self::among(inner, vec![spec.clone()])
    }

    /// Starts a file in which each block gets the pipeline that suits a sample of it: block sorting
    /// for most, something quick where that would gain little, and repacking for a JPEG file.
    #[cfg(all(
        feature = "static-huffman",
        feature = "lz77",
        feature = "bwt",
        feature = "jpeg-repack"
    ))]
    pub fn choosing(inner: W) -> Self {
        /// The `block=4` of the candidate that sorts.
        const BLOCK: usize = 4 << 20;
        Self { block_size: BLOCK, ..Self::among(inner, super::choice::candidates()) }
    }

    fn among(inner: W, specs: Vec<Spec>) -> Self {
        Self {
            outbox: Outbox::new(inner),
            sending: None,
            state: State::Open,
            largest_block: MAX_BLOCK,
            block_size: specs.iter().map(Spec::block_size).fold(1, usize::max).min(MAX_BLOCK),
            candidates: specs.into_iter().map(Codecs::new).collect(),
            workers: Workers::default(),
            picture: None,
            has_header: false,
            named: Vec::new(),
            filling: Block::default(),
            offset: 0,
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

    /// Ends a block after `bytes`, or after the codec's own block size if that is less; 0 counts as 1.
    /// Smaller blocks come out sooner, take less memory and lose less to damage, and compress worse.
    /// A JPEG file that does not fit in one is not repacked.
    #[must_use]
    #[doc(alias = "with_segment_len")]
    pub fn with_block_size(mut self, bytes: usize) -> Self {
        self.largest_block = bytes.clamp(1, MAX_BLOCK);
        self
    }

    /// The writer that receives the file.
    pub fn get_ref(&self) -> &W {
        self.outbox.get_ref()
    }

    /// The same. Writing to it before the file is finished puts bytes into the file.
    pub fn get_mut(&mut self) -> &mut W {
        self.outbox.get_mut()
    }

    /// Gives the inner writer back, and writes nothing more. A file that has not been finished reads
    /// as truncated.
    pub fn into_inner(self) -> W {
        self.outbox.into_inner()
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

    /// Ends the file and flushes the inner writer. It can be repeated until it succeeds, and after
    /// that a write is an error.
    pub fn try_finish(&mut self) -> io::Result<()> {
        if !self.has_ended() {
            self.end_block(true)?;
            if self.picture.as_ref().is_some_and(|picture| picture.sample_bytes() != self.offset) {
                return Err(Error::invalid("the samples do not fit the picture").into());
            }
            self.announce(0, false);
            self.post(Header::End(self.offset));
            self.state = State::Ending;
        }
        if self.state == State::Ending {
            self.outbox.flush().inspect_err(|error| {
                if error.kind() != io::ErrorKind::WouldBlock {
                    self.state = State::Failed;
                }
            })?;
            self.state = State::Finished;
        }
        Ok(())
    }

    /// Ends the file, flushes the inner writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.try_finish()?;
        Ok(self.into_inner())
    }

    /// Finishes the file, starts another on `inner`, and returns the old inner writer. The codecs,
    /// the settings and any picture are kept. A failure drops `inner`, so if the old writer can block,
    /// repeat [`try_finish`](Self::try_finish) first.
    pub fn reset(&mut self, inner: W) -> io::Result<W> {
        self.try_finish()?;
        self.state = State::Open;
        self.has_header = false;
        self.named.clear();
        self.offset = 0;
        self.is_jpeg = false;
        self.why_not_repacked = None;
        Ok(mem::replace(self.get_mut(), inner))
    }

    fn has_ended(&self) -> bool {
        matches!(self.state, State::Ending | State::Finished)
    }

    fn post(&mut self, header: Header) {
        self.outbox.bytes().extend(header.to_bytes());
    }

    /// Posts the file header if there is none yet, and names the candidate if a block needs that.
    fn announce(&mut self, choice: usize, is_needed: bool) {
        let spec = self.candidates[choice].spec.to_string();
        let is_first = !mem::replace(&mut self.has_header, true);
        let names = is_needed || (is_first && spec.len() <= BRIEF_SPEC);
        if is_first {
            self.post(Header::File(if names { spec } else { String::new() }));
            if let Some(body) = self.picture.as_ref().map(Picture::to_bytes) {
                self.post(Header::Picture(PictureHeader::of(&body)));
                self.outbox.bytes().extend(body);
            }
        } else if names && self.named.last() != Some(&choice) {
            self.post(Header::Switch(spec));
        }
        if names {
            self.named.retain(|&earlier| earlier != choice);
            self.named.push(choice);
        }
    }

    /// Passes a full block on, and returns the room in the one being filled.
    fn make_room(&mut self) -> io::Result<usize> {
        if self.has_ended() {
            return Err(Error::invalid("the file is finished").into());
        }
        if self.state != State::Open || self.filling.original.len() >= self.capacity() {
            self.end_block(false)?;
        }
        Ok(self.capacity() - self.filling.original.len())
    }

    /// A JPEG file must stay in one block to be repacked.
    fn capacity(&self) -> usize {
        let is_choosing = self.offset == 0 && self.candidates.len() > 1;
        if is_choosing && self.filling.original.starts_with(&JPEG_MAGIC) {
            self.largest_block
        } else {
            self.block_size.min(self.largest_block)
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
        // The state stays so if any step below returns early, unless it only has to wait.
        if mem::replace(&mut self.state, State::Failed) == State::Failed {
            return Err(io::Error::other("an earlier write failed"));
        }
        if !self.filling.original.is_empty() {
            let mut block = mem::take(&mut self.filling);
            let codecs = Arc::clone(&self.candidates);
            // Stray bytes may follow the SOI marker.
            let has_soi = block.original.starts_with(&JPEG_MAGIC[..2]);
            self.is_jpeg |= has_soi && self.offset == 0 && self.picture.is_none();
            block.is_jpeg = self.is_jpeg || block.original.starts_with(&JPEG_MAGIC);
            block.header.offset = self.offset;
            self.offset += block.original.len() as u64;
            self.workers.submit(block, move |block| block.encode(&codecs));
        }
        self.send_block()?;
        while drain || self.workers.is_full() {
            let Some(block) = self.workers.next()? else { break };
            self.note_refusal(&block);
            self.announce(block.choice, !block.header.is_stored());
            self.post(Header::Block(block.header));
            self.sending = Some(block);
            self.send_block()?;
        }
        self.filling = self.workers.blank();
        self.state = State::Open;
        Ok(())
    }

    /// Writes what is left of the posted headers and their block.
    fn send_block(&mut self) -> io::Result<()> {
        let payload = self.sending.as_ref().map_or(&[][..], Block::payload);
        self.outbox.send_with(payload).inspect_err(|error| {
            if error.kind() == io::ErrorKind::WouldBlock {
                self.state = State::Blocked;
            }
        })?;
        if let Some(block) = self.sending.take() {
            self.workers.recycle(block);
        }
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
        if !self.has_ended() {
            self.end_block(true)?;
        }
        self.outbox.flush()
    }
}
