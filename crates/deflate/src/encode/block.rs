//! One block: its codes, the shortest of its three forms, and its bits.

use codec_core::kernels::with_vectors;
use lz77::tokens::Token;

use super::{
    bits::Bits,
    header::Header,
    histogram::{Histogram, SLOTS, litlens_of},
};
use crate::alphabet::{
    DISTANCE_SPANS, DYNAMIC, END_OF_BLOCK, FIRST_LENGTH, FIXED, FIXED_DISTANCE_LENGTHS,
    FIXED_DISTANCES, FIXED_LITLEN_LENGTHS, FIXED_LITLENS, LENGTH_SPANS, LITLENS, MAX_CODE_BITS,
    MAX_STORED, STORED, for_each_used, reversed,
};

/// BFINAL and BTYPE.
const TYPE_BITS: usize = 3;

/// The lengths of a block's two codes.
#[derive(Clone, Debug)]
pub(crate) struct Lengths {
    pub(crate) litlens: [u8; FIXED_LITLENS],
    pub(crate) distances: [u8; FIXED_DISTANCES],
}

impl Lengths {
    pub(crate) const FIXED: Self =
        Self { litlens: FIXED_LITLEN_LENGTHS, distances: FIXED_DISTANCE_LENGTHS };

    pub(super) fn optimal(histogram: &Histogram) -> Self {
        let mut litlens = histogram.litlens;
        litlens[END_OF_BLOCK] = 1;
        Self {
            litlens: code_lengths(litlens, MAX_CODE_BITS),
            distances: code_lengths(histogram.distances, MAX_CODE_BITS),
        }
    }

    /// The bits of a block under these codes, but for a dynamic header.
    pub(crate) fn bits(&self, histogram: &Histogram) -> usize {
        let dot = |counts: &[u32], lengths: &[u8]| {
            counts.iter().zip(lengths).map(|(&count, &len)| count * u32::from(len)).sum::<u32>()
        };
        let codewords = dot(&histogram.litlens, &self.litlens)
            + dot(&histogram.distances, &self.distances)
            + u32::from(self.litlens[END_OF_BLOCK]);
        TYPE_BITS + codewords as usize + histogram.extra_bits()
    }
}

/// The optimal lengths of at most `limit` bits. At least two symbols get one: the code is then
/// complete, which some decoders insist on.
pub(super) fn code_lengths<const N: usize>(mut counts: [u32; N], limit: usize) -> [u8; N] {
    let used = counts.iter().filter(|&&count| count > 0).count();
    let unused = counts.iter_mut().filter(|count| **count == 0);
    unused.take(2usize.saturating_sub(used)).for_each(|count| *count = 1);
    let mut lengths = [0; N];
    static_huffman::limited_lengths(&counts, limit as u8, &mut lengths)
        .expect("each alphabet fits its limit");
    lengths
}

/// The canonical codewords of these lengths (RFC 1951, 3.2.2), in the order of the stream.
pub(super) fn codewords<const N: usize>(lengths: &[u8; N]) -> [u16; N] {
    let mut counts = [0u16; MAX_CODE_BITS + 1];
    for_each_used(lengths, |_, len| counts[len] += 1);
    let mut next = [0u16; MAX_CODE_BITS + 1];
    for len in 1..MAX_CODE_BITS {
        next[len + 1] = (next[len] + counts[len]) << 1;
    }
    let mut codewords = [0; N];
    for_each_used(lengths, |symbol, len| {
        codewords[symbol] = reversed(next[len], len);
        next[len] += 1;
    });
    codewords
}

/// A block's shorter form of fixed and dynamic.
#[derive(Clone, Debug)]
pub(super) struct Coded {
    pub(super) lengths: Lengths,
    /// None for the fixed codes.
    header: Option<Header>,
    pub(super) bits: usize,
}

impl Coded {
    pub(super) fn new(histogram: &Histogram) -> Self {
        let lengths = Lengths::optimal(histogram);
        let header = Header::new(&lengths);
        let bits = header.bits() + lengths.bits(histogram);
        match Lengths::FIXED.bits(histogram) {
            fixed if fixed <= bits => Self { lengths: Lengths::FIXED, header: None, bits: fixed },
            _ => Self { lengths, header: Some(header), bits },
        }
    }

    /// `slots` are the tokens' [distance slots](SLOTS).
    pub(super) fn write(&self, tokens: &[Token], slots: &[u8], is_last: bool, bits: &mut Bits<'_>) {
        write_type(if self.header.is_some() { DYNAMIC } else { FIXED }, is_last, bits);
        if let Some(header) = &self.header {
            header.write(bits);
        }
        let table = TokenTable::new(&self.lengths);
        with_vectors(
            #[inline(always)]
            || {
                let pairs = tokens.as_chunks::<2>().0.iter().zip(slots.as_chunks::<2>().0);
                bits.write_pairs(pairs.map(
                    #[inline(always)]
                    |(tokens, slots)| {
                        [table.field(tokens[0], slots[0]), table.field(tokens[1], slots[1])]
                    },
                ));
            },
        );
        if tokens.len() % 2 == 1 {
            let (field, width) = table.field(tokens[tokens.len() - 1], slots[tokens.len() - 1]);
            bits.write(field, width);
        }
        bits.write(table.end_of_block.bits.into(), table.end_of_block.width.into());
    }
}

#[derive(Clone, Copy, Default)]
struct Field {
    bits: u32,
    width: u8,
    /// Of a distance: its codeword's length.
    len: u8,
}

/// The bits of every token, with no branch on its kind.
struct TokenTable {
    /// The codeword, and a length's extra bits.
    litlens: [Field; Token::LITLENS],
    /// The codeword, less the span's base in the place of the extra bits: adding the distance there
    /// completes it.
    slots: [Field; SLOTS],
    end_of_block: Field,
}

impl TokenTable {
    fn new(lengths: &Lengths) -> Self {
        let litlen_codewords = codewords(&lengths.litlens);
        let codeword = |symbol: usize| Field {
            bits: litlen_codewords[symbol].into(),
            width: lengths.litlens[symbol],
            len: 0,
        };
        let mut litlens = [Field::default(); Token::LITLENS];
        for_each_used(&lengths.litlens[..LITLENS], |symbol, len| {
            let Field { bits, width, .. } = codeword(symbol);
            if symbol < END_OF_BLOCK {
                litlens[symbol] = codeword(symbol);
            } else if let Some(index) = symbol.checked_sub(FIRST_LENGTH) {
                let span = LENGTH_SPANS[index];
                for (field, extra) in litlens[litlens_of(span)].iter_mut().zip(0..) {
                    *field =
                        Field { bits: bits | extra << len, width: width + span.extra_bits, len: 0 };
                }
            }
        });
        let mut slots = [Field::default(); SLOTS];
        let distance_codewords = codewords(&lengths.distances);
        for (symbol, span) in DISTANCE_SPANS.into_iter().enumerate() {
            let len = lengths.distances[symbol];
            let bits =
                u32::from(distance_codewords[symbol]).wrapping_sub(u32::from(span.base) << len);
            slots[symbol] = Field { bits, width: len + span.extra_bits, len };
        }
        Self { litlens, slots, end_of_block: codeword(END_OF_BLOCK) }
    }

    /// The bits and their number, which is 48 at most.
    #[inline(always)]
    fn field(&self, token: Token, slot: u8) -> (u64, u32) {
        let litlen = &self.litlens[token.litlen()];
        let slot = &self.slots[usize::from(slot) % SLOTS];
        let distance =
            (token.distance() as u32).wrapping_shl(slot.len.into()).wrapping_add(slot.bits);
        let bits = u64::from(distance).wrapping_shl(litlen.width.into()) | u64::from(litlen.bits);
        (bits, u32::from(litlen.width) + u32::from(slot.width))
    }
}

fn write_type(kind: u32, is_last: bool, bits: &mut Bits<'_>) {
    bits.write(u64::from(kind << 1) | u64::from(is_last), TYPE_BITS as u32);
}

/// The bits of `len` bytes in stored blocks, the first of which starts at the bit `position`.
pub(crate) fn stored_bits(len: usize, position: usize) -> usize {
    let blocks = len.div_ceil(MAX_STORED).max(1);
    let first_type = (position + TYPE_BITS).next_multiple_of(8) - position;
    first_type + 8 * (blocks - 1) + 32 * blocks + 8 * len
}

/// Writes as many stored blocks as `bytes` need, and at least one.
pub(super) fn write_stored(mut bytes: &[u8], is_last: bool, bits: &mut Bits<'_>) {
    loop {
        let block;
        (block, bytes) = bytes.split_at(bytes.len().min(MAX_STORED));
        write_type(STORED, is_last && bytes.is_empty(), bits);
        bits.align();
        let len = block.len() as u16;
        bits.write(u64::from(!len) << 16 | u64::from(len), 32);
        bits.write_bytes(block);
        if bytes.is_empty() {
            return;
        }
    }
}
