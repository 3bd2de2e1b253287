//! The near-optimal parse: the tokens decide the blocks and their codes, and the codes decide which
//! tokens are cheapest. Each pass prices the one by the other, and the shortest result is kept.

use alloc::{borrow::ToOwned, vec::Vec};

use lz77::tokens::{Parser, Prices, Token};

use super::{
    block::{Coded, Lengths},
    histogram::{Histogram, litlens_of, log2},
    level::Level,
    split::Splitter,
};
use crate::alphabet::{
    DISTANCE_SPANS, END_OF_BLOCK, FIRST_LENGTH, FIXED_DISTANCES, FIXED_LITLENS, LENGTH_SPANS,
    MAX_CODE_BITS,
};

/// A chunk up to this long is also parsed for the fixed codes. A longer one repays a header.
const FIXED_UP_TO: usize = 4096;

/// After a pass that saves less than one part in this many, the next would save next to nothing.
const SETTLED: usize = 200;

/// Leaves the best tokens for the chunk, which has been parsed once, in `best`.
pub(super) fn refine(
    level: Level,
    parser: &mut Parser,
    splitter: &mut Splitter,
    best: &mut Vec<Token>,
) {
    let mut fewest_bits = usize::MAX;
    // Keeps the tokens if they are the best. Returns their blocks' forms, and whether they gained much.
    let mut weigh = |parser: &Parser, splitter: &mut Splitter| {
        splitter.split(parser.tokens(), level.granule);
        let forms = Vec::from_iter(splitter.blocks.iter().map(Coded::new));
        let bits: usize = forms.iter().map(|form| form.bits).sum();
        let is_gaining = bits + bits / SETTLED < fewest_bits;
        if bits < fewest_bits {
            fewest_bits = bits;
            parser.tokens().clone_into(best);
        }
        (forms, is_gaining)
    };

    let (mut forms, mut is_gaining) = weigh(parser, splitter);
    // What would be stored stays so, whatever the prices.
    let is_stored = forms.iter().map(|form| form.bits).sum::<usize>() >= 8 * parser.chunk().len();
    for pass in 1..=if is_stored { 0 } else { level.passes } {
        // The last of several passes fits the tokens to the codewords that they will really get.
        let is_last = pass > 1 && (pass == level.passes || !is_gaining);
        let mut end = 0;
        let regions = Vec::from_iter(splitter.blocks.iter().zip(&forms).map(|(block, form)| {
            end += block.bytes;
            (end, if is_last { exact_prices(&form.lengths) } else { ideal_prices(block) })
        }));
        parser.reparse(&regions);
        (forms, is_gaining) = weigh(parser, splitter);
        if is_last {
            break;
        }
    }
    if parser.chunk().len() <= FIXED_UP_TO {
        parser.reparse(&[(FIXED_UP_TO, exact_prices(&Lengths::FIXED))]);
        weigh(parser, splitter);
    }
}

/// Each symbol at its information content. That moves more smoothly than a codeword's length, so the
/// passes are slower to stick. One that does not occur counts as a half, and none costs under a bit.
fn ideal_prices(histogram: &Histogram) -> Prices {
    fn bits<const N: usize>(counts: &[u32; N]) -> [f32; N] {
        let all = log2(counts.iter().sum::<u32>().max(4) as f32);
        counts.map(|count| (all - log2((count as f32).max(0.5))).max(1.0))
    }
    prices(bits(&histogram.litlens), bits(&histogram.distances))
}

/// Each symbol at its codeword's length, and one that has none at a bit more than the longest.
fn exact_prices(lengths: &Lengths) -> Prices {
    fn bits<const N: usize>(lengths: &[u8; N]) -> [f32; N] {
        let unused = lengths.iter().max().map_or(0, |longest| longest + 1);
        lengths.map(|len| if len > 0 { len } else { unused }.into())
    }
    prices(bits(&lengths.litlens), bits(&lengths.distances))
}

/// The tokens' prices, from the bits of each symbol's codeword.
fn prices(litlens: [f32; FIXED_LITLENS], distances: [f32; FIXED_DISTANCES]) -> Prices {
    let price = |bits: f32, extra: u8| {
        ((bits.min(MAX_CODE_BITS as f32) + f32::from(extra)) * f32::from(Prices::BIT) + 0.5) as u8
    };
    let mut prices = Prices { litlens: [0; Token::LITLENS], slots: [u8::MAX; Token::SLOTS] };
    for (own, &bits) in prices.litlens.iter_mut().zip(&litlens[..END_OF_BLOCK]) {
        *own = price(bits, 0);
    }
    for (span, &bits) in LENGTH_SPANS.into_iter().zip(&litlens[FIRST_LENGTH..]) {
        prices.litlens[litlens_of(span)].fill(price(bits, span.extra_bits));
    }
    for ((own, span), bits) in prices.slots.iter_mut().zip(DISTANCE_SPANS).zip(distances) {
        *own = price(bits, span.extra_bits);
    }
    prices
}
