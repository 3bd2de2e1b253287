//! Preset dictionaries, in both directions.

use codec_testkit::{in_random_pieces, inputs};
use deflate::{Codec, Encoder, ErrorKind, Wrapper};

use crate::{
    PARSERS, PLENTY, assert_we_read, assert_zlib_reads,
    builder::{Builder, WINDOW},
    decode_incrementally, ours, round_trip,
    zlib::{self, Verdict, Zlib},
};

/// Only the last 32 KiB of a dictionary can be matched, but its checksum covers all of it.
const LENGTHS: [usize; 7] = [1, 3, 500, WINDOW - 1, WINDOW, WINDOW + 1, 70_000];

const TOO_FAR: &str = "invalid distance too far back";

/// The end of `dictionary`, and the oldest part that is sure to be in reach.
fn quoting(dictionary: &[u8]) -> Vec<u8> {
    let from = |back: usize| dictionary[dictionary.len().saturating_sub(back)..].iter().take(400);
    from(400).chain(from(WINDOW - 1000)).copied().collect()
}

#[test]
fn we_read_what_zlib_writes() {
    for wrapper in [Wrapper::Raw, Wrapper::Zlib] {
        for len in LENGTHS {
            let dictionary = &inputs::random(len, 1);
            let original = [quoting(dictionary), inputs::text(WINDOW + 2000, 2)].concat();
            let stream = Zlib { dictionary, level: 2, ..Zlib::new(wrapper) }.deflate(&original);
            let settings = ours(wrapper, 6).with_dictionary(dictionary);
            assert_we_read(&format!("{wrapper:?}, {len} bytes"), &settings, &stream, &original);
        }
    }
}

#[test]
fn zlib_reads_what_we_write() {
    for (level, &wrapper) in (1..=9).zip([Wrapper::Raw, Wrapper::Zlib].iter().cycle()) {
        let mut encoder = Encoder::new(ours(wrapper, level));
        for len in LENGTHS {
            let name = format!("level {level}, {len} bytes");
            let dictionary = &inputs::random(len, 1);
            let original = quoting(dictionary);
            let zlib = Zlib { dictionary, ..Zlib::new(wrapper) };
            let mut codec = ours(wrapper, level).with_dictionary(dictionary);
            let stream = round_trip(&name, &mut codec, zlib, &original);
            assert!(stream.len() < 500, "{name}: the dictionary goes unused");
            round_trip(&name, &mut codec, zlib, &[]);

            encoder.reset_with_dictionary(dictionary);
            let again = in_random_pieces(&mut encoder, &original, usize::MAX, 3);
            assert!(again == (stream, Ok(original.len())), "{name}: a reset encoder");
        }
    }
}

#[test]
fn a_small_window_holds_in_the_dictionary_too() {
    let dictionary = &inputs::text(3000, 4);
    let zlib = Zlib { dictionary, window: 9, ..Zlib::new(Wrapper::Zlib) };
    for level in PARSERS {
        let mut codec = ours(Wrapper::Zlib, level).with_dictionary(dictionary);
        codec = codec.with_window(9).unwrap();
        let stream = codec.encode_to_vec(dictionary).unwrap();
        let expected = (dictionary.clone(), Verdict::Ends(stream.len()));
        assert!(zlib.inflate_by(1, &stream, usize::MAX) == expected, "level {level}");
    }
}

#[test]
fn a_match_reaches_the_first_byte_of_the_dictionary_and_no_farther() {
    for len in [1, 20, 1000, WINDOW - 2] {
        let dictionary = &inputs::random(len, 5);
        let zlib = Zlib { dictionary, ..Zlib::new(Wrapper::Raw) };
        let mut codec = ours(Wrapper::Raw, 6).with_dictionary(dictionary);
        for following in [0, PLENTY] {
            let build = |distance| {
                let mut built = Builder::default();
                built.original.extend(dictionary);
                built.fixed().literals(b"a").copy(258, distance);
                built.literals(&vec![b'b'; following]).end().finish();
                (built.stream, built.original.split_off(len))
            };
            let (stream, original) = build(len + 1);
            assert_zlib_reads("the first byte", zlib, &stream, &original);
            assert_we_read("the first byte", &codec, &stream, &original);

            let (stream, _) = build(len + 2);
            assert_eq!(zlib.inflate(&stream).1, Verdict::Refused(TOO_FAR.into()));
            let error = codec.decode_to_vec(&stream, usize::MAX).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Corrupt);
            assert_eq!(decode_incrementally("too far", &codec, &stream), (vec![b'a'], Err(error)));
        }
    }
}

#[test]
fn a_missing_or_wrong_dictionary_is_a_wrong_model() {
    let stream = Zlib { dictionary: b"right", ..Zlib::new(Wrapper::Zlib) }.deflate(b"right on");
    for dictionary in [&b""[..], b"wrong"] {
        let zlib = Zlib { dictionary, ..Zlib::new(Wrapper::Zlib) };
        assert_eq!(zlib.inflate(&stream).1, Verdict::NeedsDictionary);
        let mut codec = ours(Wrapper::Zlib, 6).with_dictionary(dictionary);
        let error = codec.decode_to_vec(&stream, 100).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::WrongModel);
        assert_eq!(decode_incrementally("wrong", &codec, &stream), (Vec::new(), Err(error)));
    }
}

#[test]
fn a_zlib_stream_that_names_no_dictionary_gets_none() {
    let dictionary = b"a dictionary";
    let mut codec = ours(Wrapper::Zlib, 6).with_dictionary(dictionary);
    assert_we_read("plain", &codec, &Zlib::new(Wrapper::Zlib).deflate(b"plain"), b"plain");

    let body = Zlib { dictionary, ..Zlib::new(Wrapper::Raw) }.deflate(dictionary);
    let trailer = zlib::trailer(Wrapper::Zlib, dictionary);
    let stream = [zlib::header(Wrapper::Zlib), &body, &trailer].concat();
    let zlib = Zlib { dictionary, ..Zlib::new(Wrapper::Zlib) };
    assert_eq!(zlib.inflate(&stream).1, Verdict::Refused(TOO_FAR.into()));
    let error = codec.decode_to_vec(&stream, 100).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Corrupt);
    assert_eq!(decode_incrementally("unnamed", &codec, &stream).1, Err(error));
}

#[test]
fn gzip_takes_no_dictionary() {
    let mut codec = ours(Wrapper::Gzip, 6).with_dictionary(b"words");
    let stream = Zlib::new(Wrapper::Gzip).deflate(b"words");
    let errors = [
        codec.encode_to_vec(b"words").unwrap_err(),
        codec.decode_to_vec(&stream, 100).unwrap_err(),
        in_random_pieces(&mut Encoder::new(codec.clone()), b"words", 100, 1).1.unwrap_err(),
        decode_incrementally("gzip", &codec, &stream).1.unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::InvalidArgument; 4]);
}
