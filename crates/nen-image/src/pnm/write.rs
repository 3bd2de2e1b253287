use nen::{Error, Picture};

use super::{BILEVEL_TYPES, TUPLE_TYPES};
use crate::{
    attributes::WHITE_IS_ZERO,
    packing::{pack, swap_bytes},
    raster::Raster,
};

/// The raw format that fits the picture.
pub(crate) fn write(picture: &Picture, raster: Raster) -> Result<Vec<u8>, Error> {
    let raster = raster.narrowed(picture)?;
    let Raster { width, height, maximum, .. } = raster;
    match raster.channels {
        1 if maximum == 1 && picture.attribute(WHITE_IS_ZERO).is_some() => write_pbm(raster),
        1 => Ok(with_header(&format!("P5\n{width} {height}\n{maximum}\n"), raster)),
        3 => Ok(with_header(&format!("P6\n{width} {height}\n{maximum}\n"), raster)),
        _ => Ok(pam(raster)),
    }
}

pub(crate) fn write_pam(picture: &Picture, raster: Raster) -> Result<Vec<u8>, Error> {
    raster.narrowed(picture).map(pam)
}

pub(crate) fn write_pbm(mut raster: Raster) -> Result<Vec<u8>, Error> {
    if raster.maximum != 1 {
        return Err(Error::invalid("the samples are not all black or white"));
    }
    raster.invert();
    let mut file = format!("P4\n{} {}\n", raster.width, raster.height).into_bytes();
    raster.rows().for_each(|row| pack(row, 1, &mut file));
    Ok(file)
}

fn pam(raster: Raster) -> Vec<u8> {
    let Raster { width, height, channels, maximum, .. } = raster;
    let place = usize::from(channels - 1);
    let kind = BILEVEL_TYPES.get(place).filter(|_| maximum == 1).unwrap_or(&TUPLE_TYPES[place]);
    let size = format!("WIDTH {width}\nHEIGHT {height}\nDEPTH {channels}");
    with_header(&format!("P7\n{size}\nMAXVAL {maximum}\nTUPLTYPE {kind}\nENDHDR\n"), raster)
}

fn with_header(header: &str, mut raster: Raster) -> Vec<u8> {
    if raster.sample_bytes() == 2 {
        swap_bytes(&mut raster.samples);
    }
    raster.samples.splice(..0, header.bytes());
    raster.samples
}
