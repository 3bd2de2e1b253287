//! Which file a conversion writes.

use std::path::{Path, PathBuf};

use nen_image::FileFormat;

use crate::{args::Conversion, failure::Failure, input::Input, pictures};

/// The path of the compressed file, or `None` for standard output.
pub(crate) fn packed(input: &Input, extension: &str, options: &Conversion) -> Option<PathBuf> {
    chosen(input, options).unwrap_or_else(|path| {
        let mut name = path.to_owned();
        name.as_mut_os_string().push(extension);
        Some(name)
    })
}

/// Where a restored file goes, and how if it is a picture.
pub(crate) struct Restored {
    pub(crate) path: Option<PathBuf>,
    pub(crate) format: FileFormat,
    /// What that format is written without.
    pub(crate) left_out: Vec<&'static str>,
}

/// A picture's name that was not given, and is not that of a format that holds it, gets the extension
/// of one added.
pub(crate) fn restored(input: &mut Input, options: &Conversion) -> Result<Restored, Failure> {
    let mut path = chosen(input, options).or_else(|path| {
        let cause = "does not end in .nen, .gz or .Z; name the output with -o, or use -c";
        without_suffix(path).map(Some).ok_or_else(|| Failure::of(&input.name, cause))
    })?;
    if input.is_terminal() || !input.holds_picture().map_err(|error| input.blame(&error))? {
        return Ok(Restored { path, format: FileFormat::Png, left_out: Vec::new() });
    }

    // Damage to the description is for the decoder to report, or to recover from.
    let picture = pictures::described_in(input);
    let holds = |format: FileFormat| picture.as_ref().is_none_or(|it| format.check(it).is_ok());
    let mut format = picture.as_ref().map_or(FileFormat::Png, FileFormat::for_picture);
    if let Some(path) = &mut path {
        match (pictures::format_of(path), options.output.is_some()) {
            (Ok(Some(named)), is_given) if is_given || holds(named) => format = named,
            (_, false) => path.as_mut_os_string().push(format!(".{}", format.extension())),
            (Err(error), true) => return Err(Failure::of(&path.display().to_string(), error)),
            (Ok(_), true) => {}
        }
    }
    let left_out = picture.as_ref().filter(|_| holds(format)).map(|it| format.leaves_out(it));
    Ok(Restored { path, format, left_out: left_out.unwrap_or_default() })
}

/// The original's path, if `path` ends in a suffix of ours, of gzip or of bgzip, in any letter case.
fn without_suffix(path: &Path) -> Option<PathBuf> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("nen" | "gz" | "z" | "bgz") => return Some(path.with_extension("")),
        Some("tgz" | "taz") => return Some(path.with_extension("tar")),
        _ => {}
    }
    let name = path.file_name()?.to_str()?;
    let lower = name.to_ascii_lowercase();
    let stem = ["-gz", "-z", "_z"].iter().find_map(|suffix| lower.strip_suffix(suffix))?;
    (!stem.is_empty()).then(|| path.with_file_name(&name[..stem.len()]))
}

/// The output that the options settle; otherwise the input's path, to make a name from.
fn chosen<'a>(input: &'a Input, options: &Conversion) -> Result<Option<PathBuf>, &'a Path> {
    match (&options.output, &input.path) {
        (Some(named), _) => Ok((named != Path::new("-")).then(|| named.clone())),
        (None, Some(path)) if !options.stdout => Err(path),
        (None, _) => Ok(None),
    }
}
