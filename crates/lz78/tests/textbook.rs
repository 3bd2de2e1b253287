//! The worked example, and the codec against the plain algorithm.

use bitstream_io::{BitWrite, BitWriter, LittleEndian};
use lz78::textbook;

#[test]
fn the_worked_example() {
    let pairs: Vec<(usize, u8)> = [0, 1, 0, 3, 4, 5, 4].into_iter().zip(*b"aabaaab").collect();
    assert_eq!(textbook::encode(b"aaabbabaabaaabab"), pairs);
    assert_eq!(textbook::decode(&pairs, 16).unwrap(), b"aaabbabaabaaabab");
    assert!(textbook::decode(&pairs, 15).is_err() && textbook::decode(&[(1, 0)], 9).is_err());
}

#[test]
fn the_codec_writes_the_textbook_pairs() {
    for len in [5000, 5001, 5002, 200_000] {
        let text = codec_testkit::inputs::text(len, 1);
        let mut writer = BitWriter::endian(Vec::new(), LittleEndian);
        for (highest, (index, byte)) in (0u32..).zip(textbook::encode(&text)) {
            writer.write::<8, u8>(byte).unwrap();
            writer.write_var(32 - highest.leading_zeros(), index as u32).unwrap();
        }
        writer.byte_align().unwrap();
        assert!(lz78::compress(&text).ends_with(&writer.into_writer()));
    }
}
