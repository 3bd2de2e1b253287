//! Comparisons of one word, with no check and no branch, for candidates that [links](super::links) give.

#![allow(unsafe_code)]

use core::hint::select_unpredictable as select;

use crate::matching::WORD;

/// Compares the word at a position with candidates, and keeps the longest match.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    at: *const u8,
    word: u64,
    /// Of up to a word.
    pub(super) len: usize,
    pub(super) link: isize,
}

impl Probe {
    /// # Safety
    /// `input` must have a word at `at`, and outlive the probe. `link` must not reach before it.
    #[inline(always)]
    pub(super) unsafe fn new(input: &[u8], at: usize, link: isize) -> Self {
        debug_assert!(at + WORD <= input.len() && link < 0 && link.unsigned_abs() <= at);
        // SAFETY: the caller's promise.
        unsafe {
            let at = input.as_ptr().add(at);
            let word = load(at);
            Self { at, word, len: agreeing(word, load(at.offset(link))), link }
        }
    }

    /// Of equal matches the first is kept.
    ///
    /// # Safety
    /// `link` must not reach before the input.
    #[inline(always)]
    pub(super) unsafe fn offer(&mut self, link: isize) {
        // SAFETY: the caller's promise, and the candidate is before a position that has a word.
        let len = agreeing(self.word, unsafe { load(self.at.offset(link)) });
        self.link = select(len > self.len, link, self.link);
        self.len = select(len > self.len, len, self.len);
    }

    #[inline(always)]
    pub(super) fn byte(&self) -> u8 {
        self.word as u8
    }
}

/// How many bytes agree with those at `link`, before `at` and from it on, up to a word each.
///
/// # Safety
/// `input` must have a word at `at`, and one before the candidate.
#[inline(always)]
pub(super) unsafe fn agreeing_around(input: &[u8], at: usize, link: isize) -> (usize, usize) {
    debug_assert!(at + WORD <= input.len() && link < 0 && link.unsigned_abs() + WORD <= at);
    // SAFETY: the caller's promise.
    unsafe {
        let own = input.as_ptr().add(at);
        let earlier = own.offset(link);
        let before = (load(own.sub(WORD)) ^ load(earlier.sub(WORD))).leading_zeros() as usize / 8;
        (before, agreeing(load(own), load(earlier)))
    }
}

/// # Safety
/// There must be a word at `at`.
#[inline(always)]
unsafe fn load(at: *const u8) -> u64 {
    // SAFETY: the caller's promise.
    u64::from_le_bytes(unsafe { at.cast::<[u8; WORD]>().read() })
}

#[inline(always)]
fn agreeing(left: u64, right: u64) -> usize {
    (left ^ right).trailing_zeros() as usize / 8
}
