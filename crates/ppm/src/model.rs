//! The PPM model: code a byte in the longest context that has seen it, then update the contexts tried.
//!
//! # Algorithm
//! Coding starts at the longest context and follows suffix links. A context that lacks the byte codes
//! an *escape*, whose probability comes from [SEE](crate::see). Its bytes are then *excluded*: the byte
//! is none of them, so they count as zero in the shorter contexts. The root has every byte, so the
//! walk always ends.
//!
//! - *Update exclusion.* The byte is counted in the context that coded it and added to the longer
//!   ones. Shorter contexts are left alone, since they are used only when longer ones fail. The one
//!   exception is the immediate suffix, while the byte is [`RARE`].
//! - *Information inheritance.* A new entry does not start at a fixed count, but at one that grows
//!   with the probability that the byte had in the context that coded it.
//!
//! # Optimisations
//! - The contexts' sets of bytes are nested, so the excluded bytes are just those of the last context
//!   tried. Comparing two lengths tells whether a context has any candidate, and one that has none is
//!   passed over with nothing coded.
//! - Exclusion is a mask that is ANDed with each count, so summing a list takes no branch on it.
//! - Without exclusions the stored total serves, and a deterministic context codes only its escape.
//!
//! J. G. Cleary and I. H. Witten, 1984; update exclusion is from A. Moffat, "Implementing the PPM Data
//! Compression Scheme", 1990; inheritance is from D. Shkarin, "PPM: One Step to Practicality", 2002.

use core::ops::Range;

use arithmetic::{BytePredictor, Coder, model::Model as Probabilities};

use crate::{
    Error,
    see::{See, SeeContext},
    tree::{EMPTY_SIZE, Entry, LIST_SIZE, ROOT, Tree},
};

pub(crate) const MAX_ORDER: usize = 16;
/// What an occurrence adds to a count. Above 1 it leaves room for fractions of an occurrence, which
/// inheritance and the suffix's update use, and it brings rescaling sooner.
const INCREMENT: u16 = 4;
/// Below this count, eight occurrences, a byte also adds half an increment in the suffix context.
/// A higher limit trains the suffix sooner, but on bytes that it will seldom have to code.
const RARE: u16 = 32;
/// The most that one byte adds to the tree: for each order a context, and a list that has moved.
const MAX_BYTE_GROWTH: usize = MAX_ORDER * (16 + LIST_SIZE);
/// The tree's first room for each byte of the first segment. At order 6 few inputs take more, and
/// for a full segment it is the default cap. So the tree seldom moves, which would lose its huge pages.
const FIRST_ROOM: usize = 128;

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    max_order: usize,
    max_size: usize,
    /// The size that the present segment cannot take the tree past, and which has been paid for.
    allowed_size: usize,
    /// The size past which the tree must get more room or start afresh.
    full_size: usize,
    tree: Tree,
    see: See,
    /// The longest context of the next byte, and its length.
    context: u32,
    order: usize,
}

/// The entries of a context, less those that an escape has ruled out. A symbol is an entry's index.
struct Candidates<'a> {
    entries: &'a [Entry],
    /// The exclusion mask: zero for an excluded byte, and all ones for any other.
    mask: &'a [i8; 256],
    total: u32,
}

impl Candidates<'_> {
    #[inline(always)]
    fn count(&self, entry: &Entry) -> u32 {
        (entry.count & self.mask[usize::from(entry.byte())] as u16).into()
    }
}

impl Probabilities for Candidates<'_> {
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
        let _ = self.tree.reserve(room + EMPTY_SIZE + MAX_BYTE_GROWTH);
        self.restart();
        // The old tables go first, so that the two are never held at once.
        self.see = See::default();
        self.see = See::new(len);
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
        if size + MAX_BYTE_GROWTH > self.tree.capacity() {
            let room = (2 * size).min(self.allowed_size + EMPTY_SIZE).max(size);
            self.tree.reserve(room + MAX_BYTE_GROWTH)?;
        }
        self.full_size = self.max_size.min(self.tree.capacity() - MAX_BYTE_GROWTH);
        Ok(())
    }

    /// Counts the entry at `index` of the context `found`, adds its byte to the `longer` contexts that
    /// lacked it, and moves to the next byte's context. `probability` is the share of the candidates'
    /// counts that the byte had in `found`, in 256ths. Returns the byte.
    #[inline(always)]
    fn update(&mut self, found: u32, index: usize, longer: &[u32], probability: u32) -> u8 {
        let entry @ Entry { mut successor, count, .. } = self.tree.entries(found)[index];
        let byte = entry.byte();
        self.tree.prefetch_context(successor);
        self.tree.increment(found, index, INCREMENT);
        // The exception to update exclusion.
        let suffix = self.tree.get(found).suffix;
        if count < RARE && found != ROOT {
            let index = self.tree.entries(suffix).iter().position(|entry| entry.byte() == byte);
            self.tree.increment(suffix, index.unwrap_or(0), INCREMENT / 2);
        }
        // From the shortest up, so that each new context's suffix link is the one made just before.
        for (&context, order) in longer.iter().rev().zip(self.order + 1 - longer.len()..) {
            if order < self.max_order {
                successor = self.tree.add_context(successor);
            }
            let total = u32::from(self.tree.get(context).total);
            // Information inheritance. A first entry starts at 2 to 7. A later one starts at 1 to 6, in
            // proportion to the counts that it has to compete with.
            let count = if total == 0 {
                2 + probability * 6 / 256
            } else {
                1 + (probability * (total + 8) / 128).min(5)
            };
            self.tree.add_entry(context, Entry::new(byte, count as u16, successor));
        }
        self.context = successor;
        self.order = self.max_order.min(self.order + 1);
        self.see.remember(byte);
        byte
    }
}

impl BytePredictor for Model {
    #[inline(always)]
    fn code(&mut self, coder: &mut impl Coder, byte: u8) -> Result<u8, Error> {
        if self.tree.size() > self.full_size {
            self.make_room()?;
        }
        let mut mask = [-1; 256];
        let mut excluded = 0;
        let mut context = self.context;
        let mut longer = [ROOT; MAX_ORDER + 1];
        for depth in 0..=self.order {
            let here = self.tree.get(context);
            let entries = self.tree.entries(context);
            // The excluded bytes are a subset of these entries, so the lengths tell if any is left.
            if entries.len() > excluded {
                let mut candidates = Candidates { entries, mask: &mask, total: here.total.into() };
                if excluded > 0 {
                    candidates.total = entries.iter().map(|entry| candidates.count(entry)).sum();
                }
                let suffix = self.tree.get(here.suffix);
                self.tree.prefetch_context(entries[0].successor);
                self.tree.prefetch_entries(suffix);
                let features = SeeContext {
                    order: self.order - depth,
                    candidates: entries.len() - excluded,
                    total: candidates.total as usize,
                    first_byte: entries[0].byte(),
                    excluded,
                    suffix_surplus: usize::from(suffix.len - here.len),
                };
                let known = encoded_index(coder, entries, byte);
                // A context that has every byte cannot escape.
                if entries.len() == 256 || !self.see.code(coder, &features, known.is_none()) {
                    let index = if entries.len() == 1 {
                        0
                    } else {
                        coder.code(&candidates, known.unwrap_or(0))?
                    };
                    let probability = 256 * u32::from(entries[index].count)
                        / (candidates.total + u32::from(INCREMENT));
                    return Ok(self.update(context, index, &longer[..depth], probability));
                }
                entries.iter().for_each(|entry| mask[usize::from(entry.byte())] = 0);
                excluded = entries.len();
            }
            longer[depth] = context;
            context = here.suffix;
        }
        unreachable!("the empty context has every byte")
    }
}

/// Where `byte` is among `entries`, for an encoder. A decoder has nothing to look for.
#[inline(always)]
fn encoded_index<C: Coder>(_: &C, entries: &[Entry], byte: u8) -> Option<usize> {
    if C::ENCODES { entries.iter().position(|entry| entry.byte() == byte) } else { None }
}
