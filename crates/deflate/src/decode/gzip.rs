//! Reads a gzip member's header (RFC 1952, 2.3), a byte at a time.

use alloc::{format, vec::Vec};

use super::input::{Input, Stop};
use crate::{
    Error, ErrorKind, GZIP_MAGIC, GzipHeader,
    gzip_header::{FCOMMENT, FEXTRA, FHCRC, FNAME, FTEXT, RESERVED_FLAGS},
    wrapper::METHOD,
};

/// The most that is kept of a name or a comment, which the format does not bound.
const MAX_TEXT: usize = 4096;
/// From the magic to the system's number.
const FIXED_LEN: usize = 10;

#[derive(Clone, Debug, Default)]
pub(crate) struct HeaderReader {
    pub(crate) header: GzipHeader,
    fixed: [u8; FIXED_LEN],
    fixed_read: usize,
    /// The flags of the fields that are still to come.
    awaited: u8,
    /// The bytes left of the extra field, once its length is read.
    extra_left: Option<u32>,
    crc: crc32fast::Hasher,
}

impl HeaderReader {
    /// Reads on from where the last call stopped. Allocates nothing unless it `keeps_fields`.
    pub(crate) fn read(&mut self, input: &mut Input<'_>, keeps_fields: bool) -> Result<(), Stop> {
        if self.fixed_read < FIXED_LEN {
            self.read_fixed(input)?;
        }
        if self.awaited & FEXTRA != 0 {
            self.read_extra(input, keeps_fields)?;
            self.awaited &= !FEXTRA;
        }
        for flag in [FNAME, FCOMMENT] {
            if self.awaited & flag != 0 {
                self.read_text(input, flag, keeps_fields)?;
                self.awaited &= !flag;
            }
        }
        if self.header.has_crc {
            if input.look(16)? != self.crc.clone().finalize() & 0xffff {
                return Err(input.corrupt("the header's checksum is wrong"));
            }
            input.skip(16)?;
        }
        Ok(())
    }

    fn read_fixed(&mut self, input: &mut Input<'_>) -> Result<(), Stop> {
        while self.fixed_read < FIXED_LEN {
            let byte = input.look(8)? as u8;
            let refusal = match self.fixed_read {
                at @ (0 | 1) if byte != GZIP_MAGIC[at] => Some("not gzip data".into()),
                2 if byte != METHOD => Some(format!("gzip's method is {byte}, not DEFLATE")),
                3 if byte & RESERVED_FLAGS != 0 => Some("a reserved flag of gzip is set".into()),
                _ => None,
            };
            if let Some(refusal) = refusal {
                return Err(input.fail(Error::new(ErrorKind::Unsupported, refusal)));
            }
            input.skip(8)?;
            self.fixed[self.fixed_read] = byte;
            self.fixed_read += 1;
        }
        self.crc.update(&self.fixed);
        let [_, _, _, flags, mtime @ .., _, os] = self.fixed;
        self.awaited = flags;
        self.header.mtime = u32::from_le_bytes(mtime);
        self.header.os = os;
        self.header.is_text = flags & FTEXT != 0;
        self.header.has_crc = flags & FHCRC != 0;
        Ok(())
    }

    fn read_extra(&mut self, input: &mut Input<'_>, is_kept: bool) -> Result<(), Stop> {
        if self.extra_left.is_none() {
            let len = input.take(16)?;
            self.crc.update(&len.to_le_bytes()[..2]);
            self.extra_left = Some(len);
            self.header.extra = is_kept.then(|| Vec::with_capacity(len as usize));
        }
        while let Some(left @ 1..) = self.extra_left {
            let byte = self.take_byte(input)?;
            self.header.extra.iter_mut().for_each(|extra| extra.push(byte));
            self.extra_left = Some(left - 1);
        }
        Ok(())
    }

    fn read_text(&mut self, input: &mut Input<'_>, flag: u8, is_kept: bool) -> Result<(), Stop> {
        loop {
            let byte = self.take_byte(input)?;
            let header = &mut self.header;
            let field = if flag == FNAME { &mut header.name } else { &mut header.comment };
            let text = field.get_or_insert_default();
            if byte == 0 {
                return Ok(());
            } else if is_kept && text.len() < MAX_TEXT {
                text.push(byte);
            } else {
                header.is_shortened = true;
            }
        }
    }

    fn take_byte(&mut self, input: &mut Input<'_>) -> Result<u8, Stop> {
        let byte = input.take(8)? as u8;
        if self.header.has_crc {
            self.crc.update(&[byte]);
        }
        Ok(byte)
    }
}
