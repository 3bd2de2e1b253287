//! `datasets/manifest.toml`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use xtask::files;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    set: Vec<Set>,
}

/// Files that belong together.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Set {
    /// Also the name of its folder.
    pub name: String,
    /// Where the report has it, if at all.
    pub section: Option<Section>,
    /// What it is, in a few words.
    pub about: String,
    origin: Option<String>,
    base: Option<String>,
    #[serde(rename = "file")]
    pub(crate) files: Vec<File>,
}

/// A part of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Section {
    /// Text, on which the textbook payloads are counted too.
    Text,
    /// The standard corpora.
    Corpora,
    /// Picture files.
    Pictures,
}

/// One file of a [`Set`].
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    name: String,
    bytes: u64,
    sha256: String,
    base: Option<String>,
    path: Option<String>,
    origin: Option<String>,
    unpacked: Option<Unpacked>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Unpacked {
    format: Archive,
    name: String,
    bytes: u64,
    sha256: String,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Archive {
    Gzip,
    Zip,
}

/// What some bytes must be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expected<'a> {
    pub(crate) name: &'a str,
    pub(crate) bytes: u64,
    sha256: &'a str,
}

pub(crate) fn read(path: &Path) -> Result<Vec<Set>> {
    let place = || path.display().to_string();
    let manifest: Manifest = toml::from_str(&files::read_text(path)?).with_context(place)?;
    for set in &manifest.set {
        let names = set.files.iter().flat_map(|file| [file.served().name, file.kept().name]);
        for name in names.chain([set.name.as_str()]) {
            let plain = name.bytes().all(|c| c.is_ascii_alphanumeric() || b"._-".contains(&c));
            let visible = !name.is_empty() && !name.starts_with('.');
            ensure!(plain && visible, "{}: {name:?} is not a plain file name", place());
        }
    }
    Ok(manifest.set)
}

impl Set {
    pub(crate) fn url(&self, file: &File) -> String {
        let base = file.base.as_deref().or(self.base.as_deref()).unwrap_or_default();
        format!("{base}{}", file.path.as_ref().unwrap_or(&file.name))
    }

    /// Who made `file`, and on what terms.
    pub fn origin<'a>(&'a self, file: &'a File) -> &'a str {
        file.origin.as_deref().or(self.origin.as_deref()).unwrap_or_default()
    }

    /// How reports and messages call `file`.
    pub fn label(&self, file: &File) -> String {
        format!("{}/{}", self.name, file.kept().name)
    }
}

impl File {
    /// The file as it is downloaded.
    pub(crate) fn served(&self) -> Expected<'_> {
        Expected { name: &self.name, bytes: self.bytes, sha256: &self.sha256 }
    }

    /// The file as it is cached.
    pub(crate) fn kept(&self) -> Expected<'_> {
        match &self.unpacked {
            Some(Unpacked { name, bytes, sha256, .. }) => Expected { name, bytes: *bytes, sha256 },
            None => self.served(),
        }
    }

    pub(crate) fn archive(&self) -> Option<Archive> {
        self.unpacked.as_ref().map(|unpacked| unpacked.format)
    }
}

impl Expected<'_> {
    pub(crate) fn check(&self, bytes: &[u8]) -> Result<()> {
        let len = bytes.len() as u64;
        let listed = self.bytes;
        ensure!(len <= listed, "longer than the {listed} bytes in the manifest");
        ensure!(len == listed, "only {len} of the {listed} bytes in the manifest");
        let sum: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        ensure!(sum == self.sha256, "the SHA-256 checksum is {sum}, not {}", self.sha256);
        Ok(())
    }
}
