//! The two look-up tables of the [fast loop](super::fast).
//!
//! # Algorithm
//! A table of `n` bits is built by doubling: that of `n - 1` bits is copied, and the entries that
//! take exactly `n` bits are written, each once. An entry for two symbols therefore replaces, just
//! where it should, the shorter one for its first symbol alone.

use super::codes::Codes;
use crate::alphabet::{
    DISTANCE_SPANS, DISTANCES, END_OF_BLOCK, FIRST_LENGTH, LENGTH_SPANS, LITLENS, Span,
};

/// 8 KiB. A bit more would pair more symbols, and leave the window less of the first-level cache.
pub(super) const FIRST_BITS: usize = 11;
/// 2 KiB each. Distance codewords are seldom longer.
pub(super) const SECOND_BITS: usize = 9;
/// The bytes that a step may copy at once, and the number of length symbols whose matches fit that.
const COPIES: [(usize, usize); 3] = [(16, 11), (32, 15), (64, SHORT_LENGTHS)];
/// Those of the lengths 3 to 58.
const SHORT_LENGTHS: usize = 19;
/// The literals, and those lengths.
const MAX_SINGLES: usize = END_OF_BLOCK + 56;
/// A block gets a wider copy if at least one symbol in 2 to the power of this needs it. Each step then
/// takes longer, and each such symbol is spared a mispredicted branch.
const WIDE_RARITY: usize = 5;

/// What the first look-up of a step finds: a literal, two, a length, or a literal and a length.
///
/// | bits | ordinary | [rare](Self::is_rare) |
/// | --- | --- | --- |
/// | 0 to 5 | the width, with a length's extra bits | the codeword's length, or 0 if not known |
/// | 6 | 0 | 1 |
/// | 7 | there is a length | |
/// | 8 to 23 | the literals | the length's base, less 3, and its number of extra bits |
/// | 24 and 25 | their number | |
/// | 26 to 31 | the length, or 0 | |
///
/// The fields are such that the entry for two symbols is a sum.
#[derive(Clone, Copy, Debug)]
pub(super) struct First(pub(super) u32);

impl First {
    const UNKNOWN: Self = Self(1 << 6);

    fn literal(byte: usize, width: usize) -> Self {
        Self((1 << 24 | byte << 8 | width) as u32)
    }

    fn length(length: usize, width: usize) -> Self {
        Self((length << 26 | 1 << 7 | width) as u32)
    }

    fn rare_length(span: Span, len: usize) -> Self {
        let span = u32::from(span.extra_bits) << 8 | u32::from(span.base - 3);
        Self(Self::UNKNOWN.0 | span << 8 | len as u32)
    }

    /// The form to add to a literal's entry.
    fn after_literal(self) -> Self {
        Self(self.0 & !0xff00 | (self.0 & 0xff00) << 8)
    }

    /// Whether it is the end of the block, a long length or a long codeword.
    #[inline(always)]
    pub(super) fn is_rare(self) -> bool {
        self.0 & Self::UNKNOWN.0 != 0
    }

    /// Of a rare entry: the span and the codeword's length, if it is a length that the table knows.
    #[inline(always)]
    pub(super) fn span(self) -> Option<(Span, u32)> {
        let [len, base, extra_bits, _] = (self.0 ^ Self::UNKNOWN.0).to_le_bytes();
        (len > 0).then_some((Span { base: u16::from(base) + 3, extra_bits }, len.into()))
    }

    #[inline(always)]
    pub(super) fn has_length(self) -> bool {
        self.0 & 1 << 7 != 0
    }

    #[inline(always)]
    pub(super) fn literals(self) -> [u8; 2] {
        ((self.0 >> 8) as u16).to_le_bytes()
    }

    #[inline(always)]
    pub(super) fn literal_count(self) -> usize {
        (self.0 >> 24 & 3) as usize
    }

    #[inline(always)]
    pub(super) fn match_length(self) -> usize {
        (self.0 >> 26) as usize
    }
}

/// What the second look-up finds: after a length its distance, and else one more literal or nothing.
/// A literal poses as the distance `256 + byte`, of a match of no length.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(4))]
pub(super) struct Second {
    /// With the extra bits.
    pub(super) width: u8,
    /// The codeword's length, plus 128 for a literal.
    pub(super) len: u8,
    /// 0 for a distance that the table does not know.
    pub(super) base: u16,
}

impl Second {
    const NO_LITERAL: Self = Self { width: 0, len: 0, base: 256 };
    const UNKNOWN_DISTANCE: Self = Self { width: 0, len: 0, base: 0 };

    #[inline(always)]
    pub(super) fn literal_count(self) -> usize {
        usize::from(self.len >> 7)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub(super) first: [First; 1 << FIRST_BITS],
    pub(super) literals: [Second; 1 << SECOND_BITS],
    pub(super) distances: [Second; 1 << SECOND_BITS],
    /// The bytes that a step copies. No ordinary [`First`] has a greater length.
    pub(super) copy_len: usize,
}

/// The literals and short lengths, in order of width: what may follow a literal in one entry.
struct Singles {
    /// The bits in the stream, and the entry [after a literal](First::after_literal).
    items: [(u32, First); MAX_SINGLES],
    /// Where each width's items start. Its literals come first.
    starts: [usize; FIRST_BITS + 2],
    literal_ends: [usize; FIRST_BITS + 1],
}

impl Tables {
    pub(super) const EMPTY: Self = Self {
        first: [First::UNKNOWN; 1 << FIRST_BITS],
        literals: [Second::NO_LITERAL; 1 << SECOND_BITS],
        distances: [Second::UNKNOWN_DISTANCE; 1 << SECOND_BITS],
        copy_len: 0,
    };

    /// Entries for two symbols are left out unless it `has_pairs`.
    #[inline(always)]
    pub(super) fn build(&mut self, codes: &Codes, has_pairs: bool) {
        let mut singles = Singles {
            items: [(0, First(0)); MAX_SINGLES],
            starts: [0; FIRST_BITS + 2],
            literal_ends: [0; FIRST_BITS + 1],
        };
        // The codeword of each short length symbol, and its length, once that is reached.
        let mut short_lengths = [(0, 0); SHORT_LENGTHS];
        let (copy_len, symbols) = choose_copy(codes);
        let short_lengths = &mut short_lengths[..symbols];
        self.copy_len = copy_len;
        self.first[0] = First::UNKNOWN;
        self.literals[0] = Second::NO_LITERAL;
        self.distances[0] = Second::UNKNOWN_DISTANCE;
        for width in 1..=FIRST_BITS {
            let half = 1 << (width - 1);
            self.first.copy_within(..half, half);
            if width <= SECOND_BITS {
                self.literals.copy_within(..half, half);
                self.distances.copy_within(..half, half);
                self.add_distances(codes, width);
            }
            self.add_singles(codes, width, short_lengths, &mut singles);
            if has_pairs {
                self.add_pairs(width, &singles);
            }
        }
    }

    #[inline(always)]
    fn add_distances(&mut self, codes: &Codes, len: usize) {
        for (symbol, codeword) in codes.distance.of_length(len).filter(|it| it.0 < DISTANCES) {
            let Span { base, extra_bits } = DISTANCE_SPANS[symbol];
            self.distances[codeword] =
                Second { width: len as u8 + extra_bits, len: len as u8, base };
        }
    }

    #[inline(always)]
    fn add_singles(
        &mut self,
        codes: &Codes,
        width: usize,
        short_lengths: &mut [(usize, usize)],
        singles: &mut Singles,
    ) {
        let mut end = singles.starts[width];
        for (symbol, codeword) in codes.litlen.of_length(width) {
            if symbol < END_OF_BLOCK {
                let entry = First::literal(symbol, width);
                self.first[codeword] = entry;
                singles.items[end] = (codeword as u32, entry.after_literal());
                end += 1;
                if width <= SECOND_BITS {
                    let base = 256 + symbol as u16;
                    let width = width as u8;
                    self.literals[codeword] = Second { width, len: 128 + width, base };
                }
            } else if (FIRST_LENGTH..LITLENS).contains(&symbol) {
                let index = symbol - FIRST_LENGTH;
                self.first[codeword] = First::rare_length(LENGTH_SPANS[index], width);
                if let Some(short) = short_lengths.get_mut(index) {
                    *short = (codeword, width);
                }
            }
        }
        singles.literal_ends[width] = end;
        for (&(codeword, len), span) in short_lengths.iter().zip(LENGTH_SPANS) {
            if len > 0 && len + usize::from(span.extra_bits) == width {
                for extra in 0..1 << span.extra_bits {
                    let bits = codeword | extra << len;
                    let entry = First::length(usize::from(span.base) + extra, width);
                    self.first[bits] = entry;
                    singles.items[end] = (bits as u32, entry);
                    end += 1;
                }
            }
        }
        singles.starts[width + 1] = end;
    }

    #[inline(always)]
    fn add_pairs(&mut self, width: usize, singles: &Singles) {
        for len in 1..width {
            let literals = &singles.items[singles.starts[len]..singles.literal_ends[len]];
            let tails =
                &singles.items[singles.starts[width - len]..singles.starts[width - len + 1]];
            for &(codeword, literal) in literals {
                let head = First::literal((literal.0 >> 16 & 0xff) as usize, len);
                for &(bits, tail) in tails {
                    let index = (codeword | bits << len) as usize;
                    self.first[index % (1 << FIRST_BITS)] = First(head.0 + tail.0);
                }
            }
        }
    }
}

/// One of the [`COPIES`]. A codeword of `len` bits is taken to occur once in 2^`len` symbols.
fn choose_copy(codes: &Codes) -> (usize, usize) {
    let mut shares = [0; SHORT_LENGTHS];
    for len in 1..=FIRST_BITS {
        // The lengths are the last symbols.
        for symbol in codes.litlen.symbols(len).iter().rev() {
            let Some(index) = usize::from(*symbol).checked_sub(FIRST_LENGTH) else { break };
            shares.get_mut(index).into_iter().for_each(|share| *share = 1 << (FIRST_BITS - len));
        }
    }
    let is_enough =
        |symbols| shares[symbols..].iter().sum::<u32>() < 1 << (FIRST_BITS - WIDE_RARITY);
    COPIES[COPIES.iter().filter(|&&(_, symbols)| !is_enough(symbols)).count()]
}
