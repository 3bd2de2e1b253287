use nen::Error;

use super::{BILEVEL_TYPES, TUPLE_TYPES};
use crate::{
    Decoded,
    attributes::{WHITE_IS_ZERO, with_flag},
    errors::{cannot_keep, cut, several},
    limits::check_header,
    packing::{packed_len, unpack},
    raster::Raster,
};

struct Header {
    width: u32,
    height: u32,
    channels: u32,
    maximum: u32,
}

pub(crate) fn read(file: &[u8], max_pixels: u64) -> Result<Decoded, Error> {
    let (&[_, kind], rest) = file.split_first_chunk().ok_or_else(|| cut("its header"))?;
    let mut text = Text(rest);
    let is_pbm = matches!(kind, b'1' | b'4');
    let Header { width, height, channels, maximum } = match kind {
        b'7' => text.pam_header()?,
        _ => Header {
            width: text.number()?,
            height: text.number()?,
            channels: if matches!(kind, b'3' | b'6') { 3 } else { 1 },
            maximum: if is_pbm { 1 } else { text.number()? },
        },
    };
    check_header(width, height, max_pixels)?;
    let maximum = u16::try_from(maximum).ok().filter(|&it| it > 0);
    let maximum = maximum.ok_or_else(|| Error::corrupt("the maximum is not from 1 to 65535"))?;

    let mut raster = Raster::new(width, height, channels as u8, maximum)?;
    match kind {
        b'1'..=b'3' => text.plain_samples(&mut raster, is_pbm)?,
        _ => text.raw_samples(&mut raster, is_pbm)?,
    }
    raster.check_maximum()?;
    text.skip_blanks();
    match text.0 {
        [] => {}
        [b'P', b'1'..=b'7', ..] => return Err(several("a file of several pictures", "one")),
        rest => return Err(Error::corrupt(format!("{} bytes follow the samples", rest.len()))),
    }
    if is_pbm {
        raster.invert();
    }
    let (picture, samples) = raster.into_picture()?;
    Ok((with_flag(picture, WHITE_IS_ZERO, is_pbm)?, samples))
}

/// What is left of the file.
struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    fn take_while(&mut self, is_taken: impl Fn(u8) -> bool) -> &'a [u8] {
        let len = self.0.iter().take_while(|&&byte| is_taken(byte)).count();
        let (taken, rest) = self.0.split_at(len);
        self.0 = rest;
        taken
    }

    fn rest_of_line(&mut self) -> &'a [u8] {
        self.take_while(|byte| !matches!(byte, b'\n' | b'\r'))
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take_while(is_blank);
            if !self.0.starts_with(b"#") {
                return;
            }
            self.rest_of_line();
        }
    }

    fn word(&mut self) -> Result<&'a [u8], Error> {
        self.skip_blanks();
        let word = self.take_while(|byte| !is_blank(byte) && byte != b'#');
        if word.is_empty() { Err(cut("its numbers")) } else { Ok(word) }
    }

    fn number(&mut self) -> Result<u32, Error> {
        let word = self.word()?;
        let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        number.ok_or_else(|| Error::corrupt(format!("'{}' is not a whole number", shown(word))))
    }

    fn pam_header(&mut self) -> Result<Header, Error> {
        let mut header = Header { width: 0, height: 0, channels: 0, maximum: 0 };
        let mut tuple_type = None;
        loop {
            match self.word()? {
                b"WIDTH" => header.width = self.number()?,
                b"HEIGHT" => header.height = self.number()?,
                b"DEPTH" => header.channels = self.number()?,
                b"MAXVAL" => header.maximum = self.number()?,
                b"TUPLTYPE" if tuple_type.is_none() => {
                    tuple_type = Some(self.rest_of_line().trim_ascii());
                }
                b"ENDHDR" => break,
                other => return Err(Error::corrupt(format!("'{}' in the header", shown(other)))),
            }
        }
        let place = (header.channels as usize).wrapping_sub(1);
        let mut known = TUPLE_TYPES.get(place).into_iter().chain(BILEVEL_TYPES.get(place));
        match tuple_type {
            _ if place >= 4 => Err(cannot_keep(format!("{} bands", header.channels))),
            Some(name) if !name.is_empty() && !known.any(|it| it.as_bytes() == name) => {
                Err(cannot_keep(format!("{} bands of {} samples", header.channels, shown(name))))
            }
            _ => Ok(header),
        }
    }

    fn plain_samples(&mut self, raster: &mut Raster, is_pbm: bool) -> Result<(), Error> {
        for at in 0..raster.len() {
            let sample = if is_pbm { self.bit()? } else { self.number()? };
            if sample > raster.maximum.into() {
                let defect = format!("a sample is above the maximum of {}", raster.maximum);
                return Err(Error::corrupt(defect));
            }
            raster.set(at, sample as u16);
        }
        Ok(())
    }

    /// A plain PBM needs no blank between its digits.
    fn bit(&mut self) -> Result<u32, Error> {
        self.skip_blanks();
        let digit = self.0.split_off_first().ok_or_else(|| cut("its samples"))?;
        Ok(digit.wrapping_sub(b'0').into())
    }

    fn raw_samples(&mut self, raster: &mut Raster, is_pbm: bool) -> Result<(), Error> {
        let depth = if is_pbm { 1 } else { 8 * raster.sample_bytes() as u8 };
        let samples_in_row = u64::from(raster.width) * u64::from(raster.channels);
        let row_len = packed_len(samples_in_row, depth) as usize;
        let len = row_len * raster.height as usize;
        if self.0.starts_with(b"#") {
            self.rest_of_line();
        }
        // One blank ends the header, but Windows programs write two. Only the length can tell.
        let gap = if self.0.starts_with(b"\r\n") && self.0.len() >= len + 2 { 2 } else { 1 };
        let packed = self.0.split_off(..gap + len).ok_or_else(|| cut("its samples"))?;
        for (row, packed) in raster.rows_mut().zip(packed[gap..].chunks_exact(row_len)) {
            unpack(packed, depth, row);
        }
        Ok(())
    }
}

/// C's `isspace`, which takes the vertical tab too.
fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

/// The start of a word from the file, fit for a message.
fn shown(word: &[u8]) -> String {
    word[..word.len().min(24)].escape_ascii().to_string()
}
