//! What a directory says its samples are. Whatever a picture cannot hold is refused here, by name,
//! before a sample is read.

use nen::Error;

use super::{
    directory::Directory,
    tag::{self, compression, extra_sample, photometric},
};
use crate::{
    errors::{cannot_keep, several, unsupported},
    limits::check_header,
};

pub(super) struct Description {
    pub(super) width: u32,
    pub(super) height: u32,
    /// The bits of a sample, from 1 to 16.
    pub(super) depth: u8,
    /// From 1 to 4.
    pub(super) channels: u8,
    pub(super) compression: u16,
    /// One of those that `tag` names. It is YCbCr only under JPEG.
    pub(super) photometric: u16,
    /// What each channel after the colour is.
    pub(super) extra: Vec<u8>,
}

impl Description {
    pub(super) fn of(directory: &Directory<'_>, max_pixels: u64) -> Result<Self, Error> {
        check_alone(directory)?;
        let side =
            |tag| directory.small(tag)?.ok_or_else(|| Error::corrupt("the TIFF has no size"));
        let width = side(tag::IMAGE_WIDTH)?;
        let height = side(tag::IMAGE_LENGTH)?;
        check_header(width, height, max_pixels)?;

        let compression = directory.small(tag::COMPRESSION)?.unwrap_or(compression::NONE);
        let is_fax = (compression::MODIFIED_HUFFMAN..=compression::GROUP_4).contains(&compression);
        let is_jpeg = matches!(compression, compression::JPEG | compression::OLD_JPEG);
        let stated = directory.small(tag::PHOTOMETRIC_INTERPRETATION)?;
        let usual = if compression == compression::OLD_JPEG && stated >= Some(photometric::RGB) {
            3
        } else {
            1
        };
        let channels: u16 = directory.small(tag::SAMPLES_PER_PIXEL)?.unwrap_or(usual);
        let photometric = match stated {
            Some(photometric::YCBCR) if channels == 1 => photometric::BLACK_IS_ZERO,
            Some(stated) => stated,
            None if channels >= 3 => photometric::RGB,
            None if is_fax => photometric::WHITE_IS_ZERO,
            None => photometric::BLACK_IS_ZERO,
        };
        let colours = colour_channels(photometric, is_jpeg)?;
        let depth = depth(directory, channels)?;
        if channels > 4 {
            return Err(cannot_keep(format!("{channels} bands, which is more than four,")));
        } else if channels < colours {
            return Err(Error::corrupt(format!("{channels} samples are too few for a pixel")));
        }
        let extra = extra_samples(directory, usize::from(channels - colours))?;
        Ok(Self { width, height, depth, channels: channels as u8, compression, photometric, extra })
    }
}

/// Fails if the file has any picture but that of `directory`.
fn check_alone(directory: &Directory<'_>) -> Result<(), Error> {
    const REDUCED: u64 = 1;
    const MASK: u64 = 4;
    let kind = |it: &Directory<'_>| it.number(tag::NEW_SUBFILE_TYPE).ok().flatten().unwrap_or(0);
    if let Some(next) = directory.next()? {
        return Err(match kind(&next) | kind(directory) {
            both if both & MASK != 0 => cannot_keep("a TIFF's separate transparency mask"),
            both if both & REDUCED != 0 => {
                several("a TIFF with overviews or a thumbnail", "picture")
            }
            _ => several("a multi-page TIFF", "page"),
        });
    }
    // ImageJ writes one directory for a large stack, and the count into its description.
    let text = directory.bytes(tag::IMAGE_DESCRIPTION).ok().flatten().unwrap_or_default();
    let is_count = |line: &[u8]| line.starts_with(b"images=") && line != b"images=1";
    let is_stack = text.starts_with(b"ImageJ=") && text.split(|&it| it == b'\n').any(is_count);
    if is_stack || directory.number(tag::IMAGE_DEPTH)? > Some(1) {
        Err(several("a TIFF stack", "slice"))
    } else if directory.numbers(tag::SUB_IFDS)?.any(|offset| offset != 0) {
        Err(several("a TIFF with further pictures inside, such as a raw photograph", "one"))
    } else if directory.is_big_endian && directory.bytes(tag::IMAGE_SOURCE_DATA)?.is_some() {
        // They are in the file's byte order, and files are written little-endian.
        Err(cannot_keep("Photoshop layers in a big-endian TIFF"))
    } else {
        Ok(())
    }
}

fn colour_channels(photometric: u16, is_jpeg: bool) -> Result<u16, Error> {
    Err(cannot_keep(match photometric {
        photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO | photometric::PALETTE => {
            return Ok(1);
        }
        photometric::RGB => return Ok(3),
        photometric::YCBCR if is_jpeg => return Ok(3),
        photometric::YCBCR => "YCbCr samples, which RGB would round,",
        4 => "a transparency mask",
        5 => "CMYK samples",
        8..=10 => "Lab samples",
        32803 | 34892 => "a camera's raw samples",
        32844 | 32845 => "LogLuv samples of high dynamic range",
        _ => return Err(unsupported(format!("TIFF's colour model {photometric} is not read"))),
    }))
}

fn depth(directory: &Directory<'_>, channels: u16) -> Result<u8, Error> {
    // SGI's DataType came before SampleFormat, and numbers the same kinds otherwise.
    let old = directory.number(tag::DATA_TYPE)?.map(|it| [4, 2, 1, 3][it.min(3) as usize]);
    for format in directory.numbers(tag::SAMPLE_FORMAT)?.chain(old) {
        return Err(cannot_keep(match format {
            // Unsigned, and undefined, which readers are to take as that.
            1 | 4 => continue,
            2 => "signed samples",
            3 => "floating-point samples",
            _ => "complex samples",
        }));
    }
    let mut depths = directory.numbers(tag::BITS_PER_SAMPLE)?.take(channels.into());
    match depths.next().unwrap_or(1) {
        first if depths.any(|other| other != first) => {
            Err(cannot_keep("channels of unequal depth"))
        }
        0 => Err(Error::corrupt("samples of 0 bits")),
        depth @ 1..=16 => Ok(depth as u8),
        depth => Err(cannot_keep(format!("samples of {depth} bits"))),
    }
}

/// What each of the `count` channels after the colour is.
fn extra_samples(directory: &Directory<'_>, count: usize) -> Result<Vec<u8>, Error> {
    let stated = directory.numbers(tag::EXTRA_SAMPLES)?.map(|kind| match kind {
        0..=2 => kind as u8,
        // CorelDRAW's number for it.
        999 => extra_sample::UNASSOCIATED_ALPHA,
        _ => extra_sample::UNSPECIFIED,
    });
    let mut extra: Vec<u8> = stated.take(count).collect();
    if extra.is_empty() && count == 1 {
        // Writers that leave the field out mean alpha, and before TIFF 6.0 they said which by Matteing.
        let is_matted = directory.number(tag::MATTEING)? == Some(1);
        extra.push(if is_matted {
            extra_sample::ASSOCIATED_ALPHA
        } else {
            extra_sample::UNASSOCIATED_ALPHA
        });
    }
    extra.resize(count, extra_sample::UNSPECIFIED);
    Ok(extra)
}
