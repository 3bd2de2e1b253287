//! The header of a dynamic block (RFC 1951, 3.2.7): the lengths of the two codes, with their runs
//! shortened, under a code of their own.

use alloc::vec::Vec;

use super::{
    bits::Bits,
    block::{Lengths, code_lengths, codewords},
};
use crate::alphabet::{
    DISTANCES, FIRST_LENGTH, FIRST_RUN, LITLENS, MAX_PRECODE_BITS, PRECODE_ORDER, PRECODES, RUNS,
};

#[derive(Clone, Debug)]
pub(super) struct Header {
    litlens: usize,
    distances: usize,
    precodes: usize,
    precode_lengths: [u8; PRECODES],
    /// Each precode symbol, and the value of its extra bits.
    items: Vec<[u8; 2]>,
}

impl Header {
    pub(super) fn new(lengths: &Lengths) -> Self {
        let litlens = used(&lengths.litlens).max(FIRST_LENGTH);
        let distances = used(&lengths.distances).max(1);
        let mut all = [0; LITLENS + DISTANCES];
        all[..litlens].copy_from_slice(&lengths.litlens[..litlens]);
        all[litlens..][..distances].copy_from_slice(&lengths.distances[..distances]);

        let mut items = Vec::with_capacity(litlens + distances);
        for run in all[..litlens + distances].chunk_by(|left, right| left == right) {
            push_run(run[0], run.len(), &mut items);
        }
        let mut counts = [0; PRECODES];
        items.iter().for_each(|&[symbol, _]| counts[usize::from(symbol)] += 1);
        let precode_lengths = code_lengths(counts, MAX_PRECODE_BITS);
        let precodes = used(&PRECODE_ORDER.map(|symbol| precode_lengths[symbol])).max(4);
        Self { litlens, distances, precodes, precode_lengths, items }
    }

    pub(super) fn bits(&self) -> usize {
        let width =
            |&[symbol, _]: &[u8; 2]| self.precode_lengths[usize::from(symbol)] + extra_bits(symbol);
        14 + 3 * self.precodes
            + self.items.iter().map(|item| usize::from(width(item))).sum::<usize>()
    }

    pub(super) fn write(&self, bits: &mut Bits<'_>) {
        bits.write((self.litlens - FIRST_LENGTH) as u64, 5);
        bits.write(self.distances as u64 - 1, 5);
        bits.write(self.precodes as u64 - 4, 4);
        for &symbol in &PRECODE_ORDER[..self.precodes] {
            bits.write(self.precode_lengths[symbol].into(), 3);
        }
        let codewords = codewords(&self.precode_lengths);
        for &[symbol, extra] in &self.items {
            let len = self.precode_lengths[usize::from(symbol)];
            let field = u64::from(codewords[usize::from(symbol)]) | u64::from(extra) << len;
            bits.write(field, (len + extra_bits(symbol)).into());
        }
    }
}

/// The number of lengths, less the zeros at the end.
fn used(lengths: &[u8]) -> usize {
    lengths.iter().rposition(|&len| len > 0).map_or(0, |last| last + 1)
}

fn extra_bits(symbol: u8) -> u8 {
    usize::from(symbol).checked_sub(FIRST_RUN).map_or(0, |run| RUNS[run].extra_bits)
}

/// Appends `count` times the length `len`.
fn push_run(len: u8, mut count: usize, items: &mut Vec<[u8; 2]>) {
    if len > 0 {
        items.push([len, 0]);
        count -= 1;
    }
    let shortest = usize::from(RUNS[0].base);
    while count >= shortest {
        let run = if len > 0 { 0 } else { 1 + usize::from(count >= RUNS[2].base.into()) };
        let mut taken = count.min(RUNS[run].last());
        // Leave enough for another run, and not one or two lengths to be spelled out.
        if (1..shortest).contains(&(count - taken)) {
            taken = count - shortest;
        }
        items.push([(FIRST_RUN + run) as u8, (taken - usize::from(RUNS[run].base)) as u8]);
        count -= taken;
    }
    items.extend(core::iter::repeat_n([len, 0], count));
}
