//! The container's reader keeps to `with_max_memory`.

use std::io::{self, Write};

use codec_testkit::inputs;
use nen::{Error, ErrorKind, Reader, Writer};

use crate::{MIB, UNCOUNTED, assert_none, peak, specs, turn};

fn pack(spec: &str, blocks: &[&[u8]]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), &spec.parse().unwrap());
    for block in blocks {
        writer.write_all(block).and_then(|()| writer.flush()).unwrap();
    }
    writer.finish().unwrap()
}

/// The peak of reading `file`, and the bytes read.
fn read(file: &[u8], threads: usize, memory: usize) -> (usize, Result<u64, ErrorKind>) {
    peak(|| {
        let mut reader = Reader::new(file).with_threads(threads).with_max_memory(memory);
        io::copy(&mut reader, &mut io::sink()).map_err(|error| Error::from(error).kind())
    })
}

#[test]
fn a_short_file_takes_little_on_any_number_of_threads() {
    let _turn = turn();
    let message = inputs::text(100, 1).repeat(2);
    for spec in specs().iter().filter(|spec| !spec.contains("preset=best")) {
        let (writing, file) = peak(|| pack(spec, &[&message]));
        assert!(writing <= 3 * MIB, "{spec}: {writing} to write");
        for threads in [0, 1, 4] {
            let (taken, outcome) = read(&file, threads, nen::DEFAULT_MAX_MEMORY);
            assert!(outcome == Ok(200) && taken <= MIB, "{spec} on {threads}: {taken}");
        }
    }
}

#[test]
fn the_reader_takes_no_more_than_its_limit() {
    let _turn = turn();
    let text = inputs::text(2 * MIB, 1);
    let noise = inputs::random(3 * MIB, 2);
    let blocks = [&text[..MIB / 2], &noise, &text, &text[..999], &text[..MIB]];
    let mut excesses = Vec::new();
    for spec in
        ["huffman", "arithmetic:order=2", "lzw", "lz77+huffman", "bwt+rans", "ppm:order=1,memory=8"]
    {
        // The two models reach their full size on a quarter of the bytes.
        let divisor = if spec.contains("order") { 4 } else { 1 };
        let blocks = blocks.map(|block| &block[..block.len() / divisor]);
        let len = blocks.concat().len() as u64;
        let file = pack(spec, &blocks);
        for threads in [1, 4] {
            for memory in [MIB, 3 * MIB, 6 * MIB, 12 * MIB, 24 * MIB, 64 * MIB] {
                let (taken, outcome) = read(&file, threads, memory);
                let is_refused = outcome == Err(ErrorKind::OutOfMemory) && memory < 24 * MIB;
                assert!(outcome == Ok(len) || is_refused, "{spec} in {memory}: {outcome:?}");
                if taken > memory + memory / 32 + UNCOUNTED * spec.split('+').count() {
                    excesses.push(format!("{spec} on {threads}: {taken} of {memory}"));
                }
                // A higher limit admits more threads, and does nothing for one.
                if threads == 1 && outcome.is_ok() {
                    break;
                }
            }
        }
    }
    assert_none(&excesses);
}
