//! What a file may ask of its reader.

use std::io::Read;

use codec_testkit::inputs;
use nen::{Budget, Error, ErrorKind, Reader};

use crate::{pack, sealed};

fn read(mut reader: Reader<&[u8]>) -> (usize, Option<ErrorKind>) {
    let mut out = Vec::new();
    let error = reader.read_to_end(&mut out).err();
    (out.len(), error.map(|error| Error::from(error).kind()))
}

#[test]
fn the_output_limit_is_exact_and_spans_joined_files() {
    let file = pack("rle", &[&[0; 600], &[1; 400]], 1).repeat(2);
    let within = |bytes| read(Reader::new(&file[..]).with_threads(2).with_max_output(bytes));
    assert_eq!(within(2000), (2000, None));
    assert_eq!(within(1999), (1600, Some(ErrorKind::LimitExceeded)));
}

#[test]
fn a_model_counts_as_its_stream_says_and_not_as_the_spec_does() {
    let text = inputs::text(60_000, 1);
    let photo = include_bytes!("../frozen/originals/baseline.jpg");
    for (writer, reader, original, least, enough) in [
        ("cm", "cm:memory=1", &text[..], 8 << 20, 13 << 20),
        ("ppm", "ppm:memory=1", &text, 8 << 20, 20 << 20),
        ("bwt+recency", "bwt+recency", &text, 280_000, 320_000),
        ("mtf+mtf+mtf+rle", "mtf+mtf+mtf+rle", &text, 110_000, 130_000),
        ("huffman:symbols=words", "huffman", &text, 1 << 20, 2 << 20),
        ("pixels:preset=fast", "pixels", &text, 900_000, 2 << 20),
        ("jpeg", "jpeg", photo, 3 << 20, 6 << 20),
    ] {
        let stream = nen::codec(writer).unwrap().encode_to_vec(original).unwrap();
        let within = |bytes| {
            let budget = &mut Budget::new(bytes);
            let mut out = Vec::new();
            let outcome =
                nen::codec(reader)?.decode_within(&stream, original.len(), budget, &mut out);
            outcome.map(|()| out == original)
        };
        assert_eq!(
            within(least).map_err(|error| error.kind()),
            Err(ErrorKind::OutOfMemory),
            "{writer}"
        );
        assert_eq!(within(enough), Ok(true), "{writer}");
    }
}

#[test]
fn a_block_that_needs_more_than_a_threads_share_is_decoded_alone() {
    // A header that names `huffman` promises less memory than coding by words takes.
    let text = inputs::text(500_000, 1);
    let by_words = pack("huffman:symbols=words", &[&text[..]; 4], 1);
    let blocks = &by_words[b"\x8eNEN\x01\x15huffman:symbols=words".len() + 2..];
    let file = [&sealed(b"\x8eNEN\x01\x07huffman"), blocks].concat();
    let within = |bytes| read(Reader::new(&file[..]).with_threads(8).with_max_memory(bytes));
    assert_eq!(within(20 << 20), (2_000_000, None));
    assert_eq!(within(11 << 20), (0, Some(ErrorKind::OutOfMemory)));
}
