use std::io::Write;

use flate2::{Crc, write::ZlibEncoder};
use nen_image::FileFormat;

use crate::{read, refused, values, write};

type Chunk<'a> = (&'a [u8; 4], &'a [u8]);

const TURNED: &[u8] = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut stream = ZlibEncoder::new(Vec::new(), Default::default());
    stream.write_all(bytes).unwrap();
    stream.finish().unwrap()
}

fn chunk((name, data): Chunk<'_>) -> Vec<u8> {
    let mut crc = Crc::new();
    crc.update(&[name, data].concat());
    [&(data.len() as u32).to_be_bytes(), name, data, &crc.sum().to_be_bytes()].concat()
}

/// Four pixels in a row, with chunks before and after them.
fn png(depth: u8, kind: u8, row: &[u8], before: &[Chunk<'_>], after: &[Chunk<'_>]) -> Vec<u8> {
    let header = [0, 0, 0, 4, 0, 0, 0, 1, depth, kind, 0, 0, 0];
    let data = zlib(&[&[0], row].concat());
    let chunks = [&[(b"IHDR", &header[..])], before, &[(b"IDAT", &data)], after, &[(b"IEND", b"")]];
    b"\x89PNG\r\n\x1a\n"
        .iter()
        .copied()
        .chain(chunks.concat().into_iter().flat_map(chunk))
        .collect()
}

fn grey(before: &[Chunk<'_>], after: &[Chunk<'_>]) -> Vec<u8> {
    png(8, 0, &[1, 2, 3, 4], before, after)
}

fn has(file: &[u8], part: Chunk<'_>) -> bool {
    memchr::memmem::find(file, &chunk(part)).is_some()
}

#[test]
fn the_orientation_counts_wherever_and_however_it_is_stored() {
    let text = format!(
        "Raw profile type exif\0\nexif\n32\n{}\n",
        hex::encode([b"Exif\0\0", TURNED].concat())
    );
    let prefixed = [b"Exif\0\0", TURNED].concat();
    for part in
        [(b"eXIf", TURNED), (b"eXIf", &prefixed), (b"tEXt", text.as_bytes()), (b"orNT", &[6])]
    {
        for file in [grey(&[part], &[]), grey(&[], &[part])] {
            assert_eq!(read(&file).0.orientation(), 6);
        }
    }
}

#[test]
fn the_colour_space_and_the_resolution_come_back() {
    let parts: [Chunk<'_>; 6] = [
        (b"gAMA", &[0, 1, 0x86, 0xa0]),
        (b"cHRM", &[7; 32]),
        (b"cICP", &[9, 16, 0, 1]),
        (b"sBIT", &[5]),
        (b"bKGD", &[0, 9]),
        (b"pHYs", &[0, 0, 0x2e, 0x23, 0, 0, 0x0b, 0x13, 1]),
    ];
    let source = read(&grey(&parts, &[]));
    let file = write(FileFormat::Png, &source);
    assert!(parts.into_iter().all(|part| has(&file, part)));
    assert!(FileFormat::Tiff.check(&source.0).unwrap_err().to_string().contains("colour space"));
    assert_eq!(FileFormat::Pam.leaves_out(&read(&grey(&parts[..1], &[])).0), ["gamma"]);
}

#[test]
fn a_palette_keeps_its_order_and_the_indices_of_equal_colours() {
    let parts: [Chunk<'_>; 2] = [(b"PLTE", &[9, 9, 9, 1, 2, 3, 9, 9, 9]), (b"tRNS", &[255, 7])];
    let source = read(&png(2, 3, &[0b10_00_01_10], &parts, &[]));
    assert_eq!(source.1, [9, 9, 9, 255, 9, 9, 9, 255, 1, 2, 3, 7, 9, 9, 9, 255]);
    let file = write(FileFormat::Png, &source);
    assert!(parts.into_iter().all(|part| has(&file, part)));
    let mut row = [0];
    png::Decoder::new(std::io::Cursor::new(&file))
        .read_info()
        .unwrap()
        .next_frame(&mut row)
        .unwrap();
    assert_eq!(row, [0b10_00_01_10]);
    assert_eq!(FileFormat::Pam.leaves_out(&source.0), ["indices of equal colours"]);
}

#[test]
fn a_colour_key_is_alpha_and_comes_back_as_a_key() {
    let key = (b"tRNS", &[0, 2][..]);
    let source = read(&png(2, 0, &[0b00_01_10_11], &[key], &[]));
    assert_eq!(source.1, [0, 255, 85, 255, 170, 0, 255, 255]);
    let file = write(FileFormat::Png, &source);
    assert!(has(&file, key) && file[24..26] == [2, 0]);
}

#[test]
fn a_depth_that_png_lacks_is_stretched_and_marked() {
    let file = write(FileFormat::Png, &read(b"P2 3 1 1023 0 1 1023"));
    assert!(has(&file, (b"sBIT", &[10])));
    assert_eq!(values(&read(&file)), [0, 64, 65535]);
}

#[test]
fn what_would_be_passed_over_is_refused() {
    let profile = [b"name\0\0", &zlib(&[5; 900])[..]].concat();
    assert_eq!(read(&grey(&[(b"iCCP", &profile)], &[])).0.profile(), [5; 900]);
    refused(&grey(&[(b"iCCP", &profile[..12])], &[]), "the colour profile is damaged");

    let mut flipped = grey(&[(b"eXIf", TURNED)], &[]);
    flipped[60] ^= 1;
    refused(&flipped, "eXIf chunk is damaged");
    refused(&grey(&[(b"acTL", &[0, 0, 0, 2, 0, 0, 0, 0])], &[]), "an animation");
    refused(&grey(&[], &[]).repeat(2), "several pictures");
    refused(&flipped[..flipped.len() - 12], "cut short");
}
