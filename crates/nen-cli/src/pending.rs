//! A file that is written under a private temporary name in its folder, and gets its own name only
//! when it is complete.

use std::{
    fs::{self, File, FileTimes, Metadata},
    io,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use crate::unfinished;

const EXISTS: &str = "already exists; use -f to overwrite it";

pub(crate) struct Pending {
    pub(crate) file: File,
    pub(crate) temporary: PathBuf,
    path: PathBuf,
    overwrite: bool,
}

impl Pending {
    pub(crate) fn create(path: &Path, overwrite: bool) -> io::Result<Self> {
        if !overwrite && path.symlink_metadata().is_ok() {
            return Err(io::Error::other(EXISTS));
        }
        // A link stays a link, and what it points to is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        unfinished::remove_on_signals();
        let mut unfinished = unfinished::lock();
        let (file, temporary) = temporary_beside(&path, 0o600)?.into_parts();
        let temporary = unfinished.insert(temporary).to_path_buf();
        Ok(Self { file, temporary, path, overwrite })
    }

    /// Gives the file the mode of `original`, its times if `same_times`, and its name.
    pub(crate) fn commit(&self, original: Option<&Metadata>, same_times: bool) -> io::Result<()> {
        let mut unfinished = unfinished::lock();
        // Some file systems have no owners, modes or times. The data matters more, so failures pass.
        match original {
            Some(original) => copy_attributes(original, &self.file, same_times),
            None => drop(self.take_usual_mode()),
        }
        let temporary = unfinished.take().expect("a pending output has a temporary file");
        let renamed = match self.overwrite {
            true => temporary.persist(&self.path),
            false => temporary.persist_noclobber(&self.path),
        };
        renamed.map_err(|failure| match failure.error.kind() {
            io::ErrorKind::AlreadyExists => io::Error::other(EXISTS),
            _ => failure.error,
        })
    }

    /// Waits until the file, and its entry in the folder, are on the disk.
    pub(crate) fn sync(&self) -> io::Result<()> {
        self.file.sync_all()?;
        #[cfg(unix)]
        File::open(folder_of(&self.path))?.sync_all()?;
        Ok(())
    }

    /// The mode of the file that is replaced, or else of any new one, which an empty one shows.
    fn take_usual_mode(&self) -> io::Result<()> {
        if let Ok(replaced) = fs::metadata(&self.path) {
            copy_attributes(&replaced, &self.file, false);
            return Ok(());
        }
        let empty = temporary_beside(&self.path, 0o666)?;
        self.file.set_permissions(empty.as_file().metadata()?.permissions())
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        unfinished::lock().take();
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn temporary_beside(path: &Path, _mode: u32) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, _mode);
    tempfile::Builder::new().prefix(".nen-").make_in(folder_of(path), |name| options.open(name))
}

fn copy_attributes(original: &Metadata, file: &File, times: bool) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        // The group's rights go only to the same group, whose members otherwise count as others.
        let mask = if fchown(file, None, Some(original.gid())).is_ok() {
            0o777
        } else {
            0o700 | original.mode() >> 3 & 7
        };
        let _ = file.set_permissions(fs::Permissions::from_mode(original.mode() & mask));
        let _ = fchown(file, Some(original.uid()), None);
    }
    #[cfg(not(unix))]
    let _ = file.set_permissions(original.permissions());
    if let (true, Ok(accessed), Ok(modified)) = (times, original.accessed(), original.modified()) {
        let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
}
