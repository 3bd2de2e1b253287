//! gzip's header fields and members, and the program itself.

use std::{
    fs::{self, File},
    io::{Read, Write},
    path::Path,
    process::Command,
    time::{Duration, UNIX_EPOCH},
};

use codec_testkit::inputs;
use deflate::{Codec, Decoder, Deflate, ErrorKind, GzipHeader, Reader, Wrapper, Writer};

use crate::{
    assert_we_read, assert_zlib_reads,
    builder::Builder,
    in_pieces, mixed, ours, round_trip,
    zlib::{self, Verdict, Zlib},
};

/// The place of XFL, a hint of the level that a writer may choose freely.
const EXTRA_FLAGS: usize = 8;

fn gzip() -> Deflate {
    ours(Wrapper::Gzip, 6)
}

/// A header with the fields that `flags`, the byte FLG, calls for.
fn fields(flags: u8, text: &[u8]) -> GzipHeader {
    let mut header = GzipHeader::default();
    header.is_text = flags & 1 != 0;
    header.has_crc = flags & 2 != 0;
    header.extra = (flags & 4 != 0).then(|| b"Ap\x02\0\0\xff".repeat(text.len().min(50)));
    header.name = (flags & 8 != 0).then(|| text.to_vec());
    header.comment = (flags & 16 != 0).then(|| text.to_ascii_uppercase());
    header.mtime = 0x8102_0304;
    header.os = 3;
    header
}

/// The layout of RFC 1952.
fn laid_out(flags: u8, extra_flags: u8, header: &GzipHeader) -> Vec<u8> {
    let mut bytes = vec![0x1f, 0x8b, 8, flags];
    bytes.extend(header.mtime.to_le_bytes());
    bytes.extend([extra_flags, header.os]);
    if let Some(extra) = &header.extra {
        bytes.extend((extra.len() as u16).to_le_bytes());
        bytes.extend(extra);
    }
    for text in [&header.name, &header.comment].into_iter().flatten() {
        bytes.extend(text);
        bytes.push(0);
    }
    if header.has_crc {
        bytes.extend((zlib::crc32(&bytes) as u16).to_le_bytes());
    }
    bytes
}

/// The header that we read from a member that starts with `head`.
fn read_header(head: &[u8]) -> GzipHeader {
    let body = Zlib::new(Wrapper::Raw).deflate(b"body");
    let member = [head, &body, &zlib::trailer(Wrapper::Gzip, b"body")].concat();
    assert_zlib_reads("a header", Zlib::new(Wrapper::Gzip), &member, b"body");
    assert_we_read("a header", &gzip(), &member, b"body");

    let mut decoder = Decoder::new(gzip());
    in_pieces(&mut decoder, member.chunks(3), 10).1.unwrap();
    let header = decoder.header().expect("the header is read").clone();
    in_pieces(&mut decoder, [&head[..head.len() - 1]], 10).1.unwrap_err();
    assert_eq!(decoder.header(), None, "a part of a header");
    header
}

#[test]
fn every_choice_of_header_fields_is_read_and_written() {
    for flags in 0..32 {
        for text in [&b""[..], b"caf\xe9.txt", &[b'x'; 4096]] {
            let header = fields(flags, text);
            assert_eq!(read_header(&laid_out(flags, 2, &header)), header);

            let mut codec = Deflate::new().with_header(header.clone()).unwrap();
            let member = round_trip("a header", &mut codec, Zlib::new(Wrapper::Gzip), b"body");
            assert!(member.starts_with(&laid_out(flags, member[EXTRA_FLAGS], &header)), "{flags}");
        }
    }
}

#[test]
fn a_long_name_or_comment_is_shortened_and_still_checked() {
    for flags in [2 | 8, 2 | 16] {
        for len in [4097, 70_000] {
            let mut expected = fields(flags, &[b'x'; 4096]);
            expected.is_shortened = true;
            let head = laid_out(flags, 0, &fields(flags, &vec![b'x'; len]));
            assert!(read_header(&head) == expected, "{len} bytes");
        }
    }
}

#[test]
fn the_longest_extra_field_is_kept() {
    let mut header = GzipHeader::default();
    header.extra = Some(inputs::random(65_535, 1));
    assert!(read_header(&laid_out(4, 0, &header)) == header);
}

#[test]
fn fields_that_the_format_cannot_hold_are_refused() {
    let mut too_long = GzipHeader::default();
    too_long.extra = Some(vec![0; 65_536]);
    for header in [fields(8, b"a\0b"), fields(16, b"a\0b"), too_long] {
        let error = Deflate::new().with_header(header).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    }
}

/// What the codec makes of a file. A slice and the reader must get the same.
fn read_file(file: &[u8]) -> Result<Vec<u8>, ErrorKind> {
    let whole = gzip().decode_to_vec(file, usize::MAX);
    let mut out = vec![0; whole.as_ref().map_or(1 << 17, Vec::len)];
    assert!(gzip().decode_into(file, &mut out).map(|_| out) == whole, "decode_into");
    let mut out = Vec::new();
    let read = Reader::new(file, gzip()).read_to_end(&mut out).map_err(deflate::Error::from);
    let whole = whole.map_err(|error| error.kind());
    assert!(read.map(|_| out).map_err(|error| error.kind()) == whole, "the reader");
    whole
}

#[test]
fn members_are_joined_and_zeros_may_follow() {
    let parts = [Vec::new(), mixed(50_000), Vec::new(), b"tail".to_vec(), Vec::new()];
    let members = parts.each_ref().map(|part| Zlib::new(Wrapper::Gzip).deflate(part));
    let original = parts.concat();
    for zeros in [0, 1, 2, 100_000] {
        let file = [members.concat(), vec![0; zeros]].concat();
        assert!(read_file(&file) == Ok(original.clone()), "{zeros} zeros");
        let error = gzip().decode_to_vec(&file, original.len() - 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded, "the limit is for all members");
    }

    let file = members.concat();
    let mut rest = &file[..];
    let mut decoder = Decoder::new(gzip());
    for (part, member) in parts.into_iter().zip(members) {
        assert!(in_pieces(&mut decoder, [rest], 1000) == (part, Ok(member.len())));
        rest = &rest[member.len()..];
    }
}

#[test]
fn other_trailing_bytes_are_an_error() {
    let member = Zlib::new(Wrapper::Gzip).deflate(b"member");
    let after_zeros = [&[0][..], &member].concat();
    for trailing in [&b"x"[..], b"garbage, and more than a header", b"\0\0x", &after_zeros] {
        assert_eq!(read_file(&[&member, trailing].concat()), Err(ErrorKind::Corrupt));
    }
    for len in 2..member.len() {
        assert_eq!(read_file(&[&member, &member[..len]].concat()), Err(ErrorKind::Truncated));
    }
    assert_eq!(read_file(&[]), Err(ErrorKind::Truncated));
    assert_eq!(read_file(&[0; 20]), Err(ErrorKind::Unsupported));

    for wrapper in [Wrapper::Raw, Wrapper::Zlib] {
        let stream = Zlib::new(wrapper).deflate(b"stream");
        for trailing in [&[0][..], &stream] {
            let error = ours(wrapper, 6).decode_to_vec(&[&stream, trailing].concat(), 100);
            assert_eq!(error.unwrap_err().kind(), ErrorKind::Corrupt);
        }
    }
}

#[test]
fn a_member_cannot_match_the_one_before() {
    for len in [10, 40_000] {
        let first = Zlib::new(Wrapper::Gzip).deflate(&vec![b'a'; len]);
        let mut built = Builder::default();
        built.fixed().copy(3, 1).literals(&[b'a'; 997]).end().finish();
        let trailer = zlib::trailer(Wrapper::Gzip, &[b'a'; 1000]);
        let second = [zlib::header(Wrapper::Gzip), &built.stream, &trailer].concat();
        assert!(matches!(Zlib::new(Wrapper::Gzip).inflate(&second).1, Verdict::Refused(_)));
        assert_eq!(read_file(&[first, second].concat()), Err(ErrorKind::Corrupt));
    }
}

fn run_gzip(arguments: &[&str], file: &Path) -> Vec<u8> {
    let output = Command::new("gzip").args(arguments).arg(file).output().expect("gzip runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
#[ignore = "needs the gzip program"]
fn the_gzip_program_reads_and_writes_as_we_do() {
    let folder = tempfile::tempdir().unwrap();
    let original = mixed(300_000);
    let mtime = 1_000_000_000;
    let time = UNIX_EPOCH + Duration::from_secs(mtime.into());
    let plain = folder.path().join("plain");
    fs::write(&plain, &original).unwrap();
    File::options().write(true).open(&plain).unwrap().set_modified(time).unwrap();
    let mut header = fields(31, b"named");
    header.mtime = mtime;

    let mut members = Vec::new();
    for level in 1..=9 {
        let theirs = run_gzip(&["-c", &format!("-{level}")], &plain);
        let mut reader = Reader::new(&theirs[..], gzip());
        let mut out = Vec::new();
        reader.read_to_end(&mut out).unwrap();
        assert!(out == original, "gzip -{level}");
        let read = reader.header().unwrap();
        assert_eq!((read.name.as_deref(), read.mtime), (Some(&b"plain"[..]), mtime));

        let settings = ours(Wrapper::Gzip, level).with_header(header.clone()).unwrap();
        let mut writer = Writer::new(&mut members, settings);
        writer.write_all(&original[..1000]).and_then(|()| writer.flush()).unwrap();
        writer.write_all(&original[1000..]).and_then(|()| writer.try_finish()).unwrap();
    }
    let packed = folder.path().join("packed.gz");
    fs::write(&packed, members).unwrap();
    run_gzip(&["--decompress", "--name"], &packed);
    let named = folder.path().join("named");
    assert!(fs::read(&named).unwrap() == original.repeat(9));
    assert_eq!(fs::metadata(named).unwrap().modified().unwrap(), time);
}
