//! What a literal costs, roughly, which decides how short a match is worth finding.

use super::Token;

/// The unit of the cost is a quarter of a bit.
pub(super) const BIT: u32 = 4;
/// From this cost on, as in machine code, a match of 3 bytes pays.
pub(super) const DEAR: u32 = 7 * BIT;
/// Under this cost, as in DNA, short strings are all over the window, and only long matches pay.
pub(super) const CHEAP: u32 = 3 * BIT;
/// The most bytes or tokens in a sample: enough to tell text from machine code.
const SAMPLE: usize = 2048;
/// Bytes are sampled in runs of this many.
const RUN: usize = 8;
/// A shorter input does not show its statistics, and will hardly pay for a code of its own.
const MIN_LEN: usize = 512;
/// Fewer literals do not show theirs.
const MIN_LITERALS: u32 = 128;

/// Before any parse, from a sample of the bytes. One that repeats the last is left out, since a match
/// will take it.
pub(super) fn guessed_cost(bytes: &[u8]) -> u32 {
    if bytes.len() < MIN_LEN {
        return 8 * BIT;
    }
    let mut counts = [0; 256];
    for run in 0..(SAMPLE.min(bytes.len() / 2) / RUN) as u32 {
        // Steps of the golden ratio fall evenly, and never in time with records or rows.
        let fraction = u64::from(run.wrapping_mul(0x9e37_79b9));
        let start = (fraction * (bytes.len() - RUN) as u64) >> 32;
        for pair in bytes[start as usize..][..=RUN].windows(2) {
            counts[usize::from(pair[1])] += u32::from(pair[0] != pair[1]);
        }
    }
    cost(&counts)
}

/// From the literals that the last `tokens` have left over, such as the digits between the keys of a
/// table, if there are enough.
pub(super) fn measured_cost(tokens: &[Token]) -> Option<u32> {
    let mut counts = [0; Token::LITLENS];
    tokens.iter().rev().take(SAMPLE).for_each(|token| counts[token.litlen()] += 1);
    let counts = &counts[..256];
    (counts.iter().sum::<u32>() >= MIN_LITERALS).then(|| cost(counts))
}

/// The entropy, and a literal's share of the choice between literal and match. That is about a quarter
/// more in text, and less where literals are cheap, since matches are then rare. A prefix code
/// that also has the lengths spends about two bits at least.
fn cost(counts: &[u32]) -> u32 {
    // In quarters of a bit, for a count of a sample.
    let log2 = |count: u32| u64::from(count).pow(BIT).ilog2();
    let total = counts.iter().sum::<u32>().max(1);
    let information: u32 = counts.iter().filter(|&&count| count > 1).map(|&it| it * log2(it)).sum();
    let entropy = (total * log2(total) - information + total / 2) / total;
    (entropy + entropy * entropy / (20 * BIT)).clamp(2 * BIT, 8 * BIT)
}
