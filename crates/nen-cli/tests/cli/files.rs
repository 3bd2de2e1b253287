//! Names, pipes and overwriting.

use std::fs;

use crate::Folder;

#[test]
fn files_get_the_extension_and_lose_it_and_inputs_are_kept() {
    let folder = Folder::new();
    folder.write("empty", b"");
    let summary = folder.ok("compress a.txt empty").stderr;
    assert!(summary.starts_with("a.txt -> a.txt.nen: 50,000 -> ") && summary.lines().count() == 2);
    assert_eq!(folder.names(), ["a.txt", "a.txt.nen", "empty", "empty.nen"]);

    ["a.txt", "empty"].into_iter().for_each(|name| fs::remove_file(folder.path(name)).unwrap());
    assert_eq!(folder.ok("decompress -q a.txt.nen empty.nen").stderr, "");
    assert!(folder.read("a.txt") == folder.text && folder.read("empty").is_empty());
    assert_eq!(folder.names().len(), 4);
}

#[test]
fn every_codec_works_through_pipes() {
    let folder = Folder::new();
    for spec in nen::Registry::standard().lineup() {
        let packed = folder.pipe(&format!("compress -a {spec}"), &folder.text).stdout;
        let bare = nen::codec(&spec).unwrap().encode_to_vec(&folder.text).unwrap();
        assert!(packed.len() < bare.len() + 120, "{spec}");
        assert!(folder.pipe("decompress", &packed).stdout == folder.text, "{spec}");
    }
}

#[test]
fn any_name_will_do_and_several_files_join() {
    let folder = Folder::new();
    folder.ok("compress -o out.txt a.txt");
    folder.fails("decompress out.txt", 1, "out.txt: does not end in .nen");
    folder.ok("decompress -o back out.txt");
    assert!(folder.read("back") == folder.text);
    let joined = folder.ok("compress -c a.txt back").stdout;
    assert!(folder.pipe("decompress -", &joined).stdout == folder.text.repeat(2));
}

#[test]
fn nothing_is_overwritten_without_force_and_the_input_never() {
    let folder = Folder::new();
    folder.write("a.txt.nen", b"precious");
    folder.fails("compress a.txt", 1, "a.txt.nen: already exists");
    folder.fails("decompress -f a.txt.nen", 1, "a.txt.nen: not a .nen file");
    folder.fails("compress -f -o ./a.txt a.txt", 1, "is the input file too");
    assert!(folder.read("a.txt.nen") == b"precious" && folder.read("a.txt") == folder.text);
    folder.ok("compress -f a.txt");
    assert_eq!(folder.ok("test a.txt.nen").text(), "a.txt.nen: OK, 50,000 bytes\n");
}

#[test]
fn one_failure_does_not_stop_the_other_files() {
    let folder = Folder::new();
    assert_eq!(folder.pipe("compress missing a.txt", b"").code, Some(1));
    assert_eq!(folder.names(), ["a.txt", "a.txt.nen"]);
}

#[test]
fn presets_and_the_default_say_what_they_use() {
    let folder = Folder::new();
    let noise = codec_testkit::inputs::random(200_000, 1);
    for (flag, input, used) in [
        (" --fast", &folder.text, "huffman"),
        (" --best", &folder.text, "cm"),
        ("", &folder.text, "bwt"),
        ("", &noise, "huffman"),
    ] {
        let packed = folder.pipe(&format!("compress -v{flag}"), input);
        assert!(packed.stderr.contains(&format!("algorithm {used}")), "{}", packed.stderr);
        assert!(folder.pipe("decompress", &packed.stdout).stdout == *input);
    }
    assert_eq!(folder.pipe("compress --fast --best", b"").code, Some(2));
}

#[test]
fn pieces_that_were_compressed_apart_decode_as_one() {
    let folder = Folder::new();
    let ways = ["", " --fast", " -a lzw -T2", " -a ppm", " -a bwt+recency"];
    let pack = |(piece, flags)| folder.pipe(&format!("compress{flags}"), piece).stdout;
    let pieces = folder.text.chunks(9000).chain([&b""[..]]).zip(ways.into_iter().cycle());
    let joined: Vec<u8> = pieces.flat_map(pack).collect();
    assert!(folder.pipe("decompress -T3", &joined).stdout == folder.text);
}
