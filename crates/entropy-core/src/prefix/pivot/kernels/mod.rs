//! The loops of the pivot layout, behind safe functions.
//!
//! Bitmaps and packed indexes fill each byte from its lowest bit. A kernel works in whole vectors,
//! so it may read, and write rubbish to, up to [`SLACK`] bytes past the end of its data. The
//! methods here check that every slice has that room, which is all that a kernel's safety rests on
//! besides its instruction set.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
mod room;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
mod shuffles;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::{mem::MaybeUninit, ptr};

use codec_core::DetectedIsa;

use self::room::Room;

/// The room that a kernel needs after its data.
pub(super) const SLACK: usize = 64;
/// The widest index: a table of 64 symbols fits one register.
pub(super) const MAX_WIDTH: usize = 6;

/// The kernels of one instruction set, which this processor has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernels(DetectedIsa);

impl Default for Kernels {
    fn default() -> Self {
        Self(DetectedIsa::active())
    }
}

/// Calls the kernel of this name for the instruction set in `$kernels`.
macro_rules! dispatch {
    ($kernels:ident.$name:ident($($argument:expr),*)) => {
        match $kernels.0.isa() {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            // SAFETY: the set was detected, and the caller checked the room.
            codec_core::Isa::Avx512 => unsafe { avx512::$name($($argument),*) },
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            // SAFETY: as above.
            codec_core::Isa::Avx2 => unsafe { avx2::$name($($argument),*) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            // SAFETY: as above.
            codec_core::Isa::Neon => unsafe { neon::$name($($argument),*) },
            _ => portable::$name($($argument),*),
        }
    };
}

#[track_caller]
fn check_room<B>(slice: &[B], data: usize) {
    assert!(data <= slice.len() && slice.len() - data >= SLACK);
}

impl Kernels {
    /// Sets `ranks[i]` to `table[input[i]]`.
    pub(super) fn translate(self, input: &[u8], table: &[u8; 256], ranks: &mut [u8]) {
        check_room(ranks, input.len());
        dispatch!(self.translate(input, table, ranks))
    }

    /// Writes a one to `bits` for each of `len` ranks that is `pivot` or more, and moves those to
    /// the front of `ranks`. The others go to `zeros`. Returns the number of ones.
    pub(super) fn split(
        self,
        ranks: &mut [u8],
        len: usize,
        pivot: u8,
        bits: &mut [u8],
        zeros: &mut [u8],
    ) -> usize {
        check_room(zeros, len);
        check_room(bits, len.div_ceil(8));
        pad(ranks, len, 0);
        dispatch!(self.split(ranks, len, pivot, bits, zeros))
    }

    /// [`split`](Self::split), dropping the ranks below `pivot`.
    pub(super) fn filter(self, ranks: &mut [u8], len: usize, pivot: u8, bits: &mut [u8]) -> usize {
        check_room(bits, len.div_ceil(8));
        pad(ranks, len, 0);
        dispatch!(self.filter(ranks, len, pivot, bits))
    }

    /// Writes `rank - first`, in `width` bits, for each of `len` ranks.
    pub(super) fn pack(self, ranks: &mut [u8], len: usize, first: u8, width: u8, bits: &mut [u8]) {
        let width = checked_width(width);
        pad(ranks, len, first);
        check_room(bits, (len * width).div_ceil(8));
        dispatch!(self.pack(ranks, len, first, width, bits))
    }

    /// The number of ones in all of `bits`.
    pub(super) fn count_ones(self, bits: &[u8]) -> usize {
        dispatch!(self.count_ones(bits))
    }

    /// Writes the first `len` of `symbols` to `out`.
    pub(super) fn write(self, symbols: Symbols<'_>, len: usize, out: &mut [u8]) {
        // SAFETY: the layout is the same, and only initialised bytes are written.
        self.fill(symbols, len, unsafe { &mut *(ptr::from_mut(out) as *mut Room) });
    }

    /// Appends the first `len` of `symbols` to `out`, whose spare capacity is the room. Zeroing that
    /// first would wait for memory with nothing else to do.
    pub(super) fn append(self, symbols: Symbols<'_>, len: usize, out: &mut Vec<u8>) {
        self.fill(symbols, len, out.spare_capacity_mut());
        // SAFETY: those bytes are within the capacity, and have been written.
        unsafe { out.set_len(out.len() + len) };
    }

    #[inline(always)]
    fn fill(self, symbols: Symbols<'_>, len: usize, out: &mut Room) {
        check_room(out, len);
        match symbols {
            Symbols::Leaf(symbol) => out[..len].fill(MaybeUninit::new(symbol)),
            Symbols::Indexed { bits, width, table } => {
                let width = checked_width(width);
                check_room(bits, (len * width).div_ceil(8));
                dispatch!(self.unpack(bits, len, width, table, out))
            }
            Symbols::Merged { bits, zeros, ones } => {
                check_room(bits, len.div_ceil(8));
                check_room(zeros, len);
                check_room(ones, len);
                dispatch!(self.merge(bits, len, zeros, ones, out))
            }
            Symbols::Spread { bits, symbol, ones } => {
                check_room(bits, len.div_ceil(8));
                check_room(ones, len);
                dispatch!(self.spread(bits, len, symbol, ones, out))
            }
        }
    }
}

/// What the symbols of a node are made from. Each slice has slack after its data.
#[derive(Clone, Copy)]
pub(super) enum Symbols<'a> {
    /// One symbol, again and again.
    Leaf(u8),
    /// The entries of `table` at indexes of `width` bits.
    Indexed { bits: &'a [u8], width: u8, table: &'a [u8; 1 << MAX_WIDTH] },
    /// For each bit, the next byte of `zeros` or of `ones`.
    Merged { bits: &'a [u8], zeros: &'a [u8], ones: &'a [u8] },
    /// The same, where every zero stands for `symbol`.
    Spread { bits: &'a [u8], symbol: u8, ones: &'a [u8] },
}

/// Fills the slack with a rank that is stored as zero bits, so the last vector needs no mask.
fn pad(ranks: &mut [u8], len: usize, rank: u8) {
    ranks[len..][..SLACK].fill(rank);
}

fn checked_width(width: u8) -> usize {
    assert!((1..=MAX_WIDTH).contains(&usize::from(width)));
    usize::from(width)
}
