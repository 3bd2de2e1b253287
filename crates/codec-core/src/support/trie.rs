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

/// A key is a generation, the slot of the string's prefix, and its last byte.
const GENERATION_ONE: u32 = 1 << 27;
/// A string that finds no slot within this many is left out. The stream stays valid, and input made
/// to collide cannot make encoding slow. At a quarter full, ordinary input never gets there.
const MAX_PROBES: usize = 48;

/// The table. [`reset`](Self::reset) it before use.
#[derive(Debug, Default)]
pub struct Trie {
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
}

/// Where a string that is not in the dictionary would go.
#[derive(Clone, Copy, Debug)]
pub struct Vacancy {
    slot: usize,
    key: u32,
}

impl Trie {
    /// Empties the dictionary, and sizes it for codes of `max_bits`, at most 16.
    pub fn reset(&mut self, max_bits: u32) {
        // Four slots for each code keep most searches to one probe.
        let slots = (4 << max_bits).max(1 << 15);
        if self.keys.len() != slots {
            *self = Self { keys: vec![0; slots], codes: vec![0; slots + 256], generation: 0 };
            self.codes[slots..].iter_mut().zip(0..).for_each(|(code, byte)| *code = byte);
        }
        self.generation = self.generation.checked_add(GENERATION_ONE).unwrap_or_else(|| {
            self.keys.fill(0);
            GENERATION_ONE
        });
    }

    /// The dictionary, for looking up and adding.
    #[inline]
    pub fn view(&mut self) -> View<'_> {
        let shift = 32 - self.keys.len().ilog2();
        View { keys: &mut self.keys, codes: &mut self.codes, generation: self.generation, shift }
    }
}

impl View<'_> {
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
        for _ in 0..MAX_PROBES {
            match self.keys[slot] {
                found if found == key => return Ok(slot),
                found if found < self.generation => return Err(Vacancy { slot, key }),
                _ => slot = (slot + 1) & (self.keys.len() - 1),
            }
        }
        Err(Vacancy { slot: usize::MAX, key })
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
}
