//! `cargo xtask bench` in a project of its own, with a small text, PNG and JPEG.

use std::{fs, io::Cursor, path::Path};

use assert_cmd::{Command, assert::Assert, cargo::cargo_bin_cmd};
use image::ImageFormat;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

fn ramp(format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let picture = image::RgbImage::from_fn(40, 30, |x, y| image::Rgb([x as u8, y as u8, 7]));
    picture.write_to(&mut file, format).unwrap();
    file.into_inner()
}

struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(TempDir::new().unwrap());
        let mut manifest = String::new();
        for (set, section, file, bytes) in [
            ("text", "text", "hello.txt", b"Hellooo!".to_vec()),
            ("pictures", "pictures", "ramp.png", ramp(ImageFormat::Png)),
            ("photos", "pictures", "ramp.jpg", ramp(ImageFormat::Jpeg)),
        ] {
            let sum: String = Sha256::digest(&bytes).iter().map(|it| format!("{it:02x}")).collect();
            manifest += &format!(
                "[[set]]\nname = '{set}'\nsection = '{section}'\nabout = '<b>|'\nbase = 'https://unused/'\n\
                 file = [{{ name = '{file}', bytes = {}, sha256 = '{sum}' }}]\n",
                bytes.len()
            );
            project.write(&format!("mirror/{set}/{file}"), bytes);
        }
        project.write("datasets/manifest.toml", manifest);
        project
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    /// The file and the codec of each row under `target/bench`.
    fn rows(&self) -> Vec<[String; 2]> {
        let text = self.read("target/bench/results.csv");
        let records = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
        records.map(|record| [0, 1].map(|field| record[field].to_owned())).collect()
    }

    fn bench(&self, flags: &[&str]) -> Command {
        let mut command = cargo_bin_cmd!("xtask-bench");
        command.current_dir(&self.0);
        command
            .env("NEN_PROGRAMS", Path::new(env!("CARGO_BIN_EXE_xtask-formats")).parent().unwrap());
        command.env("CARGO_MANIFEST_DIR", self.0.path().join("xtask"));
        command.env("NEN_DATASETS_MIRROR", self.0.path().join("mirror"));
        command.args(["bench", "--offline"]).args(flags);
        command
    }
}

fn stderr(outcome: Assert) -> String {
    String::from_utf8_lossy(&outcome.get_output().stderr).into_owned()
}

#[test]
fn a_full_run_writes_the_manual_and_check_holds_it_to_the_code() {
    let project = Project::new();
    project.bench(&[]).assert().success();
    let page = project.read("docs/results.md");
    let json = project.read("docs/results.json");
    assert!(page.contains("| text/hello.txt | 64 | 17 | 18 |"), "the textbook payload");
    assert!(page.contains("decoded to 3,600 bytes of samples"), "40 by 30 by 3");
    assert!(page.contains(r"\<b\>\|") && project.read("docs/results-text.svg").contains("vitter"));
    // The ramp's residuals are nearly all alike, and its samples are not.
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    let row = |codec: &str| {
        let mut rows = report["rows"].as_array().unwrap().iter();
        rows.find(|row| row["file"] == "pictures/ramp.png" && row["codec"] == codec).unwrap()
    };
    let predicted = row("--pixels huffman");
    assert_eq!(predicted["sample_entropy"], row("huffman")["entropy"]);
    assert!(predicted["entropy"].as_f64() < Some(0.5));
    let line = page.lines().find(|line| line.starts_with("| pictures, residuals")).unwrap();
    assert!(line.split(" | ").nth(4).unwrap().starts_with('+'), "over its entropy: {line}");
    let jpeg_rows =
        report["rows"].as_array().unwrap().iter().filter(|row| row["file"] == "photos/ramp.jpg");
    let originals: Vec<_> = jpeg_rows.map(|row| row["original_bytes"].as_u64().unwrap()).collect();
    let specs = nen::Registry::standard().lineup().len();
    assert_eq!(originals, vec![ramp(ImageFormat::Jpeg).len() as u64; specs + 4 + 3]);
    // Each file with each codec and reference. The PNG also with each after prediction, with the presets,
    // as PNG and as WebP; the JPEG also decoded, and with two repackers.
    let rows = 3 * (specs + 4) + (specs + 3 + 2) + 3;
    assert_eq!(project.read("docs/results.csv").lines().count(), 1 + rows);
    project.bench(&["--check"]).assert().success();

    project.write("docs/results.md", page.replace("| 64 |", "| 65 |"));
    assert!(stderr(project.bench(&["--check"]).assert().failure()).contains("results.md"));
    project.write("docs/results.md", page);
    project.write(
        "docs/results.json",
        json.replacen("compressed_bytes\":", "compressed_bytes\":1", 1),
    );
    let complaint = stderr(project.bench(&["--check"]).assert().failure());
    assert!(complaint.contains("text/hello.txt, huffman: the report has 1"), "{complaint}");
}

#[test]
fn lesser_runs_are_labelled_and_leave_the_manual_alone() {
    let project = Project::new();
    let said =
        stderr(project.bench(&["--quick"]).env_remove("NEN_DATASETS_MIRROR").assert().success());
    assert!(said.contains("built-in sample"), "{said}");
    assert!(project.read("target/bench/results.md").contains("sample, not real data"));

    project.bench(&["--quick"]).assert().success();
    assert!(project.read("target/bench/results.md").contains("A quick run"));

    fs::remove_file(project.0.path().join("datasets/pictures/ramp.png")).unwrap();
    project.bench(&[]).env_remove("NEN_DATASETS_MIRROR").assert().success();
    assert!(project.read("target/bench/results.md").contains("An incomplete run"));
    assert!(!project.has("docs"));
}

#[test]
fn wrong_data_is_an_error_and_no_reason_to_use_the_sample() {
    let project = Project::new();
    project.write("mirror/text/hello.txt", "Hellooo?");
    assert!(stderr(project.bench(&[]).assert().failure()).contains("hello.txt: the SHA-256"));
    assert!(!project.has("target") && !project.has("docs") && !project.has("datasets/text"));
}

#[test]
fn chosen_codecs_stand_beside_huffman_and_need_no_other_program() {
    let project = Project::new();
    let mut command =
        project.bench(&["--only", "RLE", "--only", "rle:unit=byte", "--only", "huffman"]);
    let outcome = command.env("NEN_PROGRAMS", "nowhere").assert().success();
    assert_eq!(project.rows(), [["text/hello.txt", "huffman"], ["text/hello.txt", "rle"]]);
    let printed = String::from_utf8_lossy(&outcome.get_output().stdout).into_owned();
    assert!(printed.lines().nth(2).unwrap().starts_with("text/hello.txt  rle "), "{printed}");
    assert!(project.has("target/bench/results-text.svg") && !project.has("docs"));

    project.bench(&["--pixels", "--only", "best", "--only", "zstd"]).assert().success();
    let codecs: Vec<String> = project.rows().into_iter().map(|[_, codec]| codec).collect();
    // The apostrophe keeps a spreadsheet from taking a name for a formula.
    assert_eq!(codecs, ["'--pixels huffman", "'--pixels best", "zstd -3"]);
    assert!(!project.has("target/bench/results-text.svg"), "the last run's chart");
}

#[test]
fn a_folder_is_walked_and_each_file_counts_once() {
    let project = Project::new();
    for (name, text) in [("mine/a/same", "one"), ("mine/b/same", "three"), ("mine/empty", "")] {
        project.write(name, text.repeat(50));
    }
    let said =
        stderr(project.bench(&["--only", "lzw", "mine", "./mine/a/same"]).assert().success());
    assert!(said.contains("empty: left out"), "{said}");
    let rows = project.rows();
    assert!(rows.len() == 4 && rows[0][0] != rows[2][0], "{rows:?}");
    let size = |text: &str| {
        nen::codec("lzw").unwrap().encode_to_vec(text.repeat(50).as_bytes()).unwrap().len()
    };
    let page = project.read("target/bench/results.md");
    assert!(page.contains("2 files, 400 bytes"), "{page}");
    assert!(page.contains(&format!("| `lzw` | {} |", size("one") + size("three"))), "{page}");
    assert!(!project.has("docs") && !project.has("datasets/text"));
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_stay_text_and_links_do_not_lead_in_circles() {
    use std::{
        ffi::OsStr,
        os::unix::{ffi::OsStrExt, fs::symlink},
    };

    let project = Project::new();
    project.write("odd/a|<b>,\"c\n\x1b[2J", "the longest of them");
    project.write(r"odd/\xff", "text");
    let folder = project.0.path().join("odd");
    fs::write(folder.join(OsStr::from_bytes(b"\xff")), "text").unwrap();
    symlink("..", folder.join("up")).unwrap();
    symlink("gone", folder.join("dangling")).unwrap();
    let outcome = project.bench(&["--quick", "odd"]).assert().success();
    assert!(!outcome.get_output().stdout.contains(&0x1b));
    let mut files: Vec<String> = project.rows().into_iter().map(|[file, _]| file).collect();
    files.dedup();
    assert_eq!(files, [r"odd/\xff", r#"odd/a|<b>,"c\n\u{1b}[2J"#, r"odd/\xff (2)"]);
    assert!(project.read("target/bench/results.md").contains(r"| odd/a\|\<b\>,"));
}

#[test]
fn a_codec_that_sits_out_says_why() {
    let project = Project::new();
    project.write("photo.jpg", ramp(ImageFormat::Jpeg));
    project.write("words", "abracadabra");
    project.bench(&["--only", "jpeg", "photo.jpg", "words"]).assert().success();
    assert_eq!(
        project.rows(),
        [["words", "huffman"], ["photo.jpg", "huffman"], ["photo.jpg", "jpeg"]]
    );
    let page = project.read("target/bench/results.md");
    assert!(page.contains("Not measured with `jpeg`: it takes only JPEG files."), "{page}");

    project.write("grey.pgm", b"P5 2 1 255\n\x00\xff");
    project.bench(&["--pixels", "--quick", "grey.pgm"]).assert().success();
    let page = project.read("target/bench/results.md");
    assert!(page.contains("Not measured with `PNG` and `WebP`: it fails on grey.pgm"), "{page}");
}

#[test]
fn a_wrong_spec_or_file_is_named_before_anything_is_measured() {
    let project = Project::new();
    project.write("words", "abracadabra");
    project.write("empty", "");
    let cases: [(&[&str], &[&str]); 5] = [
        (&["--only", "rle", "--only", "hufman", "words"], &["\"hufman\"", "huffman"]),
        (&["--only", "lzw:bits=99"], &["lzw:bits=99"]),
        (&["words", "gone", "lost"], &["cannot read gone", "cannot read lost"]),
        (&["empty"], &["no file with anything in it"]),
        (&["--pixels", "words"], &["words: ", "not a PNG"]),
    ];
    for (flags, causes) in cases {
        let said = stderr(project.bench(flags).assert().code(1).stdout(""));
        assert!(causes.iter().all(|cause| said.contains(cause)), "{said}");
        assert!(!project.has("target") && !project.has("datasets/text"));
    }
}

#[test]
fn new_codec_knows_the_registrys_names_without_building_it() {
    let read = xtask::new_codec::algorithm_names(&xtask::files::project_root()).unwrap();
    for algorithm in nen::Registry::standard().algorithms() {
        assert!(read.iter().any(|name| name == algorithm.name()), "{}", algorithm.name());
    }
}
