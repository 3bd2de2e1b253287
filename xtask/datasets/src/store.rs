//! The cache. Only bytes that have passed their checksum enter it, and they are checked again on
//! the way out.

use std::{
    env, fmt, fs,
    io::{Cursor, Read},
    path::{Path, PathBuf},
    process::Stdio,
};

use anyhow::{Context, Result, anyhow, ensure};
use xtask::{
    files,
    programs::{self, OnDemand},
};

use crate::manifest::{self, Archive, Expected, File, Set};

/// Marks a failure to reach a file, as against getting a wrong one.
#[derive(Debug)]
pub struct Unreachable(String);

impl fmt::Display for Unreachable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot get {}", self.0)
    }
}

/// Gets the body at a URL, which should have so many bytes.
type Download<'a> = &'a dyn Fn(&str, u64) -> Result<Vec<u8>>;

/// The manifest, and the folder that its files are kept in.
#[derive(Debug)]
pub struct Store {
    /// What the manifest lists.
    pub sets: Vec<Set>,
    /// The project's `datasets`.
    pub folder: PathBuf,
    pub(crate) mirror: Option<String>,
    pub(crate) offline: bool,
    downloader: OnDemand,
}

impl Store {
    /// Reads the manifest of the project at `root`.
    pub fn open(root: &Path, offline: bool) -> Result<Self> {
        let folder = root.join("datasets");
        Ok(Self {
            sets: manifest::read(&folder.join("manifest.toml"))?,
            folder,
            mirror: env::var("NEN_DATASETS_MIRROR").ok().filter(|mirror| !mirror.is_empty()),
            offline,
            downloader: OnDemand::new(programs::DOWNLOAD, root),
        })
    }

    /// The files of the chosen sets.
    pub fn select(&self, choose: impl Fn(&Set) -> bool) -> Vec<(&Set, &File)> {
        let sets = self.sets.iter().filter(|set| choose(set));
        sets.flat_map(|set| set.files.iter().map(move |file| (set, file))).collect()
    }

    /// Where the cache keeps `file`.
    pub fn path(&self, set: &Set, file: &File) -> PathBuf {
        self.folder.join(&set.name).join(file.kept().name)
    }

    /// The file's bytes, if the cache has the right ones.
    pub fn cached(&self, set: &Set, file: &File) -> Option<Vec<u8>> {
        let bytes = read_up_to(fs::File::open(self.path(set, file)).ok()?, file.kept()).ok()?;
        file.kept().check(&bytes).is_ok().then_some(bytes)
    }

    /// Gets those of `wanted` that the cache lacks, and returns how many they were. Stops at the
    /// first failure, and keeps the files before it.
    pub fn fill(&self, wanted: &[(&Set, &File)]) -> Result<usize> {
        self.fill_with(wanted, &|url, len| self.download(url, len))
    }

    pub(crate) fn fill_with(
        &self,
        wanted: &[(&Set, &File)],
        download: Download<'_>,
    ) -> Result<usize> {
        let mut missing = wanted.to_vec();
        missing.retain(|(set, file)| self.cached(set, file).is_none());
        for (done, (set, file)) in missing.iter().enumerate() {
            self.add(set, file, download)?;
            eprintln!("got {} ({} of {})", set.label(file), done + 1, missing.len());
        }
        Ok(missing.len())
    }

    fn download(&self, url: &str, len: u64) -> Result<Vec<u8>> {
        let mut command = self.downloader.command()?;
        command.arg(url).arg(len.to_string()).stderr(Stdio::inherit());
        let output = command.output().context("cannot run xtask-download")?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
        Ok(output.stdout)
    }

    fn add(&self, set: &Set, file: &File, download: Download<'_>) -> Result<()> {
        let served = file.served();
        let place = match &self.mirror {
            Some(mirror) => {
                format!("{}/{}/{}", mirror.trim_end_matches('/'), set.name, served.name)
            }
            None => set.url(file),
        };
        let fetched = match place.contains("://") {
            true if self.offline => Err(anyhow!("it is not cached, and --offline is given")),
            true => download(&place, served.bytes),
            false => fs::File::open(&place)
                .map_err(Into::into)
                .and_then(|source| read_up_to(source, served)),
        };
        let mut bytes = fetched.with_context(|| Unreachable(place.clone()))?;
        served.check(&bytes).with_context(|| place.clone())?;
        if let Some(archive) = file.archive() {
            bytes = unpack(archive, &bytes, file.kept()).context(format!("{place}, unpacked"))?;
        }
        files::write(&self.path(set, file), &bytes)
    }
}

fn unpack(archive: Archive, packed: &[u8], expected: Expected<'_>) -> Result<Vec<u8>> {
    let bytes = match archive {
        Archive::Gzip => read_up_to(flate2::read::GzDecoder::new(packed), expected)?,
        Archive::Zip => read_up_to(
            zip::ZipArchive::new(Cursor::new(packed))?.by_name(expected.name)?,
            expected,
        )?,
    };
    expected.check(&bytes)?;
    Ok(bytes)
}

/// Reads one byte more than is expected, which is enough to tell that there are too many.
fn read_up_to(source: impl Read, expected: Expected<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(expected.bytes + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
