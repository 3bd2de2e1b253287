//! The near-optimal parse: the tokens decide the blocks and their codes, and the codes decide which
//! tokens are cheapest. Each pass prices the one by the other, and the shortest result is kept.

use alloc::vec::Vec;

use lz77::tokens::{Parser, Prices, Token, knob};

use super::{
    block::{Coded, Lengths},
    histogram::{Histogram, SYMBOLS, log2},
    level::Level,
    split::Splitter,
};
use crate::alphabet::{DISTANCE_SPANS, FIRST_LENGTH, FIXED_DISTANCES, FIXED_LITLENS, LENGTH_SPANS};

/// A chunk up to this long is also parsed for the fixed codes. A longer one repays a header.
const FIXED_UP_TO: usize = 4096;

/// Leaves the best tokens for the chunk, which has been parsed once, in `best`.
pub(super) fn refine(
    level: Level,
    parser: &mut Parser,
    splitter: &mut Splitter,
    best: &mut Vec<Token>,
) {
    let mut fewest_bits = usize::MAX;
    let mut weigh = |parser: &Parser, splitter: &mut Splitter| {
        splitter.split(parser.tokens(), level.granule);
        let forms = Vec::from_iter(splitter.blocks.iter().map(Coded::new));
        let bits = forms.iter().map(|form| form.bits).sum();
        if bits < fewest_bits {
            fewest_bits = bits;
            parser.tokens().clone_into(best);
        }
        forms
    };

    let mut forms = weigh(parser, splitter);
    for pass in 0..level.passes {
        let is_exact = pass + knob(22, 2) as u32 >= level.passes && pass > 0;
        let mut end = 0;
        let regions = Vec::from_iter(splitter.blocks.iter().zip(&forms).map(|(block, form)| {
            end += block.bytes;
            (end, if is_exact { exact_prices(&form.lengths) } else { ideal_prices(block) })
        }));
        parser.reparse(&regions);
        forms = weigh(parser, splitter);
    }
    if parser.chunk().len() <= FIXED_UP_TO {
        parser.reparse(&[(FIXED_UP_TO, exact_prices(&Lengths::FIXED))]);
        weigh(parser, splitter);
    }
}

/// Each symbol at its information content. That moves more smoothly than a codeword's length, so the
/// passes are slower to stick.
fn ideal_prices(histogram: &Histogram) -> Prices {
    fn bits<const N: usize>(counts: &[u32; N]) -> [f32; N] {
        let all = log2(counts.iter().sum::<u32>().max(4) as f32);
        counts.map(|count| {
            (all - log2((count as f32).max(knob(23, 50) as f32 / 100.0)))
                .max(knob(24, 100) as f32 / 100.0)
        })
    }
    prices(bits(&histogram.litlens), bits(&histogram.distances))
}

fn exact_prices(lengths: &Lengths) -> Prices {
    fn bits<const N: usize>(lengths: &[u8; N]) -> [f32; N] {
        let unused = lengths.iter().max().map_or(0, |longest| longest + knob(25, 1) as u8);
        lengths.map(|len| if len > 0 { len } else { unused }.into())
    }
    prices(bits(&lengths.litlens), bits(&lengths.distances))
}

/// The tokens' prices, from the bits of each symbol's codeword.
fn prices(litlens: [f32; FIXED_LITLENS], distances: [f32; FIXED_DISTANCES]) -> Prices {
    let price =
        |bits: f32, extra: u8| ((bits + f32::from(extra)) * f32::from(Prices::BIT) + 0.5) as u16;
    Prices {
        litlens: SYMBOLS.map(usize::from).map(|symbol| {
            let span = symbol.checked_sub(FIRST_LENGTH).map(|index| LENGTH_SPANS[index]);
            price(litlens[symbol], span.map_or(0, |span| span.extra_bits))
        }),
        slots: core::array::from_fn(|slot| {
            price(distances[slot], DISTANCE_SPANS.get(slot).map_or(0, |span| span.extra_bits))
        }),
    }
}
