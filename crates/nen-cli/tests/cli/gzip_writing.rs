//! `nen compress --format gz`, read back by flate2.

use std::{
    fs::File,
    io::{Read, Write},
    process::Stdio,
    thread,
    time::{Duration, UNIX_EPOCH},
};

use codec_testkit::inputs;
use flate2::{GzHeader, bufread::GzDecoder, read::MultiGzDecoder};

use crate::Folder;

/// What one thread codes at a time.
const PIECE: usize = 262_140;

/// The header and the content of a file that is exactly one member.
fn member(mut file: &[u8]) -> (GzHeader, Vec<u8>) {
    let mut decoder = GzDecoder::new(&mut file);
    let mut content = Vec::new();
    decoder.read_to_end(&mut content).unwrap();
    let header = decoder.header().unwrap().clone();
    assert!(file.is_empty(), "{} bytes follow the member", file.len());
    (header, content)
}

#[test]
fn a_file_has_its_name_and_time_in_the_header_and_a_pipe_has_neither() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("sub")).unwrap();
    folder.write("sub/nén.txt", &folder.text);
    let header_at = |seconds| {
        let file = File::options().write(true).open(folder.path("sub/nén.txt")).unwrap();
        file.set_modified(UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
        folder.ok("compress --format gz -f sub/nén.txt");
        let (header, content) = member(&folder.read("sub/nén.txt.gz"));
        assert!(content == folder.text);
        header
    };
    let header = header_at(1 << 30);
    assert_eq!((header.filename(), header.mtime()), (Some("nén.txt".as_bytes()), 1 << 30));
    assert_eq!(header_at((1 << 32) + 5).mtime(), 0);

    let piped = folder.pipe("--format gz", &folder.text).stdout;
    assert!(folder.ok("compress --format gz -nc -p 2 a.txt").stdout == piped);
    let (header, content) = member(&piped);
    assert_eq!((header.filename(), header.mtime()), (None, 0));
    assert!(content == folder.text);
}

#[test]
fn any_length_is_one_member_and_the_same_on_any_number_of_threads() {
    let folder = Folder::new();
    let mixed = [inputs::text(PIECE + 999, 1), inputs::random(PIECE * 2, 2)].concat().repeat(3);
    let edges = [0, 1, PIECE - 1, PIECE, PIECE + 1, 2 * PIECE].map(|len| (len, 6));
    for (len, level) in edges.into_iter().chain([(mixed.len(), 1), (3 * PIECE + 7, 9)]) {
        let on = |threads| folder.pipe(&format!("--format gz -{level} -T{threads}"), &mixed[..len]);
        let file = on(1).stdout;
        assert!(member(&file).1 == mixed[..len], "{len}");
        assert!(on(2).stdout == file && on(7).stdout == file, "{len}");
    }
}

#[test]
fn a_pipe_that_trickles_gives_the_same_bytes() {
    let folder = Folder::new();
    let text = inputs::text(2 * PIECE + 5000, 2);
    let mut command = folder.command("--format gz -1");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let parts = text.chunks(1009);
    let trickled = thread::scope(|scope| {
        scope.spawn(move || {
            for part in parts {
                stdin.write_all(part).unwrap();
                thread::sleep(Duration::from_micros(100));
            }
        });
        child.wait_with_output().unwrap().stdout
    });
    assert!(member(&trickled).1 == text);
    assert!(trickled == folder.pipe("--format gz -1", &text).stdout);
}

#[test]
fn matches_reach_back_into_the_piece_before_and_noise_hardly_grows() {
    let folder = Folder::new();
    let repeated = inputs::random(30_000, 1).repeat(35);
    let file = folder.pipe("--format gz", &repeated).stdout;
    assert!(member(&file).1 == repeated);
    assert!(file.len() < 2 * 30_000, "{}", file.len());

    // The header and the trailer, 13 stored blocks and 3 flushes.
    let noise = inputs::random(3 * PIECE + 1000, 2);
    assert!(folder.pipe("--format gz", &noise).stdout.len() <= noise.len() + 18 + 5 * (13 + 3));
}

#[test]
fn each_way_to_name_a_level_gives_that_level() {
    let folder = Folder::new();
    let with = |flags: &str| folder.ok(&format!("compress -cv --format gz a.txt {flags}"));
    for level in 1..=9 {
        let outcome = with(&format!("-{level}"));
        assert!(outcome.stderr.contains(&format!("deflate:level={level}")), "{}", outcome.stderr);
        assert!(member(&outcome.stdout).1 == folder.text, "{level}");
        assert!(with(&format!("-a deflate:level={level}")).stdout == outcome.stdout, "{level}");
    }
    let same = [("--fast", "-1"), ("--best", "-9"), ("", "-6"), ("-a Deflate:wrapper=gzip", "-6")];
    for (flags, digit) in same.into_iter().chain([("-9 -1", "-1"), ("-1 -9", "-9")]) {
        assert!(with(flags).stdout == with(digit).stdout, "{flags}");
    }
    assert!(with("-9").stdout.len() < with("-1").stdout.len());
}

#[test]
fn those_who_meant_gzip_are_told_how() {
    let folder = Folder::new();
    folder.fails("compress -a gzip a.txt", 2, "use --format gz");
    assert!(folder.ok("compress -o a.tgz a.txt").stderr.contains("a.tgz: is not a gzip file"));
    assert!(!folder.ok("compress --format gz -o a.gz a.txt").stderr.contains("not a gzip file"));
}

#[test]
fn what_gzip_cannot_hold_is_wrong_usage() {
    let folder = Folder::new();
    folder.ok("train -o model a.txt");
    for spec in ["huffman", "deflate:wrapper=zlib", "deflate+huffman", "rle+deflate"] {
        folder.fails(&format!("compress --format gz -a {spec} a.txt"), 2, "takes only -a deflate");
    }
    folder.fails("compress --format gz -a deflate:level=10 a.txt", 2, "from 1 to 9");
    folder.fails("compress --format gz --model model a.txt", 2, "cannot use a model");
    for flags in ["", "--format z", "--pixels"] {
        folder.fails(&format!("compress -9 a.txt {flags}"), 2, "needs --format gz");
    }
    for flags in ["--pixels", "-1 --best", "-1 -a deflate"] {
        let outcome = folder.pipe(&format!("compress --format gz {flags} a.txt"), b"");
        assert!(outcome.code == Some(2) && outcome.stderr.contains("cannot be used with"));
    }
}

#[test]
fn several_files_are_joined_as_members_and_rm_takes_the_input() {
    let folder = Folder::new();
    folder.write("b", b"the end");
    let joined = folder.ok("compress --format gz -c a.txt b").stdout;
    let mut content = Vec::new();
    MultiGzDecoder::new(&joined[..]).read_to_end(&mut content).unwrap();
    assert!(content == [&folder.text[..], b"the end"].concat());

    folder.ok("compress --format gz --rm a.txt b");
    assert_eq!(folder.names(), ["a.txt.gz", "b.gz"]);
    assert!([folder.read("a.txt.gz"), folder.read("b.gz")].concat() == joined);
}
