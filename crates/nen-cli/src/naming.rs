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

/// The same for the restored file, and the format to write if that is a picture. A picture's name
/// that was not given, and is not that of such a format, gets `.png` added.
pub(crate) fn restored(
    input: &mut Input,
    options: &Conversion,
) -> Result<(Option<PathBuf>, FileFormat), Failure> {
    let mut destination = chosen(input, options).or_else(|path| match path.extension() {
        Some(it) if it.eq_ignore_ascii_case("nen") || it.eq_ignore_ascii_case("z") => {
            Ok(Some(path.with_extension("")))
        }
        _ => Err(Failure::of(
            &input.name,
            "does not end in .nen or .Z; name the output with -o, or use -c",
        )),
    })?;
    let mut format = None;
    if let Some(path) = destination.as_mut().filter(|_| !input.is_terminal())
        && input.holds_picture().map_err(|error| input.blame(&error))?
    {
        match pictures::format_of(path) {
            Ok(None) | Err(_) if options.output.is_none() => path.as_mut_os_string().push(".png"),
            named => {
                format = named.map_err(|error| Failure::of(&path.display().to_string(), error))?
            }
        }
    }
    Ok((destination, format.unwrap_or(FileFormat::Png)))
}

/// The output that the options settle; otherwise the input's path, to make a name from.
fn chosen<'a>(input: &'a Input, options: &Conversion) -> Result<Option<PathBuf>, &'a Path> {
    match (&options.output, &input.path) {
        (Some(named), _) => Ok((named != Path::new("-")).then(|| named.clone())),
        (None, Some(path)) if !options.stdout => Err(path),
        (None, _) => Ok(None),
    }
}
