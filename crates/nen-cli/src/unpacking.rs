//! What `nen decompress` and `nen test` make of an input. The content decides, not the name.

use std::io::{self, BufRead, Read, Write};

use lzw::dialect::{self, COMPRESS_MAGIC, Dialect};
use nen::{Budget, Error, Gap, Reader, Registry, Spec};
use nen_image::FileFormat;

use crate::{
    args::{Common, Limits},
    failure::{self, Failure},
    gzip::{self, is_gzip_file},
    input::Input,
    model,
};

/// What has come of a sound input.
pub(crate) struct Unpacked {
    /// The size of the original.
    pub(crate) bytes: u64,
    /// Tells of bytes at the input's end that the output does not stand for.
    pub(crate) ignored: Option<String>,
}

pub(crate) struct Unpacking {
    registry: Registry,
    threads: usize,
    max_pixels: u64,
    max_output: u64,
    max_memory: Option<usize>,
}

impl Unpacking {
    pub(crate) fn new(options: &Common, limits: &Limits) -> Result<Self, Failure> {
        let mut registry = Registry::standard();
        if let Some(path) = &options.model {
            registry.add_model(model::load(path)?);
        }
        let max_memory = limits.max_memory.map(|bytes| bytes.try_into().unwrap_or(usize::MAX));
        Ok(Self {
            registry,
            threads: options.threads(),
            max_pixels: options.max_pixels,
            max_output: limits.max_output.unwrap_or(u64::MAX),
            max_memory,
        })
    }

    /// A picture is written as a file of `format`, or with none as its bare samples.
    pub(crate) fn run(
        &self,
        input: &mut Input,
        format: Option<FileFormat>,
        output: &mut impl Write,
    ) -> io::Result<Unpacked> {
        if is_gzip_file(input)? {
            let contents = gzip::read(input, output, self.max_output)?;
            return Ok(Unpacked { bytes: contents.original_bytes, ignored: contents.warning() });
        }
        let bytes = match is_z_file(input)? {
            true => self.copy(dialect::Reader::new(input, Dialect::compress(16)?), output)?,
            false => self.run_nen(input, format, output)?,
        };
        Ok(Unpacked { bytes, ignored: None })
    }

    /// Returns the size of the original.
    fn run_nen(
        &self,
        input: &mut Input,
        format: Option<FileFormat>,
        output: &mut impl Write,
    ) -> io::Result<u64> {
        let mut reader = self.reader(input)?;
        let Some(picture) = reader.picture()?.cloned() else { return self.copy(reader, output) };
        nen_image::check_size(picture.width(), picture.height(), self.max_pixels)?;
        let Some(format) = format else { return self.copy(reader, output) };
        format.check(&picture)?;
        let mut samples = Vec::with_capacity(self.room_for(picture.sample_bytes())?);
        reader.read_to_end(&mut samples)?;
        drop(reader);
        self.copy(&format.write(&picture, samples)?[..], output).map(|_| picture.sample_bytes())
    }

    /// [`run`](Self::run) for a damaged `.nen` file. Returns whether it has written the bare samples of
    /// a picture, for want of a sound description.
    pub(crate) fn recover(
        &self,
        input: &mut Input,
        format: FileFormat,
        guess: Option<Spec>,
        output: &mut impl Write,
        report: impl FnMut(Gap),
    ) -> io::Result<bool> {
        if is_z_file(input)? {
            let cause = "a .Z file has no blocks to recover; -c gives what comes before the damage";
            return Err(io::Error::other(cause));
        } else if is_gzip_file(input)? {
            let cause = "--recover is for .nen files; of a gzip file, -c without --recover gives \
                         what comes before the damage";
            return Err(io::Error::other(cause));
        } else if !input.holds_picture()? {
            return Ok(self.reader(input)?.recover(guess, output, report)?.is_some());
        }
        let mut samples = Samples { bytes: Vec::new(), limits: self };
        let Some(picture) = self.reader(input)?.recover(guess, &mut samples, report)? else {
            return self.copy(&samples.bytes[..], output).map(|_| true);
        };
        nen_image::check_size(picture.width(), picture.height(), self.max_pixels)?;
        samples.bytes.resize(self.room_for(picture.sample_bytes())?, 0);
        self.copy(&format.write(&picture, samples.bytes)?[..], output).map(|_| false)
    }

    fn reader<'a>(&self, input: &'a mut Input) -> io::Result<Reader<&'a mut Input>> {
        let memory = match self.max_memory {
            Some(memory) if input.holds_picture()? => memory / 2,
            memory => memory.unwrap_or(nen::DEFAULT_MAX_MEMORY),
        };
        let reader =
            Reader::new(input).with_registry(self.registry.clone()).with_threads(self.threads);
        Ok(reader.with_max_output(self.max_output).with_max_memory(memory))
    }

    /// Checks that so many bytes of samples can be held, with the copies that make a file of them.
    /// Unless `--max-memory` is given, it is `--max-pixels` that bounds them.
    fn room_for(&self, samples: u64) -> Result<usize, Error> {
        let len = usize::try_from(samples).unwrap_or(usize::MAX);
        Budget::new(self.max_memory.unwrap_or(usize::MAX))
            .spend(len.saturating_mul(4))
            .map(|()| len)
    }

    /// Copies a whole block to a write, and returns the total.
    fn copy(&self, mut reader: impl BufRead, output: &mut impl Write) -> io::Result<u64> {
        let mut total = 0;
        while let block @ [_, ..] = reader.fill_buf()? {
            let len = block.len();
            total += len as u64;
            failure::check_output(total, self.max_output)?;
            output.write_all(block)?;
            reader.consume(len);
        }
        Ok(total)
    }
}

/// Gathers the samples of a damaged picture, whose size is known only afterwards.
struct Samples<'a> {
    bytes: Vec<u8>,
    limits: &'a Unpacking,
}

impl Write for Samples<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.bytes.len() + bytes.len();
        if len > self.bytes.capacity() {
            self.limits.room_for(len as u64)?;
        }
        if len as u64 > self.limits.max_pixels.saturating_mul(8) {
            return Err(io::Error::other("holds more samples than --max-pixels allows"));
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn is_z_file(input: &mut Input) -> io::Result<bool> {
    Ok(input.peek(COMPRESS_MAGIC.len())? == COMPRESS_MAGIC)
}
