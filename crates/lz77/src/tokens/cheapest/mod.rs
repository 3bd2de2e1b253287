//! The backward pass of the [optimal parse](super::optimal): the cheapest first token of each position.
//!
//! # Invariant
//! Costs are kept modulo 2^16, so that a vector holds eight. Those that are compared lie within the
//! longest match of each other, and so differ by under 2^15: each is taken relative to the cost after
//! the shortest match. Of equal ways the one with the shortest first token wins, in every kernel.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;

use core::ops::Range;

use super::{
    Prices, Token,
    graph::{Graph, LONG, NO_SLOT},
};

/// The costs after the chunk's end that a kernel may load.
pub(super) const SPARE_COSTS: usize = LONG + 8;
/// What the cost after the shortest match counts as.
const MIDDLE: u16 = 1 << 15;

/// Fills `costs` and `steps` for the `positions`, from the costs of those after them.
pub(super) fn sweep(
    chunk: &[u8],
    graph: &Graph,
    prices: &Prices,
    positions: Range<usize>,
    costs: &mut [u16],
    steps: &mut [u16],
) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if avx2::try_sweep(chunk, graph, prices, positions.clone(), costs, steps) {
        return;
    }
    for at in positions.rev() {
        let origin = costs[at + Token::MIN_MATCH].wrapping_sub(MIDDLE);
        let way = |len: usize, price: u16| {
            (costs[at + len].wrapping_sub(origin).saturating_add(price), len)
        };
        let copy = |len: usize, slot: usize| {
            way(
                len,
                u16::from(prices.litlens[len + Token::LENGTH_BIAS]) + u16::from(prices.slots[slot]),
            )
        };
        let mut best = way(1, prices.litlens[usize::from(chunk[at])].into());
        let row = graph.rows()[at].into_iter().take_while(|&slot| slot != NO_SLOT);
        for (slot, len) in row.zip(Token::MIN_MATCH..) {
            best = best.min(copy(len, slot.into()));
        }
        let mut shortest = LONG;
        for edge in graph.edges(at) {
            for len in shortest..=edge.length() {
                best = best.min(copy(len, edge.slot()));
            }
            shortest = shortest.max(edge.length() + 1);
        }
        costs[at] = best.0.wrapping_add(origin);
        steps[at] = best.1 as u16;
    }
}
