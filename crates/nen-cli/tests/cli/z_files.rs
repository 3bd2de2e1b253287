//! The `.Z` files of Unix `compress`.

use assert_cmd::Command;
use codec_testkit::inputs;

use crate::Folder;

#[test]
fn a_z_file_gets_its_extension_and_is_known_by_its_content() {
    let folder = Folder::new();
    folder.ok("compress --format z -a lzw:bits=12 a.txt");
    assert_eq!(folder.read("a.txt.Z")[..3], [0x1f, 0x9d, 0x8c]);
    assert!(folder.ok("info a.txt.Z").text().contains("bits=12"));
    folder.write("b.Z", &folder.read("a.txt.Z"));
    folder.ok("decompress b.Z");
    assert!(folder.read("b") == folder.text);

    folder.fails("compress --format z -a huffman b", 2, "--format z takes only");
    folder.write("bad.Z", b"\x1f\x9d\x90\xff\xff\xff");
    folder.fails("decompress bad.Z", 1, "bad.Z: corrupt data");
}

#[test]
fn nine_bits_are_read_until_the_table_is_full() {
    let folder = Folder::new();
    folder.write("b.Z", include_bytes!("../../../lzw/tests/dialects/files/nine_bits_short.Z"));
    folder.ok("decompress b.Z");
    assert_eq!(
        folder.read("b"),
        include_bytes!("../../../lzw/tests/dialects/files/nine_bits_short.raw")
    );

    folder.write("c.Z", &[&b"\x1f\x9d\x89"[..], &[0; 400]].concat());
    folder.fails("decompress c.Z", 1, "c.Z: a .Z file with codes of 9 bits whose table is full");
    assert!(!folder.path("c").exists());
}

#[test]
#[ignore = "needs ncompress and gzip"]
fn ncompress_and_gzip_read_ours_and_we_read_theirs() {
    let folder = Folder::new();
    let run = |program: &str, flags: &[&str], input: &[u8]| {
        Command::new(program).args(flags).write_stdin(input).output().unwrap().stdout
    };
    // The changes of content make both encoders clear their dictionaries.
    let mixed = [inputs::text(900_000, 1), inputs::random(300_000, 2), inputs::text(400_000, 3)];
    for input in [mixed.concat(), vec![0; 200_000], b"a".to_vec(), Vec::new()] {
        for bits in 10..=16 {
            let ours =
                folder.pipe(&format!("compress --format z -a lzw:bits={bits}"), &input).stdout;
            assert!(run("compress", &["-d"], &ours) == input, "{bits}");
            assert!(run("gzip", &["-d"], &ours) == input, "{bits}");
            let theirs = run("compress", &["-f", &format!("-b{bits}")], &input);
            let restored = folder.pipe("decompress", &theirs);
            assert!(restored.code == Some(0) && restored.stdout == input, "{bits}");
        }
    }
}
