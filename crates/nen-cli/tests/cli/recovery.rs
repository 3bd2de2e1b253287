//! `nen decompress --recover`.

use codec_testkit::inputs;

use crate::Folder;

#[test]
fn the_sound_blocks_are_saved_in_place_and_the_gap_is_reported() {
    let folder = Folder::new();
    let mut original = inputs::text(3 << 20, 1);
    let mut file = folder.pipe("compress --fast", &original).stdout;
    let middle = file.len() / 2;
    file[middle..middle + 512].fill(0);
    folder.write("b.nen", &file);
    folder.fails("decompress b.nen", 1, "nen: b.nen: block 2 at byte ");

    let outcome = folder.pipe("decompress -q --recover b.nen", b"");
    let lines: Vec<_> = outcome.stderr.lines().collect();
    assert!(
        lines[0].ends_with("the output has a gap of 1048576 zeros from byte 1048576"),
        "{lines:?}"
    );
    assert_eq!(lines[1..], ["nen: b.nen: damaged; b has 3,145,728 bytes, with 1 gap"]);
    original[1 << 20..2 << 20].fill(0);
    assert!(
        outcome.code == Some(1) && folder.read("b") == original && folder.read("b.nen") == file
    );
}

#[test]
fn a_sound_file_is_a_success_and_a_foreign_one_leaves_nothing() {
    let folder = Folder::new();
    folder.ok("compress a.txt");
    assert!(folder.ok("decompress --recover -c a.txt.nen").stdout == folder.text);
    folder.fails("decompress --recover -o out a.txt", 1, "a.txt: not a .nen file");
}

#[test]
fn a_cut_picture_keeps_its_size() {
    let folder = Folder::new();
    let file =
        folder.pipe("compress --pixels", &[b"P5 20 10 255\n", &folder.text[..200]].concat()).stdout;
    folder.write("b.png.nen", &file[..file.len() - 2]);
    assert_eq!(folder.pipe("decompress --recover b.png.nen", b"").code, Some(1));
    let saved = image::load_from_memory(&folder.read("b.png")).unwrap();
    assert_eq!((saved.width(), saved.as_bytes()), (20, &folder.text[..200]));
}

#[test]
fn a_picture_without_its_header_gives_its_samples_and_one_that_is_joined_is_refused() {
    let folder = Folder::new();
    let samples = &folder.text[..200];
    let file = folder.pipe("compress --pixels", &[b"P5 20 10 255\n", samples].concat()).stdout;
    let description = file.windows(5).position(|it| it == [1, 8, 1, 20, 10]).unwrap();
    for at in [1, description] {
        let damaged = [&file[..at], &[file[at] ^ 1], &file[at + 1..]].concat();
        let outcome = folder.pipe("decompress --recover", &damaged);
        assert!(
            outcome.stdout == samples && outcome.stderr.contains("its bare samples"),
            "{}",
            outcome.stderr
        );
    }
    let text = folder.ok("compress -c a.txt").stdout;
    for joined in [[&file[..], &text], [&text, &file]] {
        folder.write("b.nen", &joined.concat());
        folder.fails("decompress --recover b.nen", 1, "a picture cannot be joined");
    }
}
