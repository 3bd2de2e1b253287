//! `cargo xtask new-codec` on a copy of the files that it edits. `.ci/new-codec.sh` builds the result.

use std::{fs, path::Path};

use assert_cmd::cargo::cargo_bin_cmd;

const EDITED: [&str; 3] = ["Cargo.toml", "crates/nen/Cargo.toml", "crates/nen/src/registry.rs"];
const READ: [&str; 4] =
    ["Cargo.lock", "LICENSE-MIT", "LICENSE-APACHE", "crates/static-huffman/src/lib.rs"];

#[test]
fn a_good_name_is_registered_in_each_file_and_a_bad_one_changes_nothing() {
    let copy = tempfile::tempdir().unwrap();
    let real = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    fs::create_dir_all(copy.path().join("crates/static-huffman/src")).unwrap();
    fs::create_dir_all(copy.path().join("crates/nen/src")).unwrap();
    for file in EDITED.iter().chain(&READ) {
        fs::copy(real.join(file), copy.path().join(file)).unwrap();
    }
    let new_codec = |name: &str| {
        let mut command = cargo_bin_cmd!("xtask");
        command
            .env("CARGO_MANIFEST_DIR", copy.path().join("xtask"))
            .args(["new-codec", "--", name])
            .assert()
    };
    let added = || {
        let lines =
            |root: &Path, file| fs::read_to_string(root.join(file)).unwrap().lines().count();
        let crates = fs::read_dir(copy.path().join("crates")).unwrap().count() - 2;
        (EDITED.map(|file| lines(copy.path(), file) - lines(&real, file)), crates)
    };
    for name in [
        "",
        "Big",
        "9lives",
        "a--b",
        "a-",
        "../up",
        "a b",
        "fn",
        "std",
        "default",
        "lzw",
        "huffman",
        "serde-json",
    ] {
        new_codec(name).failure();
        assert_eq!(added(), ([0; 3], 0), "{name}");
    }
    new_codec("only-a-test").success();
    new_codec("only-a-test").failure();
    assert_eq!(added(), ([1, 3, 3], 1));
}
