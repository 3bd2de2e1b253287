//! Reads a gzip file: its members one after another, and whatever follows them.
//!
//! One decoder and one pair of buffers serve all members, so a member costs no allocation and no
//! write of its own. A BGZF file has one for each 64 KiB or less.

use std::io::{self, Read, Write};

use deflate::{Decoder, Deflate, GZIP_MAGIC, GzipHeader, Incremental, Status, Wrapper};

use crate::{failure, input::Input, text};

/// Larger buffers would save system calls, and fall out of the second-level cache.
const INPUT_BUFFER: usize = 128 << 10;
const OUTPUT_BUFFER: usize = 256 << 10;

/// What a sound file has turned out to hold.
#[derive(Default)]
pub(crate) struct Contents {
    /// Of the first member.
    pub(super) header: GzipHeader,
    pub(super) members: u64,
    /// Counted, since a trailer has only its own member's length, and that modulo 2^32.
    pub(crate) original_bytes: u64,
    /// Where the last member ends.
    pub(super) compressed_bytes: u64,
    /// What follows it.
    pub(super) trailing_bytes: u64,
    /// Whether that is more than zeros, with which tapes and `dd` pad a file.
    pub(super) has_garbage: bool,
}

impl Contents {
    /// Tells of bytes that the output does not stand for, if there are any.
    pub(crate) fn warning(&self) -> Option<String> {
        let bytes = text::count(self.trailing_bytes);
        let plural = if self.trailing_bytes > 1 { "s" } else { "" };
        let end = self.compressed_bytes;
        self.has_garbage
            .then(|| format!("trailing garbage ignored: {bytes} byte{plural} from byte {end}"))
    }
}

pub(crate) fn is_gzip_file(input: &mut Input) -> io::Result<bool> {
    Ok(input.peek(GZIP_MAGIC.len())? == GZIP_MAGIC)
}

/// Decodes and verifies every member. If one is damaged, all that came before has been written.
pub(crate) fn read(input: impl Read, output: impl Write, max_output: u64) -> io::Result<Contents> {
    let mut source = Source { input, buffer: vec![0; INPUT_BUFFER], start: 0, end: 0, offset: 0 };
    let mut sink = Sink { output, buffer: vec![0; OUTPUT_BUFFER], len: 0, total: 0, max_output };
    let mut decoder = Decoder::new(Deflate::new().with_wrapper(Wrapper::Gzip));
    let mut contents = Contents::default();
    while source.begins_member()? {
        contents.members += 1;
        decode_member(contents.members, &mut decoder, &mut source, &mut sink)?;
        if contents.members == 1 {
            contents.header = decoder.header().cloned().unwrap_or_default();
        }
    }
    sink.drain()?;
    contents.original_bytes = sink.total;
    contents.compressed_bytes = source.offset;
    while let rest @ [_, ..] = source.at_least(1)? {
        let len = rest.len();
        contents.has_garbage |= rest.iter().any(|&byte| byte != 0);
        contents.trailing_bytes += len as u64;
        source.consume(len);
    }
    Ok(contents)
}

fn decode_member(
    number: u64,
    decoder: &mut Decoder,
    source: &mut Source<impl Read>,
    sink: &mut Sink<impl Write>,
) -> io::Result<()> {
    decoder.reset_at(source.offset);
    let mut has_ended = false;
    loop {
        let room = &mut sink.buffer[sink.len..];
        let progress = match has_ended {
            true => decoder.finish(room),
            false => decoder.process(source.unread(), room),
        };
        source.consume(progress.consumed);
        sink.len += progress.produced;
        if progress.status == Ok(Status::Done) {
            return Ok(());
        }
        // Also before a read, which may have to wait for a pipe.
        sink.drain()?;
        if progress.status.map_err(|error| error.at(format_args!("member {number}")))?
            == Status::NeedsInput
        {
            has_ended = source.at_least(1)?.is_empty();
        }
    }
}

/// Buffered input that, unlike a `BufReader`, can look ahead across the end of its buffer.
struct Source<R> {
    input: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Of `buffer[start]` in the file.
    offset: u64,
}

impl<R: Read> Source<R> {
    fn unread(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    fn consume(&mut self, len: usize) {
        self.start += len;
        self.offset += len as u64;
    }

    /// The unread bytes, which are fewer than `len` only at the end of the file.
    fn at_least(&mut self, len: usize) -> io::Result<&[u8]> {
        while self.unread().len() < len {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self.unread())
    }

    /// Half of the magic at the end of the file counts too: it is a member that was cut.
    fn begins_member(&mut self) -> io::Result<bool> {
        let next = self.at_least(GZIP_MAGIC.len())?;
        Ok(next.starts_with(&GZIP_MAGIC) || next == &GZIP_MAGIC[..1])
    }
}

/// Buffered output that the decoder writes straight into.
struct Sink<W> {
    output: W,
    buffer: Vec<u8>,
    len: usize,
    total: u64,
    max_output: u64,
}

impl<W: Write> Sink<W> {
    fn drain(&mut self) -> io::Result<()> {
        self.total += self.len as u64;
        failure::check_output(self.total, self.max_output)?;
        self.output.write_all(&self.buffer[..self.len])?;
        self.len = 0;
        Ok(())
    }
}
