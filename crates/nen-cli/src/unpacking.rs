//! What `nen decompress` and `nen test` make of an input. The content decides, not the name.

use std::io::{self, BufRead, Read, Write};

use lzw::dialect::{self, COMPRESS_MAGIC, Dialect};
use nen::{Budget, Error, ErrorKind, Gap, Picture, Reader, Registry};
use nen_image::FileFormat;

use crate::{
    args::{Common, Limits},
    failure::Failure,
    input::Input,
    model,
};

pub(crate) struct Unpacking {
    registry: Registry,
    threads: usize,
    max_pixels: u64,
    max_output: u64,
    max_memory: usize,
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
            max_memory: max_memory.unwrap_or(nen::DEFAULT_MAX_MEMORY),
        })
    }

    /// Returns the size of the original. A picture is written as a file of `format`, or with none as
    /// its bare samples.
    pub(crate) fn run(
        &self,
        input: &mut Input,
        format: Option<FileFormat>,
        output: &mut impl Write,
    ) -> io::Result<u64> {
        if is_z_file(input)? {
            return self.copy(dialect::Reader::new(input, Dialect::compress(16)?), output);
        }
        let mut reader = self.reader(input);
        let (Some(format), Some(picture)) = (format, reader.picture()?.cloned()) else {
            return self.copy(reader, output);
        };
        self.check(&picture, format)?;
        let mut samples = Vec::new();
        reader.read_to_end(&mut samples)?;
        self.copy(&format.write(&picture, samples)?[..], output).map(|_| picture.sample_bytes())
    }

    /// [`run`](Self::run) for a damaged `.nen` file.
    pub(crate) fn recover(
        &self,
        input: &mut Input,
        format: FileFormat,
        output: &mut impl Write,
        report: impl FnMut(Gap),
    ) -> io::Result<()> {
        if is_z_file(input)? {
            let cause = "a .Z file has no blocks to recover; -c gives what comes before the damage";
            return Err(io::Error::other(cause));
        } else if !input.holds_picture()? {
            return self.reader(input).recover(output, report).map(drop);
        }
        let (mut samples, room) = (Vec::new(), self.max_output.min(self.max_memory as u64 / 2));
        let picture = self.reader(input).with_max_output(room).recover(&mut samples, report)?;
        let Some(picture) = picture else {
            return Err(io::Error::other("the picture's size and colours are lost"));
        };
        self.check(&picture, format)?;
        samples.resize(picture.sample_bytes() as usize, 0);
        self.copy(&format.write(&picture, samples)?[..], output).map(drop)
    }

    fn reader<'a>(&self, input: &'a mut Input) -> Reader<&'a mut Input> {
        Reader::new(input)
            .with_registry(self.registry.clone())
            .with_threads(self.threads)
            .with_max_output(self.max_output)
            .with_max_memory(self.max_memory)
    }

    /// A picture is held whole, as its samples and as its file.
    fn check(&self, picture: &Picture, format: FileFormat) -> Result<(), Error> {
        nen_image::check_size(picture.width(), picture.height(), self.max_pixels)?;
        format.check(picture)?;
        let bytes = picture.sample_bytes().saturating_mul(2).try_into().unwrap_or(usize::MAX);
        Budget::new(self.max_memory).spend(bytes)
    }

    /// Copies a whole block to a write, and returns the total.
    fn copy(&self, mut reader: impl BufRead, output: &mut impl Write) -> io::Result<u64> {
        let mut total = 0;
        while let block @ [_, ..] = reader.fill_buf()? {
            let len = block.len();
            total += len as u64;
            if total > self.max_output {
                let message = format!("the output exceeds the limit of {} bytes", self.max_output);
                return Err(Error::new(ErrorKind::LimitExceeded, message).into());
            }
            output.write_all(block)?;
            reader.consume(len);
        }
        Ok(total)
    }
}

fn is_z_file(input: &mut Input) -> io::Result<bool> {
    Ok(input.peek(COMPRESS_MAGIC.len())? == COMPRESS_MAGIC)
}
