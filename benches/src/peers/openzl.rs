//! OpenZL's coder of the pivot layout. `openzl-sys` links it and has bindings only for whole graphs,
//! which cost more. These follow `codecs/pivco_huffman`, and take the steps of its encoder.

#![allow(unsafe_code)]

use std::ffi::c_uint;

use nen::{Codec, Error};
use openzl_sys as _;

/// `ZL_Histogram8`.
#[repr(C)]
struct Histogram {
    total: c_uint,
    max_symbol: c_uint,
    largest_count: c_uint,
    element_size: c_uint,
    cardinality: c_uint,
    counts: [c_uint; 256],
}

unsafe extern "C" {
    static ZL_PivCoHuffmanEncode_avx2: u8;
    static ZL_PivCoHuffmanDecode_avx2: u8;

    fn ZL_Histogram_init(histogram: *mut Histogram, max_symbol: c_uint);
    fn ZL_Histogram_build(histogram: *mut Histogram, src: *const u8, len: usize, width: usize);
    fn ZS_HUF_buildCTable(
        table: *mut usize,
        counts: *const c_uint,
        max_symbol: c_uint,
        table_log: c_uint,
    ) -> usize;
    fn ZS_HUF_getNbBitsFromCTable(table: *const usize, symbol: u32) -> u32;
    fn ZL_PivCoHuffmanEncode_bound(len: usize, block: usize) -> usize;
    fn ZL_PivCoHuffman_encode(
        dst: *mut u8,
        dst_size: usize,
        scratch: *mut u8,
        scratch_size: usize,
        weights: *const u8,
        weights_size: usize,
        table_log: i32,
        src: *const u8,
        src_size: usize,
        block: usize,
        kernels: *const u8,
    ) -> usize;
    fn ZL_PivCoHuffman_decode(
        dst: *mut u8,
        dst_size: usize,
        scratch: *mut u8,
        scratch_size: usize,
        weights: *const u8,
        weights_size: usize,
        src: *const u8,
        src_size: usize,
        block: usize,
        kernels: *const u8,
    ) -> bool;
}

const TABLE_LOG: c_uint = 12;
/// Its default.
const BLOCK: usize = 32 << 10;

/// Codes one piece, with the AVX2 kernels. The payload is the last symbol, the weights and the bits.
pub(crate) struct OpenZl {
    scratch: Vec<u8>,
}

impl OpenZl {
    pub(crate) fn new() -> Result<Self, Error> {
        match nen::Isa::Avx2.is_available() {
            true => Ok(Self { scratch: vec![0; 4 * BLOCK] }),
            false => Err(Error::invalid("OpenZL's kernels need AVX2")),
        }
    }
}

impl Codec for OpenZl {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let mut table = [0; 258];
        // SAFETY: every buffer is as large as stated or as the headers ask, the kernels' set was
        // detected, and the encoder has written the number of bytes that it returns.
        unsafe {
            let mut histogram: Histogram = std::mem::zeroed();
            ZL_Histogram_init(&mut histogram, 255);
            ZL_Histogram_build(&mut histogram, input.as_ptr(), input.len(), 1);
            let last = histogram.max_symbol;
            out.push(last as u8);
            if histogram.cardinality < 2 {
                return Ok(());
            }
            let counts = histogram.counts.as_ptr();
            let table_log = ZS_HUF_buildCTable(table.as_mut_ptr(), counts, last, TABLE_LOG) as u32;
            let weights = out.len();
            out.extend((0..=last).map(|symbol| {
                match ZS_HUF_getNbBitsFromCTable(table.as_ptr(), symbol) {
                    0 => 0,
                    length => (table_log + 1 - length) as u8,
                }
            }));
            let room = ZL_PivCoHuffmanEncode_bound(input.len(), BLOCK);
            out.reserve(room);
            let start = out.as_mut_ptr();
            let written = ZL_PivCoHuffman_encode(
                start.add(out.len()),
                room,
                self.scratch.as_mut_ptr(),
                self.scratch.len(),
                start.add(weights),
                last as usize + 1,
                table_log as i32,
                input.as_ptr(),
                input.len(),
                BLOCK,
                &raw const ZL_PivCoHuffmanEncode_avx2,
            );
            if written > room {
                return Err(Error::corrupt("OpenZL failed"));
            }
            out.set_len(out.len() + written);
        }
        Ok(())
    }

    fn decode(&mut self, input: &[u8], len: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        let (&last, rest) = input.split_first().ok_or_else(Error::truncated)?;
        let Some((weights, bits)) = rest.split_at_checked(usize::from(last) + 1) else {
            out.resize(out.len() + len, last);
            return Ok(());
        };
        out.reserve(len);
        // SAFETY: as in `encode`; on success it has written `len` bytes.
        unsafe {
            if !ZL_PivCoHuffman_decode(
                out.as_mut_ptr().add(out.len()),
                len,
                self.scratch.as_mut_ptr(),
                self.scratch.len(),
                weights.as_ptr(),
                weights.len(),
                bits.as_ptr(),
                bits.len(),
                BLOCK,
                &raw const ZL_PivCoHuffmanDecode_avx2,
            ) {
                return Err(Error::corrupt("OpenZL failed"));
            }
            out.set_len(out.len() + len);
        }
        Ok(())
    }
}
