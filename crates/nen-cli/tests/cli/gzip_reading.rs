//! `decompress`, `test` and `info` on gzip files that flate2 has written.

use std::{fs, io::Write};

use codec_testkit::inputs;
use flate2::{Compression, GzBuilder};

use crate::Folder;

fn member(header: GzBuilder, level: u32, content: &[u8]) -> Vec<u8> {
    let mut encoder = header.write(Vec::new(), Compression::new(level));
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn gzip(content: &[u8]) -> Vec<u8> {
    member(GzBuilder::new(), 6, content)
}

#[test]
fn the_content_decides_how_and_the_suffix_where() {
    let folder = Folder::new();
    let file = member(GzBuilder::new().filename("a.txt"), 6, b"rows");
    for (name, restored) in [
        ("b.gz", "b"),
        ("b.TXT.GZ", "b.TXT"),
        ("b.1.tgz", "b.1.tar"),
        ("b.taz", "b.tar"),
        ("b.vcf.bgz", "b.vcf"),
        ("b.c-gz", "b.c"),
        ("B-Z", "B"),
        ("b_z", "b"),
        ("really_gzip.Z", "really_gzip"),
        ("b.nen", "b"),
    ] {
        folder.write(name, &file);
        folder.ok(&format!("decompress -f --rm {name}"));
        assert_eq!(folder.read(restored), b"rows", "{name}");
        fs::remove_file(folder.path(restored)).unwrap();
        assert!(folder.names() == ["a.txt"] && folder.read("a.txt") == folder.text, "{name}");
    }
    for name in [".gz", "_z", "b.zip"] {
        folder.write(name, &file);
        folder.fails(&format!("decompress {name}"), 1, "does not end in .nen, .gz or .Z");
    }
}

#[test]
fn info_adds_up_the_members_and_shows_the_header_as_text() {
    let folder = Folder::new();
    let header = GzBuilder::new().filename("../\x1b[2J\nnén").comment(&b"caf\xe9\x9b"[..]);
    let first = member(header.mtime(1 << 30), 6, &folder.text);
    folder.write("b.gz", &[first, gzip(b""), gzip(b"end"), vec![0; 512]].concat());
    let info = folder.ok("info b.gz");
    for line in [
        "format      gzip, 3 members",
        "original    50,003 bytes",
        r"name        ../\u{1b}[2J\nnén",
        "modified    2004-01-10T13:37:04Z",
        r"comment     café\u{9b}",
        "trailing    512 bytes of zeros",
    ] {
        assert!(info.text().lines().any(|it| it.trim() == line), "{line}: {}", info.text());
    }
    assert_eq!(folder.ok("test b.gz").text(), "b.gz: OK, 50,003 bytes\n");
}

#[test]
fn many_tiny_members_decode_as_one() {
    let folder = Folder::new();
    let block = |content: &[u8]| {
        let mut block = member(GzBuilder::new().extra(&b"BC\x02\0\0\0"[..]), 6, content);
        let size = u16::try_from(block.len() - 1).unwrap();
        block[16..18].copy_from_slice(&size.to_le_bytes());
        block
    };
    folder.write("b.gz", &[block(b"ACGT\n").repeat(20_000), block(b"")].concat());
    assert!(folder.ok("decompress -c b.gz").stdout == b"ACGT\n".repeat(20_000));
    assert!(folder.ok("info b.gz").text().contains("gzip (BGZF), 20,001 members"));
}

#[test]
fn a_member_may_begin_anywhere_in_a_read() {
    let folder = Folder::new();
    let noise = inputs::random(128 << 10, 1);
    let overhead = member(GzBuilder::new(), 0, &noise[100..]).len() - noise[100..].len();
    // A file is read 128 KiB at a time, after the two bytes that tell its format.
    for end in noise.len() - 2..noise.len() + 5 {
        let content = &noise[..end - overhead];
        folder.write("b.gz", &[member(GzBuilder::new(), 0, content), gzip(b"end")].concat());
        let size = content.len() + 3;
        assert!(folder.ok("test b.gz").text().replace(',', "").contains(&size.to_string()));
    }
}

#[test]
fn zeros_at_the_end_pass_in_silence_and_other_bytes_with_a_warning() {
    let folder = Folder::new();
    let file = gzip(&folder.text);
    for zeros in [1, 300_000] {
        let outcome = folder.pipe("-d", &[&file[..], &vec![0; zeros]].concat());
        assert!(outcome.code == Some(0) && outcome.stdout == folder.text);
        assert_eq!(outcome.stderr, "");
    }
    let late = [vec![0; 300_000], vec![1]].concat();
    let after_zeros = [vec![0; 4], gzip(b"more")].concat();
    for garbage in [&b"\n"[..], b"\x1f\x9d", b"</html>", &late, &after_zeros] {
        folder.write("b.gz", &[&file[..], garbage].concat());
        for line in ["decompress -qf b.gz", "test -q b.gz"] {
            let warning = folder.ok(line).stderr;
            assert!(warning.starts_with("nen: b.gz: warning: trailing garbage"), "{warning}");
            assert!(warning.ends_with(&format!(" from byte {}\n", file.len())), "{warning}");
        }
        assert!(folder.read("b") == folder.text);
        assert!(folder.ok("info b.gz").text().contains("of garbage"));
    }
}

#[test]
fn rm_keeps_a_file_whose_last_bytes_would_be_lost() {
    let folder = Folder::new();
    folder.write("b.gz", &[&gzip(b"rows")[..], b"a signature"].concat());
    folder.write("c.gz", &[gzip(b"rows"), vec![0; 99]].concat());
    let outcome = folder.pipe("decompress --rm b.gz c.gz", b"");
    assert!(outcome.code == Some(1) && outcome.stderr.contains("nen: b.gz: not removed"));
    assert_eq!(folder.names(), ["a.txt", "b", "b.gz", "c"]);
    assert_eq!(folder.read("b"), b"rows");
}

#[test]
fn damage_is_placed_by_member_and_offset_and_leaves_no_output() {
    let folder = Folder::new();
    let first = gzip(&folder.text);
    let good = [first.clone(), gzip(b"the end")].concat();
    let second = first.len();
    let end = good.len();
    let with = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    for (bytes, number, offsets, cause) in [
        (good[..5000].to_vec(), 1, 5000..=5000, "truncated"),
        (good[..second + 1].to_vec(), 2, second + 1..=second + 1, "truncated"),
        (good[..end - 1].to_vec(), 2, end - 1..=end - 1, "truncated"),
        (with(second + 2, 7), 2, second + 2..=second + 2, "method"),
        (with(second + 10, 7), 2, second + 10..=second + 11, "block"),
        (with(end - 8, !good[end - 8]), 2, end - 8..=end - 8, "CRC"),
        (with(end - 1, 1), 2, end - 4..=end - 4, "length"),
    ] {
        folder.write("b.gz", &bytes);
        for command in ["decompress --rm", "test", "info"] {
            folder.fails(&format!("{command} b.gz"), 1, &format!("nen: b.gz: member {number}"));
        }
        let outcome = folder.pipe("decompress -c b.gz", b"");
        let error = outcome.stderr;
        let offset = error.split_once(", at byte ").and_then(|(_, it)| it.trim().parse().ok());
        assert!(error.contains(cause) && offsets.contains(&offset.unwrap()), "{error}");
        let sound = if number == 1 { 5000 } else { folder.text.len() };
        assert!(outcome.stdout.starts_with(&folder.text[..sound]), "{error}");
    }
    folder.fails("decompress --recover b.gz", 1, "gives what comes before the damage");
}

#[test]
fn max_output_counts_all_members_and_stops_a_bomb_early() {
    let folder = Folder::new();
    folder.write("b.gz", &gzip(&[0; 1 << 16]).repeat(10_000));
    let outcome = folder.pipe("decompress -c --max-output 1M b.gz", b"");
    assert!(outcome.stdout.len() <= 1 << 20);
    assert_eq!(outcome.stderr, "nen: b.gz: the output exceeds the limit of 1048576 bytes\n");
}
