//! A gzip file, which `deflate` explains as it is. The steps are of the file, and the figures are of
//! its original.

use codec_core::trace::{Subject, Trace};
use nen::{Algorithm, Error, ErrorKind};

use crate::{Explanation, MAX_INPUT, visible::visible};

/// No text in UTF-8 begins so.
const MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(crate) fn is_wanted(algorithm: &str, input: &[u8]) -> bool {
    algorithm.trim().eq_ignore_ascii_case("deflate") && input.starts_with(&MAGIC)
}

pub(crate) fn explain(
    algorithm: &Algorithm,
    settings: &str,
    file: &[u8],
    mut trace: Trace,
) -> Result<Explanation, Error> {
    // The explainer reads as much as we do. One byte more tells it that the file goes on.
    let start = &file[..file.len().min(MAX_INPUT + 1)];
    algorithm.explain(settings, &Subject::message(start, visible), &mut trace)?;

    let too_large = "The file or its original is over 8 MiB, so only its start is explained.";
    let notice = match algorithm.build("wrapper=gzip")?.codec.decode_to_vec(start, MAX_INPUT) {
        _ if file.len() > MAX_INPUT => too_large.to_owned(),
        Err(error) if error.kind() == ErrorKind::LimitExceeded => too_large.to_owned(),
        Err(error) => format!("The file is damaged, and is explained as far as it goes: {error}."),
        Ok(original) if original.is_empty() => "The original is empty.".to_owned(),
        Ok(original) => {
            let original = Subject::message(&original, visible);
            return Ok(Explanation::new(algorithm.name(), &original, &trace, Vec::new()));
        }
    };
    Ok(Explanation::without_original(algorithm.name(), &trace, notice))
}
