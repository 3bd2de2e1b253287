//! What the `.nen` container promises.

mod adapters;
mod damage;
mod limits;
mod recovery;

use std::io::{Read, Write};

use codec_testkit::inputs;
use nen::{Error, ErrorKind, Reader, Registry, Writer};
use twox_hash::XxHash3_64;

/// A file with a block, at the least, for each of `parts`.
fn pack(spec: &str, parts: &[&[u8]], threads: usize) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), &spec.parse().unwrap()).with_threads(threads);
    for part in parts {
        writer.write_all(part).unwrap();
        writer.flush().unwrap();
    }
    writer.finish().unwrap()
}

/// What could be read, and the error after it.
fn unpack(file: &[u8], threads: usize) -> (Vec<u8>, Option<Error>) {
    let mut out = Vec::new();
    let outcome = Reader::new(file).with_threads(threads).read_to_end(&mut out);
    (out, outcome.err().map(Error::from))
}

fn sealed(header: &[u8]) -> Vec<u8> {
    [header, &XxHash3_64::oneshot(header).to_le_bytes()[..2]].concat()
}

#[test]
fn the_bytes_are_those_of_the_specification() {
    let run = [b'a'; 200];
    let sum = |bytes| XxHash3_64::oneshot(bytes).to_le_bytes();
    let expected = [
        sealed(b"\x8eNEN\x01\x03fgk"),
        sealed(&[&b"S\x00\x02"[..], &sum(b"hi")].concat()),
        b"hi".to_vec(),
        sealed(&[&b"C\x02\xc8\x01\x1e"[..], &sum(&run)].concat()),
        // Mode 0, a last segment of 200 bytes in 26: the letter, and then a one for each repeat.
        [&b"\x00\x91\x03\x1aa"[..], &[0xff; 24], &[0xfe]].concat(),
        sealed(b"E\xca\x01"),
    ];
    assert_eq!(pack("fgk", &[b"hi", &run], 1), expected.concat());
}

#[test]
fn threads_and_the_cutting_of_writes_change_nothing() {
    let input = [inputs::text(3 << 20, 1), inputs::random(2 << 20, 2), vec![0; 3 << 20]].concat();
    let file = pack("huffman", &[&input], 1);
    for threads in [2, 5] {
        let mut writer = Writer::new(Vec::new(), &"huffman".parse().unwrap()).with_threads(threads);
        input.chunks(77_777).for_each(|chunk| writer.write_all(chunk).unwrap());
        assert!(writer.finish().unwrap() == file);
        assert!(unpack(&file, threads) == (input.clone(), None));
    }
    let summary = nen::inspect(&file[..]).unwrap();
    assert_eq!((summary.blocks, summary.stored_blocks, summary.original_bytes), (8, 2, 8 << 20));
}

#[test]
fn incompressible_data_grows_by_under_a_thousandth_and_64_bytes() {
    for spec in Registry::standard().lineup() {
        for len in [0, 1, 200, 20_000] {
            let size = pack(&spec, &[&inputs::random(len, 3)], 1).len();
            assert!(size < len + len / 1000 + 64, "{spec}: {len} became {size}");
        }
    }
}

#[test]
fn joined_files_read_as_one_and_other_data_after_them_is_an_error() {
    let joined =
        [pack("lzw", &[b"one "], 1), pack("fano", &[], 1), pack("fgk", &[b"two"], 1)].concat();
    assert_eq!(unpack(&joined, 1), (b"one two".to_vec(), None));
    let (read, error) = unpack(&[&joined[..], b"junk"].concat(), 2);
    assert_eq!(read, b"one two");
    assert!(error.unwrap().to_string().contains("other data follows"));
}

#[test]
fn a_lost_block_a_newer_version_and_a_foreign_file_are_named() {
    let file = pack("fgk", &[b"a", b"b"], 1);
    let header = 11;
    let block = 14;
    let lost = [&file[..header], &file[header + block..]].concat();
    let newer = [b"\x8eNEN\x02", &file[5..]].concat();
    for (file, cause) in [
        (&lost[..], "missing"),
        (&newer, "version 2 is newer"),
        (b"PK", "not a .nen"),
        (b"", "not a .nen"),
    ] {
        assert!(unpack(file, 1).1.unwrap().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_writer_whose_output_has_failed_never_claims_success() {
    let mut small = [0; 20];
    let mut writer = Writer::new(&mut small[..], &"lzw".parse().unwrap());
    writer.write_all(&inputs::text(5000, 6)).unwrap();
    assert!(writer.flush().is_err() && writer.write(b"more").is_err() && writer.finish().is_err());
}

#[test]
fn a_choosing_writer_switches_between_blocks_and_a_cut_at_a_switch_is_noticed() {
    let uneven = inputs::random(200_000, 2).as_chunks().0.iter().map(|[a, b]| a & b).collect();
    let parts = [
        inputs::text(100_000, 1),
        uneven,
        inputs::random(9000, 3).repeat(2),
        inputs::text(70_000, 4),
    ];
    let mut writer = Writer::choosing(Vec::new()).with_threads(2);
    parts.iter().for_each(|part| writer.write_all(part).and_then(|()| writer.flush()).unwrap());
    let file = writer.finish().unwrap();
    assert!(unpack(&file, 2) == (parts.concat(), None));

    let specs = nen::inspect(&file[..]).unwrap().specs;
    assert!(specs.iter().map(|spec| &spec[..3]).eq(["bwt", "huf", "lz7"]), "{specs:?}");
    let switch = file.windows(9).position(|it| it == b"A\x15huffman").unwrap();
    assert_eq!(unpack(&file[..switch], 1).1.unwrap().kind(), ErrorKind::Truncated);
}

#[test]
fn a_long_spec_is_left_out_until_a_block_needs_it() {
    let noise = inputs::random(300, 1);
    let text = inputs::text(3000, 2);
    let file = pack("lz77+huffman", &[&noise, &text], 1);
    assert!(
        file.starts_with(b"\x8eNEN\x01\x00") && unpack(&file, 1) == ([noise, text].concat(), None)
    );
}
