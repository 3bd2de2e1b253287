//! How often each symbol occurs among some tokens, and about what they will cost.

use core::ops::{AddAssign, Range};

use lz77::tokens::Token;

use crate::alphabet::{
    DISTANCE_SPANS, END_OF_BLOCK, FIRST_LENGTH, FIXED_DISTANCES, FIXED_LITLENS, LENGTH_SPANS, Span,
};

/// The values of [`Token::litlen`] that a length symbol stands for. The last span but one stops short of
/// the longest length.
#[inline(always)]
pub(super) fn litlens_of(span: Span) -> Range<usize> {
    let last = span.last().min(Token::MAX_MATCH - usize::from(span.extra_bits > 0));
    let bias = END_OF_BLOCK - Token::MIN_MATCH;
    usize::from(span.base) + bias..last + 1 + bias
}

/// The number of *distance slots*. A match's is its distance symbol. A literal's is one of those
/// after, which have no codeword, so that no loop need ask which kind a token is. Literals are spread
/// over them, since counting in one place would wait for the last count.
pub(super) const SLOTS: usize = 2 * Token::SLOTS;

/// What a dynamic header takes, roughly: a fixed part, and a part for each symbol that occurs. The first
/// errs on the high side, since each block also costs the decoder its tables.
const HEADER_BITS: f32 = 200.0;
const HEADER_BITS_A_SYMBOL: f32 = 3.5;

/// The end of the block is not counted.
#[derive(Clone, Debug)]
pub(crate) struct Histogram {
    pub(crate) litlens: [u32; FIXED_LITLENS],
    pub(crate) distances: [u32; FIXED_DISTANCES],
    pub(crate) tokens: usize,
    /// The bytes that the tokens stand for.
    pub(crate) bytes: usize,
}

impl Histogram {
    pub(crate) const EMPTY: Self =
        Self { litlens: [0; FIXED_LITLENS], distances: [0; FIXED_DISTANCES], tokens: 0, bytes: 0 };

    /// Counts `tokens`, and writes each one's [distance slot](SLOTS).
    #[inline(always)]
    pub(super) fn of(tokens: &[Token], slots: &mut [u8]) -> Self {
        for (token, slot) in tokens.iter().zip(&mut *slots) {
            *slot = token.slot().min(Token::SLOTS + token.litlen() % Token::SLOTS) as u8;
        }
        let mut by_litlen = [0u32; Token::LITLENS];
        let mut by_slot = [0u32; SLOTS];
        for (token, &slot) in tokens.iter().zip(&*slots) {
            by_litlen[token.litlen()] += 1;
            by_slot[usize::from(slot) % SLOTS] += 1;
        }

        let (literals, matches) = by_litlen.split_at(END_OF_BLOCK);
        let matched = matches.iter().zip(Token::MIN_MATCH as u32..).map(|(count, len)| count * len);
        let bytes = (literals.iter().sum::<u32>() + matched.sum::<u32>()) as usize;
        let mut histogram = Self { tokens: tokens.len(), bytes, ..Self::EMPTY };
        histogram.litlens[..END_OF_BLOCK].copy_from_slice(literals);
        histogram.distances.copy_from_slice(&by_slot[..FIXED_DISTANCES]);
        for (count, span) in histogram.litlens[FIRST_LENGTH..].iter_mut().zip(LENGTH_SPANS) {
            *count = by_litlen[litlens_of(span)].iter().sum();
        }
        histogram
    }

    /// The bits that follow the codewords, whatever the codes.
    pub(crate) fn extra_bits(&self) -> usize {
        let lengths = self.litlens[FIRST_LENGTH..].iter().zip(LENGTH_SPANS);
        let distances = self.distances.iter().zip(DISTANCE_SPANS);
        lengths
            .chain(distances)
            .map(|(&count, span)| count as usize * usize::from(span.extra_bits))
            .sum()
    }

    /// About the bits of the header and the codewords of a dynamic block for `self` and `other` together.
    #[inline(always)]
    pub(super) fn estimate_with(&self, other: &Self) -> f32 {
        HEADER_BITS
            + code_bits(&self.litlens, &other.litlens)
            + code_bits(&self.distances, &other.distances)
    }
}

impl AddAssign<&Self> for Histogram {
    #[inline(always)]
    fn add_assign(&mut self, other: &Self) {
        self.litlens.iter_mut().zip(&other.litlens).for_each(|(sum, count)| *sum += count);
        self.distances.iter_mut().zip(&other.distances).for_each(|(sum, count)| *sum += count);
        self.tokens += other.tokens;
        self.bytes += other.bytes;
    }
}

/// The entropy of the sum of two counts, `n log n - Σ c log c`, and their share of the header. The
/// lanes fix the order of the sums, so every processor gets the same result.
#[inline(always)]
fn code_bits(left: &[u32], right: &[u32]) -> f32 {
    const LANES: usize = 8;
    // A short loop of known length would be unrolled, and then not vectorised.
    let left = core::hint::black_box(left);
    let mut totals = [0.0; LANES];
    let mut bits = [0.0; LANES];
    for (left, right) in left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            let count = (left[lane] + right[lane]) as i32 as f32;
            let header = if count > 0.0 { HEADER_BITS_A_SYMBOL } else { 0.0 };
            totals[lane] += count;
            bits[lane] += header - count * log2(count);
        }
    }
    let total: f32 = totals.iter().sum();
    total * log2(total) + bits.iter().sum::<f32>()
}

/// Within 0.0002, and finite at 0: the float's exponent, and a polynomial in its fraction that is exact
/// at both ends.
#[inline(always)]
pub(super) fn log2(x: f32) -> f32 {
    let exponent = (x.to_bits() >> 23) as i32 - 127;
    let f = f32::from_bits(x.to_bits() & 0x007f_ffff | 1.0f32.to_bits()) - 1.0;
    exponent as f32 + f + f * (1.0 - f) * (0.438_07 + f * (-0.236_69 + f * 0.080_31))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_logarithm_is_as_close_as_it_says() {
        for x in (1..300_000).map(|x| x as f32) {
            assert!((super::log2(x) - x.log2()).abs() < 0.0002, "{x}");
        }
    }
}
