use std::{
    io::{self, BufRead, Read, Write},
    mem,
    sync::Arc,
};

use super::{
    block::Block,
    codecs::Codecs,
    format::BlockHeader,
    limits::Limits,
    parser::{Item, Parser},
    recovery::{Gap, Recovery},
    workers::Workers,
};
use crate::{Error, ErrorKind, Picture, Registry, Spec};

/// Reads a `.nen` file, or several that follow one another.
///
/// No byte is returned before its block's checksum has been verified, and all sound blocks before a
/// defect are returned before the error. Errors of the format hold an [`Error`], which
/// `Error::from` takes out again. After an error, every later call fails.
#[derive(Debug)]
pub struct Reader<R> {
    parser: Parser<R>,
    registry: Registry,
    picture: Option<Picture>,
    codecs: Option<Arc<Codecs>>,
    workers: Workers,
    limits: Limits,
    /// The original bytes of the blocks that have been read.
    announced: u64,
    /// The bytes of the smallest buffers beside which the present codecs have decoded a block.
    least_buffers: usize,
    /// How reading ahead has ended, to be told after the blocks before that point.
    input_end: Option<io::Result<()>>,
    failure: Option<Error>,
    current: Block,
    returned: usize,
}

impl<R: Read> Reader<R> {
    /// Starts to read from `inner`, decoding on the calling thread.
    pub fn new(inner: R) -> Self {
        Self {
            parser: Parser::new(inner),
            registry: Registry::standard(),
            picture: None,
            codecs: None,
            workers: Workers::default(),
            limits: Limits::default(),
            announced: 0,
            least_buffers: usize::MAX,
            input_end: None,
            failure: None,
            current: Block::default(),
            returned: 0,
        }
    }

    /// Decodes blocks on this many threads, or on as many as the memory limit has room for. With more
    /// than one, it reads that many blocks ahead, and two more. 0 is as for a
    /// [`Writer`](crate::Writer::with_threads).
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.workers.want(threads);
        self
    }

    /// Fails with [`ErrorKind::LimitExceeded`] at the block that would take the output past `bytes`,
    /// before decoding it. There is no such limit otherwise.
    #[must_use]
    pub fn with_max_output(mut self, bytes: u64) -> Self {
        self.limits.output = bytes;
        self
    }

    /// Fails with [`ErrorKind::OutOfMemory`] at a block that needs more than about `bytes`, in place
    /// of [`DEFAULT_MAX_MEMORY`](crate::DEFAULT_MAX_MEMORY).
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = bytes;
        self
    }

    /// Looks the file's codec up in `registry`.
    #[must_use]
    pub fn with_registry(mut self, registry: Registry) -> Self {
        self.registry = registry;
        self
    }

    /// Stops at the end of the first file, and leaves the inner reader just after it, whatever
    /// follows. Headers are then read a byte at a time, so give it a buffered reader.
    #[must_use]
    pub fn with_single_file(mut self) -> Self {
        self.parser.stop_after_one_file();
        self
    }

    /// The reader that gives the file.
    pub fn get_ref(&self) -> &R {
        &self.parser.source.inner
    }

    /// The same. Reading from it before the end takes bytes out of the file.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.parser.source.inner
    }

    /// Gives the inner reader back. What has been read ahead is lost: see
    /// [`with_single_file`](Self::with_single_file).
    pub fn into_inner(self) -> R {
        self.parser.source.inner
    }

    /// Forgets the file and any error, starts to read from `inner`, and returns the old inner reader.
    /// The settings and the codecs are kept, and the output counts from 0 again.
    pub fn reset(&mut self, inner: R) -> R {
        self.workers.abandon();
        self.current.original.clear();
        self.returned = 0;
        self.picture = None;
        self.announced = 0;
        self.input_end = None;
        self.failure = None;
        self.parser.reset(inner)
    }

    /// What the bytes are the samples of, if the file says so.
    pub fn picture(&mut self) -> io::Result<Option<&Picture>> {
        self.fill_buf()?;
        Ok(self.picture.as_ref())
    }

    /// In place of reading: writes every sound block of a damaged file to `output`, on the calling
    /// thread, and tells `report` of each [`Gap`]. Returns what [`picture`](Self::picture) would.
    ///
    /// Where the header that names the algorithm is lost, `guess` is tried, and then the usual ones.
    /// Fails if no block is sound, if a limit is passed, or if the file's algorithm or model is not in
    /// the registry. It reads to the end of the input, even [with a single file](Self::with_single_file).
    pub fn recover(
        self,
        guess: Option<Spec>,
        mut output: impl Write,
        mut report: impl FnMut(Gap),
    ) -> io::Result<Option<Picture>> {
        if self.parser.source.position > 0 {
            return Err(
                Error::invalid("recovery takes a reader that has not been read from").into()
            );
        }
        let mut source = self.parser.source;
        source.is_exact = false;
        Recovery::new(source, self.registry, self.limits, guess, &mut output, &mut report).run()
    }

    fn switch_to(&mut self, text: &str) -> Result<(), Error> {
        if self.codecs.as_ref().is_none_or(|codecs| codecs.spec.to_string() != text) {
            self.codecs = Codecs::named(text, &self.registry)?.map(Arc::new);
            if let Some(codecs) = &self.codecs {
                self.workers.prepare_for(&codecs.spec, self.limits.memory);
            }
        }
        Ok(())
    }

    /// A codec keeps its tables between blocks. Those that fitted beside small buffers may not fit
    /// beside large ones, so they go. Several threads are only started where there is room for both.
    fn release_tables_for(&mut self, header: BlockHeader) {
        let buffers = header.payload_len + if header.is_stored() { 0 } else { header.len };
        let growth = buffers.saturating_sub(self.least_buffers);
        if self.workers.threads == 1 && growth > self.limits.surplus() {
            self.codecs = self.codecs.take().map(|used| Arc::new(Codecs::new(used.spec.clone())));
            self.least_buffers = usize::MAX;
        }
        if !header.is_stored() {
            self.least_buffers = self.least_buffers.min(buffers);
        }
    }

    /// Takes one item from the input. Returns false at the end.
    fn read_ahead(&mut self) -> io::Result<bool> {
        match self.parser.next()? {
            None => return Ok(false),
            Some(Item::Start(spec) | Item::Switch(spec)) => self.switch_to(&spec)?,
            Some(Item::Picture(picture)) => self.picture = Some(picture),
            Some(Item::Block(header)) => {
                let place = self.parser.place;
                let memory = self.limits.memory;
                self.announced = self.limits.check_output(self.announced + header.len as u64)?;
                self.release_tables_for(header);
                let mut block = Block { header, ..self.workers.blank() };
                self.limits.fit_buffers(&mut block).map_err(|error| error.at(place))?;
                self.parser.payload(header, &mut block.coded)?;
                let codecs = self.codecs.clone();
                let threads = self.workers.threads;
                self.workers.submit(block, move |block| {
                    let outcome = block.decode_among(threads, codecs.as_deref(), memory);
                    outcome.map_err(|error| error.at(place))
                });
            }
        }
        Ok(true)
    }

    /// Makes the next block the current one; leaves that empty at the end.
    fn advance(&mut self) -> io::Result<()> {
        self.workers.recycle(mem::take(&mut self.current));
        self.returned = 0;
        while self.input_end.is_none() && !self.workers.is_full() {
            match self.read_ahead() {
                Ok(true) => {}
                end => self.input_end = Some(end.map(drop)),
            }
        }
        match self.workers.next()? {
            Some(block) => self.current = block,
            None => {
                self.current = self.workers.blank();
                self.input_end.replace(Ok(())).unwrap_or(Ok(()))?;
            }
        }
        Ok(())
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone().into());
        }
        if self.returned == self.current.original.len() {
            self.advance().inspect_err(|error| {
                let ours = error.get_ref().and_then(|inner| inner.downcast_ref().cloned());
                self.failure = ours.or_else(|| Some(Error::new(ErrorKind::Io, error.to_string())));
            })?;
        }
        Ok(&self.current.original[self.returned..])
    }

    fn consume(&mut self, amount: usize) {
        self.returned = self.current.original.len().min(self.returned.saturating_add(amount));
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        codec_core::support::read_buffered(self, buffer)
    }
}
