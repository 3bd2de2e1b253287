//! The method itself: ask each context from the longest down, then teach those that were asked.

use core::ops::Range;

use arithmetic::{BytePredictor, Coder, model::Model as Probabilities};

use crate::{
    Error,
    escapes::{Escapes, Shape},
    tree::{EMPTY_SIZE, Entry, LIST_SIZE, ROOT, Tree},
};

pub(crate) const MAX_ORDER: usize = 16;
/// What an occurrence adds to a count.
const STEP: u16 = 4;
/// The most that one byte adds to the tree: for each order a context, and a list that has moved.
const MOST_STEP: usize = MAX_ORDER * (16 + LIST_SIZE);
/// The tree's first room for each byte of the first segment. At order 6 few inputs take more, and
/// for a full segment it is the default cap. So the tree seldom moves, which would lose its huge pages.
const FIRST_ROOM: usize = 128;

#[derive(Debug, Default)]
pub(crate) struct Model {
    max_order: usize,
    max_size: usize,
    /// The size that the present segment cannot take the tree past, and which has been paid for.
    allowed_size: usize,
    /// The size past which the tree must get more room or start afresh.
    full_size: usize,
    tree: Tree,
    escapes: Escapes,
    /// The longest context of the next byte, and its length.
    context: u32,
    order: usize,
}

/// The entries of a context, less those that an escape has ruled out. A symbol is an entry's index.
struct Open<'a> {
    entries: &'a [Entry],
    /// All ones for each byte that is still possible.
    possible: &'a [i8; 256],
    total: u32,
}

impl Open<'_> {
    #[inline(always)]
    fn count(&self, entry: &Entry) -> u32 {
        (entry.count & self.possible[usize::from(entry.byte())] as u16).into()
    }
}

impl Probabilities for Open<'_> {
    #[inline(always)]
    fn total(&self) -> u32 {
        self.total
    }

    #[inline(always)]
    fn span(&self, index: usize) -> Option<Range<u32>> {
        let start = self.entries[..index].iter().map(|entry| self.count(entry)).sum();
        Some(start..start + self.count(&self.entries[index]))
    }

    #[inline(always)]
    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        let mut end = 0;
        for (index, entry) in self.entries.iter().enumerate() {
            end += self.count(entry);
            if unit < end {
                return (index, end - self.count(entry)..end);
            }
        }
        Default::default()
    }
}

/// The most that `len` bytes add to a model: for each order a context, and an entry with its share
/// of the lists that it outgrows.
pub(crate) fn most_growth(order: usize, len: usize) -> usize {
    len * order * (16 + 4 * 8)
}

impl Model {
    /// The most room that the tree takes for `len` more bytes. It doubles, so that a stream of short
    /// segments does not move it for each.
    pub(crate) fn most_size_after(&self, len: usize) -> usize {
        self.max_size.min(2 * self.tree.size() + most_growth(self.max_order, len))
    }

    /// Forgets everything, for a stream whose first segment has `len` bytes.
    pub(crate) fn reset(&mut self, max_order: usize, max_size: usize, len: usize) {
        self.max_order = max_order;
        self.max_size = max_size;
        self.tree.clear();
        self.allow(len);
        let room = self.allowed_size.min(FIRST_ROOM * len);
        // If the system has not that much, the tree may still get what it turns out to need.
        let _ = self.tree.reserve(room + EMPTY_SIZE + MOST_STEP);
        self.restart();
        self.escapes.reset();
        self.full_size = 0;
    }

    /// Lets the tree grow for a segment of `len` bytes.
    pub(crate) fn allow(&mut self, len: usize) {
        self.allowed_size = self.most_size_after(len);
    }

    fn restart(&mut self) {
        self.tree.reset();
        self.context = ROOT;
        self.order = 0;
    }

    /// Starts afresh if the tree is past its cap, and sees to it that the next byte fits.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self) -> Result<(), Error> {
        if self.tree.size() > self.max_size {
            self.restart();
        }
        let size = self.tree.size();
        if size + MOST_STEP > self.tree.capacity() {
            let room = (2 * size).min(self.allowed_size + EMPTY_SIZE).max(size);
            self.tree.reserve(room + MOST_STEP)?;
        }
        self.full_size = self.max_size.min(self.tree.capacity() - MOST_STEP);
        Ok(())
    }

    /// Counts the entry at `index` of `found`, and adds its byte to the `longer` contexts, which lacked
    /// it. `chance` is what it had in `found`, in 256ths.
    #[inline(always)]
    fn learn(&mut self, found: u32, index: usize, longer: &[u32], chance: u32) -> u8 {
        let entry @ Entry { mut next, count, .. } = self.tree.entries(found)[index];
        let byte = entry.byte();
        self.tree.prefetch_context(next);
        self.tree.reward(found, index, STEP);
        // While a byte is rare here, the shorter context should hear of it too.
        let shorter = self.tree.get(found).shorter;
        if count < 32 && found != ROOT {
            let index = self.tree.entries(shorter).iter().position(|entry| entry.byte() == byte);
            self.tree.reward(shorter, index.unwrap_or(0), STEP / 2);
        }
        for (&context, order) in longer.iter().rev().zip(self.order + 1 - longer.len()..) {
            if order < self.max_order {
                next = self.tree.add_context(next);
            }
            let total = u32::from(self.tree.get(context).total);
            let count = if total == 0 {
                2 + chance * 6 / 256
            } else {
                1 + (chance * (total + 8) / 128).min(5)
            };
            self.tree.add_entry(context, Entry::new(byte, count as u16, next));
        }
        (self.context, self.order) = (next, self.max_order.min(self.order + 1));
        self.escapes.remember(byte);
        byte
    }
}

impl BytePredictor for Model {
    #[inline(always)]
    fn code(&mut self, coder: &mut impl Coder, byte: u8) -> Result<u8, Error> {
        if self.tree.size() > self.full_size {
            self.make_room()?;
        }
        let (mut possible, mut excluded) = ([-1; 256], 0);
        let (mut context, mut longer) = (self.context, [ROOT; MAX_ORDER + 1]);
        for depth in 0..=self.order {
            let (here, entries) = (self.tree.get(context), self.tree.entries(context));
            // A context has all the bytes of a longer one, so their number tells if any is left.
            if entries.len() > excluded {
                let mut open = Open { entries, possible: &possible, total: here.total.into() };
                if excluded > 0 {
                    open.total = entries.iter().map(|entry| open.count(entry)).sum();
                }
                let shorter = self.tree.get(here.shorter);
                self.tree.prefetch_context(entries[0].next);
                self.tree.prefetch_entries(shorter);
                let shape = Shape {
                    order: self.order - depth,
                    open: entries.len() - excluded,
                    total: open.total as usize,
                    first: entries[0].byte(),
                    excluded,
                    unseen: usize::from(shorter.len - here.len),
                };
                let known = encoded_index(coder, entries, byte);
                if entries.len() == 256 || !self.escapes.code(coder, &shape, known.is_none()) {
                    let index = if entries.len() == 1 {
                        0
                    } else {
                        coder.code(&open, known.unwrap_or(0))?
                    };
                    let chance =
                        256 * u32::from(entries[index].count) / (open.total + u32::from(STEP));
                    return Ok(self.learn(context, index, &longer[..depth], chance));
                }
                entries.iter().for_each(|entry| possible[usize::from(entry.byte())] = 0);
                excluded = entries.len();
            }
            (longer[depth], context) = (context, here.shorter);
        }
        unreachable!("the empty context has every byte")
    }
}

/// Where `byte` is among `entries`, for an encoder. A decoder has nothing to look for.
#[inline(always)]
fn encoded_index<C: Coder>(_: &C, entries: &[Entry], byte: u8) -> Option<usize> {
    if C::ENCODES { entries.iter().position(|entry| entry.byte() == byte) } else { None }
}
