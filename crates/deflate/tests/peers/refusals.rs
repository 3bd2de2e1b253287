//! Each thing that zlib refuses, with zlib's message, and our cause and offset.

use codec_testkit::inputs;
use deflate::{Codec, ErrorKind, Wrapper};

use crate::{
    PLENTY, WRAPPERS, beginnings,
    builder::{Builder, END_OF_BLOCK, PRECODE, WINDOW, lengths},
    decode_incrementally, ours, under_each_isa,
    zlib::{self, Verdict, Zlib},
};

/// zlib's message, and a part of ours.
type Causes<'a> = [&'a str; 2];

/// Every way to decode fails alike, and the incremental decoder first gives what zlib gives.
fn assert_refused(wrapper: Wrapper, stream: &[u8], causes: Causes, offset: usize) -> ErrorKind {
    let (kept, verdict) = Zlib::new(wrapper).inflate(stream);
    assert_eq!(verdict, Verdict::Refused(causes[0].into()));

    let mut codec = ours(wrapper, 6);
    let error = codec.decode_to_vec(stream, usize::MAX).unwrap_err();
    let message = error.to_string();
    assert!(message.contains(causes[1]), "{message}");
    assert!(message.ends_with(&format!(", at byte {offset}")), "{message}, not {offset}");
    for room in [kept.len(), kept.len() + PLENTY] {
        assert_eq!(codec.decode_into(stream, &mut vec![0; room]), Err(error.clone()));
    }
    let (out, end) = decode_incrementally(&message, &codec, stream);
    assert_eq!(end, Err(error.clone()));
    assert!(out == kept, "{message}: {} bytes, and {} from zlib", out.len(), kept.len());
    error.kind()
}

/// Places what `sound` and then `defect` write after each beginning, at the end of the input and
/// before plenty more. The error must name the byte where `defect` starts. A code is judged when all
/// of its lengths are read, so `defect` writes nothing then.
fn check(
    causes: Causes,
    sound: impl Fn(&mut Builder) -> &mut Builder,
    defect: impl Fn(&mut Builder) -> &mut Builder,
) {
    for (built, &wrapper) in beginnings().into_iter().zip(WRAPPERS.iter().cycle()) {
        check_after(built, wrapper, causes, &sound, &defect);
    }
}

fn check_after(
    mut built: Builder,
    wrapper: Wrapper,
    causes: Causes,
    sound: impl Fn(&mut Builder) -> &mut Builder,
    defect: impl Fn(&mut Builder) -> &mut Builder,
) {
    let header = zlib::header(wrapper);
    let offset = header.len() + sound(&mut built).position / 8;
    defect(&mut built);
    for following in [0, PLENTY] {
        let stream = [header, &built.stream, &inputs::random(following, 1)].concat();
        under_each_isa(|| {
            assert_eq!(assert_refused(wrapper, &stream, causes, offset), ErrorKind::Corrupt);
        });
    }
}

fn check_codes(causes: Causes, litlen: &[u8], distance: &[u8]) {
    check(causes, |it| it.dynamic(litlen, distance), |it| it);
}

/// A complete code of the literal 0, the end of block, and the length 3.
fn sound_litlen() -> Vec<u8> {
    lengths(258, &[(0, 1), (END_OF_BLOCK, 2), (257, 2)])
}

#[test]
fn the_reserved_block_type() {
    check(["invalid block type", "reserved type 3"], |it| it, |it| it.block(3));
}

#[test]
fn a_stored_length_that_differs_from_its_complement() {
    let causes = ["invalid stored block lengths", "differs from its complement"];
    for complement in [5, !4, !5 ^ 0x8000] {
        check(causes, |it| it.block(0).pad(), |it| it.bits(5, 16).bits(complement, 16));
    }
}

#[test]
fn too_many_symbols() {
    for (litlens, distances) in [(287, 1), (288, 30), (257, 31), (286, 32)] {
        check(
            ["too many length or distance symbols"; 2],
            |it| it.block(2),
            |it| it.bits(litlens - 257, 5).bits(distances - 1, 5).bits(0, 4),
        );
    }
}

#[test]
fn a_precode_that_is_not_complete() {
    let cases: [(&[_], _); 3] = [
        (&[(0, 1), (1, 1), (2, 7)], "over-full code-length code"),
        (&[(0, 1), (1, 2)], "incomplete code-length code"),
        // The other two codes may have a lone codeword.
        (&[(8, 1)], "incomplete code-length code"),
    ];
    for (used, cause) in cases {
        let precode = lengths(19, used);
        check(
            ["invalid code lengths set", cause],
            |it| it.counts(257, 1).precode(&precode),
            |it| it,
        );
    }
    // zlib reads an empty precode as zeros of one bit each, and fails later.
    check(
        ["invalid code -- missing end-of-block", "incomplete code-length code"],
        |it| it.counts(257, 1).precode(&[0; 19]),
        |it| (0..258).fold(it, |it, _| it.bits(0, 1)),
    );
}

#[test]
fn a_repeat_of_nothing() {
    let causes = ["invalid bit length repeat", "no code length before it"];
    check(causes, |it| it.counts(257, 1).precode(&PRECODE), |it| it.repeat(16, 3));
}

#[test]
fn a_repeat_past_the_last_length() {
    for (symbol, count) in [(16, 3), (17, 10), (18, 11)] {
        check(
            ["invalid bit length repeat", "past the last code length"],
            |it| it.counts(258, count - 1).precode(&PRECODE).code_lengths(&sound_litlen()),
            |it| it.repeat(symbol, count),
        );
    }
}

#[test]
fn no_end_of_block_code() {
    let causes = ["invalid code -- missing end-of-block", "no end-of-block code"];
    check_codes(causes, &lengths(257, &[(0, 1), (1, 1)]), &[1, 1]);
    check_codes(causes, &[0; 257], &[0]);
}

#[test]
fn codes_that_are_over_full_or_incomplete() {
    let ladder: Vec<u8> = (1..=15).collect();
    let cases = [
        ("over-full", vec![1, 1, 1]),
        ("over-full", [&ladder[..], &[15, 15]].concat()),
        ("over-full", vec![1; 30]),
        ("incomplete", vec![1, 2]),
        ("incomplete", ladder),
        // A lone codeword must have one bit.
        ("incomplete", vec![2]),
        ("incomplete", vec![15]),
    ];
    for (fill, code) in cases {
        let cause = format!("{fill} literal/length code");
        let litlen = [&[0; END_OF_BLOCK][..], &code].concat();
        check_codes(["invalid literal/lengths set", &cause], &litlen, &[1, 1]);
        let cause = format!("{fill} distance code");
        check_codes(["invalid distances set", &cause], &sound_litlen(), &code);
    }
}

#[test]
fn an_undefined_litlen_code() {
    let causes = ["invalid literal/length code", "undefined literal/length code"];
    for (symbol, literals) in [(286, &b""[..]), (287, b"a"), (286, b"ab"), (287, b"abc")] {
        check(causes, |it| it.fixed().literals(literals), |it| it.litlen_symbol(symbol));
    }
    let lone = lengths(257, &[(END_OF_BLOCK, 1)]);
    check(causes, |it| it.dynamic(&lone, &[0]), |it| it.bits(1, 1));
}

#[test]
fn an_undefined_distance_code() {
    let causes = ["invalid distance code", "undefined distance code"];
    for (symbol, length) in [(30, 257), (31, 285)] {
        check(
            causes,
            |it| it.fixed().literals(b"a").litlen_symbol(length),
            |it| it.distance_symbol(symbol),
        );
    }
    // The hole beside a lone codeword, and both halves of an empty code.
    for (distance, bit) in [(1, 1), (0, 0), (0, 1)] {
        check(
            causes,
            |it| it.dynamic(&sound_litlen(), &[distance]).literals(&[0]).litlen_symbol(257),
            |it| it.bits(bit, 1),
        );
    }
}

#[test]
fn a_distance_before_the_start() {
    // The output so far, and the symbol and extra bits of a distance of one byte more.
    let cases = [(0, 0, 0), (1, 1, 0), (2, 2, 0), (3, 3, 0), (256, 16, 7), (WINDOW - 1, 29, 13)];
    for (len, symbol, extra_bits) in cases {
        let cause = format!("a distance of {}, before the start", len + 1);
        let extra = if symbol == 29 { (1 << extra_bits) - 1 } else { 0 };
        let original = inputs::text(len, 2);
        let (stored, literals) = original.split_at(len.saturating_sub(100));
        for (length, wrapper) in [257, 264, 285].into_iter().zip(WRAPPERS) {
            check_after(
                Builder::default(),
                wrapper,
                ["invalid distance too far back", &cause],
                |it| it.stored(stored).fixed().literals(literals).litlen_symbol(length),
                |it| it.distance_symbol(symbol).bits(extra, extra_bits),
            );
        }
    }
}

#[test]
fn a_wrong_trailer() {
    // Each field, by its distance from the end.
    let fields = [
        (Wrapper::Zlib, 4, ["incorrect data check", "Adler-32"]),
        (Wrapper::Gzip, 8, ["incorrect data check", "CRC-32"]),
        (Wrapper::Gzip, 4, ["incorrect length check", "length in the trailer"]),
    ];
    for (wrapper, from_end, causes) in fields {
        for len in [0, 1000] {
            let stream = Zlib::new(wrapper).deflate(&inputs::text(len, 3));
            let offset = stream.len() - from_end;
            for at in offset..offset + 4 {
                let mut changed = stream.clone();
                changed[at] ^= 0x80;
                assert_eq!(assert_refused(wrapper, &changed, causes, offset), ErrorKind::Corrupt);
            }
        }
    }
}

#[test]
fn a_wrong_header() {
    use Wrapper::{Gzip, Zlib};
    let not_gzip = ["incorrect header check", "not gzip data"];
    let reserved = ["unknown header flags set", "reserved flag"];
    let cases: [(_, &[u8], _, _); 10] = [
        (Zlib, &[0x78, 0x9d], ["incorrect header check", "not zlib data"], 0),
        (Zlib, &[0x1f, 0x8b], ["incorrect header check", "not zlib data"], 0),
        (Zlib, &[0x77, 0x09], ["unknown compression method", "method is 7"], 0),
        (Zlib, &[0x88, 0x1c], ["invalid window size", "window of 16 bits"], 0),
        (Gzip, &[0x78, 0x9c], not_gzip, 0),
        (Gzip, &[0x1f, 0x9d], not_gzip, 1),
        (Gzip, &[0x1f, 0x8b, 7, 0], ["unknown compression method", "method is 7"], 2),
        (Gzip, &[0x1f, 0x8b, 8, 0x20], reserved, 3),
        (Gzip, &[0x1f, 0x8b, 8, 0x40], reserved, 3),
        (Gzip, &[0x1f, 0x8b, 8, 0x80], reserved, 3),
    ];
    for (wrapper, header, causes, offset) in cases {
        assert_eq!(assert_refused(wrapper, header, causes, offset), ErrorKind::Unsupported);
    }

    let mut header = b"\x1f\x8b\x08\x0a\0\0\0\0\0\x03name\0".to_vec();
    let offset = header.len();
    header.extend((zlib::crc32(&header) as u16 ^ 0x100).to_le_bytes());
    let causes = ["header crc mismatch", "header's checksum"];
    assert_eq!(assert_refused(Gzip, &header, causes, offset), ErrorKind::Corrupt);
}

#[test]
fn an_offset_counts_from_the_first_member() {
    let member = Zlib::new(Wrapper::Gzip).deflate(&inputs::text(1000, 4));
    let cut = [&member[..], &member[..20]].concat();
    let reserved_type = [&member, zlib::header(Wrapper::Gzip), &[0b110]].concat();
    let trailing = [&member[..], b"x"].concat();
    for (file, offset) in [(cut, 20), (reserved_type, 10), (trailing, 0)] {
        let mut codec = ours(Wrapper::Gzip, 6);
        let message = codec.decode_to_vec(&file, usize::MAX).unwrap_err().to_string();
        assert!(message.ends_with(&format!(", at byte {}", member.len() + offset)), "{message}");
        let read = std::io::read_to_string(deflate::Reader::new(&file[..], codec));
        assert_eq!(read.unwrap_err().to_string(), message);
    }
}
