//! Classroom examples, and the tuned coder held to the plain one and to weezl.

use bitstream_io::{BitWrite, BitWriter, LittleEndian};
use codec_core::varint;
use codec_testkit::{datasets, inputs};
use lzw::{Codec, Lzw, textbook};

/// The payload of a stream of one segment.
fn payload(stream: &[u8]) -> &[u8] {
    let mut rest = &stream[1..];
    varint::read(&mut rest).unwrap();
    varint::read_with_length(&mut rest).unwrap()
}

#[test]
fn classroom_examples() {
    for (input, first_free, codes) in [
        ("BABAABAAA", 256, &[66, 65, 256, 257, 65, 260][..]),
        ("ABCBCABCABCD", 258, &[65, 66, 67, 259, 258, 67, 262, 68]),
    ] {
        assert_eq!(textbook::encode(input.as_bytes(), first_free).unwrap(), codes);
        assert_eq!(textbook::decode(codes, first_free, input.len()).unwrap(), input.as_bytes());
        assert!(textbook::decode(codes, first_free, input.len() - 1).is_err());
    }
    assert!(textbook::decode(&[65, 257], 256, 99).is_err());
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn the_two_big_texts() {
    for (name, codes) in [("text/shakespeare.txt", 825_632), ("text/big.txt", 992_861)] {
        assert_eq!(textbook::encode(&datasets::read(name), 256).unwrap().len(), codes);
    }
}

#[test]
fn until_the_dictionary_is_full_the_codes_are_the_textbooks() {
    let short = (250..520).map(|len| inputs::random(len, 3));
    for input in short.chain([inputs::text(200_000, 1), vec![7; 100_000]]) {
        let mut expected = BitWriter::endian(Vec::new(), LittleEndian);
        let codes = textbook::encode(&input, 258).unwrap().into_iter().chain([257]);
        for (code, highest) in codes.zip(257u32..) {
            expected.write_var(highest.ilog2() + 1, code as u32).unwrap();
        }
        expected.byte_align().unwrap();
        assert!(payload(&lzw::compress(&input)) == expected.into_writer(), "{}", input.len());
    }
}

#[test]
fn weezl_reads_twelve_bit_codes_through_full_dictionaries_and_clears() {
    let input = [inputs::text(300_000, 1), inputs::random(50_000, 2), vec![0; 90_000]].concat();
    let stream = Lzw::new().with_max_bits(12).unwrap().encode_to_vec(&input).unwrap();
    let mut weezl = weezl::decode::Decoder::new(weezl::BitOrder::Lsb, 8);
    assert!(weezl.decode(payload(&stream)).unwrap() == input);
}

#[test]
fn a_dictionary_that_has_stopped_fitting_is_cleared() {
    let lower = inputs::text(600_000, 1);
    let upper = lower.to_ascii_uppercase();
    let apart = lzw::compress(&lower).len() + lzw::compress(&upper).len();
    assert!(lzw::compress(&[lower, upper].concat()).len() < apart + apart / 10);
}
