//! Secondary escape estimation (SEE): the probability that a context lacks the next byte.
//!
//! # Algorithm
//! PPMC and PPMD compute the escape probability from the context's own counts. But most contexts have
//! occurred once or twice, and so few counts say little about the bytes not yet seen. SEE pools the
//! evidence: it quantises a few features of the context ([`SeeContext`]) into the index of an adaptive
//! binary model, which learns how often contexts with those features really escape.
//!
//! The escape is a binary decision of its own, coded before the symbol. Each [kind](Tables) of context
//! has two tables, indexed by different features. Their probabilities are averaged, and both are
//! updated. They outlive a restart of the tree.
//!
//! C. Bloom, "Solving the Problems of Context Modeling", 1998 (PPMZ); D. Shkarin, "PPM: One Step to
//! Practicality", 2002.

use alloc::{vec, vec::Vec};

use arithmetic::{Coder, model::Bit};

/// The kind of a context that is tried after an escape, so that some of its entries are excluded.
/// Kind 0 is a deterministic context, with one entry, which PPMd calls binary. Kind 1 has several.
const MASKED: usize = 2;

/// The features of a PPM context from which [`See::code`] computes its table indexes.
pub(crate) struct SeeContext {
    /// The context's length in bytes.
    pub(crate) order: usize,
    /// The number of entries that are not excluded.
    pub(crate) candidates: usize,
    /// The sum of their counts.
    pub(crate) total: usize,
    /// The byte of the first entry, excluded or not. It is usually the most frequent one.
    pub(crate) first_byte: u8,
    /// The number of bytes that escapes from longer contexts have excluded.
    pub(crate) excluded: usize,
    /// How many more entries the suffix context has. Each is a byte that may yet turn up here.
    pub(crate) suffix_surplus: usize,
}

/// The adaptive escape probabilities.
#[derive(Debug, Default)]
pub(crate) struct See {
    /// One for each kind of context; see [`MASKED`].
    tables: Vec<Tables>,
    /// A bit for each recent first attempt at a byte, the latest lowest: 1 if it needed no escape.
    hits: usize,
    last_byte: u8,
}

/// The models of one kind of context: deterministic, with several entries, or masked.
#[derive(Clone, Debug)]
struct Tables {
    /// Indexed by candidates (16 levels), total (16), recent hits or else exclusions (8), and order (8).
    by_counts: Vec<Bit>,
    /// Indexed by suffix surplus (16 levels), total (16), candidates (16), and two letter flags (4).
    by_suffix: Vec<Bit>,
}

/// About `2 log2(count)`, from 0 to 15. Finer levels would tell more contexts apart, and each would
/// learn from fewer escapes.
#[inline(always)]
fn quantise(count: usize) -> usize {
    (count * count + 1).ilog2().min(15) as usize
}

impl See {
    pub(crate) fn reset(&mut self) {
        self.tables.clear();
        let table = || vec![Bit::new(); 1 << 14];
        let tables = || Tables { by_counts: table(), by_suffix: table() };
        *self = Self { tables: vec![tables(), tables(), tables()], hits: 0, last_byte: 0 };
    }

    /// Codes whether the byte is missing from `context`, and updates the models. A decoder ignores
    /// `is_escape`, and returns the true value.
    #[inline(always)]
    pub(crate) fn code(
        &mut self,
        coder: &mut impl Coder,
        context: &SeeContext,
        is_escape: bool,
    ) -> bool {
        let kind = if context.excluded > 0 { MASKED } else { usize::from(context.candidates > 1) };
        let order = context.order.min(7);
        let candidates = quantise(context.candidates);
        let total = quantise(context.total);
        let suffix_surplus = quantise(context.suffix_surplus);
        let recent = if kind == MASKED { quantise(context.excluded).min(7) } else { self.hits % 8 };
        let Tables { by_counts, by_suffix } = &mut self.tables[kind];
        // From 64 up, ASCII is mostly letters; below, it is spaces, digits and punctuation.
        let letters = usize::from(context.first_byte >= 64) * 2 + usize::from(self.last_byte >= 64);
        let by_counts = &mut by_counts[((candidates * 16 + total) * 8 + recent) * 8 + order];
        let by_suffix =
            &mut by_suffix[((suffix_surplus * 16 + total) * 16 + candidates) * 4 + letters];
        let is_escape = coder
            .code_bit(is_escape, by_counts.chance_of_one().midpoint(by_suffix.chance_of_one()));
        by_counts.update(is_escape);
        by_suffix.update(is_escape);
        if kind != MASKED {
            self.hits = self.hits << 1 | usize::from(!is_escape);
        }
        is_escape
    }

    #[inline(always)]
    pub(crate) fn remember(&mut self, byte: u8) {
        self.last_byte = byte;
    }
}
