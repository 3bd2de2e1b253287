//! One line with the file and the cause, and no output left.

use crate::Folder;

#[test]
fn damaged_and_foreign_files() {
    let folder = Folder::new();
    let good = folder.ok("compress -c a.txt").stdout;
    let changed = |at: usize| [&good[..at], &[good[at] ^ 2], &good[at + 1..]].concat();
    for (bytes, cause) in [
        (changed(5000), "block 1 at byte"),
        (changed(8), "header at byte 0: corrupt data: a damaged header"),
        (changed(4), "header at byte 0: format version 3 is newer"),
        (good[..good.len() - 1].to_vec(), "block 2 at byte"),
        (folder.text.clone(), "not a .nen file"),
        (b"\x1f\x8b\x08\0\0\0\0\0".to_vec(), "member 1: truncated"),
        (b"\xfd7zXZ\0".to_vec(), "not a .nen file: it is in the xz format"),
    ] {
        folder.write("bad.nen", &bytes);
        folder.fails("decompress bad.nen", 1, &format!("nen: bad.nen: {cause}"));
        folder.fails("test bad.nen", 1, &format!("nen: bad.nen: {cause}"));
    }
}

#[test]
fn missing_files_and_folders() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("sub")).unwrap();
    for command in ["compress", "decompress", "test", "info", "compare"] {
        folder.fails(&format!("{command} gone.nen"), 1, "nen: gone.nen: ");
        folder.fails(&format!("{command} sub"), 1, "nen: sub: ");
    }
    folder.fails("compress -o nowhere/out a.txt", 1, "nen: nowhere/out: ");
    folder.fails("info \x1b[2J\n", 1, r"nen: \u{1b}[2J\n: ");
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::new();
    folder.fails("compress -a hufman a.txt", 2, "did you mean 'huffman'?");
    folder.fails("compare -a lzw:bits=3 a.txt", 2, "from 9 to 16");
    folder.fails("compress -o out a.txt a.txt", 2, "-o takes one input");
    folder.fails("compress --format z -c a.txt a.txt", 2, "cannot be joined");
    folder.fails("compress --pixels -c a.txt a.txt", 2, "cannot be joined");
    for line in ["squash", "compress -c -o out a.txt", "compress -T x a.txt"] {
        assert_eq!(folder.pipe(line, b"").code, Some(2), "{line}");
    }
}
