//! Prefix codes beyond bytes.

use codec_testkit::{datasets, inputs};
use entropy_core::{
    Frequencies,
    bitstream_io::{BitReader, BitWrite, BitWriter, LittleEndian},
    prefix::PrefixCode,
};
use shannon_fano::{fano, shannon};

fn size(spec: &str, input: &[u8]) -> usize {
    let coded = nen::codec(spec).unwrap().encode_to_vec(input).unwrap();
    assert!(static_huffman::decompress(&coded, input.len()).unwrap() == input, "{spec}");
    coded.len()
}

#[test]
fn any_bytes_come_back_as_characters_and_as_words() {
    let verse = "Trăm năm trong cõi người ta, chữ tài chữ mệnh khéo là ghét nhau. ";
    let utf16: Vec<u8> =
        format!("\u{feff}{verse}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let odd: [&[u8]; 6] = [
        &utf16,
        "\u{feff}e\u{302}\u{301} \r\n 😀\u{10ffff}\0  a ".as_bytes(),
        b"\xed\xb2\x80 \xc0\xaf \xf4\x90\x80\x80 \xe1\xbb \x80\xff",
        b" a b ",
        b"a  b c\r\n",
        verse.as_bytes(),
    ];
    for name in ["huffman", "shannon", "fano"] {
        for (symbols, unit) in
            ["chars", "words"].into_iter().flat_map(|it| odd.map(|unit| (it, unit)))
        {
            // Long enough that a segment ends inside a character.
            let input = unit.repeat(300_000 / unit.len());
            assert!(size(&format!("{name}:symbols={symbols}"), &input) < input.len());
        }
    }
}

#[test]
fn characters_and_words_cost_what_their_own_code_does() {
    let text =
        String::from_utf8(inputs::text(60_000, 1)).unwrap().replace('e', "ế").replace('a', "語");
    let counts = Frequencies::of(text.chars());
    let payload = static_huffman::code(&counts).payload_bits(&counts).unwrap() as usize / 8;
    assert!((payload..payload + 60).contains(&size("huffman:symbols=chars", text.as_bytes())));
    let text = inputs::text(900_000, 1);
    assert!(2 * size("huffman:symbols=words", &text) < size("huffman", &text));
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn characters_are_a_tenth_smaller_than_bytes_on_vietnamese_verse() {
    let verse = datasets::read("text/truyen-kieu.txt");
    for name in ["huffman", "shannon", "fano"] {
        assert!(10 * size(&format!("{name}:symbols=chars"), &verse) <= 9 * size(name, &verse));
    }
}

#[test]
fn a_million_symbols_get_codes_that_read_back() {
    let counts = (0..1_000_000u32).map(|symbol| (symbol, 1 + 50_000_000 / u64::from(symbol + 1)));
    let counts = Frequencies::from_counts(counts).unwrap();
    let limited = static_huffman::limited_code(&counts, 21).unwrap();
    assert_eq!(limited.iter().map(|(_, word)| word.length()).max(), Some(21));
    for code in
        [static_huffman::code(&counts), limited, fano::code(&counts), shannon::code(&counts)]
    {
        assert!((0.0..1.0).contains(&code.redundancy(&counts).unwrap()));
        let message = (0..1_000_000).step_by(997);
        let mut writer = BitWriter::endian(vec![], LittleEndian);
        message.clone().for_each(|symbol| code.write(&mut writer, &symbol).unwrap());
        assert!(code.write(&mut writer, &1_000_000).is_err());
        writer.byte_align().unwrap();
        let bytes = writer.into_writer();
        let mut reader = BitReader::endian(&bytes[..], LittleEndian);
        message.for_each(|symbol| assert_eq!(code.read(&mut reader), Ok(&symbol)));
    }
}

#[test]
fn saved_tables_are_checked_when_they_are_loaded() {
    let code = static_huffman::code(&Frequencies::of("ARRAYA".chars()));
    let json = serde_json::to_string(&code).unwrap();
    assert_eq!(json, r#"[["A","0"],["R","10"],["Y","11"]]"#);
    assert_eq!(serde_json::from_str::<PrefixCode<char>>(&json).unwrap(), code);
    assert!(serde_json::from_str::<PrefixCode<char>>(&json.replace("10", "01")).is_err());
    assert!(serde_json::from_str::<static_huffman::Trained>(&format!("{:?}", [7; 256])).is_err());
}
