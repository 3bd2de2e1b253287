//! The context tree: for each string of up to `order` bytes that has occurred, the bytes that followed.
//!
//! # Algorithm
//! A context has a list of entries, one for each byte seen after it, and two kinds of link:
//!
//! - its *suffix link* leads to the context without its oldest byte, where an escape goes;
//! - each entry's *successor* leads to the longest context of the next byte, once this one is coded.
//!
//! The invariant is that a context's suffix has an entry for every byte that the context has. The root
//! has all 256, so it serves as orders 0 and -1 at once.
//!
//! # Optimisations
//! - A plain trie is searched from the root for each order, and a hash table is probed for each. With
//!   the two links no context is ever searched for, and the next one can be prefetched.
//! - Most contexts are deterministic: they have one entry. It lies in the context's own 16 bytes, so
//!   reading it takes one cache line.
//! - Frequent entries drift to the front of their list, which shortens the linear search.
//! - Contexts and lists share one arena of 16-byte units, as in Shkarin's PPMd. The input decides how
//!   much goes to each, so two arenas would both have to be as large as the cap. Nothing is freed until
//!   the model restarts.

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
    /// The longest context after this byte. A context's [`Unit`] puts the field to two other uses.
    pub(crate) successor: u32,
    pub(crate) count: u16,
    /// Wider than a byte, so that the head of a [`Unit`] can count to 256 here.
    symbol: u16,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn new(byte: u8, count: u16, successor: u32) -> Self {
        Self { successor, count, symbol: byte.into() }
    }

    #[inline(always)]
    pub(crate) fn byte(&self) -> u8 {
        self.symbol as u8
    }
}

/// Two entries of a list, or a context. A list has room for the next power of two, and moves to the
/// end of the arena when it outgrows that.
///
/// A context is a head and a tail, which reuse the fields of an [`Entry`]:
///
/// | | `successor` | `count` | `symbol` |
/// | --- | --- | --- | --- |
/// | head | the suffix link | the sum of the counts | the number of entries |
/// | tail, with one entry | that entry's | that entry's | that entry's |
/// | tail, with several | where the list begins | unused | unused |
type Unit = [Entry; 2];

/// A context, read out of its unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    /// The suffix link. The root's leads to itself.
    pub(crate) suffix: u32,
    /// The sum of the entries' counts.
    pub(crate) total: u16,
    /// The number of entries.
    pub(crate) len: u16,
    /// Where the list begins in the arena, counted in entries, if there are several.
    list: u32,
}

#[derive(Clone, Debug, Default)]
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

    /// Leaves the root, with a count of 1 for each byte, and the 256 empty contexts of order 1.
    pub(crate) fn reset(&mut self) {
        const FIRST_CONTEXT: u32 = 1 + 128;
        let head = Entry { successor: ROOT, count: 256, symbol: 256 };
        let tail = Entry { successor: 2, ..Entry::default() };
        let entry = |byte: u8| Entry::new(byte, 1, FIRST_CONTEXT + u32::from(byte));
        self.units.clear();
        self.units.push([head, tail]);
        self.units.extend((0..128).map(|pair| [entry(2 * pair), entry(2 * pair + 1)]));
        self.units.resize(EMPTY_SIZE / UNIT, [Entry { successor: ROOT, ..Entry::default() }; 2]);
    }

    #[inline(always)]
    pub(crate) fn prefetch_context(&self, context: u32) {
        prefetch(&self.units, context as usize);
    }

    #[inline(always)]
    pub(crate) fn prefetch_entries(&self, context: Context) {
        prefetch(self.units.as_flattened(), context.list as usize);
        self.prefetch_context(context.suffix);
    }

    #[inline(always)]
    pub(crate) fn get(&self, context: u32) -> Context {
        let [head, tail] = &self.units[context as usize];
        Context {
            suffix: head.successor,
            total: head.count,
            len: head.symbol,
            list: tail.successor,
        }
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
    #[inline(always)]
    pub(crate) fn increment(&mut self, context: u32, index: usize, step: u16) {
        // Past this a context is rescaled. A lower limit follows changing data sooner, and a higher
        // one estimates steady data better. 256 such counts must fit the 16-bit total.
        const MAX_COUNT: u16 = 250;
        let Context { len, list, .. } = self.get(context);
        let [head, tail] = &mut self.units[context as usize];
        if len == 1 {
            tail.count = MAX_COUNT.min(tail.count + step);
            head.count = tail.count;
            return;
        }
        head.count += step;
        let list = list as usize..list as usize + usize::from(len);
        let entries = &mut self.units.as_flattened_mut()[list];
        entries[index].count += step;
        if entries[index].count > MAX_COUNT {
            let total = rescale(entries);
            promote(entries, index);
            self.units[context as usize][0].count = total;
        } else {
            promote(entries, index);
        }
    }

    /// Appends a context with no entries, and returns it.
    #[inline(always)]
    pub(crate) fn add_context(&mut self, suffix: u32) -> u32 {
        self.units.push([Entry { successor: suffix, ..Entry::default() }, Entry::default()]);
        self.units.len() as u32 - 1
    }

    /// Appends `entry` to the list of `context`, which lacks its byte.
    #[inline(always)]
    pub(crate) fn add_entry(&mut self, context: u32, entry: Entry) {
        let end = self.units.len();
        let [head, tail] = &mut self.units[context as usize];
        let len = usize::from(head.symbol);
        let old = *tail;
        let list = old.successor as usize;
        head.symbol += 1;
        head.count += entry.count;
        match len {
            0 => *tail = entry,
            1 => {
                tail.successor = 2 * end as u32;
                self.units.push([old, entry]);
            }
            _ if len.is_power_of_two() => {
                tail.successor = 2 * end as u32;
                self.units.extend_from_within(list / 2..(list + len) / 2);
                self.units.resize(end + len, [entry; 2]);
            }
            _ => self.units.as_flattened_mut()[list + len] = entry,
        }
    }
}

/// Halves the counts, so that old occurrences fade, and returns their sum. None falls to zero.
#[cold]
fn rescale(entries: &mut [Entry]) -> u16 {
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
