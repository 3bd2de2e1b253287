//! Where the project is, and how its files are written.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process,
};

use anyhow::{Context, Result};

/// The folder above `xtask`. Cargo says at run time where that is, so a moved checkout works.
pub fn project_root() -> PathBuf {
    let above_xtask = |package: &Path| {
        let xtask = package.ancestors().take(2).find(|folder| folder.ends_with("xtask"))?;
        Some(xtask.parent()?.to_owned())
    };
    env::var_os("CARGO_MANIFEST_DIR")
        .and_then(|package| above_xtask(package.as_ref()))
        .or_else(|| above_xtask(env!("CARGO_MANIFEST_DIR").as_ref()))
        .unwrap_or_default()
}

/// Writes a file whole or not at all, creating its folder.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> Result<()> {
        let folder = path.parent().context("no folder")?;
        fs::create_dir_all(folder)?;
        let draft = folder.join(format!(".xtask-{}.tmp", process::id()));
        let outcome = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path));
        Ok(outcome.inspect_err(|_| drop(fs::remove_file(&draft)))?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Reads a file, with its name in the error.
pub fn read_text(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
