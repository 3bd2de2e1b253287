//! The dictionary of an LZW or LZ78 encoder: a trie of up to 2^16 strings, in one hash table.
//!
//! # Algorithm
//! As in Welch, "A Technique for High-Performance Data Compression", 1984, a string is the pair of its
//! prefix and its last byte, and the pairs are hashed, here with linear probing.
//!
//! # Invariant
//! A string stays in its slot until the table is reset, so the slot names it as well as its code does.
//!
//! # Optimisations
//! The plain table hashes the prefix's code, which must be loaded first: one dependent load for each
//! byte. This one hashes the prefix's slot. The next slot then follows from arithmetic alone, and the
//! processor runs ahead while the loads that confirm each step are still under way. Keys carry a
//! generation, so a clear code costs one addition.

use alloc::{vec, vec::Vec};

/// A string that finds no slot within this many is left out. The stream stays valid, and input made
/// to collide cannot make encoding slow. At a quarter full, ordinary input never gets there.
const MAX_PROBES: usize = 48;
/// Enough to keep most searches to one probe.
const SLOTS_PER_CODE: usize = 4;

/// The table. [`reset`](Self::reset) it before use.
#[derive(Clone, Debug, Default)]
pub struct Trie {
    /// A key is a generation, the slot of the string's prefix, and its last byte.
    keys: Vec<u32>,
    /// The code in each slot. The single bytes come after the hashed slots.
    codes: Vec<u16>,
    /// Keys of earlier generations count as empty, so clearing is one addition.
    generation: u32,
}

/// The dictionary, borrowed in a form that stays in registers.
#[derive(Debug)]
pub struct View<'a> {
    keys: &'a mut [u32],
    codes: &'a mut [u16],
    generation: u32,
    shift: u32,
    max_probes: usize,
}

/// Where a string that is not in the dictionary would go.
#[derive(Clone, Copy, Debug)]
pub struct Vacancy {
    slot: usize,
    key: u32,
}

impl Trie {
    /// The strings that [`reset_small`](Self::reset_small) has room for. They take 25 KiB.
    pub const SMALL_STRINGS: usize = 1 << 10;

    /// Empties the dictionary, and sizes it for codes of `max_bits`, at most 16.
    pub fn reset(&mut self, max_bits: u32) {
        self.reset_to((SLOTS_PER_CODE << max_bits).max(1 << 15));
    }

    /// Empties the dictionary, and sizes it for [`SMALL_STRINGS`](Self::SMALL_STRINGS).
    pub fn reset_small(&mut self) {
        self.reset_to(SLOTS_PER_CODE * Self::SMALL_STRINGS);
    }

    fn reset_to(&mut self, slots: usize) {
        if self.keys.len() != slots {
            *self = Self { keys: vec![0; slots], codes: vec![0; slots + 256], generation: 0 };
            self.codes[slots..].iter_mut().zip(0..256).for_each(|(code, byte)| *code = byte);
        }
        let one = self.generation_one();
        self.generation = self.generation.checked_add(one).unwrap_or_else(|| {
            self.keys.fill(0);
            one
        });
    }

    /// The generation has the bits of a key that a byte and a slot, hashed or not, leave.
    fn generation_one(&self) -> u32 {
        (2 * self.keys.len() as u32) << 8
    }

    /// Adds the strings of `small`, whose codes must be consecutive, in the order of those codes.
    /// `string` is changed from a slot of `small` to the same string's slot here.
    pub fn copy_small(&mut self, small: &Self, string: Option<&mut usize>) {
        let hashed = small.keys.len();
        let used = || (0..hashed).filter(|&slot| small.keys[slot] >= small.generation);
        let first_code = used().map(|slot| small.codes[slot]).min().unwrap_or(0);
        let rank = |slot: usize| usize::from(small.codes[slot] - first_code);
        // In the order of the codes: each string's key there, and once it is added, its slot here.
        let mut strings = [0; Self::SMALL_STRINGS];
        let count = used().map(|slot| strings[rank(slot)] = small.keys[slot]).count();

        let roots = self.keys.len();
        let moved = |strings: &[u32], slot: usize| match slot.checked_sub(hashed) {
            Some(byte) => roots + byte,
            None => strings[rank(slot)] as usize,
        };
        let mut view = self.view().keeping_all();
        for index in 0..count {
            let key = strings[index] - small.generation;
            if let Err(vacancy) = view.extend(moved(&strings, key as usize >> 8), key as u8) {
                view.insert(vacancy, u32::from(first_code) + index as u32);
                strings[index] = vacancy.slot as u32;
            }
        }
        if let Some(string) = string {
            *string = moved(&strings, *string);
        }
    }

    /// The dictionary, for looking up and adding.
    #[inline]
    pub fn view(&mut self) -> View<'_> {
        View {
            shift: 32 - self.keys.len().ilog2(),
            keys: &mut self.keys,
            codes: &mut self.codes,
            generation: self.generation,
            max_probes: MAX_PROBES,
        }
    }
}

impl View<'_> {
    /// Leaves no string out, while there are at most [`Trie::SMALL_STRINGS`]. So long, what is found
    /// does not depend on the table's size.
    #[inline]
    #[must_use]
    pub fn keeping_all(self) -> Self {
        Self { max_probes: Trie::SMALL_STRINGS + 1, ..self }
    }

    /// The string of `byte` alone.
    #[inline(always)]
    pub fn root(&self, byte: u8) -> usize {
        self.keys.len() + usize::from(byte)
    }

    /// The code that `string` was given. That of a single byte is its value.
    #[inline(always)]
    pub fn code(&self, string: usize) -> u32 {
        u32::from(self.codes[string])
    }

    /// The slot at which the search for `string` followed by `byte` begins.
    #[inline(always)]
    pub fn home(&self, string: usize, byte: u8) -> usize {
        let mixed = (string as u32).wrapping_mul(0x9e37_79b1);
        (mixed.wrapping_add(u32::from(byte).wrapping_mul(0x85eb_ca6b)) >> self.shift) as usize
    }

    /// Finds `string` followed by `byte`.
    #[inline(always)]
    pub fn extend(&self, string: usize, byte: u8) -> Result<usize, Vacancy> {
        let key = self.generation | (string as u32) << 8 | u32::from(byte);
        let mut slot = self.home(string, byte);
        let mut probes = 1;
        let mut found = self.keys[slot];
        while found != key {
            if found < self.generation {
                return Err(Vacancy { slot, key });
            } else if probes == self.max_probes {
                return Err(Vacancy { slot: usize::MAX, key });
            }
            probes += 1;
            slot = (slot + 1) & (self.keys.len() - 1);
            found = self.keys[slot];
        }
        Ok(slot)
    }

    /// Adds the string that was not found, with this code.
    #[inline(always)]
    pub fn insert(&mut self, Vacancy { slot, key }: Vacancy, code: u32) {
        if let Some(empty) = self.keys.get_mut(slot) {
            *empty = key;
            self.codes[slot] = code as u16;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_that_collide_are_dropped_after_a_bounded_search() {
        let mut trie = Trie::default();
        trie.reset(12);
        let mut view = trie.view();
        let pairs = (0..1 << 15).flat_map(|string| (0..=255).map(move |byte| (string, byte)));
        let colliding: Vec<(usize, u8)> = pairs.filter(|&(s, b)| view.home(s, b) == 7).collect();
        assert!(colliding.len() > 2 * MAX_PROBES);
        for (&(string, byte), code) in colliding.iter().zip(258..) {
            view.insert(view.extend(string, byte).unwrap_err(), code);
        }
        let found = colliding.iter().filter_map(|&(string, byte)| view.extend(string, byte).ok());
        assert!(found.map(|slot| view.code(slot)).eq(258..258 + MAX_PROBES as u32));
    }

    #[test]
    fn a_copy_of_a_small_table_is_the_table_that_its_strings_would_have_made() {
        let mut rng = fastrand::Rng::with_seed(1);
        let bytes: Vec<u8> = (0..Trie::SMALL_STRINGS).map(|_| rng.u8(..9)).collect();
        let parse = |trie: &mut Trie| {
            let mut view = trie.view().keeping_all();
            let mut codes = 258..;
            bytes.iter().fold(view.root(0), |string, &byte| {
                view.extend(string, byte).unwrap_or_else(|vacancy| {
                    view.insert(vacancy, codes.next().unwrap());
                    view.root(byte)
                })
            })
        };
        let [mut small, mut copy, mut direct] = <[Trie; 3]>::default();
        small.reset_small();
        copy.reset(12);
        direct.reset(12);
        let mut string = parse(&mut small);
        copy.copy_small(&small, Some(&mut string));
        assert_eq!(string, parse(&mut direct));
        assert!(copy.keys == direct.keys && copy.codes == direct.codes);
    }
}
