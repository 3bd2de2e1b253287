//! How much a file may ask for.

use nen::{Error, ErrorKind};

/// The usual limit.
pub const MAX_PIXELS: u64 = 256_000_000;

/// Fails if a picture of this size has more than `max_pixels`.
pub fn check_size(width: u32, height: u32, max_pixels: u64) -> Result<(), Error> {
    if u64::from(width) * u64::from(height) <= max_pixels {
        return Ok(());
    }
    let message = format!("{width} by {height} is over the limit of {max_pixels} pixels");
    Err(Error::new(ErrorKind::LimitExceeded, message))
}

/// [`check_size`] for the size that a file states, which may be none.
pub(crate) fn check_header(width: u32, height: u32, max_pixels: u64) -> Result<(), Error> {
    if width == 0 || height == 0 {
        return Err(Error::corrupt(format!("a picture of {width} by {height} pixels")));
    }
    // No memory holds more, and below it no count of samples or bits overflows.
    check_size(width, height, max_pixels.min(1 << 56))
}

/// Zeroed pages cost nothing until a decoder reaches them, but asking for them must not abort.
pub(crate) fn zeroed(len: u64) -> Result<Vec<u8>, Error> {
    let is_given = |&len: &usize| Vec::<u8>::new().try_reserve_exact(len).is_ok();
    let message = "there is not enough memory for the picture";
    let len = usize::try_from(len).ok().filter(is_given);
    len.map(|len| vec![0; len]).ok_or_else(|| Error::new(ErrorKind::LimitExceeded, message))
}
