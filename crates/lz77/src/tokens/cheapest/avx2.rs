//! The [backward pass](super), eight lengths at a time.
//!
//! A byte shuffle turns a position's row of slots into their prices, and one instruction gives the least
//! of eight costs with its place. The costs of the row's lengths stay in two registers, and shift by one
//! lane for each position: loading them just after they were stored one by one would stall.

#![allow(unsafe_code)]

use core::{arch::x86_64::*, ops::Range};

use codec_core::{DetectedIsa, Isa};

use super::MIDDLE;
use crate::tokens::{
    Prices, Token,
    graph::{Graph, LONG, NO_SLOT, ROW},
};

const LANES: usize = 8;

/// [`sweep`](super::sweep), if AVX2 is active.
pub(super) fn try_sweep(
    chunk: &[u8],
    graph: &Graph,
    prices: &Prices,
    positions: Range<usize>,
    costs: &mut [u16],
    steps: &mut [u16],
) -> bool {
    let is_active = matches!(DetectedIsa::active().isa(), Isa::Avx2 | Isa::Avx512);
    if is_active {
        // SAFETY: the set was detected, and both include what the function enables.
        unsafe { sweep(chunk, graph, prices, positions, costs, steps) };
    }
    is_active
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
fn sweep(
    chunk: &[u8],
    graph: &Graph,
    prices: &Prices,
    positions: Range<usize>,
    costs: &mut [u16],
    steps: &mut [u16],
) {
    let by_length: [u16; Token::MAX_MATCH + ROW] = core::array::from_fn(|len| {
        prices.litlens.get(len + Token::LENGTH_BIAS).map_or(0, |&price| price.into())
    });
    let row_prices = [0, LANES].map(|lane| load(&by_length[Token::MIN_MATCH + lane..]));
    let slot_prices = [0, 16].map(|slot| load(&prices.slots[slot..]));

    let end = positions.end;
    let rows = &graph.rows()[..end];
    let chunk = &chunk[..end];
    let steps = &mut steps[..end];
    // The costs of the next three positions, and those that the last position's row reached.
    let mut ahead = [costs[end], costs[end + 1], costs[end + 2]];
    let mut reached = [0, LANES].map(|lane| load(&costs[end + Token::MIN_MATCH + lane..]));
    for at in positions.rev() {
        let origin = ahead[2].wrapping_sub(MIDDLE);
        let origins = _mm_set1_epi16(origin as i16);
        reached = [
            _mm_alignr_epi8::<14>(reached[0], _mm_set1_epi16(ahead[2] as i16)),
            _mm_alignr_epi8::<14>(reached[1], reached[0]),
        ];

        let slots = load(&rows[at]);
        let is_far = _mm_slli_epi16::<3>(slots);
        let [near, far] = slot_prices.map(|table| _mm_shuffle_epi8(table, slots));
        let is_none = _mm_cmpeq_epi8(slots, _mm_set1_epi8(NO_SLOT as i8));
        let low_bytes = _mm_or_si128(_mm_blendv_epi8(near, far, is_far), is_none);
        let distance_prices =
            [_mm_unpacklo_epi8(low_bytes, is_none), _mm_unpackhi_epi8(low_bytes, is_none)];
        let [low, high] = [0, 1].map(|half| {
            let prices = _mm_adds_epu16(distance_prices[half], row_prices[half]);
            let ways = _mm_adds_epu16(_mm_sub_epi16(reached[half], origins), prices);
            least(ways, Token::MIN_MATCH + half * LANES)
        });
        let mut best = low.min(high);
        if rows[at][ROW - 1] != NO_SLOT {
            best = best.min(least_long(graph.edges(at), prices, &by_length, &costs[at..], origins));
        }
        let literal = ahead[0]
            .wrapping_sub(origin)
            .saturating_add(prices.litlens[usize::from(chunk[at])].into());
        best = best.min(u32::from(literal) << 16 | 1);

        let cost = ((best >> 16) as u16).wrapping_add(origin);
        costs[at] = cost;
        steps[at] = best as u16;
        ahead = [cost, ahead[0], ahead[1]];
    }
}

/// The [`least`] way whose first token is too long for a row. `costs` starts at the position.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
fn least_long(
    edges: &[Token],
    prices: &Prices,
    by_length: &[u16],
    costs: &[u16],
    origins: __m128i,
) -> u32 {
    let mut best = u32::MAX;
    let mut shortest = LONG;
    for edge in edges.iter().filter(|edge| edge.length() >= LONG) {
        let distance_price = _mm256_set1_epi16(prices.slots[edge.slot()].into());
        let mut room = _mm256_sub_epi16(
            _mm256_set1_epi16((edge.length() - shortest) as i16),
            _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
        );
        let spanned = shortest..shortest + (edge.length() + 1 - shortest).next_multiple_of(ROW);
        let own_prices = by_length[spanned.clone()].as_chunks::<ROW>().0;
        let reached = costs[spanned.clone()].as_chunks::<ROW>().0;
        for ((own_prices, reached), len) in own_prices.iter().zip(reached).zip(spanned.step_by(ROW))
        {
            let is_too_long = _mm256_srai_epi16::<15>(room);
            let prices = _mm256_add_epi16(load_row(own_prices), distance_price);
            let ways = _mm256_sub_epi16(load_row(reached), _mm256_broadcastw_epi16(origins));
            let ways = _mm256_adds_epu16(ways, _mm256_or_si256(prices, is_too_long));
            let low = least(_mm256_castsi256_si128(ways), len);
            let high = least(_mm256_extracti128_si256::<1>(ways), len + LANES);
            best = best.min(low.min(high));
            room = _mm256_sub_epi16(room, _mm256_set1_epi16(ROW as i16));
        }
        shortest = edge.length() + 1;
    }
    best
}

/// The least of the costs of eight lengths from `first` on, in the high half, and its length in the low.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
fn least(ways: __m128i, first: usize) -> u32 {
    (_mm_cvtsi128_si32(_mm_minpos_epu16(ways)) as u32).rotate_left(16) + first as u32
}

/// The first 16 bytes of `items`, which are integers.
#[inline(always)]
fn load<T: Into<u16>>(items: &[T]) -> __m128i {
    let items = &items[..16 / size_of::<T>()];
    // SAFETY: they have 16 bytes, and SSE2 is part of the target.
    unsafe { _mm_loadu_si128(items.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load_row(row: &[u16; ROW]) -> __m256i {
    // SAFETY: it has 32 bytes.
    unsafe { _mm256_loadu_si256(row.as_ptr().cast()) }
}
