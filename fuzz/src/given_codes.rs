//! `CodeTable` agrees with a walk of the code tree, on any lengths and any bits.
//!
//! The input is a byte of flags, a count, that many code lengths, and the stream.

use static_huffman::{
    CodeTable, Codeword, ErrorKind, LSB_FIRST, MSB_FIRST, Padding, PrefixCode, WordReader,
    bitstream_io::{BigEndian, BitReader, LittleEndian},
};

const IS_MSB_FIRST: u8 = 1;
const PADS_WITH_ONES: u8 = 2;
/// The first symbol ends a message.
const HAS_END: u8 = 4;
/// Each codeword's bits are inverted, which makes a prefix code that is not canonical.
const IS_INVERTED: u8 = 8;

pub(crate) fn run(data: &[u8]) {
    let [flags, count, rest @ ..] = data else { return };
    let Some((lengths, stream)) = rest.split_at_checked(usize::from(*count)) else { return };
    let lengths = (0u16..).zip(lengths.iter().map(|length| length % 33));
    let code = PrefixCode::canonical(lengths.clone());
    let table = CodeTable::<u16, MSB_FIRST>::from_lengths(lengths);
    assert_eq!(table.is_ok(), code.is_ok(), "only one of them takes the lengths");
    let (Ok(table), Ok(mut code)) = (table, code) else { return };
    assert!(code.iter().all(|(symbol, word)| table.codeword(symbol) == Some(word)));
    if flags & IS_INVERTED != 0 {
        let inverted = code.iter().map(|(&symbol, word)| {
            (
                symbol,
                Codeword::new(word.bits() ^ ((1 << word.length()) - 1), word.length()).unwrap(),
            )
        });
        code = PrefixCode::from_codewords(inverted).unwrap();
    }
    match flags & IS_MSB_FIRST {
        0 => check::<LSB_FIRST>(&code, *flags, stream),
        _ => check::<MSB_FIRST>(&code, *flags, stream),
    }
}

fn check<const MSB: bool>(code: &PrefixCode<u16>, flags: u8, stream: &[u8]) {
    let mut big = BitReader::endian(stream, BigEndian);
    let mut little = BitReader::endian(stream, LittleEndian);
    let next = || if MSB { code.read(&mut big) } else { code.read(&mut little) }.ok().copied();
    let walked: Vec<u16> = std::iter::from_fn(next).collect();

    let padding = if flags & PADS_WITH_ONES == 0 { Padding::Zeros } else { Padding::Ones };
    let mut table = CodeTable::<u16, MSB>::from_code(code).unwrap().with_padding(padding);
    let mut out = vec![0; walked.len() + 32];
    let mut bulk = WordReader::new(stream);
    let error =
        table.read_symbols(&mut bulk, &mut out).expect_err("more symbols than the tree has");
    assert!(out.starts_with(&walked), "the bulk decoder differs");
    let mut single = WordReader::new(stream);
    assert!(walked.iter().all(|symbol| table.read(&mut single) == Ok(symbol)), "`read` differs");
    assert_eq!((table.read(&mut single), single.position()), (Err(error), bulk.position()));

    let mut message = &walked[..];
    if let Some((end, _)) = code.iter().next().filter(|_| flags & HAS_END != 0) {
        table = table.with_end_symbol(end).unwrap();
        message = walked.split(|symbol| symbol == end).next().unwrap();
    }
    // A message has one spelling, so exactly that must be accepted.
    let spelling = table.encode_to_vec(message).unwrap();
    match table.decode_to_vec(stream, usize::MAX) {
        Ok(decoded) => assert!(decoded == message && spelling == stream, "wrongly accepted"),
        Err(error) if error.kind() == ErrorKind::InvalidArgument => {}
        Err(error) => assert!(spelling != stream, "wrongly refused: {error}"),
    }
    let out = &mut out[..message.len()];
    assert_eq!(table.decode_exact(stream, out).is_ok(), stream.starts_with(&spelling));
    assert_eq!(table.decode_exact(&spelling, out), Ok(spelling.len()));
    assert_eq!(out, message);
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let stream = b"\x00\x12Any bytes are a stream of codewords, up to a point.\xff\xff\xfe\x7f\xff";
    let codes = [(1..=32).collect(), vec![3, 3, 3, 3, 3, 2, 4, 4], vec![8; 255], vec![1], vec![]];
    let seed =
        |flags, lengths: &Vec<u8>| [&[flags, lengths.len() as u8], &lengths[..], stream].concat();
    (0..16).flat_map(|flags| codes.iter().map(move |lengths| seed(flags, lengths))).collect()
}
