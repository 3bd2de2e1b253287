//! The skeleton: the file without the data of its pictures.
//!
//! It is a mixture of *text* (headers, EXIF, XMP, colour profiles), which repays a slow model, and *noise*
//! (a film, base64, damaged data), which does not. It is cut into runs of one kind, and each kind is coded
//! apart. Long fills and the standard's Huffman tables are only named.

use alloc::vec::Vec;

use codec_core::varint;

use crate::{Error, memory::Memory, part, scan::List, standard::TABLES};

/// The low bits of a run's number. The four tables follow `TABLE`.
const TEXT: usize = 0;
const NOISE: usize = 1;
const FILL: usize = 2;
const TABLE: usize = 4;
const KINDS: u64 = 8;

/// The bytes that are judged at a time. Fewer would not tell noise from text.
const CHUNK: usize = 4096;
/// In noise, fewer than one byte in this many follows its predecessor as it did the last time. For
/// random bytes it is one in 256, and for base64 one in 64.
const NOISE_ODDS: usize = 24;

pub(crate) fn write(skeleton: &[u8], out: &mut Vec<u8>) {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    let mut text = Vec::new();
    let mut noise = Vec::new();
    let mut at = 0;
    while at < skeleton.len() {
        let (kind, len) = next_run(skeleton, at);
        match kind {
            TEXT => text.extend_from_slice(&skeleton[at..at + len]),
            NOISE => noise.extend_from_slice(&skeleton[at..at + len]),
            _ => {}
        }
        match runs.last_mut() {
            Some(last) if last.0 == kind && kind < TABLE => last.1 += len,
            _ => runs.push((kind, if kind < TABLE { len } else { 0 })),
        }
        at += len;
    }
    runs.pop_if(|last| last.0 == TEXT);
    let mut list = Vec::new();
    for (kind, len) in runs {
        varint::write(KINDS * len as u64 + kind as u64, &mut list);
    }
    part::write_list(&list, out);
    part::write_text(&text, out);
    part::write_noise(&noise, out);
}

/// The kind and the length of the bytes from `at` on.
fn next_run(skeleton: &[u8], at: usize) -> (usize, usize) {
    let chunk = &skeleton[at..skeleton.len().min(at + CHUNK)];
    let table_at = |offset: usize| {
        // No table has a codeword of one bit, and each has some of two or three.
        let rest @ [0, 1..=3, ..] = &skeleton[at + offset..] else { return None };
        Some((offset, TABLES.iter().position(|table| rest.starts_with(table))?))
    };
    match (0..chunk.len()).find_map(table_at) {
        Some((0, table)) => (TABLE + table, TABLES[table].len()),
        Some((offset, _)) => (TEXT, offset),
        None if chunk.len() < CHUNK => (TEXT, chunk.len()),
        None if at > 0 && chunk.iter().all(|&byte| byte == skeleton[at - 1]) => (FILL, CHUNK),
        None => (if is_noise(chunk) { NOISE } else { TEXT }, CHUNK),
    }
}

fn is_noise(chunk: &[u8]) -> bool {
    let mut successors = [0; 256];
    let is_as_before = |pair: &&[u8]| {
        core::mem::replace(&mut successors[usize::from(pair[0])], pair[1]) == pair[1]
    };
    chunk.windows(2).filter(is_as_before).count() * NOISE_ODDS < chunk.len()
}

/// Takes a skeleton of up to `limit` bytes off the front of `input`.
pub(crate) fn read(
    input: &mut &[u8],
    limit: usize,
    memory: &mut Memory<'_>,
) -> Result<Vec<u8>, Error> {
    let runs = part::read(input, limit, memory)?;
    let text = part::read(input, limit, memory)?;
    let noise = part::read(input, limit, memory)?;

    let mut len = text.len().saturating_add(noise.len());
    for_each_run(&runs, |kind, run| {
        len = len.saturating_add(if kind > NOISE { run } else { 0 });
        Ok(())
    })?;
    if len > limit {
        return Err(Error::corrupt("a skeleton longer than its file"));
    }
    memory.keep(len)?;

    let mut skeleton = Vec::with_capacity(len);
    let mut sources = [&text[..], &noise[..]];
    for_each_run(&runs, |kind, run| {
        match (kind, skeleton.last()) {
            (TEXT | NOISE, _) => skeleton
                .extend_from_slice(sources[kind].split_off(..run).ok_or_else(Error::truncated)?),
            (FILL, Some(&byte)) => skeleton.resize(skeleton.len() + run, byte),
            (TABLE.., _) => skeleton.extend_from_slice(TABLES[kind - TABLE]),
            _ => return Err(Error::corrupt("an impossible run in the skeleton")),
        }
        Ok(())
    })?;
    skeleton.extend_from_slice(sources[TEXT]);
    Ok(skeleton)
}

/// Calls `visit` with the kind and the length of each run.
fn for_each_run(
    runs: &[u8],
    mut visit: impl FnMut(usize, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut runs = List(runs);
    while !runs.0.is_empty() {
        let number = runs.number()?;
        match (number % KINDS) as usize {
            kind @ TABLE.. => visit(kind, TABLES[kind - TABLE].len())?,
            kind => visit(kind, usize::try_from(number / KINDS).unwrap_or(usize::MAX))?,
        }
    }
    Ok(())
}
