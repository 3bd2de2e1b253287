//! The contexts of the adaptive models: one set of CDFs for each value of the last 0, 1 or 2 bytes.
//! Orders 0 and 1 index them directly. Order 2 allocates one when its pair of bytes first occurs,
//! since all 65,536 would take 34 MiB.
//!
//! Cost follows the input. Until the tables exist, a short stream does without them, in
//! `sparse.rs`. Once they do, a new stream restores only what the last one has used.

use alloc::vec::Vec;
use core::mem;

use super::sparse::{self, Sparse};
use crate::{Budget, cdf::Cdf};

pub(crate) const MAX_ORDER: u8 = 2;
/// Order 2 gives this many pairs of bytes a context of their own, which bounds it at 9 MiB. Later
/// pairs fall back on the order-1 context of their last byte.
const MAX_PAIRS: usize = 16_384;

/// The CDFs of the low nibble after each high one, and at [`HIGH`] that of the high nibble.
pub(super) type Context = [Cdf; 17];

pub(super) const HIGH: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Contexts {
    pub(super) order: u8,
    /// The last two bytes, the latest lowest.
    pub(super) history: u16,
    all: Vec<Context>,
    /// At order 2, the index of each pair's context; 0 until the pair occurs.
    index_of_pair: Vec<u16>,
    /// The pairs that have a context of their own.
    pairs: Vec<u16>,
    /// The stream's CDFs while it is short and the tables above are not made.
    sparse: Sparse,
    /// How many bytes have been coded with those.
    sparse_len: usize,
}

impl Contexts {
    /// Forgets everything. Each segment then begins with [`sparse_for`](Self::sparse_for), or
    /// failing that with [`prepare_for`](Self::prepare_for).
    pub(crate) fn reset(&mut self, order: u8) {
        self.order = order;
        self.history = 0;
        self.sparse.clear();
        self.sparse_len = 0;
        self.all.truncate(256);
        // Every byte updates the CDF of the high nibble, and its rate never comes back.
        let unused = Cdf::uniform();
        for context in self.all.iter_mut().filter(|context| context[HIGH].0[0] != unused.0[0]) {
            *context = [unused; 17];
        }
        if self.pairs.len() == MAX_PAIRS {
            // The later pairs are not listed.
            self.index_of_pair.fill(0);
        }
        for pair in self.pairs.drain(..) {
            self.index_of_pair[usize::from(pair)] = 0;
        }
    }

    /// The sparse table, if the next `len` bytes are to be coded with it, and the mask that makes a
    /// context of the history.
    #[inline(always)]
    pub(super) fn sparse_for(&mut self, len: usize) -> Option<(&mut Sparse, u16)> {
        let (has_tables, mask) = match self.order {
            0 => return None,
            1 => (self.all.len() >= 256, 0xff),
            _ => (!self.index_of_pair.is_empty(), 0xffff),
        };
        if has_tables || self.sparse_len + len > sparse::MAX_LEN {
            return None;
        }
        self.sparse_len += len;
        self.sparse.prepare();
        Some((&mut self.sparse, mask))
    }

    /// How many contexts to allocate for `len` more bytes, each of which adds at most one. It goes
    /// by powers of two, so that short segments do not reallocate each time.
    fn capacity_after(&self, len: usize) -> usize {
        let count = self.all.len().max(self.initial_count()) + self.sparse_len + len;
        match count.next_power_of_two() {
            _ if self.order < MAX_ORDER => self.initial_count(),
            MAX_PAIRS.. => 256 + MAX_PAIRS,
            capacity => capacity,
        }
    }

    /// The contexts that a stream starts with.
    fn initial_count(&self) -> usize {
        if self.order == 0 { 1 } else { 256 }
    }

    /// The bytes of that capacity that count against a [`Budget`].
    pub(crate) fn memory_after(&self, len: usize) -> usize {
        (self.capacity_after(len) * size_of::<Context>()).saturating_sub(Budget::SMALL_TABLE)
    }

    /// Reserves that capacity, makes the tables if there are none, and moves the sparse CDFs there.
    pub(super) fn prepare_for(&mut self, len: usize) {
        let capacity = self.capacity_after(len);
        self.all.reserve_exact(capacity.saturating_sub(self.all.len()));
        if self.all.len() < self.initial_count() {
            self.all.resize(self.initial_count(), [Cdf::uniform(); 17]);
        }
        if self.order == MAX_ORDER {
            self.index_of_pair.resize(1 << 16, 0);
            self.pairs.reserve_exact(capacity - 256 - self.pairs.len());
        }
        if mem::take(&mut self.sparse_len) > 0 {
            for (context, place, cdf) in mem::take(&mut self.sparse).entries() {
                *self.cdf(context, place) = cdf;
            }
        }
    }

    /// The CDF at `place` in the context after `history`, outside the hot loops.
    pub(super) fn cdf(&mut self, history: u16, place: usize) -> &mut Cdf {
        let index = match self.order {
            0 => self.view::<0>().index_after(history),
            1 => self.view::<1>().index_after(history),
            _ => self.view::<2>().index_after(history),
        };
        &mut self.all[index][place]
    }

    /// Borrows the contexts in a form that stays in registers. `ORDER` is `self.order`.
    #[inline(always)]
    pub(super) fn view<const ORDER: u8>(&mut self) -> View<'_, ORDER> {
        match ORDER {
            0 => View::Direct(&mut self.all[..1]),
            1 => View::Direct(&mut self.all[..256]),
            _ => View::Indirect(self),
        }
    }

    #[cold]
    fn assign(&mut self, pair: u16) -> u16 {
        let mut index = pair & 0xff;
        if self.all.len() < 256 + MAX_PAIRS {
            index = self.all.len() as u16;
            self.all.push([Cdf::uniform(); 17]);
            self.pairs.push(pair);
        }
        self.index_of_pair[usize::from(pair)] = index;
        index
    }
}

pub(super) enum View<'a, const ORDER: u8> {
    Direct(&'a mut [Context]),
    Indirect(&'a mut Contexts),
}

impl<const ORDER: u8> View<'_, ORDER> {
    /// The index of the context after `history`.
    #[inline(always)]
    pub(super) fn index_after(&mut self, history: u16) -> usize {
        usize::from(match self {
            Self::Direct(_) if ORDER == 0 => 0,
            Self::Direct(_) => history & 0xff,
            Self::Indirect(contexts) => match contexts.index_of_pair[usize::from(history)] {
                0 => contexts.assign(history),
                index => index,
            },
        })
    }

    #[inline(always)]
    pub(super) fn get(&mut self, index: usize) -> &mut Context {
        match self {
            Self::Direct(all) => &mut all[index],
            Self::Indirect(contexts) => &mut contexts.all[index],
        }
    }
}
