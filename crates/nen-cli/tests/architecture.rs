//! `docs/architecture.md` follows a file through the source, and must keep up with both.

use std::path::{Path, PathBuf};

const PAGE: &str = include_str!("../../../docs/architecture.md");

#[test]
fn the_bytes_on_the_page_are_those_of_the_command() {
    let listing = PAGE.split("```").find_map(|part| part.strip_prefix("hex")).unwrap();
    let digits =
        listing.lines().flat_map(|line| line.split('#').next().unwrap().split_whitespace());
    let bytes: Vec<u8> = digits.map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect();
    assert_cmd::cargo::cargo_bin_cmd!("nen")
        .args(["compress", "-a", "huffman"])
        .write_stdin("abracadabra ".repeat(3))
        .assert()
        .stdout(bytes);
}

#[test]
fn the_files_on_the_page_exist() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let mut folder = PathBuf::new();
    let names =
        PAGE.split(['`', '(', ')']).filter(|it| it.ends_with(".rs") || it.ends_with("BOOK.md"));
    for name in names {
        // A bare name lies beside the file before it.
        let path = if name.contains('/') { crates.join(name) } else { folder.join(name) };
        assert!(path.is_file(), "{name}");
        folder = path.parent().unwrap().to_owned();
    }
    assert!(folder.is_dir());
}
