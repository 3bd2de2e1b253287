//! A second decoder, written from `docs/formats.md` alone and sharing no code with the crates,
//! reads what they write. If it fails, the format and its page have parted.

mod container;
mod huffman;

use std::io::Write;
use std::path::Path;

use codec_testkit::inputs;

const SPECS: [&str; 5] =
    ["huffman", "shannon", "fano", "huffman:symbols=chars", "huffman:symbols=words"];

fn frozen(path: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen").join(path)).unwrap()
}

/// Makes a file of `pieces`, with a flush between them.
fn write(spec: &str, pieces: &[&[u8]]) -> Vec<u8> {
    let mut writer = nen::Writer::new(Vec::new(), &spec.parse().unwrap());
    for (index, piece) in pieces.iter().enumerate() {
        if index > 0 {
            writer.flush().unwrap();
        }
        writer.write_all(piece).unwrap();
    }
    writer.finish().unwrap()
}

fn assert_restored(name: &str, bytes: &[u8]) {
    for spec in SPECS {
        assert!(container::decode(&write(spec, &[bytes])).original == bytes, "{spec}, {name}");
    }
}

#[test]
fn reads_the_stored_files() {
    let story = frozen("originals/story.txt");
    for codec in ["huffman", "shannon", "fano"] {
        for symbols in ["", "-symbols-chars", "-symbols-words"] {
            let path = format!("files/{codec}{symbols}.nen");
            assert!(container::decode(&frozen(&path)).original == story, "{path}");
        }
    }
}

#[test]
fn reads_the_named_inputs() {
    for (name, bytes) in inputs::named() {
        assert_restored(name, &bytes);
    }
}

#[test]
fn reads_both_sides_of_the_change_of_layout() {
    for length in [1023, 1024, 1025] {
        assert_restored(&format!("{length} bytes of text"), &inputs::text(length, 1));
    }
}

#[test]
fn reads_many_chunks_segments_and_blocks() {
    assert_restored("over 1 MiB of text", &inputs::text((1 << 20) + 5000, 2));
}

#[test]
fn reads_files_that_follow_one_another() {
    let first = inputs::text(3000, 3);
    let second = inputs::text(2000, 4);
    let files = [write("huffman", &[&first]), write("fano:symbols=words", &[&second])];
    let contents = container::decode(&files.concat());
    assert_eq!(contents.tags, "CECE");
    assert!(contents.original == [first, second].concat());
}

#[test]
fn follows_a_switch() {
    let noise = inputs::random(300, 1);
    let text = inputs::text(5000, 5);
    let file = write("huffman:symbols=bytes+huffman:symbols=bytes", &[&noise, &text]);
    let contents = container::decode(&file);
    assert_eq!(contents.tags, "SACE");
    assert!(contents.original == [noise, text].concat());
}
