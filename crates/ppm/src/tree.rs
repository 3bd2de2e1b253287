//! The contexts: for each string of up to `order` bytes that has occurred, the bytes that followed it.
//!
//! Each byte of a context points to the context that comes after it, and each context to the one
//! that is a byte shorter, so none is ever searched for.
//!
//! Contexts and their lists of entries share one arena of 16-byte units, as in Shkarin's PPMd. The
//! input decides how much goes to each, so two arenas would both have to be as large as the cap.

use alloc::vec::Vec;

use codec_core::kernels::{prefer_huge_pages, prefetch};

use crate::Error;

/// The empty context, which has all 256 bytes from the start.
pub(crate) const ROOT: u32 = 0;
/// The size of a tree that has seen nothing: the root, its list, and a context for each byte.
pub(crate) const EMPTY_SIZE: usize = (1 + 128 + 256) * UNIT;
/// The size of the longest list.
pub(crate) const LIST_SIZE: usize = 128 * UNIT;
const UNIT: usize = size_of::<Unit>();

/// A byte that has followed a context, its count, and the context that it leads to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub(crate) next: u32,
    pub(crate) count: u16,
    /// Wider than a byte, so that the head of a [`Unit`] can count to 256 here.
    symbol: u16,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn new(byte: u8, count: u16, next: u32) -> Self {
        Self { next, count, symbol: byte.into() }
    }

    #[inline(always)]
    pub(crate) fn byte(&self) -> u8 {
        self.symbol as u8
    }
}

/// Two entries of a list, or a context. A list has room for the next power of two, and moves to the
/// end when it outgrows that.
///
/// A context is a head, which holds the first three fields of a [`Context`], and a tail. Most
/// contexts have one entry, and that is the tail. With more, its `next` says where they begin.
type Unit = [Entry; 2];

/// A context, read out of its unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    pub(crate) shorter: u32,
    /// The sum of the entries' counts.
    pub(crate) total: u16,
    /// The number of entries.
    pub(crate) len: u16,
    /// The place of the first, counted in entries, if there are several.
    list: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Tree {
    units: Vec<Unit>,
}

impl Tree {
    /// The bytes in use. It is the same on every machine, as the format needs.
    #[inline(always)]
    pub(crate) fn size(&self) -> usize {
        const { assert!(UNIT == 16) };
        UNIT * self.units.len()
    }

    /// The size that the tree can reach without more memory.
    pub(crate) fn capacity(&self) -> usize {
        UNIT * self.units.capacity()
    }

    /// Raises the [`capacity`](Self::capacity) to `size`.
    pub(crate) fn reserve(&mut self, size: usize) -> Result<(), Error> {
        if size > self.capacity() {
            if self.units.is_empty() {
                // Growing would copy the old contents.
                self.units = Vec::new();
            }
            let more = size.div_ceil(UNIT) - self.units.len();
            self.units.try_reserve_exact(more).map_err(|_| Error::out_of_memory())?;
            prefer_huge_pages(&self.units);
        }
        Ok(())
    }

    /// Drops every context, the root too.
    pub(crate) fn clear(&mut self) {
        self.units.clear();
    }

    /// Leaves the root and its contexts.
    pub(crate) fn reset(&mut self) {
        const FIRST_CONTEXT: u32 = 1 + 128;
        let head = Entry { next: ROOT, count: 256, symbol: 256 };
        let tail = Entry { next: 2, ..Entry::default() };
        let entry = |byte: u8| Entry::new(byte, 1, FIRST_CONTEXT + u32::from(byte));
        self.units.clear();
        self.units.push([head, tail]);
        self.units.extend((0..128).map(|pair| [entry(2 * pair), entry(2 * pair + 1)]));
        self.units.resize(EMPTY_SIZE / UNIT, [Entry { next: ROOT, ..Entry::default() }; 2]);
    }

    #[inline(always)]
    pub(crate) fn prefetch_context(&self, context: u32) {
        prefetch(&self.units, context as usize);
    }

    #[inline(always)]
    pub(crate) fn prefetch_entries(&self, context: Context) {
        prefetch(self.units.as_flattened(), context.list as usize);
        self.prefetch_context(context.shorter);
    }

    #[inline(always)]
    pub(crate) fn get(&self, context: u32) -> Context {
        let [head, tail] = &self.units[context as usize];
        Context { shorter: head.next, total: head.count, len: head.symbol, list: tail.next }
    }

    #[inline(always)]
    pub(crate) fn entries(&self, context: u32) -> &[Entry] {
        let Context { len, list, .. } = self.get(context);
        match len {
            0 => &[],
            1 => &self.units[context as usize][1..],
            _ => &self.units.as_flattened()[list as usize..list as usize + usize::from(len)],
        }
    }

    /// Adds `step` to the count of the entry at `index`, and keeps frequent entries near the front.
    /// Counts are halved when one gets large, which also lets old ones fade.
    #[inline(always)]
    pub(crate) fn reward(&mut self, context: u32, index: usize, step: u16) {
        const MOST: u16 = 250;
        let Context { len, list, .. } = self.get(context);
        let [head, tail] = &mut self.units[context as usize];
        if len == 1 {
            tail.count = MOST.min(tail.count + step);
            head.count = tail.count;
            return;
        }
        head.count += step;
        let list = list as usize..list as usize + usize::from(len);
        let entries = &mut self.units.as_flattened_mut()[list];
        entries[index].count += step;
        if entries[index].count > MOST {
            let total = halve(entries);
            promote(entries, index);
            self.units[context as usize][0].count = total;
        } else {
            promote(entries, index);
        }
    }

    #[inline(always)]
    pub(crate) fn add_context(&mut self, shorter: u32) -> u32 {
        self.units.push([Entry { next: shorter, ..Entry::default() }, Entry::default()]);
        self.units.len() as u32 - 1
    }

    #[inline(always)]
    pub(crate) fn add_entry(&mut self, context: u32, entry: Entry) {
        let end = self.units.len();
        let [head, tail] = &mut self.units[context as usize];
        let len = usize::from(head.symbol);
        let old = *tail;
        let list = old.next as usize;
        head.symbol += 1;
        head.count += entry.count;
        match len {
            0 => *tail = entry,
            1 => {
                tail.next = 2 * end as u32;
                self.units.push([old, entry]);
            }
            _ if len.is_power_of_two() => {
                tail.next = 2 * end as u32;
                self.units.extend_from_within(list / 2..(list + len) / 2);
                self.units.resize(end + len, [entry; 2]);
            }
            _ => self.units.as_flattened_mut()[list + len] = entry,
        }
    }
}

/// Halves the counts, and returns their sum.
#[cold]
fn halve(entries: &mut [Entry]) -> u16 {
    entries.iter_mut().for_each(|entry| entry.count = entry.count.div_ceil(2));
    entries.iter().map(|entry| entry.count).sum()
}

/// Moves the entry at `index` one place forward, if it has overtaken the one there.
#[inline(always)]
fn promote(entries: &mut [Entry], index: usize) {
    if index > 0 && entries[index].count > entries[index - 1].count {
        entries.swap(index, index - 1);
    }
}
