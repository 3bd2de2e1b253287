//! What `nen info` says of a gzip file.

use std::{
    io::{self, Read},
    time::{Duration, UNIX_EPOCH},
};

use super::reading;
use crate::text::{self, count};

/// The lines below the file's name. Nothing short of decoding all of it gives the original's length.
pub(crate) fn describe(input: impl Read) -> io::Result<Vec<String>> {
    let file = reading::read(input, io::sink(), u64::MAX)?;
    let header = &file.header;
    let original = file.original_bytes;
    let compressed = file.compressed_bytes;
    let format = if header.extra.as_deref().is_some_and(is_bgzf) { "gzip (BGZF)" } else { "gzip" };
    let members = match file.members {
        1 => String::new(),
        members => format!(", {} members", count(members)),
    };
    let mut lines = vec![
        format!("format      {format}{members}"),
        "algorithm   deflate".to_owned(),
        format!("original    {} bytes", count(original)),
        format!("compressed  {} bytes ({})", count(compressed), text::ratio(original, compressed)),
    ];
    lines.extend(header.name.as_deref().map(|name| format!("name        {}", readable(name))));
    if header.mtime != 0 {
        let time = UNIX_EPOCH + Duration::from_secs(header.mtime.into());
        lines.push(format!("modified    {}", humantime::format_rfc3339_seconds(time)));
    }
    lines.extend(header.comment.as_deref().map(|it| format!("comment     {}", readable(it))));
    if header.is_shortened {
        lines.push("note        only the start of a long name or comment is shown".to_owned());
    }
    if file.trailing_bytes > 0 {
        let kind = if file.has_garbage { "garbage" } else { "zeros" };
        lines.push(format!("trailing    {} bytes of {kind}", count(file.trailing_bytes)));
    }
    Ok(lines)
}

/// BGZF keeps each member's size in the subfield `BC`, of two bytes.
fn is_bgzf(extra: &[u8]) -> bool {
    extra.starts_with(b"BC\x02\0")
}

/// RFC 1952 asks for Latin-1, but gzip stores a name as the system has it, which is mostly UTF-8.
fn readable(field: &[u8]) -> String {
    match str::from_utf8(field) {
        Ok(utf8) => text::printable(utf8),
        Err(_) => text::printable(&field.iter().copied().map(char::from).collect::<String>()),
    }
}
