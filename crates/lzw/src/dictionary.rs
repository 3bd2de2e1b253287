//! The encoder's string table, at a cost that follows the input.
//!
//! # Algorithm
//! A stream that is no longer than [`HEAD`] is coded in a small [`Trie`], which is quick to make and
//! stays in the first-level cache. When a stream turns out to be longer, its strings move to one of
//! full size.
//!
//! # Invariant
//! The codes must not depend on when that happens, which is up to how the input is cut. So no string
//! of the head is left out for colliding, in either table, and strings move in the order in which
//! they were added: the large table is then as if it had been used from the start.

use codec_core::support::trie::{Trie, View};

/// The bytes at the start of a stream that the small table can code: each adds a string at most.
const HEAD: usize = Trie::SMALL_STRINGS;

#[derive(Clone, Debug, Default)]
pub(crate) struct Dictionary {
    small: Trie,
    large: Trie,
    max_bits: u32,
    in_use: Option<Size>,
    /// What is left of the head.
    head: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Size {
    Small,
    Large,
}

impl Dictionary {
    /// Begins a stream with codes of up to `max_bits`.
    pub(crate) fn start(&mut self, max_bits: u32) {
        self.max_bits = max_bits;
        self.in_use = None;
        self.head = HEAD;
    }

    pub(crate) fn clear(&mut self) {
        match self.in_use {
            Some(Size::Small) => self.small.reset_small(),
            Some(Size::Large) => self.large.reset(self.max_bits),
            None => {}
        }
    }

    /// Makes room for the strings of `len` more bytes. If the strings move, `prefix` follows.
    pub(crate) fn reserve(&mut self, len: usize, prefix: &mut Option<usize>) {
        let size = if len <= self.head { Size::Small } else { Size::Large };
        let before = self.in_use;
        if before == Some(size) || before == Some(Size::Large) {
            return;
        }
        self.in_use = Some(size);
        self.clear();
        if before.is_some() {
            self.large.copy_small(&self.small, prefix.as_mut());
        }
    }

    /// The table, and as much of `input` as may be coded with it before [`advance`](Self::advance).
    #[inline]
    pub(crate) fn view_for<'a>(&mut self, input: &'a [u8]) -> (View<'_>, &'a [u8]) {
        match self.head {
            0 => (self.view(), input),
            head => (self.view().keeping_all(), &input[..input.len().min(head)]),
        }
    }

    /// Notes that `len` bytes have been coded.
    pub(crate) fn advance(&mut self, len: usize) {
        self.head = self.head.saturating_sub(len);
    }

    #[inline]
    pub(crate) fn view(&mut self) -> View<'_> {
        if self.in_use == Some(Size::Small) { self.small.view() } else { self.large.view() }
    }
}
