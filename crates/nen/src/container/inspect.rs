use std::io::{self, Read};

use super::{
    format::{PICTURE, VERSION},
    parser::{Item, Parser},
};
use crate::Picture;

/// A file with more different specs than this has only the first ones listed.
const MAX_SPECS: usize = 16;

/// What the headers of a `.nen` file say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The format version.
    pub version: u8,
    /// The different specs, up to 16 of them. There may be none if every block is stored.
    pub specs: Vec<String>,
    /// What the original bytes are the samples of, if anything.
    pub picture: Option<Picture>,
    /// The number of concatenated files.
    pub members: u64,
    /// The number of blocks.
    pub blocks: u64,
    /// The blocks that are stored as they are, since coding would have grown them.
    pub stored_blocks: u64,
    /// The size of the original.
    pub original_bytes: u64,
    /// The size of the file.
    pub compressed_bytes: u64,
}

/// Reads a `.nen` file to its end and checks its headers, without decoding the blocks.
pub fn inspect(input: impl Read) -> io::Result<Summary> {
    let mut parser = Parser::new(input);
    let mut payload = Vec::new();
    let mut summary = Summary { version: VERSION, ..Summary::default() };
    while let Some(item) = parser.next()? {
        summary.members += u64::from(matches!(item, Item::Start(_)));
        match item {
            Item::Start(spec) | Item::Switch(spec) => {
                let is_new = !spec.is_empty() && !summary.specs.contains(&spec);
                if is_new && summary.specs.len() < MAX_SPECS {
                    summary.specs.push(spec);
                }
            }
            Item::Picture(picture) => summary.picture = Some(picture),
            Item::Block(header) => {
                parser.payload(header, &mut payload)?;
                summary.blocks += 1;
                summary.stored_blocks += u64::from(header.is_stored());
                summary.original_bytes += header.len as u64;
            }
        }
    }
    Ok(Summary { compressed_bytes: parser.source.position, ..summary })
}

/// Whether a `.nen` file that begins with `start` holds a [`Picture`]. 2 KiB are enough to tell.
pub fn holds_picture(start: &[u8]) -> bool {
    let mut parser = Parser::new(start);
    parser.next().is_ok() && start.get(parser.source.position as usize) == Some(&PICTURE)
}

/// The [`Picture`] that a `.nen` file holds, if any. It reads the description, and decodes no block.
pub fn inspect_picture(file: impl Read) -> io::Result<Option<Picture>> {
    let mut parser = Parser::new(file);
    parser.next()?;
    Ok(if let Some(Item::Picture(picture)) = parser.next()? { Some(picture) } else { None })
}
