//! Streams of over 4 GiB, which take minutes even in a release build:
//! `cargo test --release -p nen-cli --test huge -- --ignored`.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    process::{Command, Stdio},
    thread,
};

use adaptive_huffman::{AdaptiveHuffman, Rule};
use assert_cmd::cargo::cargo_bin;
use codec_core::{segment::SegmentCoder, stream};
use codec_testkit::inputs;

const PARTS: u64 = 4200;

/// Gives `each` the stream, a MiB at a time: mostly a run, which is quick, and no two parts alike.
fn parts(mut each: impl FnMut(&[u8])) {
    let mut part = [inputs::text(1 << 14, 1), vec![b' '; (1 << 20) - (1 << 14)]].concat();
    for number in 0..PARTS {
        part[..8].copy_from_slice(&number.to_le_bytes());
        each(&part);
    }
}

fn check(restored: impl Read) {
    let mut restored = BufReader::new(restored);
    let mut read = vec![0; 1 << 20];
    parts(|part| {
        restored.read_exact(&mut read).unwrap();
        assert!(read == part, "part {:?} differs", &part[..2]);
    });
    assert!(restored.fill_buf().unwrap().is_empty());
}

/// One model learns from all of it, where a container would start afresh in each block.
fn through_one_stream<C: SegmentCoder>(make: fn() -> C) {
    let (receiver, sender) = io::pipe().unwrap();
    thread::scope(|scope| {
        scope.spawn(|| {
            let mut writer = stream::Writer::new(sender, make());
            parts(|part| writer.write_all(part).unwrap());
            writer.finish().unwrap();
        });
        check(stream::Reader::new(BufReader::new(receiver), make()));
    });
}

#[test]
#[ignore = "takes minutes"]
fn over_4_gib_through_the_command() {
    for flags in ["-aarithmetic:order=1", "--format=z", "--format=gz"] {
        let nen = |arguments: &[&str], stdin: Stdio| {
            let mut command = Command::new(cargo_bin!("nen"));
            command.args(arguments).stdin(stdin).stdout(Stdio::piped()).spawn().unwrap()
        };
        let mut packer = nen(&["compress", flags], Stdio::piped());
        let mut unpacker = nen(&["decompress"], packer.stdout.take().unwrap().into());
        let mut stdin = packer.stdin.take().unwrap();
        let feeder = thread::spawn(move || parts(|part| stdin.write_all(part).unwrap()));
        check(unpacker.stdout.take().unwrap());
        feeder.join().unwrap();
        assert!(packer.wait().unwrap().success() && unpacker.wait().unwrap().success());
    }
}

/// The trailer holds the length modulo 2^32, which gzip checks and `info` must not take for the length.
#[test]
#[ignore = "takes minutes, and needs gzip"]
fn over_4_gib_in_one_gzip_member() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.gz");
    let mut command = Command::new(cargo_bin!("nen"));
    command.args(["--format=gz", "-1", "-qo"]).arg(&path).stdin(Stdio::piped());
    let mut packer = command.spawn().unwrap();
    let mut stdin = packer.stdin.take().unwrap();
    parts(move |part| stdin.write_all(part).unwrap());
    assert!(packer.wait().unwrap().success());

    assert!(Command::new("gzip").arg("-t").arg(&path).status().unwrap().success());
    let info = Command::new(cargo_bin!("nen")).arg("info").arg(&path).output().unwrap().stdout;
    assert!(String::from_utf8(info).unwrap().contains("original    4,404,019,200 bytes"));
}

#[test]
#[ignore = "takes minutes"]
fn over_4_gib_through_fgk() {
    through_one_stream(|| AdaptiveHuffman::new().with_rule(Rule::Fgk));
}

#[test]
#[ignore = "takes minutes"]
fn over_4_gib_through_vitter() {
    through_one_stream(|| AdaptiveHuffman::new().with_rule(Rule::Vitter));
}

#[test]
#[ignore = "takes minutes"]
fn over_4_gib_through_adaptive_arithmetic() {
    through_one_stream(|| arithmetic::Arithmetic::adaptive(2).unwrap());
}

#[test]
#[ignore = "takes minutes"]
fn over_4_gib_through_lzw() {
    through_one_stream(lzw::Lzw::new);
}
