//! Hash chains for a window of up to 32 KiB, linked ahead of the parser.
//!
//! # Algorithm
//! As in [`hash_chains`](crate::hash_chains), each position links to the one before it with the same
//! hash. But a whole batch of positions is linked before any is searched, so the linking loop has no
//! branch to guess, and a search starts from its own position's link.
//!
//! # Invariant
//! A link is a distance, negated so that it can be added to an address. It is at least 1, but at
//! position 0, and never reaches before the input or beyond the window. Where the hash has no position
//! in the window, the link goes to the window's far edge: a candidate like any other, since every one
//! is compared with the input. So a first candidate needs no check at all.
//!
//! # Optimisations
//! `head` keeps only the low 16 bits of a position. It is then half the size, and needs no change when
//! the window slides.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::{marker::PhantomData, ops::Range};

use codec_core::{bit_io, kernels::with_vectors};

use super::MAX_WINDOW;
use crate::matching::{Hash, WORD};

#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    hash: Hash,
    head: Vec<u16>,
    /// The link of each position from `first` on.
    links: Vec<i16>,
    first: usize,
    len: usize,
}

impl Links {
    /// `buckets` is a power of two.
    pub(super) fn clear(&mut self, hash_bytes: usize, buckets: usize) {
        self.hash = Hash::new(hash_bytes, buckets);
        self.head.clear();
        self.head.resize(buckets, 0);
        self.len = 0;
    }

    /// Drops the links of all but the last `count` positions.
    pub(super) fn keep_last(&mut self, count: usize) {
        let dropped = self.len.saturating_sub(count);
        self.links.copy_within(dropped..self.len, 0);
        self.first += dropped;
        self.len -= dropped;
    }

    /// Follows the input, which has lost its first `bytes`: a multiple of 2^16. A link may then reach
    /// before it, but only from a position that is a window behind any that is still to be searched.
    pub(super) fn slide(&mut self, bytes: usize) {
        self.keep_last((self.first + self.len).saturating_sub(bytes));
        self.first = self.first.saturating_sub(bytes);
    }

    /// Links the `positions`, which follow the last that were.
    pub(super) fn insert(&mut self, input: &[u8], positions: Range<usize>, max_distance: usize) {
        /// Positions in one round of the loop.
        const UNROLL: usize = 8;
        if self.len == 0 {
            self.first = positions.start;
        }
        assert!(
            self.first + self.len == positions.start && (1..=MAX_WINDOW).contains(&max_distance)
        );
        let old_len = self.len;
        self.len += positions.len();
        if self.links.len() < self.len {
            self.links.resize(self.len, 0);
        }
        let links = &mut self.links[old_len..self.len];
        let hash = self.hash;
        let head = &mut self.head[..];
        assert!(hash.last() < head.len() as u64);
        let start = positions.start;
        with_vectors(
            #[inline(always)]
            move || {
                let mut position = start as u16;
                let mut swap = move |word: [u8; WORD]| {
                    // SAFETY: no hash is over the last, which is in the table.
                    let head = unsafe { head.get_unchecked_mut(hash.of(u64::from_le_bytes(word))) };
                    let previous = core::mem::replace(head, position);
                    position = position.wrapping_add(1);
                    previous as i16
                };
                let whole_words = input[start..].len().saturating_sub(WORD - 1).min(links.len());
                let (rounds, rest) = links.split_at_mut(whole_words / UNROLL * UNROLL);
                let mut at = start;
                for round in rounds.as_chunks_mut::<UNROLL>().0 {
                    // SAFETY: each position of a round has a whole word.
                    let bytes = unsafe { input.get_unchecked(at..at + UNROLL + WORD - 1) };
                    for (offset, link) in round.iter_mut().enumerate() {
                        *link = swap(bit_io::load(bytes, offset));
                    }
                    at += UNROLL;
                }
                for (link, at) in rest.iter_mut().zip(at..) {
                    *link = swap(bit_io::load(input, at));
                }
                to_distances(links, start, max_distance);
            },
        );
    }

    pub(super) fn view(&self, input: &[u8]) -> View<'_> {
        assert!(self.first + self.len <= input.len());
        View { links: &self.links[..self.len], first: self.first }
    }
}

/// Turns the positions that `head` has given into links.
#[inline(always)]
fn to_distances(links: &mut [i16], start: usize, max_distance: usize) {
    let last_gap = (max_distance - 1) as u16;
    // Position 0 has nothing to link to.
    let (first, rest) = links.split_at_mut(usize::from(start == 0).min(links.len()));
    first.fill(0);
    // The position before each, and the last gap that the input's start allows. That may wrap round in a
    // long batch, which only shortens a link.
    let mut before = start.saturating_sub(1) as u16;
    let mut in_reach = start.saturating_sub(1).min(MAX_WINDOW) as u16;
    for link in rest {
        *link = !before.wrapping_sub(*link as u16).min(last_gap).min(in_reach) as i16;
        before = before.wrapping_add(1);
        in_reach = in_reach.wrapping_add(1);
    }
}

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    links: &'a [i16],
    first: usize,
}

impl<'a> View<'a> {
    /// Whether these positions are linked.
    pub(super) fn covers(self, positions: Range<usize>) -> bool {
        self.first <= positions.start && positions.end <= self.first + self.links.len()
    }

    /// The first position that is not linked.
    #[inline(always)]
    pub(super) fn end(self) -> usize {
        self.first + self.links.len()
    }

    /// The distance of the first candidate for `at`.
    #[inline(always)]
    pub(super) fn distance(self, at: usize) -> usize {
        -isize::from(self.links[at - self.first]) as usize
    }

    /// The link of position 0, from which that of any linked position is at its own offset.
    #[inline(always)]
    pub(super) fn origin(self) -> Origin<'a> {
        Origin(self.links.as_ptr().wrapping_sub(self.first), PhantomData)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Origin<'a>(*const i16, PhantomData<&'a [i16]>);

impl Origin<'_> {
    /// The link of the position that is `back` from `at`.
    ///
    /// # Safety
    /// That position must be linked.
    #[inline(always)]
    pub(super) unsafe fn link(self, at: usize, back: isize) -> isize {
        // SAFETY: the caller's promise.
        unsafe { self.0.wrapping_add(at).wrapping_offset(back).read() }.into()
    }
}
