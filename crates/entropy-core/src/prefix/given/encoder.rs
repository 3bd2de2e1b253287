//! From symbols to bits.
//!
//! Writing a field costs a chain of shifts and a store, however few bits it has. So four codewords
//! are joined into one field whenever they fit it, and the joins of successive groups overlap in the
//! processor. A symbol without a codeword is given a width that no field has: the one test that a
//! group fits also finds it.

use alloc::{format, vec, vec::Vec};
use core::mem;

use super::{field::Field, sort::sorted, symbol::TableSymbol};
use crate::prefix::Codeword;
use codec_core::{Error, bit_io::MAX_WIDTH};

const GROUP: usize = 4;
const MISSING: Field = Field { value: 0, width: MAX_WIDTH + 1 };

/// The array has a slot for each byte at least, so that looking one up needs no bounds check.
const LEAST_SLOTS: usize = 256;

/// Any code over `u16` fits the array, at 512 KiB. A larger array must be a quarter full.
const FREE_SLOTS: usize = 1 << 16;
const SLOTS_PER_CODEWORD: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Encoder<S, const MSB: bool> {
    /// By [`TableSymbol::number`].
    direct: Vec<Field>,
    /// The symbols that have no slot in `direct`, in order.
    sorted: Vec<(S, Field)>,
}

impl<S: TableSymbol, const MSB: bool> Encoder<S, MSB> {
    pub(super) fn new(code: &[(S, Codeword)]) -> Result<Self, Error> {
        let most_slots = FREE_SLOTS.max(code.len().saturating_mul(SLOTS_PER_CODEWORD));
        let slot = |symbol: &S| symbol.number().filter(|&number| number < most_slots);
        let last_slot = code.iter().filter_map(|(symbol, _)| slot(symbol)).max().unwrap_or(0);
        let mut direct = vec![MISSING; LEAST_SLOTS.max(last_slot + 1)];
        let mut others = Vec::new();
        for (symbol, codeword) in code {
            let field = Field::of::<MSB>(*codeword);
            match slot(symbol) {
                Some(number) if direct[number] != MISSING => {
                    return Err(Error::invalid(format!("two symbols have the number {number}")));
                }
                Some(number) => direct[number] = field,
                None => others.push((symbol.clone(), field)),
            }
        }
        Ok(Self { direct, sorted: sorted(others, |a, b| a.0.cmp(&b.0)) })
    }

    #[inline(always)]
    pub(super) fn field(&self, symbol: &S) -> Option<Field> {
        let field = by_number(&self.direct, symbol).unwrap_or_else(|| self.search(symbol));
        (field.width <= MAX_WIDTH).then_some(field)
    }

    #[cold]
    #[inline(never)]
    fn search(&self, symbol: &S) -> Field {
        let found = self.sorted.binary_search_by(|entry| entry.0.cmp(symbol));
        found.map_or(MISSING, |index| self.sorted[index].1)
    }

    /// Gives `write` the value and width of each field. Stops at a symbol without a codeword, and
    /// returns its index as the error.
    #[inline(always)]
    pub(super) fn encode(
        &self,
        symbols: &[S],
        mut write: impl FnMut(u64, u32),
    ) -> Result<(), usize> {
        let direct = &self.direct[..];
        assert!(direct.len() >= LEAST_SLOTS);
        // A call between the look-ups of a group, even one that never runs, would push them out
        // of the registers. So a group with a symbol that must be searched for goes one by one.
        let in_array = |symbol| by_number(direct, symbol).unwrap_or(MISSING);
        let mut rest = symbols;
        while !rest.is_empty() {
            while let Some(([a, b, c, d], after)) = rest.split_first_chunk::<GROUP>() {
                let group = [in_array(a), in_array(b), in_array(c), in_array(d)];
                let width = group.iter().map(|field| field.width).sum();
                if width > MAX_WIDTH {
                    break;
                }
                write(join::<MSB>(group), width);
                rest = after;
            }
            let after_group = rest.len().saturating_sub(GROUP);
            while let Some((symbol, after)) =
                rest.split_first().filter(|_| rest.len() > after_group)
            {
                let field = by_number(direct, symbol).unwrap_or_else(|| self.search(symbol));
                if field.width > MAX_WIDTH {
                    return Err(symbols.len() - rest.len());
                }
                write(field.value.into(), field.width);
                rest = after;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn by_number(direct: &[Field], symbol: &impl TableSymbol) -> Option<Field> {
    direct.get(symbol.number()?).copied()
}

#[inline(always)]
fn join<const MSB: bool>(group: [Field; GROUP]) -> u64 {
    let append = |high: u64, low: &Field| high << low.width | u64::from(low.value);
    if MSB { group.iter().fold(0, append) } else { group.iter().rev().fold(0, append) }
}

/// What `WordWriter` is to a vector. Bytes that do not fit are dropped, so the caller checks for
/// that once, at the end.
pub(super) struct SliceWriter<'a, const MSB: bool> {
    /// What follows the whole bytes so far.
    rest: &'a mut [u8],
    /// The `count` bits, fewer than 8, that do not yet fill a byte.
    pending: u64,
    count: u32,
    has_overflowed: bool,
}

impl<'a, const MSB: bool> SliceWriter<'a, MSB> {
    #[inline(always)]
    pub(super) fn new(out: &'a mut [u8]) -> Self {
        Self { rest: out, pending: 0, count: 0, has_overflowed: false }
    }

    /// Appends `value`, which fits `width` bits, from 0 to [`MAX_WIDTH`].
    #[inline(always)]
    pub(super) fn write(&mut self, value: u64, width: u32) {
        let count = self.count + width;
        // The remainder changes nothing, and spares a bounds check.
        let whole = (count / 8 % 8) as usize;
        // The next 8 bytes, the first of them least significant.
        let word;
        if MSB {
            self.pending = self.pending << width | value;
            word = self.pending.wrapping_shl(count.wrapping_neg()).swap_bytes();
        } else {
            word = self.pending | value << self.count;
            self.pending = word >> (8 * whole);
        }
        self.count = count % 8;
        let rest = mem::take(&mut self.rest);
        if let Some(slot) = rest.first_chunk_mut() {
            *slot = word.to_le_bytes();
            self.rest = &mut rest[whole..];
        } else {
            self.has_overflowed |= whole > rest.len();
            self.rest = store_near_the_end(rest, word, whole);
        }
    }

    /// The bits that the last byte still has room for.
    #[inline(always)]
    pub(super) fn spare(&self) -> u32 {
        (8 - self.count) % 8
    }

    /// The bytes that are left over, if all that was written has fitted.
    #[inline(always)]
    pub(super) fn unused(&self) -> Option<usize> {
        (!self.has_overflowed).then_some(self.rest.len())
    }
}

/// Stores as many as fit of the low `len` bytes of `word`, and returns what follows them.
#[cold]
fn store_near_the_end(out: &mut [u8], word: u64, len: usize) -> &mut [u8] {
    let (slots, after) = out.split_at_mut(len.min(out.len()));
    slots.copy_from_slice(&word.to_le_bytes()[..slots.len()]);
    after
}
