//! `cargo xtask new-codec`: a crate from `xtask/templates/codec`, and the lines that register it.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use heck::ToUpperCamelCase;
use toml_edit::{Array, DocumentMut, InlineTable, value};

use crate::files;

const TEMPLATES: [(&str, &str); 5] = [
    ("Cargo.toml", include_str!("../templates/codec/Cargo.toml.in")),
    ("README.md", include_str!("../templates/codec/README.md.in")),
    ("src/lib.rs", include_str!("../templates/codec/src/lib.rs.in")),
    ("src/coder.rs", include_str!("../templates/codec/src/coder.rs.in")),
    ("tests/contract.rs", include_str!("../templates/codec/tests/contract.rs.in")),
];
const REGISTRY: &str = "crates/nen/src/registry.rs";
/// Names that Rust, Cargo, a spec or the template has a use for.
const RESERVED: &str = "abstract alloc as async auto await become box break const continue core crate \
    default do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv proc-macro pub ref return self static std struct super test trait trained true try \
    type typeof unsafe unsized use virtual where while yield";
/// Type names that the template uses.
const TAKEN_TYPES: &str = "Algorithm Box Codec Default Err Error ErrorKind None Ok Reader Result SegmentCoder Some Vec Writer";

/// Makes and registers the crate, or else changes nothing.
pub fn run(root: &Path, name: &str) -> Result<()> {
    check_name(root, name)?;
    let library = name.replace('-', "_");
    let folder = root.join("crates").join(name);
    let edits = registrations(root, name, &library)?;
    let written = write_crate(root, &folder, name, &library).and_then(|()| {
        edits.iter().try_for_each(|edit| files::write(&edit.path, edit.new.as_bytes()))
    });
    if written.is_err() {
        // There is nothing more to be done if undoing fails too.
        let _ = fs::remove_dir_all(&folder);
        edits.iter().for_each(|edit| drop(files::write(&edit.path, edit.old.as_bytes())));
    }
    written?;
    println!(
        "Made and registered crates/{name}. Put your algorithm in its src/coder.rs, then:\n\n  \
         cargo test -p {name}\n  cargo xtask bench --only {name}"
    );
    Ok(())
}

fn check_name(root: &Path, name: &str) -> Result<()> {
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    ensure!(
        name.split('-').all(is_word) && name.starts_with(char::is_alphabetic) && name.len() <= 32,
        "{name:?} will not do: a name is up to 32 lower-case letters, digits and single hyphens, \
         and begins with a letter"
    );
    ensure!(!RESERVED.split(' ').any(|word| word == name), "{name:?} is a reserved word");
    let lock = files::read_text(&root.join("Cargo.lock"))?.replace('_', "-");
    let is_taken = root.join("crates").join(name).symlink_metadata().is_ok()
        || lock.contains(&format!("name = \"{name}\""))
        || algorithm_names(root)?.iter().any(|known| known == name);
    ensure!(!is_taken, "the name {name:?} is taken, by a crate or an algorithm");
    Ok(())
}

/// The names in every crate's `ALGORITHMS`. They are read from the source, since asking the registry
/// would mean building every codec.
pub fn algorithm_names(root: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    let crates = root.join("crates");
    for entry in fs::read_dir(&crates).with_context(|| crates.display().to_string())? {
        let Ok(sources) = fs::read_dir(entry?.path().join("src")) else { continue };
        for source in sources {
            // A folder of modules cannot be read, and is passed over.
            let code = fs::read_to_string(source?.path()).unwrap_or_default();
            let Some((_, list)) = code.split_once("\npub const ALGORITHMS") else { continue };
            let calls = list.split("Algorithm::new(").skip(1);
            names.extend(calls.filter_map(|call| Some(call.split('"').nth(1)?.to_owned())));
        }
    }
    Ok(names)
}

struct Edit {
    path: PathBuf,
    old: String,
    new: String,
}

fn registrations(root: &Path, name: &str, library: &str) -> Result<[Edit; 3]> {
    let edit = |file: &str, change: &dyn Fn(&str) -> Result<String>| -> Result<Edit> {
        let path = root.join(file);
        let place = || format!("cannot add the codec to {file}");
        let old = files::read_text(&path)?;
        Ok(Edit { new: change(&old).with_context(place)?, path, old })
    };
    let workspace = |text: &str| {
        let mut manifest: DocumentMut = text.parse()?;
        let version = manifest["workspace"]["package"]["version"].as_str().context("no version")?;
        let fields = [("version", format!("={version}")), ("path", format!("crates/{name}"))];
        manifest["workspace"]["dependencies"][name] = value(InlineTable::from_iter(fields));
        Ok(manifest.to_string())
    };
    let library_manifest = |text: &str| {
        let mut manifest: DocumentMut = text.parse()?;
        let fields = [("workspace", true), ("optional", true)];
        manifest["dependencies"][name] = value(InlineTable::from_iter(fields));
        manifest["features"][name] = value(Array::from_iter([format!("dep:{name}")]));
        let default =
            manifest["features"]["default"].as_array_mut().context("no default features")?;
        default.push_formatted(toml_edit::Value::from(name).decorated("\n    ", ""));
        Ok(manifest.to_string())
    };
    let registry = |text: &str| {
        let entry = format!("    #[cfg(feature = \"{name}\")]\n    {library}::ALGORITHMS,\n");
        let text = append_to_list(text, "const STANDARD", &entry)?;
        append_to_list(&text, "const FEATURES", &format!("    (\"{name}\", &[\"{name}\"]),\n"))
    };
    Ok([
        edit("Cargo.toml", &workspace)?,
        edit("crates/nen/Cargo.toml", &library_manifest)?,
        edit(REGISTRY, &registry)?,
    ])
}

/// Puts `lines` at the end of the list that follows `declaration` in `code`.
fn append_to_list(code: &str, declaration: &str, lines: &str) -> Result<String> {
    let end =
        code.find(declaration).and_then(|start| Some(start + code[start..].find("\n];")? + 1));
    let (before, after) = code.split_at(end.with_context(|| format!("it has no `{declaration}`"))?);
    Ok([before, lines, after].concat())
}

fn write_crate(root: &Path, folder: &Path, name: &str, library: &str) -> Result<()> {
    let mut codec_type = name.to_upper_camel_case();
    if TAKEN_TYPES.split(' ').any(|taken| taken == codec_type) {
        codec_type += "Coder";
    }
    for (file, template) in TEMPLATES {
        let text = template.replace("{{name}}", name).replace("{{library}}", library);
        let text = text.replace("{{Type}}", &codec_type);
        let formatted = file.ends_with(".rs").then(|| rustfmt(root, &text)).flatten();
        files::write(&folder.join(file), &formatted.unwrap_or(text.into_bytes()))?;
    }
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        #[cfg(unix)]
        std::os::unix::fs::symlink(Path::new("../..").join(licence), folder.join(licence))?;
        #[cfg(not(unix))]
        fs::copy(root.join(licence), folder.join(licence))?;
    }
    Ok(())
}

/// Where lines break depends on the name. Without `rustfmt` the code works all the same.
fn rustfmt(root: &Path, code: &str) -> Option<Vec<u8>> {
    let mut command = Command::new("rustfmt");
    command.arg("--edition=2024").current_dir(root).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::null()).spawn().ok()?;
    let sent = child.stdin.take()?.write_all(code.as_bytes());
    let output = child.wait_with_output().ok()?;
    (sent.is_ok() && output.status.success()).then_some(output.stdout)
}
