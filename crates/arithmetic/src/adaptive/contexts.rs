//! One set of distributions for each value of the bytes that came before.

use alloc::vec::Vec;

use crate::{Budget, distribution::Distribution};

pub(crate) const MAX_ORDER: u8 = 2;
/// Order 2 gives the first this many pairs of bytes a context of their own. Later pairs share the
/// context of their last byte.
const MAX_PAIRS: usize = 16_384;

/// The distributions of the low nibble after each high one, and at [`HIGH`] that of the high nibble.
pub(super) type Context = [Distribution; 17];

pub(super) const HIGH: usize = 16;

#[derive(Debug, Default)]
pub(crate) struct Contexts {
    pub(super) order: u8,
    /// The last two bytes, the latest lowest.
    pub(super) history: u16,
    all: Vec<Context>,
    /// At order 2, the index of each pair's context; 0 until the pair occurs.
    of_pair: Vec<u16>,
}

impl Contexts {
    /// Forgets everything. Each segment then begins with [`prepare_for`](Self::prepare_for).
    pub(crate) fn reset(&mut self, order: u8) {
        (self.order, self.history) = (order, 0);
        self.all.clear();
        self.of_pair.clear();
        self.of_pair.resize(if order == 2 { 1 << 16 } else { 0 }, 0);
    }

    /// The room for the contexts there may be after `len` more bytes, each of which adds at most one.
    /// It goes by powers of two, so that short segments do not move them each time.
    fn room_after(&self, len: usize) -> usize {
        match (self.all.len().max(self.first_count()) + len).next_power_of_two() {
            _ if self.order < MAX_ORDER => self.first_count(),
            MAX_PAIRS.. => 256 + MAX_PAIRS,
            room => room,
        }
    }

    /// The contexts that a stream starts with.
    fn first_count(&self) -> usize {
        if self.order == 0 { 1 } else { 256 }
    }

    /// What of that room counts against a [`Budget`].
    pub(crate) fn memory_after(&self, len: usize) -> usize {
        (self.room_after(len) * size_of::<Context>()).saturating_sub(Budget::SMALL_TABLE)
    }

    /// Takes that room, and at the start of a stream makes the first contexts.
    pub(super) fn prepare_for(&mut self, len: usize) {
        self.all.reserve_exact(self.room_after(len) - self.all.len());
        if self.all.is_empty() {
            self.all.resize(self.first_count(), [Distribution::uniform(); 17]);
        }
    }

    /// Borrows the contexts in a form that stays in registers. `ORDER` is `self.order`.
    #[inline(always)]
    pub(super) fn view<const ORDER: u8>(&mut self) -> View<'_, ORDER> {
        match ORDER {
            0 => View::Few(&mut self.all[..1]),
            1 => View::Few(&mut self.all[..256]),
            _ => View::Many(self),
        }
    }

    #[cold]
    fn assign(&mut self, pair: u16) -> u16 {
        let mut index = pair & 0xff;
        if self.all.len() < 256 + MAX_PAIRS {
            index = self.all.len() as u16;
            self.all.push([Distribution::uniform(); 17]);
        }
        self.of_pair[usize::from(pair)] = index;
        index
    }
}

pub(super) enum View<'a, const ORDER: u8> {
    Few(&'a mut [Context]),
    Many(&'a mut Contexts),
}

impl<const ORDER: u8> View<'_, ORDER> {
    /// The number of the context after `history`.
    #[inline(always)]
    pub(super) fn after(&mut self, history: u16) -> usize {
        usize::from(match self {
            Self::Few(_) if ORDER == 0 => 0,
            Self::Few(_) => history & 0xff,
            Self::Many(contexts) => match contexts.of_pair[usize::from(history)] {
                0 => contexts.assign(history),
                index => index,
            },
        })
    }

    #[inline(always)]
    pub(super) fn get(&mut self, number: usize) -> &mut Context {
        match self {
            Self::Few(all) => &mut all[number],
            Self::Many(contexts) => &mut contexts.all[number],
        }
    }
}
