//! Which pipeline a block gets when the caller has named none.

use super::codecs::Codecs;
use crate::{Error, Spec};

/// The last needs the most memory for a usual block.
const CANDIDATES: [&str; 4] = ["huffman", "lz77+huffman", JPEG, "bwt:block=4+recency"];
pub(super) const JPEG: &str = "jpeg";
const SORTED: usize = 3;
/// The sample is this many slices, spread evenly over the block.
const SLICES: usize = 4;
const SLICE: usize = 16 << 10;

/// Those whose Cargo features are on. A writer chooses only in a build that has them all.
pub(super) fn candidates() -> Vec<Spec> {
    CANDIDATES.iter().filter_map(|spec| spec.parse().ok()).collect()
}

/// Codes `block` with the only candidate, or the general one that suits it, and returns its index.
pub(super) fn encode(
    block: &[u8],
    candidates: &[Codecs],
    out: &mut Vec<u8>,
) -> Result<usize, Error> {
    let index = if candidates.len() > 1 { choose(block, candidates)? } else { 0 };
    candidates[index].with(|codec| codec.encode(block, out)).map(|()| index)
}

/// The index among [`candidates`] of the general one for `block`.
fn choose(block: &[u8], candidates: &[Codecs]) -> Result<usize, Error> {
    let is_whole = block.len() <= SLICES * SLICE;
    let slices =
        block.chunks(block.len().div_ceil(SLICES)).map(|part| &part[..SLICE.min(part.len())]);
    let sample = slices.collect::<Vec<_>>().concat();
    let size = |index: usize| {
        let mut coded = Vec::new();
        candidates[index].with(|codec| codec.encode(&sample, &mut coded))?;
        Ok::<usize, Error>(coded.len() + candidates[index].spec.to_string().len())
    };
    let plain = size(0)?;
    let matched = size(1)?;
    // A saving of under 2% is not worth a slower codec.
    if plain.min(matched) * 50 > sample.len() * 49 {
        return Ok(0);
    }
    // Sorting gains more from the whole block than from the sample, but is many times slower.
    let sorted = size(SORTED)?;
    let quick = usize::from(matched < plain);
    let wins = match quick {
        0 => sorted * 50 < plain * 49,
        _ if is_whole => sorted < matched,
        _ => sorted * 10 < matched * 11,
    };
    Ok(if wins { SORTED } else { quick })
}
