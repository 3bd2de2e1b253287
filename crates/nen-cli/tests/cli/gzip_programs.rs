//! gzip files to and from gzip, pigz, bgzip and tar.

use std::fs;

use assert_cmd::{Command, cargo::cargo_bin};
use codec_testkit::{datasets, inputs};

use crate::Folder;

#[track_caller]
fn run(folder: &Folder, line: &[&str], stdin: &[u8]) -> Vec<u8> {
    let mut command = Command::new(line[0]);
    let output = command.current_dir(&folder.root).args(&line[1..]).write_stdin(stdin).unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{line:?}");
    output.stdout
}

#[test]
#[ignore = "needs gzip, pigz and bgzip"]
fn gzip_and_pigz_read_ours_and_we_read_theirs_and_bgzips() {
    let folder = Folder::new();
    let mixed = [inputs::text(400_000, 1), inputs::random(200_000, 2), vec![0; 200_000]];
    for input in [mixed.concat(), b"a".to_vec(), Vec::new()] {
        for level in [1, 6, 9] {
            let ours = folder.pipe(&format!("--format gz -{level}"), &input).stdout;
            assert!(run(&folder, &["gzip", "-d"], &ours) == input, "{level}");
            assert!(run(&folder, &["pigz", "-d"], &ours) == input, "{level}");
        }
        for line in [
            &["gzip", "-1"][..],
            &["gzip", "-9", "--rsyncable"],
            &["pigz"],
            &["pigz", "-0"],
            &["pigz", "--independent", "--comment", "a remark"],
            &["bgzip"],
        ] {
            let restored = folder.pipe("decompress", &run(&folder, line, &input));
            assert_eq!((restored.code, &*restored.stderr), (Some(0), ""), "{line:?}");
            assert!(restored.stdout == input, "{line:?}");
        }
    }

    folder.write("b.gz", &folder.ok("compress --format gz -c a.txt").stdout);
    fs::remove_file(folder.path("a.txt")).unwrap();
    run(&folder, &["gzip", "-d", "--name", "b.gz"], b"");
    assert!(folder.read("a.txt") == folder.text);
}

#[test]
#[ignore = "needs GNU tar and gzip"]
fn tar_makes_and_reads_its_archives_through_the_command() {
    let folder = Folder::new();
    let text = inputs::text(700_000, 2);
    folder.write("b.txt", &text);
    let both = [&folder.text[..], &text].concat();
    let tar = |flags: &[&str]| run(&folder, &[&["tar"], flags].concat(), b"");
    tar(&["-czf", "theirs.tgz", "a.txt", "b.txt"]);
    for flags in ["--format gz", "--format gz -1 -T3"] {
        let nen = format!("'{}' {flags}", cargo_bin!("nen").display());
        tar(&["-I", &nen, "-cf", "ours.tgz", "a.txt", "b.txt"]);
        assert!(tar(&["-xzOf", "ours.tgz"]) == both, "{flags}");
        assert!(tar(&["-I", &nen, "-xOf", "ours.tgz"]) == both, "{flags}");
        assert!(tar(&["-I", &nen, "-xOf", "theirs.tgz"]) == both, "{flags}");
    }
}

#[test]
#[ignore = "needs `cargo xtask datasets` and pigz"]
fn the_text_set_is_no_larger_than_pigz_makes_it() {
    let folder = Folder::new();
    let mut ours = 0;
    let mut theirs = 0;
    for path in datasets::files("text") {
        fs::copy(&path, folder.path("file")).unwrap();
        ours += folder.ok("compress --format gz -c file").stdout.len();
        theirs += run(&folder, &["pigz", "-c", "file"], b"").len();
        fs::remove_file(folder.path("file")).unwrap();
    }
    assert!(0 < ours && ours <= theirs, "{ours} against {theirs}");
}
