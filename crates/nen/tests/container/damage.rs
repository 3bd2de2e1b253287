//! No cut and no flipped bit gives wrong bytes.

use std::io::{Read, Write};

use codec_testkit::inputs;
use nen::{Error, ErrorKind, Frequencies, Model, Reader, Registry, Writer};

use crate::{pack, unpack};

/// Every truncation is named as one, and every flipped bit is an error or harmless. Whatever is
/// returned before an error is right.
fn check_every_cut_and_bit(name: &str, file: &[u8], original: &[u8], registry: &Registry) {
    let summary = nen::inspect(file).unwrap();
    assert!(summary.stored_blocks < summary.blocks, "{name} has coded nothing");
    let read = |file: &[u8]| {
        let mut reader = Reader::new(file).with_registry(registry.clone());
        let mut out = Vec::new();
        let outcome = reader.read_to_end(&mut out).map_err(Error::from);
        assert!(original.starts_with(&out), "{name} gives wrong bytes");
        if outcome.is_ok() {
            assert!(
                out == original && reader.picture().unwrap() == summary.picture.as_ref(),
                "{name}"
            );
        }
        outcome.err()
    };
    assert_eq!(read(file), None);
    for len in 1..file.len() {
        let kind = read(&file[..len]).map(|error| error.kind());
        assert_eq!(kind, Some(ErrorKind::Truncated), "{name} cut at {len}");
    }
    let mut damaged = file.to_vec();
    for bit in 0..8 * file.len() {
        damaged[bit / 8] ^= 1 << (bit % 8);
        read(&damaged);
        damaged[bit / 8] = file[bit / 8];
    }
}

#[test]
fn of_each_codec() {
    let registry = Registry::standard();
    let others =
        "lzw:dialect=gif lzw:dialect=tiff lzw:dialect=pdf lzw:dialect=compress rle:unit=bit";
    let text = [&b"to be, or not to be, ".repeat(5)[..], &[0; 140]].concat();
    let parts = [&text[..], b"\x8eNEN", &[0; 2000]];
    for spec in registry.lineup().iter().map(String::as_str).chain(others.split(' ')) {
        let parts = if ["cm", "ppm"].contains(&spec) { &parts[..2] } else { &parts };
        check_every_cut_and_bit(spec, &pack(spec, parts, 1), &parts.concat(), &registry);
    }
}

#[test]
fn of_the_layouts_for_longer_input() {
    let mut sparse = vec![0; 17_000];
    sparse.iter_mut().step_by(900).zip(1..).for_each(|(byte, index)| *byte = index % 5);
    for (spec, original) in [
        ("huffman", &inputs::markov(1100, 1, 1)[..]),
        ("arithmetic", &sparse[..8200]),
        ("arithmetic:order=1", &sparse[..8200]),
        ("rans", &sparse),
    ] {
        check_every_cut_and_bit(spec, &pack(spec, &[original], 1), original, &Registry::standard());
    }
}

#[test]
fn of_a_jpeg() {
    let photo = include_bytes!("../frozen/originals/baseline.jpg");
    check_every_cut_and_bit("jpeg", &pack("jpeg", &[photo], 1), photo, &Registry::standard());
}

#[test]
fn of_each_method_for_pictures() {
    for name in ["fast-1x8", "default-1x8", "best-1x8", "profile", "lz77-huffman-5-colours"] {
        let folder = env!("CARGO_MANIFEST_DIR");
        let file = std::fs::read(format!("{folder}/tests/frozen/files/pixels-{name}.nen")).unwrap();
        check_every_cut_and_bit(name, &file, &unpack(&file, 1).0, &Registry::standard());
    }
}

#[test]
fn of_a_trained_model_and_its_file() {
    let text = inputs::text(100, 1);
    for algorithm in ["huffman", "arithmetic"] {
        let model = Model::train(algorithm, &Frequencies::of_bytes(&text)).unwrap();
        let mut saved = model.to_bytes();
        for bit in 0..8 * saved.len() {
            saved[bit / 8] ^= 1 << (bit % 8);
            assert!(
                Model::from_bytes(&saved).is_err() && Model::from_bytes(&saved[..bit / 8]).is_err()
            );
            saved[bit / 8] ^= 1 << (bit % 8);
        }
        let mut writer = Writer::new(Vec::new(), &model.clone().into());
        let mut registry = Registry::standard();
        registry.add_model(model);
        writer.write_all(&text).unwrap();
        check_every_cut_and_bit(algorithm, &writer.finish().unwrap(), &text, &registry);
    }
}

#[test]
fn an_error_names_the_block_and_where_it_begins() {
    let file = pack("fgk", &[b"a", b"b", b"c"], 1);
    let second = 11 + 14;
    let flipped = |at: usize| [&file[..at], &[file[at] ^ 4], &file[at + 1..]].concat();
    for (damaged, cause) in [
        (flipped(second + 5), "corrupt data: a damaged header"),
        (flipped(second + 13), "corrupt data: the checksum does not match"),
        (file[..second + 13].to_vec(), "truncated: the data ends too early"),
    ] {
        let (read, error) = unpack(&damaged, 2);
        assert_eq!(
            (&read[..], error.unwrap().to_string()),
            (&b"a"[..], format!("block 2 at byte 25: {cause}"))
        );
    }
}
