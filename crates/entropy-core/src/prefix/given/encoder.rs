//! From symbols to bits.
//!
//! Writing a field costs a chain of shifts and a store, however few bits it has. So four codewords
//! are joined into one field whenever they fit it, and the joins of successive groups overlap in the
//! processor. A symbol without a codeword is given a width that no field has: the one test that a
//! group fits also finds it.

use alloc::{format, vec, vec::Vec};
use core::mem;

use super::{field::Field, symbol::TableSymbol};
use crate::prefix::Codeword;
use codec_core::{Error, bit_io::MAX_WIDTH};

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
        let mut sorted = Vec::new();
        for (symbol, codeword) in code {
            let field = Field::of::<MSB>(*codeword);
            match slot(symbol) {
                Some(number) if direct[number] != MISSING => {
                    return Err(Error::invalid(format!("two symbols have the number {number}")));
                }
                Some(number) => direct[number] = field,
                None => sorted.push((symbol.clone(), field)),
            }
        }
        sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Ok(Self { direct, sorted })
    }

    #[inline(always)]
    pub(super) fn field(&self, symbol: &S) -> Option<Field> {
        Some(self.field_or_missing(symbol)).filter(|field| field.width <= MAX_WIDTH)
    }

    #[inline(always)]
    fn field_or_missing(&self, symbol: &S) -> Field {
        by_number(&self.direct, symbol).unwrap_or_else(|| self.search(symbol))
    }

    #[inline(never)]
    fn search(&self, symbol: &S) -> Field {
        let found = self.sorted.binary_search_by(|entry| entry.0.cmp(symbol));
        found.map_or(MISSING, |index| self.sorted[index].1)
    }

    /// Gives `write` the value and width of each field. Stops at a symbol without a codeword, and
    /// returns its index as the error.
    #[inline(always)]
    pub(super) fn encode(&self, symbols: &[S], write: impl FnMut(u64, u32)) -> Result<(), usize> {
        let direct = &self.direct[..];
        // A call in the loop, even one that never runs, would push its state out of the registers.
        if self.sorted.is_empty() && direct.len() >= LEAST_SLOTS {
            let look_up = |symbol: &S| by_number(direct, symbol).unwrap_or(MISSING);
            in_groups::<S, MSB>(symbols, look_up, write)
        } else {
            in_groups::<S, MSB>(symbols, |symbol| self.field_or_missing(symbol), write)
        }
    }
}

#[inline(always)]
fn by_number(direct: &[Field], symbol: &impl TableSymbol) -> Option<Field> {
    direct.get(symbol.number()?).copied()
}

#[inline(always)]
fn in_groups<S, const MSB: bool>(
    symbols: &[S],
    look_up: impl Fn(&S) -> Field,
    mut write: impl FnMut(u64, u32),
) -> Result<(), usize> {
    let (groups, last) = symbols.as_chunks();
    for (index, [a, b, c, d]) in groups.iter().enumerate() {
        let group = [look_up(a), look_up(b), look_up(c), look_up(d)];
        let width = group.iter().map(|field| field.width).sum();
        if width <= MAX_WIDTH {
            write(join::<MSB>(group), width);
        } else {
            let fields = groups[index].iter().map(&look_up);
            one_by_one(fields, &mut write).map_err(|place| index * group.len() + place)?;
        }
    }
    let first = symbols.len() - last.len();
    one_by_one(last.iter().map(look_up), &mut write).map_err(|place| first + place)
}

#[inline(always)]
fn one_by_one(
    fields: impl Iterator<Item = Field>,
    write: &mut impl FnMut(u64, u32),
) -> Result<(), usize> {
    for (place, field) in fields.enumerate() {
        if field.width > MAX_WIDTH {
            return Err(place);
        }
        write(field.value.into(), field.width);
    }
    Ok(())
}

#[inline(always)]
fn join<const MSB: bool>(group: [Field; 4]) -> u64 {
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
        let mut word;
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
            return;
        }
        rarely();
        if let Some((slots, after)) = rest.split_at_mut_checked(whole) {
            for slot in slots {
                *slot = word as u8;
                word >>= 8;
            }
            self.rest = after;
        } else {
            self.has_overflowed = true;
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

/// Has the compiler lay the caller's branch out of the way of the loop.
#[cold]
#[inline]
fn rarely() {}
