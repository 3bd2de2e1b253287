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

use arithmetic::{Coder, model::Bit};
use codec_core::support::ModelTable;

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
#[derive(Clone, Debug)]
pub(crate) struct See {
    /// Indexed by the kind of context (3), candidates (16 levels), total (16), recent hits or else
    /// exclusions (8), and order (8). The kinds are deterministic, with several entries, and [`MASKED`].
    by_counts: ModelTable<Bit>,
    /// Indexed by the kind, suffix surplus (16 levels), total (16), candidates (16), and two letter
    /// flags (4).
    by_suffix: ModelTable<Bit>,
    /// A bit for each recent first attempt at a byte, the latest lowest: 1 if it needed no escape.
    hits: usize,
    last_byte: u8,
}

/// The models of one kind of context, in either table.
const KIND_LEN: usize = 1 << 14;
/// The tables start sparse if the first segment is no longer than this. A longer one repays making
/// their 384 KiB with quicker look-ups.
const MOST_SPARSE: usize = 512;

/// About `2 log2(count)`, from 0 to 15. Finer levels would tell more contexts apart, and each would
/// learn from fewer escapes.
#[inline(always)]
fn quantise(count: usize) -> usize {
    (count * count + 1).ilog2().min(15) as usize
}

impl Default for See {
    fn default() -> Self {
        Self::new(0)
    }
}

impl See {
    /// Fresh models, for a stream whose first segment has `len` bytes.
    pub(crate) fn new(len: usize) -> Self {
        // A byte takes a decision for each escape and one more, and most find a model in use.
        let touched = (len <= MOST_SPARSE).then_some(2 * len + 16);
        let table = || ModelTable::new(3 * KIND_LEN, touched, |_| Bit::new());
        Self { by_counts: table(), by_suffix: table(), hits: 0, last_byte: 0 }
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
        // From 64 up, ASCII is mostly letters; below, it is spaces, digits and punctuation.
        let letters = usize::from(context.first_byte >= 64) * 2 + usize::from(self.last_byte >= 64);
        let counts = ((candidates * 16 + total) * 8 + recent) * 8 + order;
        let suffix = ((suffix_surplus * 16 + total) * 16 + candidates) * 4 + letters;
        let by_counts = self.by_counts.get_mut(kind * KIND_LEN + counts);
        let by_suffix = self.by_suffix.get_mut(kind * KIND_LEN + suffix);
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
