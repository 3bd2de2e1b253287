//! The streams of zlib itself, which most DEFLATE data in the world comes from.

#![allow(unsafe_code)]

use anyhow::{Result, ensure};

use crate::race::room;

/// What zlib writes at `level`, less the two bytes of its header and the four of its checksum.
pub(crate) fn raw(input: &[u8], level: i32) -> Result<Vec<u8>> {
    let mut out = vec![0; room(input.len())];
    let mut len = out.len() as _;
    // SAFETY: each pointer goes with the length of its slice.
    let status = unsafe {
        libz_sys::compress2(out.as_mut_ptr(), &mut len, input.as_ptr(), input.len() as _, level)
    };
    ensure!(status == libz_sys::Z_OK, "zlib fails with {status}");
    Ok(out[2..len as usize - 4].to_vec())
}
