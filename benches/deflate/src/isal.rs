//! ISA-L's one-shot calls. The safe interface of `isal-rs` allocates its buffers in each call, so these
//! are its bindings, with the largest buffer that `igzip_lib.h` suggests.

#![allow(unsafe_code)]

use std::mem;

use anyhow::{Result, ensure};
use isal_sys::igzip_lib as igzip;

use crate::race::Side;

pub(crate) struct Isal {
    level: u32,
    level_buffer: Vec<u8>,
    encoder: Box<igzip::isal_zstream>,
    decoder: Box<igzip::inflate_state>,
}

impl Isal {
    pub(crate) fn new(level: u32) -> Self {
        // SAFETY: both are C structs of integers and pointers, for which zero is a value.
        let (encoder, decoder) = unsafe { (Box::new(mem::zeroed()), Box::new(mem::zeroed())) };
        let level_buffer = vec![1; igzip::ISAL_DEF_LVL3_EXTRA_LARGE as usize];
        Self { level, level_buffer, encoder, decoder }
    }
}

impl Side for Isal {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<usize> {
        let stream = &mut *self.encoder;
        // SAFETY: it writes only to the struct.
        unsafe { igzip::isal_deflate_stateless_init(stream) };
        stream.level = self.level;
        stream.level_buf = self.level_buffer.as_mut_ptr();
        stream.level_buf_size = self.level_buffer.len().try_into()?;
        stream.next_in = input.as_ptr().cast_mut();
        stream.avail_in = input.len().try_into()?;
        stream.next_out = out.as_mut_ptr();
        stream.avail_out = out.len().try_into()?;
        stream.end_of_stream = 1;
        // SAFETY: each pointer goes with the length of its slice, and the input is only read.
        let status = unsafe { igzip::isal_deflate_stateless(stream) };
        ensure!(status == 0, "it fails with {status}");
        Ok(stream.total_out as usize)
    }

    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize> {
        let state = &mut *self.decoder;
        // SAFETY: it writes only to the struct.
        unsafe { igzip::isal_inflate_init(state) };
        state.next_in = stream.as_ptr().cast_mut();
        state.avail_in = stream.len().try_into()?;
        state.next_out = out.as_mut_ptr();
        state.avail_out = out.len().try_into()?;
        // SAFETY: each pointer goes with the length of its slice, and the input is only read.
        let status = unsafe { igzip::isal_inflate_stateless(state) };
        ensure!(status == 0, "it fails with {status}");
        Ok(state.total_out as usize)
    }
}
