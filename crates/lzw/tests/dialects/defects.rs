//! Streams put together code by code.

use std::io::Read;

use bitstream_io::{BigEndian, BitWrite, BitWriter, Endianness, LittleEndian};
use codec_testkit::{in_random_pieces, inputs};
use lzw::{
    Codec,
    dialect::{Coder, Decoder, Dialect, Reader},
};

const CLEAR: u32 = 256;
const END: u32 = 257;
/// Stands for an end code that is one bit too narrow.
const NARROW: u32 = u32::MAX;

fn pack(order: impl Endianness, early: u32, codes: &[u32]) -> Vec<u8> {
    let mut writer = BitWriter::endian(Vec::new(), order);
    let mut next = 257u32;
    for &code in codes {
        let width = ((next + early).ilog2() + 1).min(12);
        match code {
            NARROW => writer.write_var(width - 1, END).unwrap(),
            _ => writer.write_var(width, code).unwrap(),
        }
        next = if code == CLEAR { 257 } else { next + 1 };
    }
    // Ones, since zeros would complete a narrow end code in GIF's bit order.
    while !writer.byte_aligned() {
        writer.write_bit(true).unwrap();
    }
    writer.into_writer()
}

fn codes(input: &[u8]) -> Vec<u32> {
    lzw::textbook::encode(input, 258).unwrap().into_iter().map(|code| code as u32).collect()
}

#[track_caller]
fn decodes_and_is_named(dialect: Dialect, stream: &[u8], original: &[u8], defect: &str) {
    let mut coder = Coder::new(dialect);
    let mut exact = Vec::new();
    let mut streamed = Vec::new();
    coder.decode_exact(stream, original.len(), &mut exact).expect(defect);
    Reader::new(stream, dialect)
        .take(original.len() as u64)
        .read_to_end(&mut streamed)
        .expect(defect);
    let limited = coder.decode_to_vec(stream, original.len()).expect(defect);
    assert!([exact, streamed, limited].iter().all(|out| out == original), "{defect}");

    let refusal = coder.with_strict(true).decode_to_vec(stream, original.len()).expect_err(defect);
    assert!(refusal.to_string().contains(defect), "{refusal}, not {defect}");

    // The incremental decoder knows no length, and does not look past the end code.
    let whole = Coder::new(dialect).with_strict(true).decode_to_vec(stream, usize::MAX);
    for seed in 0..4 {
        let mut lenient = Decoder::new(dialect);
        assert!(in_random_pieces(&mut lenient, stream, usize::MAX, seed).0.starts_with(original));
        let ending = in_random_pieces(&mut lenient.with_strict(true), stream, usize::MAX, seed).1;
        match defect {
            "garbage after the end code" => assert_eq!(ending, Ok(stream.len() - 4)),
            _ => assert_eq!(ending.err(), whole.clone().err(), "{defect}"),
        }
    }
}

fn all_defects(dialect: Dialect, order: impl Endianness + Copy, early: u32) {
    let check = |parts: &[&[u32]], tail: &[u8], original: &[u8], defect: &str| {
        let stream = [&pack(order, early, &parts.concat())[..], tail].concat();
        decodes_and_is_named(dialect, &stream, original, defect);
    };
    let text = inputs::text(3000, 1);
    let body = &codes(&text)[..];
    check(&[&[CLEAR], body], &[], &text, "no end code");
    check(&[&[CLEAR], body], &[0; 9], &text, "garbage after the last needed byte");
    check(&[&[CLEAR], body], &inputs::random(40, 1), &text, "garbage after the last needed byte");
    check(&[&[CLEAR], body, &[END]], b"junk", &text, "garbage after the end code");
    check(&[body, &[END]], &[], &text, "no clear code at the start");

    let literals = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).collect::<Vec<_>>();
    for widening in [512, 1024, 2048] {
        let bytes = inputs::random(widening - 257 - early as usize, 2);
        check(&[&[CLEAR], &literals(&bytes), &[NARROW]], &[], &bytes, "one bit too narrow");
    }
    if dialect == Dialect::gif(8).unwrap() {
        return;
    }
    check(&[&[CLEAR], body, &[CLEAR, END]], &[], &text, "just before the end code");
    check(&[&[CLEAR, CLEAR], body, &[END]], &[], &text, "two clear codes");
    // The first two bytes are string 258, which is still there long after the table has filled.
    let bytes = inputs::random(5000, 3);
    let original = [&bytes[..], &bytes[..2]].concat();
    check(&[&[CLEAR], &literals(&bytes), &[258, END]], &[], &original, "never cleared");
}

#[test]
fn each_defect_decodes_and_a_strict_coder_names_it() {
    all_defects(Dialect::gif(8).unwrap(), LittleEndian, 0);
    all_defects(Dialect::tiff(), BigEndian, 1);
    all_defects(Dialect::pdf(false), BigEndian, 0);
}

#[test]
fn old_tiff_is_told_by_its_first_bytes_and_a_look_alike_still_decodes() {
    let text = inputs::text(3000, 1);
    let old = pack(LittleEndian, 0, &[&[CLEAR], &codes(&text)[..], &[END]].concat());
    decodes_and_is_named(Dialect::tiff(), &old, &text, "before 6.0");

    let bytes = [&[0, 4], &text[..]].concat();
    let unmarked = pack(BigEndian, 1, &[&codes(&bytes)[..], &[END]].concat());
    assert_eq!(unmarked[..2], [0, 1]);
    assert!(Coder::new(Dialect::tiff()).decode_to_vec(&unmarked, bytes.len()).unwrap() == bytes);
}

#[test]
fn an_exact_length_cuts_a_longer_stream_and_refuses_a_shorter_one() {
    let mut coder = Coder::new(Dialect::tiff());
    let mut out = Vec::new();
    let coded = coder.encode_to_vec(&[7; 100]).unwrap();
    assert!(coder.decode_exact(&coded, 101, &mut out).is_err());
    assert!(coder.decode_exact(&coded[..9], 100, &mut out).is_err());
    coder.decode_exact(&coded, 50, &mut out).unwrap();
    assert_eq!(out, [7; 50]);
}

#[test]
fn a_z_file_without_block_mode_pads_where_the_width_changes() {
    let text = inputs::text(900, 1);
    let codes = lzw::textbook::encode(&text, 256).unwrap();
    let mut writer = BitWriter::endian(vec![0x1f, 0x9d, 16], LittleEndian);
    for &code in codes[..257].iter().chain(&[0; 7]) {
        writer.write::<9, u32>(code as u32).unwrap();
    }
    codes[257..].iter().for_each(|&code| writer.write::<10, u32>(code as u32).unwrap());
    writer.byte_align().unwrap();
    let decoded =
        Coder::new(Dialect::compress(16).unwrap()).decode_to_vec(&writer.into_writer(), 900);
    assert!(decoded.unwrap() == text);
}
