//! From the bytes of one strip or tile to its samples.

use std::{
    borrow::Cow,
    io::{self, Read},
};

use flate2::read::ZlibDecoder;
use lzw::dialect::{Coder, Dialect};
use nen::Error;

use super::{
    description::Description,
    directory::Directory,
    fax::{self, Coding},
    tag::{self, compression::*, photometric},
};
use crate::{
    errors::{cannot_keep, damaged, unsupported},
    jpeg::{self, Components},
    packing::{packed_len, unpack},
    raster::{Raster, maximum_of},
    webp,
};

/// Four Huffman tables of each class and four for quantisation take under 3 KiB.
const MAX_JPEG_TABLES: usize = 16 << 10;

/// A whole strip or tile.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) channels: u8,
    pub(super) depth: u8,
}

impl Shape {
    /// The bytes of so many rows, before compression.
    pub(super) fn packed_len(self, rows: u32) -> u64 {
        packed_len(u64::from(self.width) * u64::from(self.channels), self.depth) * u64::from(rows)
    }

    fn raster(self, rows: u32) -> Result<Raster, Error> {
        Raster::new(self.width, rows, self.channels, maximum_of(self.depth))
    }
}

enum Method<'a> {
    Stored,
    PackBits,
    Lzw(Box<Coder>),
    Deflate,
    Zstd,
    Fax(Coding),
    /// With the tables that all chunks share, between an SOI and an EOI of their own.
    Jpeg(&'a [u8], Components),
    WebP,
}

pub(super) struct Decompressor<'a> {
    method: Method<'a>,
    shape: Shape,
    /// FillOrder 2: each stored byte has its bits from the lowest up.
    is_reversed: bool,
    is_predicted: bool,
    is_big_endian: bool,
}

impl<'a> Decompressor<'a> {
    pub(super) fn new(
        directory: &Directory<'a>,
        description: &Description,
        shape: Shape,
    ) -> Result<Self, Error> {
        let method = method(directory, description)?;
        let takes_predictor = matches!(method, Method::Lzw(_) | Method::Deflate | Method::Zstd);
        let is_predicted = match directory.small(tag::PREDICTOR)?.filter(|_| takes_predictor) {
            None | Some(1) => false,
            Some(tag::HORIZONTAL_DIFFERENCING) if shape.depth.is_multiple_of(8) => true,
            Some(other) => {
                let depth = shape.depth;
                return Err(unsupported(format!("predictor {other} on {depth} bits is not read")));
            }
        };
        let is_possible = match method {
            Method::Fax(_) => shape.depth == 1 && shape.channels == 1,
            Method::Jpeg(..) | Method::WebP => shape.depth == 8,
            _ => true,
        };
        if !is_possible {
            let samples = format!("{} samples of {} bits", shape.channels, shape.depth);
            return Err(unsupported(format!("fax, JPEG or WebP data of {samples} is not read")));
        }
        // JPEG has a bit order of its own, whatever the field says.
        let is_reversed =
            directory.number(tag::FILL_ORDER)? == Some(2) && !matches!(method, Method::Jpeg(..));
        Ok(Self {
            method,
            shape,
            is_reversed,
            is_predicted,
            is_big_endian: directory.is_big_endian,
        })
    }

    /// At least the first `rows` of the chunk.
    pub(super) fn decode(&mut self, data: &[u8], rows: u32) -> Result<Raster, Error> {
        let mut data = Cow::Borrowed(data);
        if self.is_reversed {
            data.to_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        let shape = self.shape;
        let len = usize::try_from(shape.packed_len(rows)).map_err(|_| Error::out_of_memory())?;
        // The last strip may be coded as a whole one, and JPEG rounds up to its blocks.
        let most_pixels = (u64::from(shape.width) + 32) * (u64::from(shape.height) + 32);
        let packed = match &mut self.method {
            Method::Stored => data,
            Method::PackBits => unpack_bits(&data, len).into(),
            Method::Lzw(coder) => {
                let mut packed = Vec::new();
                coder.decode_exact(&data, len, &mut packed)?;
                packed.into()
            }
            Method::Deflate => drain(ZlibDecoder::new(&data[..]), shape, len)?.into(),
            Method::Zstd => {
                let decoder = ruzstd::decoding::StreamingDecoder::new(&data[..]);
                drain(decoder.map_err(|error| damaged("its data", error))?, shape, len)?.into()
            }
            Method::Fax(coding) => {
                let mut raster = shape.raster(rows)?;
                return fax::decode(&data, *coding, &mut raster).map(|()| raster);
            }
            Method::Jpeg(tables, components) => {
                let stream = match (tables.strip_suffix(b"\xff\xd9"), data.get(2..)) {
                    (Some(tables), Some(rest)) => [tables, rest].concat().into(),
                    _ => data,
                };
                return fitted(jpeg::decode(&stream, *components, most_pixels)?, shape, rows);
            }
            Method::WebP => {
                return fitted(with_alpha(webp::decode(&data, most_pixels)?, shape), shape, rows);
            }
        };
        let packed = packed.get(..len).ok_or_else(|| Error::corrupt("too few samples"))?;
        self.unpacked(packed, rows)
    }

    fn unpacked(&self, packed: &[u8], rows: u32) -> Result<Raster, Error> {
        let mut raster = self.shape.raster(rows)?;
        let depth = self.shape.depth;
        for (row, packed) in
            raster.rows_mut().zip(packed.chunks_exact(packed.len() / rows as usize))
        {
            // The file's byte order applies to whole 16-bit samples alone.
            match depth == 16 && !self.is_big_endian {
                true => row.copy_from_slice(packed),
                false => unpack(packed, depth, row),
            }
        }
        if self.is_predicted {
            let channels = usize::from(raster.channels);
            let in_row = raster.width as usize * channels;
            for start in (0..raster.len()).step_by(in_row) {
                for at in start + channels..start + in_row {
                    raster.set(at, raster.get(at).wrapping_add(raster.get(at - channels)));
                }
            }
        }
        Ok(raster)
    }
}

fn method<'a>(directory: &Directory<'a>, description: &Description) -> Result<Method<'a>, Error> {
    let name = match description.compression {
        NONE => return Ok(Method::Stored),
        PACKBITS => return Ok(Method::PackBits),
        LZW => return Ok(Method::Lzw(Box::new(Coder::new(Dialect::tiff())))),
        DEFLATE | OLD_DEFLATE => return Ok(Method::Deflate),
        ZSTD => return Ok(Method::Zstd),
        WEBP => return Ok(Method::WebP),
        MODIFIED_HUFFMAN => return Ok(Method::Fax(Coding::Aligned { bits: 8 })),
        MODIFIED_HUFFMAN_IN_WORDS => return Ok(Method::Fax(Coding::Aligned { bits: 16 })),
        GROUP_3 => {
            let is_2d = directory.number(tag::T4_OPTIONS)?.unwrap_or(0) & 1 == 1;
            return Ok(Method::Fax(Coding::Group3 { is_2d }));
        }
        GROUP_4 => return Ok(Method::Fax(Coding::Group4)),
        JPEG => {
            let tables = directory.bytes(tag::JPEG_TABLES)?.unwrap_or_default();
            let components = match description.photometric {
                _ if tables.len() > MAX_JPEG_TABLES => {
                    return Err(damaged("JPEGTables", "too long"));
                }
                photometric::YCBCR if directory.number(tag::PLANAR_CONFIGURATION)? == Some(2) => {
                    return Err(cannot_keep("YCbCr samples in planes"));
                }
                photometric::YCBCR => Components::YCbCr,
                _ => Components::Plain,
            };
            return Ok(Method::Jpeg(tables, components));
        }
        9 | 10 | 34661 => "JBIG",
        32766 => "NeXT",
        32809 => "ThunderScan",
        32909 => "PixarLog",
        33003..=33005 | 34712 => "JPEG 2000",
        34676 | 34677 => "SGILog",
        34887 => "LERC",
        34925 => "LZMA",
        50002 | 52546 => "JPEG XL",
        other => &format!("an unknown method (number {other})"),
    };
    Err(unsupported(format!("a TIFF compressed with {name} is not read")))
}

/// Reads the stream to its end, where its checksum is, unless it is longer than a whole chunk.
fn drain(stream: impl Read, shape: Shape, needed: usize) -> Result<Vec<u8>, Error> {
    let mut packed = Vec::new();
    match stream.take(shape.packed_len(shape.height) + 1).read_to_end(&mut packed) {
        // Some writers leave the checksum out.
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof && packed.len() >= needed => {
            Ok(packed)
        }
        Err(error) => Err(damaged("its data", error)),
        Ok(_) => Ok(packed),
    }
}

/// PackBits (TIFF 6.0, section 9), until there are `len` bytes or the data ends.
fn unpack_bits(mut data: &[u8], len: usize) -> Vec<u8> {
    let mut packed = Vec::new();
    while packed.len() < len
        && let Some(count) = data.split_off_first()
    {
        match count.cast_signed() {
            -128 => {}
            ..0 => {
                let byte = data.split_off_first();
                packed.extend(byte.into_iter().cycle().take(257 - usize::from(*count)));
            }
            0.. => {
                let literals = data.split_off(..data.len().min(usize::from(*count) + 1));
                packed.extend_from_slice(literals.unwrap_or_default());
            }
        }
    }
    packed
}

/// WebP leaves out an alpha channel that is opaque throughout.
fn with_alpha(mut raster: Raster, shape: Shape) -> Raster {
    if (raster.channels, shape.channels) == (3, 4) {
        let pixels = raster.samples.as_chunks().0.iter();
        raster.samples = pixels.flat_map(|&[r, g, b]| [r, g, b, 255]).collect();
        raster.channels = 4;
    }
    raster
}

/// A JPEG or WebP stream states its own size. This cuts it to `rows` of `shape`, which it must cover.
pub(super) fn fitted(raster: Raster, shape: Shape, rows: u32) -> Result<Raster, Error> {
    if raster.channels != shape.channels || raster.width < shape.width || raster.height < rows {
        return Err(Error::corrupt("the picture inside has another size than the TIFF says"));
    }
    let mut cut = shape.raster(rows)?;
    for (row, whole) in cut.rows_mut().zip(raster.rows()) {
        row.copy_from_slice(&whole[..row.len()]);
    }
    Ok(cut)
}
