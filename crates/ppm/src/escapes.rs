//! The chance of an escape. A context's own counts say little about the bytes that it has not seen,
//! so the chance is learnt from how contexts of the same shape have fared.

use alloc::{vec, vec::Vec};

use arithmetic::{Coder, model::Bit};

/// What is known of a context when it is asked.
pub(crate) struct Shape {
    pub(crate) order: usize,
    /// The entries that are not excluded, and the sum of their counts.
    pub(crate) open: usize,
    pub(crate) total: usize,
    /// The byte of the first entry, excluded or not.
    pub(crate) first: u8,
    pub(crate) excluded: usize,
    /// How many more entries the shorter context has.
    pub(crate) unseen: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Escapes {
    tables: Vec<Tables>,
    /// For each of the last bytes, whether the first context asked had it; and the last byte.
    hits: usize,
    last: u8,
}

/// For one kind of context: with one entry, with several, or with some excluded.
#[derive(Clone, Debug)]
struct Tables {
    by_counts: Vec<Bit>,
    by_shorter: Vec<Bit>,
}

/// A number from 0 to 15 that grows with the logarithm of `count`.
#[inline(always)]
fn level(count: usize) -> usize {
    (count * count + 1).ilog2().min(15) as usize
}

impl Escapes {
    pub(crate) fn reset(&mut self) {
        self.tables.clear();
        let table = || vec![Bit::new(); 1 << 14];
        let tables = || Tables { by_counts: table(), by_shorter: table() };
        *self = Self { tables: vec![tables(), tables(), tables()], hits: 0, last: 0 };
    }

    /// Codes whether the byte is missing from a context of this shape.
    #[inline(always)]
    pub(crate) fn code(&mut self, coder: &mut impl Coder, shape: &Shape, escapes: bool) -> bool {
        let kind = if shape.excluded > 0 { 2 } else { usize::from(shape.open > 1) };
        let (order, open, total) = (shape.order.min(7), level(shape.open), level(shape.total));
        let unseen = level(shape.unseen);
        let recent = if kind == 2 { level(shape.excluded).min(7) } else { self.hits % 8 };
        let Tables { by_counts, by_shorter } = &mut self.tables[kind];
        let is_word = usize::from(shape.first >= 64) * 2 + usize::from(self.last >= 64);
        let own = &mut by_counts[((open * 16 + total) * 8 + recent) * 8 + order];
        let other = &mut by_shorter[((unseen * 16 + total) * 16 + open) * 4 + is_word];
        let escapes = coder.code_bit(escapes, own.chance_of_one().midpoint(other.chance_of_one()));
        own.update(escapes);
        other.update(escapes);
        if kind != 2 {
            self.hits = self.hits << 1 | usize::from(!escapes);
        }
        escapes
    }

    #[inline(always)]
    pub(crate) fn remember(&mut self, byte: u8) {
        self.last = byte;
    }
}
