//! The Burrows-Wheeler transform and its inverse.
//!
//! # Algorithm
//! Append a sentinel that sorts first, and sort all rotations of the block as the rows of a matrix. With
//! the sentinel that is the order of the suffixes, so the matrix is just a [suffix array](suffix_array).
//! The output is the last column `L` without the sentinel, and the *primary index*: the row that ends in
//! the sentinel, which is the block itself.
//!
//! Sorting `L` gives the first column `F`. The invariant is that the `k`-th occurrence of a byte in `L`
//! and its `k`-th occurrence in `F` are the same position of the block. That is the *LF mapping*, which
//! leads from a row to the one that begins a byte earlier. The decoder builds its inverse, often called
//! ψ, and so writes the block forwards.
//!
//! # Optimisations
//! - Each step of the plain inverse is a cache miss that depends on the one before. The payload
//!   therefore begins with the rows of up to 16 evenly spaced positions, of which the first is the
//!   primary index. The decoder walks from all of them in turn, so that their misses overlap.
//! - A row's first byte and its link share one 32-bit word, so a step is one access and not two.
//!
//! M. Burrows and D. J. Wheeler, "A Block-sorting Lossless Data Compression Algorithm", 1994.

use alloc::vec::Vec;

use codec_core::{
    kernels::{prefer_huge_pages, prefetch},
    segment::{self, SegmentCoder},
    varint,
};
use entropy_core::histogram;

use crate::{Error, suffix_array};

/// A row's number has 24 bits, since it shares a word with a byte. The sentinel takes one row.
pub(crate) const MAX_BLOCK: usize = (1 << 24) - 1;
/// The most walks side by side. More would overlap more cache misses, as far as the processor can keep
/// them in flight, and each costs a row number in the payload.
const WALKS: usize = 16;
/// How far ahead the encoder prefetches the bytes of the last column: far enough to hide a cache miss,
/// and not so far that the line is evicted before it is read.
const PREFETCH_ROWS: usize = 32;

/// The Burrows-Wheeler transform as a [`Codec`](crate::Codec). It decodes blocks of any size.
///
/// ```
/// use bwt::{Bwt, Codec};
///
/// assert!(Bwt::new().encode_to_vec(b"banana")?.ends_with(b"annbaa"));
/// # Ok::<(), bwt::Error>(())
/// ```
#[doc(alias("Burrows-Wheeler transform", "SA-IS", "suffix array", "LF mapping", "primary index"))]
#[derive(Clone, Debug)]
pub struct Bwt {
    block: usize,
    /// When encoding, the suffix array. When decoding, the table that [`invert_lf`] fills.
    rows: Vec<i32>,
}

impl Bwt {
    /// A codec that sorts 8 MiB at a time.
    pub fn new() -> Self {
        Self { block: 8 << 20, rows: Vec::new() }
    }

    /// Sorts this many MiB at a time, from 1 to 16.
    pub fn with_block(self, mebibytes: u8) -> Result<Self, Error> {
        match mebibytes {
            1..=16 => Ok(Self { block: MAX_BLOCK.min(usize::from(mebibytes) << 20), ..self }),
            _ => Err(Error::invalid("a block has 1 to 16 MiB")),
        }
    }

    fn make_rows(&mut self, len: usize) -> &mut [i32] {
        if self.rows.len() <= len {
            self.rows = Vec::new();
            self.rows = alloc::vec![0; len + 1];
            prefer_huge_pages(&self.rows);
        }
        &mut self.rows[..=len]
    }

    /// Fills the rows for a block of `len` bytes. Returns the row at which each walk begins, and
    /// after those the sentinel's, 0.
    fn link_rows(&mut self, mut payload: &[u8], len: usize) -> Result<[usize; WALKS + 1], Error> {
        let mut starts = [0; WALKS + 1];
        let used = &mut starts[..len.div_ceil(stride(len))];
        for start in &mut *used {
            *start = varint::read(&mut payload)?.min(len as u64 + 1) as usize;
        }
        if payload.len() != len || used.iter().any(|row| !(1..=len).contains(row)) {
            return Err(wrong_rows());
        }
        invert_lf(payload, starts[0], self.make_rows(len));
        Ok(starts)
    }

    /// Fills `block` from the rows that [`link_rows`](Self::link_rows) has left.
    fn spell(&self, starts: [usize; WALKS + 1], block: &mut [u8]) -> Result<(), Error> {
        let stride = stride(block.len());
        let count = block.len().div_ceil(stride);
        let mut walks = starts;
        walk(&self.rows[..=block.len()], &mut walks[..count], block, stride);
        // Each walk must arrive where the next began, and the last at the sentinel's row.
        if walks[..count] == starts[1..=count] { Ok(()) } else { Err(wrong_rows()) }
    }
}

/// The bytes from the start of one walk to that of the next: a power of two, so that the encoder finds
/// the starts with a mask. Up to 64 KiB the rows stay in the cache, and one walk does.
fn stride(len: usize) -> usize {
    let walks = if len <= 1 << 16 { 1 } else { WALKS };
    len.div_ceil(walks).next_power_of_two().max(8)
}

impl Default for Bwt {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for Bwt {
    fn segment_len(&self) -> usize {
        self.block
    }

    fn max_segment_len(&self) -> usize {
        MAX_BLOCK
    }

    fn start_encoding(&mut self) -> u8 {
        0
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let rows = self.make_rows(input.len());
        let stride = stride(input.len());
        rows[0] = input.len() as i32;
        suffix_array::sort(input, &mut rows[1..]);

        let mut starts = [0; WALKS];
        for (row, &at) in rows.iter().enumerate().skip(1) {
            if at as usize & (stride - 1) == 0 {
                starts[at as usize / stride] = row;
            }
        }
        starts[..input.len().div_ceil(stride)]
            .iter()
            .for_each(|&row| varint::write(row as u64, out));
        for part in [&rows[..starts[0]], &rows[starts[0] + 1..]] {
            out.extend(part.iter().enumerate().map(|(row, &at)| {
                prefetch(input, part.get(row + PREFETCH_ROWS).map_or(0, |&ahead| ahead as usize));
                input[at as usize - 1]
            }));
        }
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        segment::only_mode_zero(mode)
    }

    fn decoding_memory(&self, _payload: &[u8], len: usize) -> usize {
        4 * len
    }

    fn assured_memory(&self) -> usize {
        size_of_val(&self.rows[..])
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let starts = self.link_rows(payload, len)?;
        segment::append_in_place(out, len, 0, |block| self.spell(starts, block))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        let starts = self.link_rows(payload, len)?;
        self.spell(starts, &mut room[..len])
    }
}

fn wrong_rows() -> Error {
    Error::corrupt("rows that are not those of a sorted block")
}

/// Sets each of `rows` to `next << 8 | byte`, where `byte` begins that row and `next` is the row that
/// begins one byte later. `last_column` lacks the sentinel, at `primary_index`. Row 0 begins with the
/// sentinel, and leads to itself, so a walk that is past the block's end stays there.
pub(crate) fn invert_lf(last_column: &[u8], primary_index: usize, rows: &mut [i32]) {
    // Where each byte's rows begin in the first column: the table `C` of the LF mapping.
    let mut first = 1;
    let mut next_row = histogram(last_column).map(|count| {
        first += count as usize;
        first - count as usize
    });
    rows[0] = 0;
    for (index, &byte) in last_column.iter().enumerate() {
        let row = index + usize::from(index >= primary_index);
        let next = &mut next_row[usize::from(byte)];
        rows[*next] = (row << 8 | usize::from(byte)) as i32;
        *next += 1;
    }
}

/// Takes `stride` steps from each of `walks`. Bytes are written eight at a time, since places that
/// are a power of two apart compete for the cache. `out` may end before the last walk does.
fn walk(rows: &[i32], walks: &mut [usize], out: &mut [u8], stride: usize) {
    let whole_walks = out.len() / stride;
    let (whole, last) = out.split_at_mut(whole_walks * stride);
    for at in (0..stride).step_by(8) {
        let mut words = [0u64; WALKS];
        for _ in 0..8 {
            for (row, word) in walks.iter_mut().zip(&mut words) {
                let link = rows[*row] as u32;
                *row = link as usize >> 8;
                *word = *word << 8 | u64::from(link as u8);
                prefetch(rows, *row);
            }
        }
        for (part, word) in whole.chunks_exact_mut(stride).zip(words) {
            part[at..at + 8].copy_from_slice(&word.to_be_bytes());
        }
        if let Some(bytes) = last.get_mut(at..at + 8) {
            bytes.copy_from_slice(&words[whole_walks].to_be_bytes());
        } else if at < last.len() {
            let bytes = &mut last[at..];
            bytes.copy_from_slice(&words[whole_walks].to_be_bytes()[..bytes.len()]);
        }
    }
}
