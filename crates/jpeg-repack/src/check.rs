//! Whether a picture is whole.

use alloc::vec;

use crate::{
    Error, ErrorKind, frame::Planes, markers::Walker, progression::Progression, scan::Habits,
    standard::TABLES,
};

/// The number of components of the first picture in `file`, if every block of each is sound.
///
/// The error is [`ErrorKind::Unsupported`] for a kind of JPEG that this crate does not read, and
/// otherwise names the damage.
pub fn components(file: &[u8]) -> Result<usize, Error> {
    let mut walker = Walker::new(file)?;
    walker.codes = [TABLES[0], TABLES[1], &[], &[], TABLES[2], TABLES[3], &[], &[]];
    let mut progression = Progression::new();
    let mut planes = Planes::new();
    while let Some(scan) = walker.next_scan()? {
        let frame = walker.frame()?;
        if planes.is_empty() {
            frame.checked_blocks(file.len())?;
            planes.extend(frame.components.iter().map(|it| vec![[0; 64]; it.size[0] * it.size[1]]));
        }
        if !progression.advance(&scan)? {
            return Err(Error::corrupt("a scan is missing"));
        }
        walker.at += scan.read(&file[walker.at..], &mut planes, &mut Habits::default())?;
        if !matches!(file[walker.at..], [] | [0xff] | [0xff, 1..=0xff, ..]) {
            return Err(Error::corrupt("more data than the picture has blocks for"));
        }
    }
    if planes.is_empty() || !progression.is_complete(planes.len()) {
        return Err(Error::new(ErrorKind::Truncated, "truncated: a scan is missing"));
    }
    Ok(planes.len())
}
