//! `--rm`.

use crate::Folder;

#[test]
fn the_input_goes_in_both_directions_and_a_bad_file_among_others_stays() {
    let folder = Folder::new();
    folder.write("b", b"");
    folder.ok("compress --rm a.txt");
    folder.ok("compress --rm --format z b");
    assert_eq!(folder.names(), ["a.txt.nen", "b.Z"]);

    folder.write("cut.nen", &folder.read("a.txt.nen")[..999]);
    let outcome = folder.pipe("decompress -q --rm a.txt.nen cut.nen b.Z", b"");
    assert!(outcome.code == Some(1) && outcome.stderr.starts_with("nen: cut.nen: block 1"));
    assert_eq!(folder.names(), ["a.txt", "b", "cut.nen"]);
    assert!(folder.read("a.txt") == folder.text);
}

#[test]
fn it_is_refused_where_the_file_could_not_be_had_back() {
    let folder = Folder::new();
    folder.fails("compress --rm -o - a.txt", 2, "cannot be read back");
    for line in [
        "compress --rm -c",
        "compress --rm --pixels",
        "compress --rm -k",
        "decompress --rm --recover",
    ] {
        assert_eq!(folder.pipe(&format!("{line} a.txt"), b"").code, Some(2), "{line}");
    }
    assert_eq!(folder.names(), ["a.txt"]);
}

#[test]
fn the_model_stays_and_so_does_an_earlier_output() {
    let folder = Folder::new();
    folder.ok("train -o model a.txt");
    folder.fails("compress --rm --model model model", 1, "model: is the model");

    folder.ok("compress -o q.nen a.txt");
    folder.ok("compress --format z -o q.Z model");
    let outcome = folder.pipe("decompress -qf --rm q.nen q.Z", b"");
    assert_eq!(outcome.stderr, "nen: q: is the output of an earlier file too\n");
    assert!(folder.read("q") == folder.text && folder.path("q.Z").exists());
}

/// This file is a regular one that reads differently every time.
#[test]
#[cfg(target_os = "linux")]
fn an_input_that_no_longer_matches_the_output_is_kept() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("/proc/sys/kernel/random/uuid", folder.path("restless")).unwrap();
    folder.fails("compress --rm restless", 1, "restless: kept, since the output failed its check");
}
