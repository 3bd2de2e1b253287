//! The calls that the readers and the writer share with flate2's.

use std::io::{self, Read, Write};

use codec_testkit::{Awkward, inputs};
use lzw::{
    Codec,
    dialect::{BufReader, Coder, Dialect, Reader, Writer},
};

/// Blocks at every other call, and else moves up to 100 bytes.
#[derive(Default)]
struct Blocking<T> {
    inner: T,
    is_blocked: bool,
}

impl<T> Blocking<T> {
    fn turn(&mut self) -> io::Result<&mut T> {
        self.is_blocked = !self.is_blocked;
        if self.is_blocked { Err(io::ErrorKind::WouldBlock.into()) } else { Ok(&mut self.inner) }
    }
}

impl Write for Blocking<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.turn()?.write(&bytes[..bytes.len().min(100)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.turn().map(drop)
    }
}

impl Read for Blocking<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.turn()?.take(100).read(buffer)
    }
}

fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Ok(value) => return value,
            Err(error) => assert_eq!(error.kind(), io::ErrorKind::WouldBlock),
        }
    }
}

#[test]
fn blocked_calls_can_be_repeated_and_a_reset_starts_afresh() {
    for dialect in [Dialect::tiff(), Dialect::compress(12).unwrap()] {
        let mut writer = Writer::new(Blocking::<Vec<u8>>::default(), dialect);
        let mut reader = Reader::new(Blocking::<&[u8]>::default(), dialect);
        let originals = [inputs::random(150_000, 1), Vec::new(), inputs::text(500, 2)];
        let streams = originals.each_ref().map(|original| {
            let mut rest = &original[..];
            while !rest.is_empty() {
                rest = &rest[retry(|| writer.write(rest))..];
            }
            retry(|| writer.try_finish());
            assert_eq!(writer.write(b"late").unwrap_err().kind(), io::ErrorKind::InvalidInput);
            writer.reset(Blocking::default()).unwrap().inner
        });
        for (original, stream) in originals.iter().zip(&streams) {
            assert!(*stream == Coder::new(dialect).encode_to_vec(original).unwrap());
            // The first stream is left half read.
            reader.reset(Blocking { inner: &streams[0], is_blocked: false });
            retry(|| reader.read(&mut [0; 9]));
            reader.reset(Blocking { inner: stream, is_blocked: false });
            let mut out = Vec::new();
            retry(|| reader.read_to_end(&mut out));
            assert!(out == *original && reader.get_ref().inner.is_empty());
        }
    }
}

#[test]
fn a_buffered_reader_leaves_what_follows_the_end_code() {
    let original = inputs::text(9000, 1);
    let dialect = Dialect::gif(8).unwrap();
    let mut writer = Writer::new(Vec::new(), dialect);
    writer.write_all(&original).and_then(|()| writer.try_finish()).unwrap();
    writer.get_mut().extend(b"trailer");
    let file = writer.into_inner();
    for capacity in [1, 7, 1 << 16] {
        let source = io::BufReader::with_capacity(capacity, Awkward::new(&file[..]));
        let mut reader = BufReader::new(source, dialect);
        let mut out = Vec::new();
        reader.read_to_end(&mut out).unwrap();
        assert!(out == original);
        assert_eq!(io::read_to_string(reader.get_mut()).unwrap(), "trailer");
    }
}

#[test]
fn an_unfinished_stream_that_is_taken_out_is_not_a_whole_one() {
    for dialect in [Dialect::compress(16).unwrap(), Dialect::gif(1).unwrap()] {
        let mut writer = Writer::new(Vec::new(), dialect);
        writer.write_all(&[1; 50]).unwrap();
        let mut out = Vec::new();
        Reader::new(&writer.into_inner()[..], dialect).read_to_end(&mut out).unwrap_err();
        assert_eq!(out, [1; 50]);
    }
}
