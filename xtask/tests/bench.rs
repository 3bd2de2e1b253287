//! `cargo xtask bench` in a project of its own, with one small text and one small picture.

use std::{fs, io::Cursor};

use assert_cmd::{Command, assert::Assert, cargo::cargo_bin_cmd};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let mut png = Cursor::new(Vec::new());
        let picture = image::RgbImage::from_fn(40, 30, |x, y| image::Rgb([x as u8, y as u8, 7]));
        picture.write_to(&mut png, image::ImageFormat::Png).unwrap();
        let (project, mut manifest) = (Self(TempDir::new().unwrap()), String::new());
        for (set, file, bytes) in [
            ("text", "hello.txt", b"Hellooo!".to_vec()),
            ("pictures", "ramp.png", png.into_inner()),
        ] {
            let sum: String = Sha256::digest(&bytes).iter().map(|it| format!("{it:02x}")).collect();
            manifest += &format!(
                "[[set]]\nname = '{set}'\nsection = '{set}'\nabout = '<b>|'\nbase = 'https://unused/'\n\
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

    fn bench(&self, flags: &[&str]) -> Command {
        let mut command = cargo_bin_cmd!("xtask");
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
    let (page, json) = (project.read("docs/results.md"), project.read("docs/results.json"));
    assert!(page.contains("| text/hello.txt | 64 | 17 | 18 |"), "the textbook payload");
    assert!(page.contains("Original bytes: 3,600 (decoded from"), "40 by 30 by 3 samples");
    assert!(page.contains(r"\<b\>\|") && project.read("docs/results-speed.svg").contains("vitter"));
    // The ramp's residuals are nearly all alike, and its samples are not.
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    let row = |codec: &str| {
        let mut rows = report["rows"].as_array().unwrap().iter();
        rows.find(|row| row["file"] == "pictures/ramp.png" && row["codec"] == codec).unwrap()
    };
    let predicted = row("--pixels huffman");
    assert_eq!(predicted["sample_entropy"], row("huffman")["entropy"]);
    assert!(predicted["entropy"].as_f64() < Some(0.5));
    let line = page.lines().find(|line| line.starts_with("| `--pixels huffman`")).unwrap();
    assert!(line.split(" | ").nth(5).unwrap().starts_with('+'), "over its entropy: {line}");
    assert!(page.contains("bytes of the source files, ratio"), "the files come first");
    // Both files with each codec and reference; the picture also with prediction, as PNG and as WebP.
    let rows = 3 * nen::Registry::standard().lineup().len() + 2 * 4 + 3 + 2;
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
