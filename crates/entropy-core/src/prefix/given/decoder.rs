//! From bits to symbols.
//!
//! # Algorithm
//! The next few bits index a root table, whose entry is a codeword's symbol and length, or else a
//! link to a subtable for the bits after those, as in zlib. A subtable as wide as the longest
//! codeword under it could take 2^21 entries for one symbol. Here its size follows the *number* of
//! codewords under it, and only two levels lie below the root, so all the subtables together have
//! fewer than 16 entries for each codeword. What they do not resolve is found by binary search among
//! the sorted codewords. The tables are thus only a cache of that search: a miss is never wrong.
//!
//! # Optimizations
//! Each look-up waits for the length from the one before, and that chain sets the speed. One load
//! of 56 bits serves four look-ups, with no test for the end of either slice between them. Where
//! codewords are short, a table of runs gives up to four symbols for each link of the chain.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::field::{MAX_LENGTH, in_stream_order};
use crate::prefix::Codeword;
use codec_core::{
    Error,
    bit_io::{MAX_WIDTH, WordReader},
    kernels::with_vectors,
};

/// The look-ups that one window serves.
const GROUP: usize = 4;

/// A wider root resolves more codewords at once, but takes longer to fill and more of the cache. It
/// has 8 KiB unless the code is shallower or has many symbols, and a group must fit a window.
const USUAL_ROOT_WIDTH: u32 = 11;
const MAX_ROOT_WIDTH: u32 = MAX_WIDTH / GROUP as u32;

/// A table is this much wider than it takes to number its codewords, so it has fewer than 8 entries
/// for each. More would resolve uneven lengths in fewer steps.
const SPARE_WIDTH: u32 = 2;
const SUBTABLE_LEVELS: u32 = 2;

/// A run is the whole codewords, up to `RUN`, that `RUN_WIDTH` bits begin with. More of either gives
/// more symbols for each look-up, from a table that takes longer to fill.
const RUN_WIDTH: u32 = 10;
const RUN: usize = 4;

/// A leaf is `symbol index << 8 | length`, and a link `subtable offset << 8 | LINK | its width`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry(u32);

impl Entry {
    const LINK: u32 = 0x80;
    /// A link to no table: the bits must be searched for.
    const MISS: Self = Self(Self::LINK);
    const TARGETS: usize = 1 << 24;

    fn leaf(index: usize, codeword: Codeword) -> Self {
        Self((index as u32) << 8 | u32::from(codeword.length()))
    }

    fn link(offset: usize, width: u32) -> Self {
        Self((offset as u32) << 8 | Self::LINK | width)
    }

    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.0 & Self::LINK == 0
    }

    /// Of a leaf. For any other entry it is more than a window holds.
    #[inline(always)]
    fn length(self) -> u32 {
        self.0 & 0xff
    }

    #[inline(always)]
    fn target(self) -> usize {
        (self.0 >> 8) as usize
    }
}

/// The bits and the symbols in a run.
#[derive(Clone, Copy, Debug, Default)]
struct RunSize {
    length: u8,
    count: u8,
}

/// By the next [`RUN_WIDTH`] bits. The sizes are apart, since only they are on the chain of look-ups.
#[derive(Clone, Debug)]
struct Runs<S> {
    sizes: Box<[RunSize; 1 << RUN_WIDTH]>,
    symbols: Box<[[S; RUN]; 1 << RUN_WIDTH]>,
}

/// The next 56 bits of a stream, at the end of the word from which that order takes them.
#[derive(Clone, Copy)]
struct Window<const MSB: bool>(u64);

impl<const MSB: bool> Window<MSB> {
    #[inline(always)]
    fn at(reader: &WordReader<'_, MSB>) -> Self {
        Self::of(reader.peek(MAX_WIDTH), MAX_WIDTH)
    }

    #[inline(always)]
    fn of(bits: u64, width: u32) -> Self {
        Self(if MSB { bits << (64 - width) } else { bits })
    }

    #[inline(always)]
    fn peek(self, width: u32) -> usize {
        (if MSB { self.0 >> (64 - width) } else { self.0 & ((1 << width) - 1) }) as usize
    }

    #[inline(always)]
    fn after(self, width: u32) -> Self {
        Self(if MSB { self.0 << width } else { self.0 >> width })
    }
}

/// The bits that `reader` has not taken.
#[inline(always)]
pub(super) fn bits_left<const MSB: bool>(reader: &WordReader<'_, MSB>) -> u64 {
    reader.end().saturating_sub(reader.position())
}

/// Those of them that a window holds.
#[inline(always)]
fn bits_in_window<const MSB: bool>(reader: &WordReader<'_, MSB>) -> u32 {
    bits_left(reader).min(MAX_WIDTH.into()) as u32
}

#[derive(Clone, Debug)]
pub(super) struct Decoder<S, const MSB: bool> {
    /// Sorted. A leaf's index is into these, and into `symbols`.
    codewords: Vec<Codeword>,
    symbols: Vec<S>,
    root_width: u32,
    /// The root table, then the subtables.
    entries: Vec<Entry>,
    runs: Option<Runs<S>>,
}

impl<S: Clone, const MSB: bool> Decoder<S, MSB> {
    /// A run is cloned whole, whatever its count, which is cheap only for small plain symbols.
    const HAS_CHEAP_RUNS: bool = size_of::<S>() <= 8 && !core::mem::needs_drop::<S>();

    /// The codewords are sorted, prefix-free, and of at most [`MAX_LENGTH`] bits.
    pub(super) fn new(code: Vec<(S, Codeword)>) -> Result<Self, Error> {
        let (symbols, codewords): (Vec<S>, Vec<Codeword>) = code.into_iter().unzip();
        if codewords.len() > Entry::TARGETS {
            let most = Entry::TARGETS;
            return Err(Error::invalid(format!("a table takes at most {most} codewords")));
        }
        let root_width = width_for(codewords.len())
            .clamp(USUAL_ROOT_WIDTH, MAX_ROOT_WIDTH)
            .min(longest(&codewords));
        let mut entries = Vec::new();
        Self::append_table(&mut entries, &codewords, 0, 0, root_width, SUBTABLE_LEVELS);
        let mut decoder = Self { codewords, symbols, root_width, entries, runs: None };
        decoder.runs = decoder.runs();
        Ok(decoder)
    }

    /// Appends the table of `width` bits for `codewords`, which agree in their first `depth` bits and
    /// begin at index `first`, and then up to `levels` levels of its subtables.
    fn append_table(
        entries: &mut Vec<Entry>,
        codewords: &[Codeword],
        first: usize,
        depth: u32,
        width: u32,
        levels: u32,
    ) {
        let offset = entries.len();
        entries.resize(offset + (1 << width), Entry::MISS);
        let slot_of = |word: &Codeword| left_justified(*word) << depth >> (MAX_LENGTH - width);
        let mut index = first;
        for group in codewords.chunk_by(|a, b| slot_of(a) == slot_of(b)) {
            let slot = in_stream_order::<MSB>(slot_of(&group[0]), width) as usize;
            let length = longest(group) - depth;
            if length <= width {
                // The bits after the codeword take every value.
                let step = if MSB { 1 } else { 1 << length };
                let copies = entries[offset + slot..].iter_mut().step_by(step);
                let leaf = Entry::leaf(index, group[0]);
                copies.take(1 << (width - length)).for_each(|entry| *entry = leaf);
            } else if levels > 0 && entries.len() < Entry::TARGETS {
                let below = width_for(group.len()).min(length - width);
                entries[offset + slot] = Entry::link(entries.len(), below);
                Self::append_table(entries, group, index, depth + width, below, levels - 1);
            }
            index += group.len();
        }
    }

    /// The table of runs, if codewords so short that two fit a run have half of the Kraft sum.
    /// Otherwise most runs would be of one symbol, which the root gives for less work.
    fn runs(&self) -> Option<Runs<S>> {
        let lengths = self.codewords.iter().map(|word| u32::from(word.length()));
        let share = |length: u32| 1u64 << (MAX_LENGTH - length);
        let total: u64 = lengths.clone().map(share).sum();
        let short: u64 = lengths.filter(|length| 2 * length <= RUN_WIDTH).map(share).sum();
        if !Self::HAS_CHEAP_RUNS || 2 * short < total {
            return None;
        }
        let filler = self.symbols.first()?;
        let mut sizes = vec![RunSize::default(); 1 << RUN_WIDTH];
        let mut symbols = vec![core::array::from_fn(|_| filler.clone()); 1 << RUN_WIDTH];
        for (bits, (size, run)) in (0..).zip(sizes.iter_mut().zip(&mut symbols)) {
            let window = Window::<MSB>::of(bits, RUN_WIDTH);
            for slot in run {
                let entry = self.entries[window.after(size.length.into()).peek(self.root_width)];
                let length = u32::from(size.length) + entry.length();
                if length > RUN_WIDTH {
                    break;
                }
                *slot = self.symbols[entry.target()].clone();
                *size = RunSize { length: length as u8, count: size.count + 1 };
            }
        }
        Some(Runs { sizes: sizes.try_into().ok()?, symbols: symbols.try_into().ok()? })
    }

    /// In codeword order.
    pub(super) fn into_code(self) -> impl Iterator<Item = (S, Codeword)> {
        self.symbols.into_iter().zip(self.codewords)
    }

    /// Those of the codewords.
    pub(super) fn symbols(&self) -> &[S] {
        &self.symbols
    }

    pub(super) fn codewords(&self) -> &[Codeword] {
        &self.codewords
    }

    /// The leaf for the codeword that `window` begins with, or else a miss.
    #[inline(always)]
    fn look_up(&self, window: Window<MSB>) -> Entry {
        let mut entry = self.entries[window.peek(self.root_width)];
        let mut depth = self.root_width;
        while !entry.is_leaf() {
            if entry == Entry::MISS {
                return self.search(window);
            }
            let width = entry.length() - Entry::LINK;
            entry = self.entries[entry.target() + window.after(depth).peek(width)];
            depth += width;
        }
        entry
    }

    #[cold]
    fn search(&self, window: Window<MSB>) -> Entry {
        let bits = in_stream_order::<MSB>(window.peek(MAX_LENGTH) as u32, MAX_LENGTH);
        let after = self.codewords.partition_point(|&word| left_justified(word) <= bits);
        match self.codewords[..after].last() {
            Some(&word) if u64::from(bits) << word.length() >> MAX_LENGTH == word.bits() => {
                Entry::leaf(after - 1, word)
            }
            _ => Entry::MISS,
        }
    }

    /// Takes one codeword and returns its symbol, unless no whole codeword comes next.
    #[inline(always)]
    pub(super) fn read(&self, reader: &mut WordReader<'_, MSB>) -> Option<&S> {
        let entry = self.look_up(Window::at(reader));
        if !entry.is_leaf() || u64::from(entry.length()) > bits_left(reader) {
            return None;
        }
        reader.skip(entry.length());
        Some(&self.symbols[entry.target()])
    }

    /// Decodes until `out` is full or no whole codeword comes next, and returns the count.
    pub(super) fn decode(&self, reader: &mut WordReader<'_, MSB>, out: &mut [S]) -> usize {
        with_vectors(
            #[inline(always)]
            || {
                // A copy stays in registers.
                let mut copy = *reader;
                let mut done = match &self.runs {
                    Some(runs) if Self::HAS_CHEAP_RUNS => self.by_runs(runs, &mut copy, out),
                    _ => 0,
                };
                done += self.by_groups(&mut copy, &mut out[done..]);
                done += self.one_by_one(&mut copy, &mut out[done..]);
                *reader = copy;
                done
            },
        )
    }

    /// Stops near the end of either slice.
    #[inline(always)]
    fn by_runs(&self, runs: &Runs<S>, reader: &mut WordReader<'_, MSB>, out: &mut [S]) -> usize {
        const LOOK_UPS: usize = (MAX_WIDTH / RUN_WIDTH) as usize;
        let mut done = 0;
        while bits_left(reader) >= MAX_WIDTH.into() {
            let Some(slots) = out[done..].first_chunk_mut::<{ LOOK_UPS * RUN }>() else { break };
            let mut window = Window::at(reader);
            let mut size = RunSize::default();
            let mut filled = 0;
            // An empty run takes no bits, so the look-ups after it find it again.
            for _ in 0..LOOK_UPS {
                let bits = window.peek(RUN_WIDTH);
                size = runs.sizes[bits];
                slots[filled..][..RUN].clone_from_slice(&runs.symbols[bits]);
                window = window.after(size.length.into());
                reader.skip(size.length.into());
                filled += usize::from(size.count);
            }
            done += filled;
            if size.count == 0 {
                let Some(symbol) = self.read(reader) else { break };
                out[done].clone_from(symbol);
                done += 1;
            }
        }
        done
    }

    /// Stops near the end of either slice.
    #[inline(always)]
    fn by_groups(&self, reader: &mut WordReader<'_, MSB>, out: &mut [S]) -> usize {
        let symbols = &self.symbols[..];
        let entries = &self.entries[..];
        let root_width = self.root_width;
        let mut done = 0;
        'groups: while bits_left(reader) >= MAX_WIDTH.into() {
            let Some(group) = out[done..].first_chunk_mut::<GROUP>() else { break };
            let mut window = Window::at(reader);
            for slot in group {
                let entry = entries[window.peek(root_width)];
                if !entry.is_leaf() {
                    let Some(symbol) = self.read(reader) else { break 'groups };
                    slot.clone_from(symbol);
                    done += 1;
                    continue 'groups;
                }
                slot.clone_from(&symbols[entry.target()]);
                window = window.after(entry.length());
                reader.skip(entry.length());
                done += 1;
            }
        }
        done
    }

    #[inline(always)]
    fn one_by_one(&self, reader: &mut WordReader<'_, MSB>, out: &mut [S]) -> usize {
        let symbols = &self.symbols[..];
        let mut window = Window::at(reader);
        let mut held = bits_in_window(reader);
        let mut done = 0;
        while let Some(slot) = out.get_mut(done) {
            let entry = self.look_up(window);
            if entry.length() <= held {
                slot.clone_from(&symbols[entry.target()]);
                window = window.after(entry.length());
                held -= entry.length();
                reader.skip(entry.length());
                done += 1;
            } else if held < bits_in_window(reader) {
                window = Window::at(reader);
                held = bits_in_window(reader);
            } else {
                break;
            }
        }
        done
    }
}

fn width_for(codewords: usize) -> u32 {
    codewords.next_power_of_two().ilog2() + SPARE_WIDTH
}

fn longest(codewords: &[Codeword]) -> u32 {
    codewords.iter().map(|word| word.length().into()).max().unwrap_or(1)
}

/// The codeword, followed by zeros to [`MAX_LENGTH`] bits.
fn left_justified(codeword: Codeword) -> u32 {
    (codeword.bits() as u32) << (MAX_LENGTH - u32::from(codeword.length()))
}
