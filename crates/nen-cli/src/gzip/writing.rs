//! Writes one gzip member on several threads, in the manner of pigz.
//!
//! The input is cut at fixed offsets, and a [piece](super::piece)'s bytes follow from the input
//! alone. So the file is the same on any number of threads, and however a pipe delivers.

use std::{
    io::{self, Write},
    num::NonZero,
    thread,
    time::UNIX_EPOCH,
};

use crc32fast::Hasher;
use deflate::{Deflate, GZIP_MAGIC};
use nen::Spec;

use super::{piece::Piece, workers::Workers};
use crate::{args::Compress, failure::Failure, input::Input};

const FASTEST: u8 = 1;
const DEFAULT: u8 = 6;
const SMALLEST: u8 = 9;
/// As for a `.nen` file.
const MAX_THREADS: usize = 256;

/// The header's compression method, CM.
const CM_DEFLATE: u8 = 8;
/// The header's flag for a file name.
const FNAME: u8 = 1 << 3;
/// Unix, or unknown.
const OS: u8 = if cfg!(unix) { 3 } else { 255 };

pub(crate) struct Settings {
    level: u8,
    threads: usize,
    has_name: bool,
}

impl Settings {
    pub(crate) fn new(options: &Compress) -> Result<Self, Failure> {
        let method = &options.method;
        let common = &options.conversion.common;
        if common.model.is_some() {
            return Err(Failure::usage("a gzip file cannot use a model"));
        }
        let level = match &method.algorithm {
            Some(spec) => level_of(&spec.parse().map_err(Failure::usage)?)?,
            None if method.fast => FASTEST,
            None if method.best => SMALLEST,
            None => method.level.0.unwrap_or(DEFAULT),
        };
        let threads = match common.threads() {
            0 => thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads,
        };
        Ok(Self { level, threads: threads.min(MAX_THREADS), has_name: !method.no_name })
    }

    pub(crate) fn spec(&self) -> String {
        format!("deflate:level={},wrapper=gzip", self.level)
    }

    pub(crate) fn write(&self, input: &mut Input, output: &mut impl Write) -> io::Result<()> {
        let mut workers = Workers::new(Deflate::new().with_level(self.level)?, self.threads);
        let mut crc = Hasher::new();
        // ISIZE, which is the length modulo 2^32.
        let mut len = 0u32;
        output.write_all(&self.header(input))?;
        let mut write_oldest = |workers: &mut Workers| -> io::Result<Option<Piece>> {
            let Some(piece) = workers.next()? else { return Ok(None) };
            crc.combine(piece.crc());
            len = len.wrapping_add(piece.original_len() as u32);
            output.write_all(piece.coded())?;
            Ok(Some(piece))
        };

        let mut window = Vec::new();
        let mut has_ended = false;
        while !has_ended {
            let used = if workers.is_full() { write_oldest(&mut workers)? } else { None };
            let mut piece = used.unwrap_or_default();
            piece.fill(input, &mut window)?;
            has_ended = piece.is_last();
            workers.submit(piece);
        }
        while write_oldest(&mut workers)?.is_some() {}
        output.write_all([crc.finalize(), len].map(u32::to_le_bytes).as_flattened())
    }

    /// It has the name and time of a regular file that was named, and of nothing else.
    fn header(&self, input: &Input) -> Vec<u8> {
        let file = input.path.as_deref().zip(input.metadata.as_ref()).filter(|_| self.has_name);
        let name = file.and_then(|(path, _)| path.file_name());
        let modified = file.and_then(|(_, metadata)| metadata.modified().ok());
        let age = modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        // 0 stands for no time, which is all that can be said of one before 1970 or after 2106.
        let mtime = age.and_then(|age| u32::try_from(age.as_secs()).ok()).unwrap_or(0);
        let xfl = match self.level {
            SMALLEST => 2,
            FASTEST => 4,
            _ => 0,
        };

        let mut header = GZIP_MAGIC.to_vec();
        header.extend([CM_DEFLATE, if name.is_some() { FNAME } else { 0 }]);
        header.extend(mtime.to_le_bytes());
        header.extend([xfl, OS]);
        if let Some(name) = name {
            header.extend(name.as_encoded_bytes());
            header.push(0);
        }
        header
    }
}

fn level_of(spec: &Spec) -> Result<u8, Failure> {
    // `raw` is how a spec that names no wrapper is spelled out.
    let spelled = spec.to_string().replace("wrapper=raw", "wrapper=gzip");
    let level = spelled.strip_prefix("deflate:level=");
    let level = level.and_then(|it| it.strip_suffix(",wrapper=gzip")?.parse().ok());
    level.ok_or_else(|| Failure::usage("--format gz takes only -a deflate:level=1 to 9"))
}
