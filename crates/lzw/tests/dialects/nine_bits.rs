//! `.Z` files of `compress -b9`.

use std::io::Read;

use bitstream_io::{BitWrite, BitWriter, LittleEndian};
use codec_testkit::inputs;
use lzw::{
    ErrorKind,
    dialect::{Coder, Dialect, Reader},
};

use crate::{decode_whole, run};

const BLOCK_MODE: u8 = 0x80;
const CLEAR: u16 = 256;

fn dialect() -> Dialect {
    Dialect::compress(16).unwrap()
}

fn file(flags: u8, codes: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let mut writer = BitWriter::endian(vec![0x1f, 0x9d, flags | 9], LittleEndian);
    codes.into_iter().for_each(|code| writer.write::<9, u16>(code).unwrap());
    writer.byte_align().unwrap();
    writer.into_writer()
}

#[test]
fn a_short_file_is_read() {
    let decoded = decode_whole(dialect(), include_bytes!("files/nine_bits_short.Z"));
    assert_eq!(decoded.unwrap(), include_bytes!("files/nine_bits_short.raw"));
}

#[test]
fn the_first_code_after_the_table_has_filled_is_refused_with_the_cause() {
    let bytes = inputs::random(300, 1);
    // Each code but the first defines a string, numbered from 257, or with no clear code from 256.
    for (flags, filling) in [(BLOCK_MODE, 256), (0, 257)] {
        for len in 0..=bytes.len() {
            let file = file(flags, bytes[..len].iter().map(|&byte| byte.into()));
            let outcome = decode_whole(dialect(), &file);
            if len <= filling {
                assert_eq!(outcome.unwrap(), bytes[..len]);
                continue;
            }
            let refusal = outcome.unwrap_err();
            assert_eq!(refusal.kind(), ErrorKind::Unsupported);
            assert!(refusal.to_string().contains("9 bits whose table is full"), "{refusal}");

            let mut sound = Vec::new();
            Reader::new(&file[..], dialect()).read_to_end(&mut sound).unwrap_err();
            let mut coder = Coder::new(dialect());
            coder.decode_exact(&file, filling, &mut sound).unwrap();
            assert_eq!(sound, bytes[..filling].repeat(2));
            assert_eq!(coder.decode_exact(&file, filling + 1, &mut sound), Err(refusal));
        }
    }
}

#[test]
fn a_file_that_clears_in_time_has_any_length() {
    // 255 codes and the clear code are whole groups of eight.
    let codes = (0..255).chain([CLEAR]).cycle().take(256 * 5);
    let original: Vec<u8> = (0..255).collect();
    assert_eq!(decode_whole(dialect(), &file(BLOCK_MODE, codes)).unwrap(), original.repeat(5));
}

#[test]
#[ignore = "needs ncompress"]
fn what_ncompress_writes_is_read_rightly_or_refused() {
    let text = inputs::text(700, 1);
    for len in (1..text.len()).step_by(7) {
        let original = &text[..len];
        let outcome = decode_whole(dialect(), &run("compress -cf -b9", original).stdout);
        match lzw::textbook::encode(original, 257).unwrap().len() {
            ..=256 => assert_eq!(outcome.unwrap(), original),
            _ => assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Unsupported),
        }
    }
}
