//! What a writer leaves behind when it is not finished.

use std::{
    io::{self, Read, Write},
    panic::{self, AssertUnwindSafe},
};

use codec_testkit::inputs;
use lzw::{
    Codec, ErrorKind,
    dialect::{Coder, Dialect, Reader, Writer},
};

use crate::{decode_whole, qpdf, run};

/// Takes `room` bytes, has a `mishap` once, and then takes the rest.
struct Unreliable<'a> {
    bytes: &'a mut Vec<u8>,
    room: usize,
    mishap: fn() -> io::Result<usize>,
}

impl Write for Unreliable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() == self.room {
            self.room = usize::MAX;
            return (self.mishap)();
        }
        self.bytes.write(&bytes[..bytes.len().min(self.room - self.bytes.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn fail() -> io::Result<usize> {
    Err(io::ErrorKind::StorageFull.into())
}

fn unwind() -> io::Result<usize> {
    panic::resume_unwind(Box::new(()))
}

/// What is left of `input` after a plain drop, a flush, a panic, and an inner writer's error or panic.
fn remains(dialect: Dialect, input: &[u8]) -> [Vec<u8>; 5] {
    let leave = |room: usize, mishap, then: fn(&mut dyn Write) -> io::Result<()>| {
        let mut bytes = Vec::new();
        let _ = panic::catch_unwind(AssertUnwindSafe(|| {
            let mut writer = Writer::new(Unreliable { bytes: &mut bytes, room, mishap }, dialect);
            writer.write_all(input).and_then(|()| then(&mut writer))
        }));
        bytes
    };
    // With nothing to flush, the mishap would meet the drop itself.
    let early = if input.len() < 10 { usize::MAX } else { input.len() / 100 };
    [
        leave(usize::MAX, fail, |_| Ok(())),
        leave(usize::MAX, fail, |writer| writer.flush()),
        leave(usize::MAX, fail, |_| unwind().map(drop)),
        leave(early, fail, |writer| writer.flush()),
        leave(early, unwind, |writer| writer.flush()),
    ]
}

/// Nothing, each place in a group of codes, a change of width, and a full table of 16 bits.
fn samples() -> Vec<Vec<u8>> {
    let short = (0..10).chain(253..260).map(|len| (0..=255).cycle().take(len).collect());
    short.chain([inputs::text(5000, 1), inputs::text(600_000, 2)]).collect()
}

#[test]
fn an_unfinished_stream_gives_its_bytes_and_then_an_error() {
    let gifs = [2, 8].map(|root| (Dialect::gif(root).unwrap(), root));
    let z_files = [10, 16].map(|bits| (Dialect::compress(bits).unwrap(), 8));
    let others = [Dialect::tiff(), Dialect::pdf(true), Dialect::pdf(false)].map(|it| (it, 8));
    for (dialect, root) in gifs.into_iter().chain(z_files).chain(others) {
        for mut input in samples() {
            input.iter_mut().for_each(|byte| *byte &= 255 >> (8 - root));
            for (way, stream) in remains(dialect, &input).iter().enumerate() {
                let place = format!("{dialect:?}, {} bytes, way {way}", input.len());
                let refusal = Coder::new(dialect).decode_to_vec(stream, usize::MAX).err();
                assert_eq!(refusal.map(|it| it.kind()), Some(ErrorKind::Corrupt), "{place}");
                let mut sound = Vec::new();
                Reader::new(&stream[..], dialect).read_to_end(&mut sound).expect_err(&place);
                assert!(
                    if way < 3 { sound == input } else { input.starts_with(&sound) },
                    "{place}"
                );
            }
        }
    }
}

#[test]
fn a_finish_that_fails_once_leaves_no_shorter_file() {
    let dialect = Dialect::compress(16).unwrap();
    let input = inputs::text(5000, 1);
    let mut bytes = Vec::new();
    let mut writer =
        Writer::new(Unreliable { bytes: &mut bytes, room: 900, mishap: fail }, dialect);
    writer.write_all(&input).unwrap();
    assert!(writer.finish().is_err());
    assert!(decode_whole(dialect, &bytes).unwrap() == input);
}

#[test]
#[ignore = "needs ncompress, gzip and qpdf"]
fn other_programs_refuse_an_unfinished_stream() {
    for input in samples() {
        for bits in [10, 16] {
            for file in remains(Dialect::compress(bits).unwrap(), &input) {
                for line in ["compress -d", "gzip -d"] {
                    let output = run(line, &file);
                    let message = String::from_utf8_lossy(&output.stderr);
                    assert!(
                        !output.status.success() && message.contains("corrupt input"),
                        "{line}"
                    );
                }
            }
        }
        assert!(qpdf(&remains(Dialect::pdf(true), &input)[1]).is_none());
    }
}
