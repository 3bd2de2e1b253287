//! The command on real data.

use std::fs;

use codec_testkit::datasets;

use crate::Folder;

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn every_file_comes_back_with_every_codec() {
    let check = |sets: &[&str]| {
        let folder = Folder::new();
        for path in sets.iter().copied().flat_map(datasets::files) {
            let original = fs::read(&path).unwrap();
            folder.write("file", &original);
            // The slowest codecs would take half an hour on the large files.
            let is_slow =
                |spec: &str| ["cm", "ppm", "bwt"].iter().any(|slow| spec.starts_with(slow));
            let specs = nen::Registry::standard().lineup().into_iter();
            for spec in specs.filter(|spec| original.len() < 150_000 || !is_slow(spec)) {
                folder.ok(&format!("compress -f -a {spec} file"));
                assert!(folder.ok("decompress -c file.nen").stdout == original, "{path:?}, {spec}");
            }
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(|| check(&["silesia"]));
        check(&["text", "canterbury", "artificial"]);
    });
}

#[test]
#[ignore = "needs `cargo xtask datasets` and Unix compress"]
fn lzw_is_no_larger_than_unix_compress_on_the_text_set() {
    let folder = Folder::new();
    let mut ours = 0;
    let mut theirs = 0;
    for path in datasets::files("text") {
        let original = fs::read(&path).unwrap();
        ours += folder.pipe("compress -a lzw", &original).stdout.len();
        theirs += assert_cmd::Command::new("compress").write_stdin(original).unwrap().stdout.len();
    }
    assert!(0 < ours && ours <= theirs, "{ours} against {theirs}");
}
