//! The kernels in safe Rust, on words of 8 bytes (SWAR).
//!
//! To compress the bytes that a bitmap byte picks, each moves down by 1, 2 and 4 places, as the bits
//! of its distance say: the parallel suffix method of Hacker's Delight, section 7-4, on bytes and
//! with its masks in a table. The same steps backwards expand them.

use core::mem::MaybeUninit;

use super::room::Room;

/// What to do for one value of a bitmap byte. Each pair is for its zeros and for its ones.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Moves {
    /// For each of the three steps, the bytes into which another moves.
    targets: [[u64; 2]; 3],
    /// The bytes whose bit is one, and how many they are.
    picked: u64,
    ones: usize,
}

static MOVES: [Moves; 256] = {
    let mut all = [Moves { targets: [[0; 2]; 3], picked: 0, ones: 0 }; 256];
    let mut cell = 0;
    while cell < 256 * 8 * 3 {
        let mask = cell / 24;
        let place = cell / 3 % 8;
        let step = cell % 3;
        let side = mask >> place & 1;
        let distance = place - equal_bits_before(mask, place);
        if distance >> step & 1 == 1 {
            all[mask].targets[step][side] |= 0xff << (8 * (place - distance % (2 << step)));
        }
        all[mask].picked |= (0xff * side as u64) << (8 * place);
        all[mask].ones = mask.count_ones() as usize;
        cell += 1;
    }
    all
};

/// How many bits of `mask` below `place` equal the bit at `place`.
pub(super) const fn equal_bits_before(mask: usize, place: usize) -> usize {
    let ones = (mask & ((1 << place) - 1)).count_ones() as usize;
    if mask >> place & 1 == 1 { ones } else { place - ones }
}

impl Moves {
    #[inline(always)]
    fn compress(&self, mut words: [u64; 2]) -> [u64; 2] {
        for (step, targets) in self.targets.iter().enumerate() {
            for (word, target) in words.iter_mut().zip(targets) {
                *word ^= (*word ^ *word >> (8 << step)) & target;
            }
        }
        words
    }

    #[inline(always)]
    fn expand(&self, mut words: [u64; 2]) -> [u64; 2] {
        for (step, targets) in self.targets.iter().enumerate().rev() {
            for (word, target) in words.iter_mut().zip(targets) {
                *word ^= ((*word ^ *word >> (8 << step)) & target) << (8 << step);
            }
        }
        words
    }
}

/// The eights that cover `len` bytes.
fn eights<B>(bytes: &mut [B], len: usize) -> &mut [[B; 8]] {
    &mut bytes.as_chunks_mut().0[..len.div_ceil(8)]
}

fn word_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().expect("the range has 8 bytes"))
}

pub(super) fn translate(input: &[u8], table: &[u8; 256], ranks: &mut [u8]) {
    for (rank, &byte) in ranks.iter_mut().zip(input) {
        *rank = table[usize::from(byte)];
    }
}

pub(super) fn split(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    zeros: &mut [u8],
) -> usize {
    split_with(ranks, len, pivot, bits, |at, group| zeros[at..at + 8].copy_from_slice(&group))
}

pub(super) fn filter(ranks: &mut [u8], len: usize, pivot: u8, bits: &mut [u8]) -> usize {
    split_with(ranks, len, pivot, bits, |_, _| {})
}

fn split_with(
    ranks: &mut [u8],
    len: usize,
    pivot: u8,
    bits: &mut [u8],
    mut put_zeros: impl FnMut(usize, [u8; 8]),
) -> usize {
    let bits = &mut bits[..len.div_ceil(8)];
    for (mask, group) in bits.iter_mut().zip(eights(ranks, len)) {
        // Subtract the low seven bits under a guard bit, and then look at the highest.
        const HIGH: u64 = u64::from_le_bytes([0x80; 8]);
        let word = u64::from_le_bytes(*group);
        let pivots = u64::from_le_bytes([pivot; 8]);
        let low_reaches = (word | HIGH) - (pivots & !HIGH);
        let flags = if pivot < 0x80 { word | low_reaches } else { word & low_reaches } & HIGH;
        // The product gathers the highest bit of every byte in its top byte.
        *mask = (flags.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8;
    }
    let mut ones = 0;
    for (index, &mask) in bits.iter().enumerate() {
        let moves = &MOVES[usize::from(mask)];
        let [left, right] = moves.compress([word_at(ranks, 8 * index); 2]);
        put_zeros(8 * index - ones, left.to_le_bytes());
        ranks[ones..ones + 8].copy_from_slice(&right.to_le_bytes());
        ones += moves.ones;
    }
    ones
}

pub(super) fn pack(ranks: &mut [u8], len: usize, first: u8, width: usize, bits: &mut [u8]) {
    for (index, group) in eights(ranks, len).iter().enumerate() {
        let mut word = u64::from_le_bytes(*group) - u64::from_le_bytes([first; 8]);
        // Join neighbours into pairs, fours and the eight.
        for (half, mask) in [(1, 0x00ff_00ff_00ff_00ff), (2, 0xffff_0000_ffff), (4, 0xffff_ffff)] {
            word = word & mask | (word & !mask) >> (half * (8 - width));
        }
        bits[index * width..][..8].copy_from_slice(&word.to_le_bytes());
    }
}

#[inline(always)]
pub(super) fn count_ones(bits: &[u8]) -> usize {
    let (words, rest) = bits.as_chunks::<8>();
    let in_words = words.iter().map(|&word| u64::from_le_bytes(word).count_ones() as usize);
    in_words.sum::<usize>() + rest.iter().map(|byte| byte.count_ones() as usize).sum::<usize>()
}

pub(super) fn merge(bits: &[u8], len: usize, zeros: &[u8], ones: &[u8], out: &mut Room) {
    merge_with(bits, len, |at| word_at(zeros, at), ones, out);
}

pub(super) fn spread(bits: &[u8], len: usize, symbol: u8, ones: &[u8], out: &mut Room) {
    merge_with(bits, len, |_| u64::from_le_bytes([symbol; 8]), ones, out);
}

fn merge_with(
    bits: &[u8],
    len: usize,
    zeros_at: impl Fn(usize) -> u64,
    ones: &[u8],
    out: &mut Room,
) {
    let mut taken = 0;
    for (index, (group, &mask)) in eights(out, len).iter_mut().zip(bits).enumerate() {
        let moves = &MOVES[usize::from(mask)];
        let [left, right] = moves.expand([zeros_at(8 * index - taken), word_at(ones, taken)]);
        *group = (left ^ (left ^ right) & moves.picked).to_le_bytes().map(MaybeUninit::new);
        taken += moves.ones;
    }
}

pub(super) fn unpack(bits: &[u8], len: usize, width: usize, symbols: &[u8; 64], out: &mut Room) {
    fn with_width<const WIDTH: usize>(
        bits: &[u8],
        symbols: &[u8; 64],
        out: &mut [[MaybeUninit<u8>; 8]],
    ) {
        for (index, group) in out.iter_mut().enumerate() {
            let word = word_at(bits, index * WIDTH);
            for (place, byte) in group.iter_mut().enumerate() {
                byte.write(symbols[(word >> (place * WIDTH)) as usize % (1 << WIDTH)]);
            }
        }
    }
    let by_width = [
        with_width::<1>,
        with_width::<2>,
        with_width::<3>,
        with_width::<4>,
        with_width::<5>,
        with_width::<6>,
    ];
    by_width[width - 1](bits, symbols, eights(out, len));
}
