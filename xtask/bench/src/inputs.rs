//! A file to measure. It is in memory only while it is being measured.

use std::{
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use nen::Picture;

use crate::{
    formats::Formats,
    report::{Kind, Source},
};

/// `--quick` takes this many bytes of each file.
pub(crate) const QUICK_BYTES: usize = 256 << 10;
const JPEG_MAGIC: [u8; 3] = [0xff, 0xd8, 0xff];

/// A file of the datasets, of the user's or of the built-in sample.
#[derive(Debug)]
pub struct Input {
    /// Its record in the report, but for the figures of a picture, which take decoding.
    pub source: Source,
    pub(crate) content: Content,
    /// Bytes or samples past this many are left out. A JPEG file is never cut.
    pub(crate) limit: usize,
    /// Whether the picture in it is decoded.
    pub(crate) has_samples: bool,
    pub(crate) set_size: SetSize,
}

#[derive(Debug)]
pub(crate) enum Content {
    File(PathBuf),
    Generated(Vec<u8>),
}

/// What decides whether the slow codecs take part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SetSize {
    Modest,
    Large,
    Huge,
}

/// An [`Input`] in memory.
#[derive(Debug)]
pub struct Loaded {
    /// What its rows are set against: the samples of a [`Kind::Picture`], and else the file.
    pub original: Vec<u8>,
    pub(crate) picture: Option<Picture>,
    jpeg_samples: Option<Vec<u8>>,
    /// The size of a picture's file, if all of the picture is measured.
    pub(crate) file_bytes: Option<u64>,
}

impl Loaded {
    pub(crate) fn samples(&self) -> &[u8] {
        self.jpeg_samples.as_ref().unwrap_or(&self.original)
    }
}

impl Input {
    /// Reads the file, and decodes its picture if that is measured.
    pub fn load(&self, formats: &Formats) -> Result<Loaded> {
        let name = &self.source.name;
        let kind = self.source.kind;
        let most = if kind == Kind::Bytes { self.limit } else { usize::MAX };
        let file = match &self.content {
            Content::File(path) => {
                read_start(path, most).with_context(|| format!("cannot read {name}"))?
            }
            Content::Generated(bytes) => bytes[..most.min(bytes.len())].to_vec(),
        };
        let mut file_bytes = (kind != Kind::Bytes).then_some(file.len() as u64);
        if !self.has_samples {
            return Ok(Loaded { original: file, picture: None, jpeg_samples: None, file_bytes });
        }
        let (mut picture, mut samples) = formats.decode(&file).with_context(|| name.clone())?;
        if kind == Kind::Jpeg {
            let jpeg_samples = Some(samples);
            return Ok(Loaded { original: file, picture: Some(picture), jpeg_samples, file_bytes });
        }
        if samples.len() > self.limit {
            let row_bytes = samples.len() / picture.height() as usize;
            let rows = (self.limit / row_bytes).max(1);
            picture =
                Picture::new(picture.width(), rows as u32, picture.channels(), picture.bits())?;
            samples.truncate(rows * row_bytes);
            // Part of a picture cannot be set against the whole of its file.
            file_bytes = None;
        }
        Ok(Loaded { original: samples, picture: Some(picture), jpeg_samples: None, file_bytes })
    }

    pub(crate) fn file_len(&self) -> Result<u64> {
        Ok(match &self.content {
            Content::File(path) => fs::metadata(path)
                .with_context(|| format!("cannot read {}", self.source.name))?
                .len(),
            Content::Generated(bytes) => bytes.len() as u64,
        })
    }

    /// The input's record in the report.
    pub(crate) fn describe(&self, formats: &Formats) -> Result<Source> {
        let mut source = self.source.clone();
        if source.kind != Kind::Bytes {
            let loaded = self.load(formats)?;
            source.file_bytes = loaded.file_bytes;
            source.pixels = loaded.picture.as_ref().map(Picture::pixels);
        }
        Ok(source)
    }
}

pub(crate) fn is_jpeg(path: &Path) -> io::Result<bool> {
    Ok(read_start(path, JPEG_MAGIC.len())? == JPEG_MAGIC)
}

fn read_start(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
