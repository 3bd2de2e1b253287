//! What the stream adapters promise, over pipes that behave as badly as they may.

use std::io::{self, BufReader, ErrorKind, Read, Write};

use codec_core::{
    Codec,
    segment::SegmentCoder,
    stream::{Reader, Writer},
};

use crate::{incremental, inputs};

/// A reader or writer that moves one byte at a time, and is interrupted before each.
#[derive(Debug)]
pub struct Awkward<T> {
    /// What the bytes come from or go to.
    pub inner: T,
    ready: bool,
    refusal: ErrorKind,
}

impl<T> Awkward<T> {
    /// Wraps `inner`.
    pub fn new(inner: T) -> Self {
        Self { inner, ready: true, refusal: ErrorKind::Interrupted }
    }

    /// Wraps `inner`, and fails with [`ErrorKind::WouldBlock`] in place of the interruptions.
    pub fn blocking(inner: T) -> Self {
        Self { refusal: ErrorKind::WouldBlock, ..Self::new(inner) }
    }

    fn allowance(&mut self, wanted: usize) -> io::Result<usize> {
        self.ready = !self.ready;
        if self.ready { Ok(wanted.min(1)) } else { Err(self.refusal.into()) }
    }
}

impl<T: Read> Read for Awkward<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.allowance(buffer.len())?;
        self.inner.read(&mut buffer[..len])
    }
}

impl<T: Write> Write for Awkward<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allowance(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Tests the coders that `make` returns under [`Writer`] and [`Reader`]: with one-byte reads, short
/// writes and interruptions they match the whole-buffer calls, and what is flushed can be read at
/// once. What a dropped writer leaves reads as truncated. A call that would block can be repeated,
/// both adapters can be reset, and the incremental encoder and decoder give the same bytes.
pub fn check_streams<C: SegmentCoder>(make: impl Fn() -> C) {
    let whole = make().segment_len();
    for len in [0, 1, 5000, whole, whole + 1] {
        matches_whole_buffers(&make, &inputs::text(len, 14)).expect("a sound stream");
    }
    is_live(&make).expect("a flushed stream");
    is_truncated_if_dropped(&make).expect("a sink that takes everything");
    resumes_after_blocking(&make).expect("a pipe that only blocks");
    resets(&make).expect("two streams in a row");
    incremental::matches_whole_buffers(&make);
    incremental::is_live(&make);
}

/// Repeats `call` while it would block.
pub fn unblocked<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            outcome => return outcome,
        }
    }
}

fn resumes_after_blocking<C: SegmentCoder>(make: impl Fn() -> C) -> io::Result<()> {
    let text = inputs::text(1000, 19);
    let mut flushed = Writer::new(Vec::new(), make());
    for (index, segment) in text.chunks(300).enumerate() {
        if index > 0 {
            flushed.flush()?;
        }
        flushed.write_all(segment)?;
    }

    let mut writer = Writer::new(Awkward::blocking(Vec::new()), make()).with_segment_len(300);
    let mut rest = &text[..];
    while !rest.is_empty() {
        rest = &rest[unblocked(|| writer.write(rest))?..];
    }
    unblocked(|| writer.try_finish())?;
    writer.try_finish()?;
    assert!(writer.write(b"late").is_err(), "a write after the end");
    let coded = writer.into_inner().inner;
    assert!(coded == flushed.finish()?, "short segments and flushes differ");

    let mut reader = Reader::new(Awkward::blocking(&coded[..]), make());
    let mut out = Vec::new();
    unblocked(|| reader.read_to_end(&mut out))?;
    assert!(out == text, "the reader gave other bytes");
    Ok(())
}

fn resets<C: SegmentCoder>(make: impl Fn() -> C) -> io::Result<()> {
    let texts = [inputs::text(900, 20), inputs::text(400, 21)];
    let mut writer = Writer::new(Vec::new(), make());
    let mut both = Vec::new();
    for text in &texts {
        writer.write_all(text)?;
        let coded = writer.reset(Vec::new())?;
        assert!(coded == make().encode_to_vec(text)?, "a reset writer and encode differ");
        both.extend(coded);
    }
    both.extend(b"next");

    // It is first left in the middle of a stream.
    let mut reader = Reader::new(BufReader::new(&both[..]), make());
    reader.read_exact(&mut [0; 5])?;
    let mut buffered = BufReader::new(&both[..]);
    for text in &texts {
        reader.reset(buffered);
        let mut out = Vec::new();
        reader.read_to_end(&mut out)?;
        assert!(out == *text, "a reset reader gave other bytes");
        buffered = reader.reset(BufReader::new(&[]));
    }
    assert_eq!(
        io::read_to_string(buffered)?,
        "next",
        "the reader must stop at the end of the stream"
    );
    Ok(())
}

fn is_truncated_if_dropped<C: SegmentCoder>(make: impl Fn() -> C) -> io::Result<()> {
    for (len, flushes) in [(0, false), (0, true), (300, false), (300, true)] {
        let mut left = Vec::new();
        let mut writer = Writer::new(&mut left, make());
        writer.write_all(&inputs::text(len, 16))?;
        if flushes {
            writer.flush()?;
        }
        drop(writer);
        let whole = make().decode_to_vec(&left, len).map_err(|error| error.kind());
        assert_eq!(whole, Err(codec_core::ErrorKind::Truncated), "a dropped writer");
        let read = Reader::new(&left[..], make()).read_to_end(&mut Vec::new());
        assert_eq!(read.map_err(|error| error.kind()), Err(ErrorKind::UnexpectedEof));
    }
    Ok(())
}

fn matches_whole_buffers<C: SegmentCoder>(make: impl Fn() -> C, input: &[u8]) -> io::Result<()> {
    let mut writer = Writer::new(Awkward::new(Vec::new()), make());
    input.chunks(777).try_for_each(|piece| writer.write_all(piece))?;
    let coded = writer.finish()?.inner;
    assert!(coded == make().encode_to_vec(input)?, "the writer and encode differ");

    let followed = [&coded[..], b"next"].concat();
    let mut reader = Reader::new(Awkward::new(&followed[..]), make());
    let mut out = Vec::new();
    reader.read_to_end(&mut out)?;
    assert!(out == input, "the reader gave other bytes");
    assert_eq!(reader.into_inner().inner, b"next", "the reader must stop at the end of the stream");

    let cut = Reader::new(&coded[..coded.len() - 1], make()).read_to_end(&mut out);
    assert_eq!(cut.map_err(|error| error.kind()), Err(ErrorKind::UnexpectedEof));
    Ok(())
}

fn is_live<C: SegmentCoder>(make: impl Fn() -> C) -> io::Result<()> {
    let text = inputs::text(40_000, 15);
    let mut writer = Writer::new(Vec::new(), make());
    // For each message, its length and where its bytes end in the stream.
    let mut messages = Vec::new();
    let mut rest = &text[..];
    for len in (1..200).cycle() {
        let Some(message) = rest.split_off(..len) else { break };
        writer.write_all(message)?;
        writer.flush()?;
        messages.push((message, writer.get_ref().len()));
    }
    let coded = writer.finish()?;

    let taken = std::cell::Cell::new(0);
    let mut reader = Reader::new(Counted { bytes: &coded, taken: &taken }, make());
    for (message, end) in messages {
        let mut received = vec![0; message.len()];
        reader.read_exact(&mut received)?;
        assert_eq!((&received[..], taken.get()), (message, end), "a flush must deliver everything");
    }
    assert!(make().decode_to_vec(&coded, text.len())? == text[..text.len() - rest.len()]);
    Ok(())
}

struct Counted<'a> {
    bytes: &'a [u8],
    taken: &'a std::cell::Cell<usize>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.taken.set(self.taken.get() + count);
        Ok(count)
    }
}
