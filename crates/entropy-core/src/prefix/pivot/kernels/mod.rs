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
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
mod shuffles;
#[cfg(test)]
mod tests;

use codec_core::DetectedIsa;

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
fn check_room(slice: &[u8], data: usize) {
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

    /// For each of `len` bits, moves the next byte of `zeros` or of `ones` to `out`.
    pub(super) fn merge(self, bits: &[u8], len: usize, zeros: &[u8], ones: &[u8], out: &mut [u8]) {
        check_room(bits, len.div_ceil(8));
        check_room(zeros, len);
        check_room(ones, len);
        check_room(out, len);
        dispatch!(self.merge(bits, len, zeros, ones, out))
    }

    /// [`merge`](Self::merge), where every zero stands for `symbol`.
    pub(super) fn spread(self, bits: &[u8], len: usize, symbol: u8, ones: &[u8], out: &mut [u8]) {
        check_room(bits, len.div_ceil(8));
        check_room(ones, len);
        check_room(out, len);
        dispatch!(self.spread(bits, len, symbol, ones, out))
    }

    /// Looks each of `len` indexes of `width` bits up in `symbols`.
    pub(super) fn unpack(self, bits: &[u8], len: usize, width: u8, symbols: &[u8], out: &mut [u8]) {
        let width = checked_width(width);
        let symbols: &[u8; 64] = symbols.first_chunk().expect("the table has slack");
        check_room(out, len);
        check_room(bits, (len * width).div_ceil(8));
        dispatch!(self.unpack(bits, len, width, symbols, out))
    }
}

/// Fills the slack with a rank that is stored as zero bits, so the last vector needs no mask.
fn pad(ranks: &mut [u8], len: usize, rank: u8) {
    ranks[len..][..SLACK].fill(rank);
}

fn checked_width(width: u8) -> usize {
    assert!((1..=MAX_WIDTH).contains(&usize::from(width)));
    usize::from(width)
}
