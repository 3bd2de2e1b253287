//! `CodeTable` against the tables and examples of RFC 7541, RFC 1951 and T.81, and against coding
//! bit by bit.

#[path = "../examples/given_code.rs"]
mod given_code;
#[path = "../examples/hpack.rs"]
mod hpack;
#[path = "../examples/jpeg_dc.rs"]
mod jpeg_dc;

use std::fmt::Debug;

use fastrand::Rng;
use static_huffman::{
    CodeTable, Codeword, Error, ErrorKind, LSB_FIRST, MSB_FIRST, Padding, PrefixCode, TableSymbol,
    WordReader, WordWriter,
    bitstream_io::{BigEndian, BitReader, LittleEndian},
};

type Table<S> = CodeTable<S, MSB_FIRST>;

fn hex(text: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&text[at..at + 2], 16).unwrap();
    (0..text.len()).step_by(2).map(byte).collect()
}

fn spelled<S: TableSymbol, const MSB: bool>(table: &CodeTable<S, MSB>, symbols: &[S]) -> String {
    let words = symbols.iter().map(|symbol| table.codeword(symbol).unwrap().to_string());
    words.collect::<Vec<_>>().join(" ")
}

fn refusal<T>(result: Result<T, Error>) -> String {
    result.err().expect("an error").to_string()
}

#[test]
fn the_examples_run() {
    assert_eq!([given_code::main(), hpack::main(), jpeg_dc::main()], [Ok(()), Ok(()), Ok(())]);
}

#[test]
fn the_strings_of_rfc_7541_come_out_exactly() {
    let table = hpack::table().unwrap();
    for (text, coded) in [
        // Appendix C.4.
        ("www.example.com", "f1e3c2e5f23a6ba0ab90f4ff"),
        ("no-cache", "a8eb10649cbf"),
        ("custom-key", "25a849e95ba97d7f"),
        ("custom-value", "25a849e95bb8e8b4bf"),
        // Appendix C.6.
        ("302", "6402"),
        ("307", "640eff"),
        ("private", "aec3771a4b"),
        ("Mon, 21 Oct 2013 20:13:21 GMT", "d07abe941054d444a8200595040b8166e082a62d1bff"),
        ("Mon, 21 Oct 2013 20:13:22 GMT", "d07abe941054d444a8200595040b8166e084a62d1bff"),
        ("https://www.example.com", "9d29ad171863c78f0b97c8e9ae82ae43d3"),
        ("gzip", "9bd9ab"),
        (
            "foo=ASDJKHQKBZXOQWEOPIUAXQWEOIU; max-age=3600; version=1",
            "94e7821dd7f2e6c7b335dfdfcd5b3960d5af27087f3672c1ab270fb5291f9587316065c003ed4ee5b1063d5007",
        ),
        ("", ""),
    ] {
        assert_eq!(table.encode_to_vec(text.as_bytes()).unwrap(), hex(coded), "{text}");
        assert_eq!(table.decode_to_vec(&hex(coded), text.len()).unwrap(), text.as_bytes());
        for room in 0..text.len() {
            let error = table.decode(&hex(coded), &mut vec![0; room]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{text} in {room} bytes");
        }
    }
}

#[test]
fn hpack_refuses_bad_padding_and_eos() {
    let table = hpack::table().unwrap();
    let long = "corrupt data: padding of more than 7 bits, or bits that are no codeword";
    for (coded, error) in [
        ("18", "bit 5: corrupt data: padding that is not all ones"),
        ("1e", "bit 5: corrupt data: padding that is not all ones"),
        ("ff", &format!("bit 0: {long}")),
        ("1fff", &format!("bit 5: {long}")),
        ("1fffffffff", "bit 5: corrupt data: bits that are no codeword"),
        ("fffffffc7f", "bit 0: corrupt data: bits that are no codeword"),
        ("1ffe", "bit 5: truncated: the data ends too early"),
    ] {
        assert_eq!(refusal(table.decode_to_vec(&hex(coded), 100)), error, "{coded}");
    }
}

#[test]
fn the_codes_of_rfc_1951() {
    let lengths = ('A'..).zip([3, 3, 3, 3, 3, 2, 4, 4]);
    let example = CodeTable::<char, LSB_FIRST>::from_lengths(lengths).unwrap();
    let letters: Vec<char> = ('A'..='H').collect();
    assert_eq!(spelled(&example, &letters), "010 011 100 101 110 00 1110 1111");

    let lengths = [(0..144, 8), (144..256, 9), (256..280, 7), (280..288, 8)];
    let lengths = lengths.into_iter().flat_map(|(range, length)| range.map(move |s| (s, length)));
    let fixed = CodeTable::<u16, LSB_FIRST>::from_lengths(lengths).unwrap();
    assert_eq!(
        spelled(&fixed, &[0, 143, 144, 255, 256, 279, 280, 287]),
        "00110000 10111111 110010000 111111111 0000000 0010111 11000000 11000111"
    );

    // What zlib makes of "hello": the last block, of type 1, with literals alone.
    let deflated = hex("cb48cdc9c90700");
    let literals = fixed.with_end_symbol(&256).unwrap().filter_map(|s| s.try_into().ok()).unwrap();
    let mut bytes = Vec::new();
    let mut writer = WordWriter::default();
    writer.write(0b011, 3, &mut bytes);
    literals.write_symbols(b"hello", &mut writer, &mut bytes).unwrap();
    writer.align(&mut bytes);
    assert_eq!(bytes, deflated);
    let mut reader = WordReader::at(&deflated, 3);
    let mut text = [0; 20];
    assert_eq!(literals.read_symbols(&mut reader, &mut text), Ok(5));
    assert_eq!((&text[..5], reader.position()), (&b"hello"[..], 50));
}

#[test]
fn the_luminance_tables_of_t_81() {
    let dc = Table::from_counts(&hex("00010501010101010100000000000000"), 0..12u8).unwrap();
    assert_eq!(spelled(&dc, &[0, 1, 5, 6, 11]), "00 010 110 1110 111111110");

    // Table K.5: after these come the other pairs of a run and a size, in rising order.
    let mut values =
        hex("01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282");
    let rest =
        (0..=255).filter(|value| (1..=10).contains(&(value & 15)) && !values.contains(value));
    values.extend(rest.collect::<Vec<u8>>());
    let ac = Table::from_counts(&hex("0002010303020403050504040000017d"), values).unwrap();
    assert_eq!(
        spelled(&ac, &[0x00, 0x01, 0x03, 0x11, 0xf0, 0x09, 0xfa]),
        "1010 00 100 1100 11111111001 1111111110000010 1111111111111110"
    );
    let unsorted = Table::from_counts(&[0usize, 3], ['z', 'a', 'm']).unwrap();
    assert_eq!(spelled(&unsorted, &['a', 'm', 'z']), "01 10 00");
}

#[test]
fn a_bad_code_is_refused_by_its_entries() {
    let explicit = |words: [(u8, &str); 3]| {
        refusal(Table::from_codewords(words.map(|(symbol, word)| (symbol, word.parse().unwrap()))))
    };
    assert_eq!(
        explicit([(1, "011"), (2, "1"), (3, "01")]),
        "not a prefix code: 011 of entry 0 begins with 01 of entry 2"
    );
    assert_eq!(
        explicit([(1, "0"), (2, "1"), (3, "1")]),
        "not a prefix code: 1 of entry 2 begins with 1 of entry 1"
    );
    let twice = "entries 0 and 2 have the same symbol";
    assert_eq!(explicit([(1, "0"), (2, "10"), (1, "11")]), twice);
    assert_eq!(refusal(Table::from_lengths([(1, 1), (2, 2), (1, 2)])), twice);
    assert_eq!(refusal(Table::from_counts(&[1u8, 2], [1, 2, 1])), twice);
    let long = "entry 1 has a codeword of 33 bits, and a table takes at most 32";
    assert_eq!(explicit([(1, "0"), (2, &"1".repeat(33)), (3, "10")]), long);
    assert_eq!(refusal(Table::from_lengths([(1, 1), (2, 33)])), long);
    assert_eq!(
        refusal(Table::from_lengths([(1, 1), (2, 0), (3, 2), (4, 1)])),
        "oversubscribed code: no codeword of length 2 is left for entry 2"
    );
    assert_eq!(
        refusal(Table::from_counts(&[1u8, 2], [1, 2])),
        "the counts add up to 3 codewords, but there are 2 values"
    );
}

#[test]
fn a_bad_message_is_refused_by_its_place() {
    let table = Table::<u8>::from_lengths([(1, 1), (2, 2), (3, 12)]).unwrap();
    for index in 0..11 {
        let mut symbols = [1; 11];
        symbols[index] = 9;
        let error = format!("index {index}: the symbol has no codeword");
        assert_eq!(refusal(table.encode(&symbols, &mut [0; 20])), error);
    }
    assert_eq!(
        refusal(table.encode(&[2, 3, 3], &mut [0; 2])),
        "index 2: the output has 2 bytes, and needs 4"
    );
    let exact = |input: &[u8], count| refusal(table.decode_exact(input, &mut vec![0; count]));
    assert_eq!(exact(&[0b0011_1000], 3), "bit 2: corrupt data: bits that are no codeword");
    assert_eq!(exact(&[0b0011_0000], 3), "bit 2: truncated: the data ends too early");
    assert_eq!(exact(&[0b0000_0001], 3), "bit 3: corrupt data: padding that is not all zeros");
    assert_eq!(table.decode(&[0], &mut [0; 8]).unwrap_err().kind(), ErrorKind::InvalidArgument);

    let ended = table.with_end_symbol(&2).unwrap();
    let decode = |input: &[u8], limit| refusal(ended.decode_to_vec(input, limit));
    assert_eq!(decode(&[0b0001_0000], 2), "bit 2: the output has room for only 2 symbols");
    assert_eq!(decode(&[0b0000_0001], 9), "bit 7: truncated: the data ends too early");
    assert_eq!(decode(&[0b0001_0000, 0], 9), "bit 8: corrupt data: bytes after the end symbol");
    assert_eq!(
        refusal(ended.decode_exact(&[0b0001_0000], &mut [0; 4])),
        "bit 3: corrupt data: the end symbol where another symbol is due"
    );
    assert_eq!(refusal(ended.encode_to_vec(&[2])), "index 0: the symbol has no codeword");
    assert_eq!(ended.with_padding(Padding::Any).decode_to_vec(&[0b0101_0101], 9), Ok(vec![1]));
}

/// Splits leaves of the code tree at random, favouring the newest by `skew`, and may drop some.
fn random_codewords(rng: &mut Rng, splits: usize, skew: f64) -> Vec<Codeword> {
    let mut leaves = vec![(0, 1), (1, 1)];
    for _ in 0..splits {
        let index = if rng.f64() < skew { leaves.len() - 1 } else { rng.usize(..leaves.len()) };
        if let (bits, length @ ..32) = leaves[index] {
            let bit = rng.u64(..2);
            leaves[index] = (bits << 1 | bit, length + 1);
            leaves.push((bits << 1 | (1 - bit), length + 1));
        }
    }
    if rng.bool() {
        rng.shuffle(&mut leaves);
        leaves.truncate(rng.usize(1..=leaves.len()));
    }
    leaves.into_iter().map(|(bits, length)| Codeword::new(bits, length).unwrap()).collect()
}

fn numbered(words: Vec<Codeword>, first: i32, step: i32) -> PrefixCode<i32> {
    PrefixCode::from_codewords((first..).map(|symbol| symbol * step).zip(words)).unwrap()
}

fn packed<const MSB: bool>(bits: impl Iterator<Item = bool>, fill: bool) -> Vec<u8> {
    let mut bits: Vec<bool> = bits.collect();
    bits.resize(bits.len().next_multiple_of(8), fill);
    let byte = |bits: &[bool]| bits.iter().fold(0u8, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(|bits| if MSB { byte(bits) } else { byte(bits).reverse_bits() }).collect()
}

/// The symbols that a walk of the code tree finds before it fails.
fn walked<S: Clone, const MSB: bool>(code: &PrefixCode<S>, bytes: &[u8]) -> Vec<S> {
    let mut big = BitReader::endian(bytes, BigEndian);
    let mut little = BitReader::endian(bytes, LittleEndian);
    let next = || if MSB { code.read(&mut big) } else { code.read(&mut little) }.ok().cloned();
    std::iter::from_fn(next).collect()
}

fn agrees_in_order<S: TableSymbol + Debug, const MSB: bool>(code: &PrefixCode<S>, rng: &mut Rng) {
    let fill = rng.bool();
    let padding = if fill { Padding::Ones } else { Padding::Zeros };
    let table = CodeTable::<S, MSB>::from_code(code).unwrap().with_padding(padding);
    let alphabet: Vec<S> = code.iter().map(|(symbol, _)| symbol.clone()).collect();
    let blank = |count| vec![alphabet[0].clone(); count];
    let mut noise = vec![0; rng.usize(..60)];
    rng.fill(&mut noise);
    // Random bits decode to the source for which the code is ideal.
    let likely = walked::<S, MSB>(code, &noise);
    let uniform = (0..rng.usize(..90)).map(|_| rng.choice(&alphabet).unwrap().clone()).collect();

    for message in [&likely, &uniform, &alphabet] {
        let bits = || message.iter().flat_map(|symbol| code.codeword(symbol).unwrap().iter());
        let expected = packed::<MSB>(bits(), fill);
        assert_eq!(table.encode_to_vec(message).unwrap(), expected);
        let mut roomy = vec![0xa5; expected.len() + rng.usize(..20)];
        assert_eq!(table.encode(message, &mut roomy), Ok(expected.len()));
        assert_eq!(roomy[..expected.len()], expected);
        let mut restored = blank(message.len());
        assert_eq!(table.decode_exact(&roomy, &mut restored), Ok(expected.len()));
        assert_eq!(&restored, message);
        match table.decode_to_vec(&expected, usize::MAX) {
            Ok(restored) => assert_eq!(&restored, message),
            Err(_) => assert!(!walked::<S, MSB>(code, &[if fill { 0xff } else { 0 }]).is_empty()),
        }
        if !expected.is_empty() {
            let cut = rng.usize(..expected.len());
            let short = table.encode(message, &mut roomy[..cut]);
            assert_eq!(short.unwrap_err().kind(), ErrorKind::LimitExceeded);
            let cut = table.decode_exact(&expected[..cut], &mut restored);
            assert_eq!(cut.unwrap_err().kind(), ErrorKind::Truncated);
        }
    }

    let mut out = blank(8 * noise.len() + 1);
    let mut reader = WordReader::new(&noise);
    assert!(table.read_symbols(&mut reader, &mut out).is_err());
    assert_eq!(out[..likely.len()], likely);
    let length = |symbol| u64::from(code.codeword(symbol).unwrap().length());
    assert_eq!(reader.position(), likely.iter().map(length).sum());

    let mut bytes = Vec::new();
    let mut writer = WordWriter::default();
    for symbol in &uniform {
        table.write(symbol, &mut writer, &mut bytes).unwrap();
        writer.write(0b101, 3, &mut bytes);
    }
    writer.align(&mut bytes);
    let bits =
        uniform.iter().flat_map(|s| code.codeword(s).unwrap().iter().chain([true, false, true]));
    assert_eq!(bytes, packed::<MSB>(bits, false));
    let mut reader = WordReader::new(&bytes);
    assert!(uniform.iter().all(|s| table.read(&mut reader) == Ok(s) && reader.read(3) == 0b101));

    let end = rng.choice(&alphabet).unwrap();
    let message: Vec<S> = uniform.into_iter().filter(|symbol| symbol != end).collect();
    let bits = message.iter().chain([end]).flat_map(|symbol| code.codeword(symbol).unwrap().iter());
    let expected = packed::<MSB>(bits, fill);
    let ended = table.with_end_symbol(end).unwrap();
    assert_eq!(ended.encode_to_vec(&message).unwrap(), expected);
    assert_eq!(ended.decode_to_vec(&expected, usize::MAX).unwrap(), message);
}

fn agrees<S: TableSymbol + Debug>(code: &PrefixCode<S>, rng: &mut Rng) {
    agrees_in_order::<S, MSB_FIRST>(code, rng);
    agrees_in_order::<S, LSB_FIRST>(code, rng);
}

#[test]
fn random_codes_agree_with_coding_bit_by_bit() {
    let mut rng = Rng::with_seed(1951);
    for round in 0..300 {
        let splits = rng.usize(..[4, 40, 400][round % 3]);
        let words = random_codewords(&mut rng, splits, [0.0, 0.5, 0.95][round / 3 % 3]);
        // Some of these symbols have a slot in the encoder's array, and some are searched for.
        let step = [1, 1, 700, 1 << 20][round % 4];
        agrees(&numbered(words, -9, step), &mut rng);
    }
}

#[test]
fn extreme_codes_agree_with_coding_bit_by_bit() {
    let mut rng = Rng::with_seed(81);
    let sparse = (0..5000u32).map(|index| index.wrapping_mul(0x9e37_79b9));
    let sparse = sparse.map(|bits| Codeword::new(bits.into(), 32).unwrap());
    let staircase = (1..=32).map(|length| Codeword::new((1 << length) - 2, length).unwrap());
    let full = (0..1 << 16).map(|bits| Codeword::new(bits, 16).unwrap());
    let lone = |length| vec![Codeword::new(0, length).unwrap()];
    for words in [lone(1), lone(32), staircase.collect(), full.collect(), sparse.collect()] {
        agrees(&numbered(words, -32_768, 1), &mut rng);
    }

    let empty = Table::<u8>::from_lengths([(0, 0)]).unwrap();
    assert_eq!((empty.encode_to_vec(&[]), empty.decode_to_vec(&[], 9)), (Ok(vec![]), Ok(vec![])));
    assert_eq!(empty.decode_to_vec(&[7; 20], 9).unwrap_err().kind(), ErrorKind::Corrupt);
}

#[test]
fn words_are_symbols() {
    let mut rng = Rng::with_seed(7541);
    let words = ["to", "be", "or", "not"].map(String::from);
    let code =
        PrefixCode::from_codewords(words.into_iter().zip(random_codewords(&mut rng, 9, 0.5)));
    let code = code.unwrap();
    agrees_in_order::<String, MSB_FIRST>(&code, &mut rng);
}
