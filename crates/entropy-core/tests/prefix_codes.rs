//! Frequency tables and prefix codes, against values worked out by hand.

use entropy_core::{
    ErrorKind, Frequencies,
    bitstream_io::{BigEndian, BitReader, BitWrite, BitWriter, LittleEndian},
    prefix::PrefixCode,
};

fn code(words: [(char, &str); 3]) -> Result<PrefixCode<char>, entropy_core::Error> {
    PrefixCode::from_codewords(words.map(|(symbol, word)| (symbol, word.parse().unwrap())))
}

#[test]
fn a_prefix_code_writes_array_and_another_code_is_refused() {
    let good = code([('A', "0"), ('R', "10"), ('Y', "11")]).unwrap();
    assert_eq!(good.bit_string("ARRAY".chars()).unwrap(), "01010011");
    let mut big = BitWriter::endian(vec![], BigEndian);
    let mut little = BitWriter::endian(vec![], LittleEndian);
    for symbol in "ARRAY".chars() {
        good.write(&mut big, &symbol).unwrap();
        good.write(&mut little, &symbol).unwrap();
    }
    assert_eq!((big.into_writer(), little.into_writer()), (vec![0b0101_0011], vec![0b1100_1010]));
    let mut reader = BitReader::endian(&[0b0101_0011][..], BigEndian);
    assert_eq!((0..5).map(|_| good.read(&mut reader).unwrap()).collect::<String>(), "ARRAY");
    assert_eq!(good.read(&mut reader).unwrap_err().kind(), ErrorKind::Truncated);

    let refusal = code([('A', "0"), ('R', "01"), ('Y', "11")]).unwrap_err();
    assert_eq!(refusal.to_string(), "not a prefix code: 01 begins with 0");
    assert!(code([('A', "0"), ('A', "10"), ('Y', "11")]).is_err());
}

#[test]
fn canonical_codewords_are_those_of_deflate() {
    let code = PrefixCode::canonical("ABCDEFGH".chars().zip([3, 3, 3, 3, 3, 2, 4, 4])).unwrap();
    let words: Vec<String> = code.iter().map(|(_, word)| word.to_string()).collect();
    assert_eq!(words, ["010", "011", "100", "101", "110", "00", "1110", "1111"]);
    assert!(PrefixCode::canonical([('a', 1), ('b', 1), ('c', 64)]).is_err());
    assert!(PrefixCode::canonical([('a', 65)]).is_err());
}

#[test]
fn measures_of_a_dyadic_source() {
    let frequencies =
        Frequencies::from_probabilities([('a', 0.5), ('b', 0.25), ('c', 0.25)]).unwrap();
    assert_eq!(frequencies.entropy(), 1.5);
    let loose = PrefixCode::canonical([('a', 2), ('b', 2), ('c', 3)]).unwrap();
    assert_eq!(loose.kraft_sum(), 0.625);
    assert_eq!(
        (loose.mean_length(&frequencies), loose.redundancy(&frequencies)),
        (Ok(2.25), Ok(0.75))
    );
    let unused = loose.read(&mut BitReader::endian(&[0xff][..], BigEndian));
    assert_eq!(unused.unwrap_err().kind(), ErrorKind::Corrupt);
    assert!(loose.payload_bits(&Frequencies::of(['z'])).is_err());
}

#[test]
fn counting_bytes_agrees_with_counting_symbols() {
    let mut rng = fastrand::Rng::with_seed(1);
    for len in (0..70).chain([1000, 5000, 70_001, 300_000]) {
        let bytes: Vec<u8> = (0..len).map(|_| rng.u8(..) & rng.u8(..)).collect();
        assert_eq!(Frequencies::of_bytes(&bytes), Frequencies::of(bytes.iter().copied()));
    }
    assert_eq!(Frequencies::of_bytes(&vec![9; 1 << 20]).count(&9), 1 << 20);
    assert!(Frequencies::from_counts([(0, u64::MAX), (1, 1)]).is_err());
    for wrong in [-0.1, f64::NAN, f64::INFINITY] {
        assert!(Frequencies::from_probabilities([(0, 0.5), (1, wrong)]).is_err());
    }
}

#[test]
fn a_table_is_stored_as_runs_and_distances() {
    let code = PrefixCode::canonical([(1u8, 1), (2, 2), (5, 2)]).unwrap();
    let mut writer = BitWriter::endian(vec![], BigEndian);
    code.write_table(&mut writer).unwrap();
    writer.byte_align().unwrap();
    let stored = writer.into_writer();
    let bits: String = stored.iter().map(|byte| format!("{byte:08b}")).collect();
    // Two runs; two from 1; one after a gap of 2; longest 2; k = 0; distances 1, 0, 0.
    assert_eq!(bits, "011 010 010 010 1 000001 00 01 1 1 0000000".replace(' ', ""));
    let read =
        |most| PrefixCode::<u8>::read_table(&mut BitReader::endian(&stored[..], BigEndian), most);
    assert_eq!(read(3), Ok(code));
    assert!(read(2).is_err());
}
