//! A block's two codes: how a dynamic block sends them (RFC 1951, 3.2.7), and how one symbol is read
//! under them. What is refused here is what zlib refuses.

use super::{
    canonical::{Canonical, Fill},
    input::{Input, Stop, low_bits},
};
use crate::alphabet::{
    DISTANCE_SPANS, DISTANCES, END_OF_BLOCK, FIRST_LENGTH, FIRST_RUN, FIXED_DISTANCE_LENGTHS,
    FIXED_DISTANCES, FIXED_LITLEN_LENGTHS, FIXED_LITLENS, LENGTH_SPANS, LITLENS, MAX_PRECODE_BITS,
    PRECODE_ORDER, PRECODES, RUNS, Span,
};

/// A literal/length symbol, with its extra bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Litlen {
    Literal(u8),
    Length(usize),
    EndOfBlock,
}

#[derive(Clone, Debug)]
pub(crate) struct Codes {
    pub(crate) litlen: Canonical<FIXED_LITLENS>,
    pub(crate) distance: Canonical<FIXED_DISTANCES>,
}

impl Codes {
    pub(crate) const EMPTY: Self = Self { litlen: Canonical::EMPTY, distance: Canonical::EMPTY };

    pub(crate) fn assign_fixed(&mut self) {
        self.litlen.assign(&FIXED_LITLEN_LENGTHS);
        self.distance.assign(&FIXED_DISTANCE_LENGTHS);
    }

    /// The next literal/length and its width in bits. It stays in the input.
    #[inline(always)]
    pub(crate) fn look_litlen(&self, input: &mut Input<'_>) -> Result<(Litlen, u32), Stop> {
        let bits = input.peek();
        let (litlen, width) = match self.litlen.decode(bits) {
            Some((byte @ ..END_OF_BLOCK, len)) => (Litlen::Literal(byte as u8), len),
            Some((END_OF_BLOCK, len)) => (Litlen::EndOfBlock, len),
            Some((symbol @ ..LITLENS, len)) => {
                let (length, width) = with_extra(LENGTH_SPANS[symbol - FIRST_LENGTH], bits, len);
                (Litlen::Length(length), width)
            }
            other => return Err(undefined(input, other, "literal/length")),
        };
        input.need(width).map(|()| (litlen, width))
    }

    /// Takes the next distance, which may reach back over `history` bytes.
    #[inline(always)]
    pub(crate) fn read_distance(
        &self,
        input: &mut Input<'_>,
        history: usize,
    ) -> Result<usize, Stop> {
        let bits = input.peek();
        let (distance, width) = match self.distance.decode(bits) {
            Some((symbol @ ..DISTANCES, len)) => with_extra(DISTANCE_SPANS[symbol], bits, len),
            other => return Err(undefined(input, other, "distance")),
        };
        input.need(width)?;
        if distance > history {
            return Err(input.corrupt(format_args!("a distance of {distance}, before the start")));
        }
        input.skip(width).map(|()| distance)
    }
}

/// The number that `bits` stand for, given their codeword's span and length; and its whole width.
#[inline(always)]
pub(crate) fn with_extra(span: Span, bits: u64, len: u32) -> (usize, u32) {
    let extra_bits = u32::from(span.extra_bits);
    (usize::from(span.base) + low_bits(bits >> len, extra_bits) as usize, len + extra_bits)
}

#[cold]
fn undefined(input: &Input<'_>, decoded: Option<(usize, u32)>, alphabet: &str) -> Stop {
    // A code with a hole is degenerate, so one bit shows the hole.
    let width = decoded.map_or(1, |(_, len)| len);
    let cut = input.need(width).err();
    cut.unwrap_or_else(|| input.corrupt(format_args!("an undefined {alphabet} code")))
}

/// The header of a dynamic block, as far as it has been read.
#[derive(Clone, Debug)]
pub(crate) struct DynamicHeader {
    pub(crate) litlens: usize,
    pub(crate) distances: usize,
    pub(crate) precodes: usize,
    pub(crate) precode_lengths: [u8; PRECODES],
    precodes_read: usize,
    /// The symbol and length of the precodeword that starts each string of 7 bits.
    precode_table: [[u8; 2]; 1 << MAX_PRECODE_BITS],
    /// Those of the literals and lengths, then those of the distances: a run may cross over.
    pub(crate) lengths: [u8; LITLENS + DISTANCES],
    lengths_read: usize,
}

impl DynamicHeader {
    pub(crate) const EMPTY: Self = Self {
        litlens: 0,
        distances: 0,
        precodes: 0,
        precode_lengths: [0; PRECODES],
        precodes_read: 0,
        precode_table: [[0; 2]; 1 << MAX_PRECODE_BITS],
        lengths: [0; LITLENS + DISTANCES],
        lengths_read: 0,
    };

    /// Reads on from where the last call stopped, and at the end assigns the `codes`.
    pub(crate) fn read(&mut self, input: &mut Input<'_>, codes: &mut Codes) -> Result<(), Stop> {
        if self.litlens == 0 {
            self.read_counts(input)?;
        }
        if self.precodes_read < self.precodes {
            self.read_precode(input)?;
        }
        self.read_lengths(input)?;

        if self.lengths[END_OF_BLOCK] == 0 {
            return Err(input.corrupt("a block with no end-of-block code"));
        }
        let (litlens, distances) = self.lengths[..self.lengths_read].split_at(self.litlens);
        check(input, codes.litlen.assign(litlens), "literal/length")?;
        check(input, codes.distance.assign(distances), "distance")
    }

    /// HLIT, HDIST and HCLEN.
    fn read_counts(&mut self, input: &mut Input<'_>) -> Result<(), Stop> {
        let fields = input.look(14)? as usize;
        let litlens = FIRST_LENGTH + (fields & 31);
        let distances = 1 + (fields >> 5 & 31);
        if litlens > LITLENS || distances > DISTANCES {
            return Err(input.corrupt("too many length or distance symbols"));
        }
        self.litlens = litlens;
        self.distances = distances;
        self.precodes = 4 + (fields >> 10);
        input.skip(14)
    }

    fn read_precode(&mut self, input: &mut Input<'_>) -> Result<(), Stop> {
        for &symbol in &PRECODE_ORDER[self.precodes_read..self.precodes] {
            self.precode_lengths[symbol] = input.take(3)? as u8;
            self.precodes_read += 1;
        }
        let mut precode = Canonical::<PRECODES>::EMPTY;
        match precode.assign(&self.precode_lengths) {
            Fill::Degenerate => check(input, Fill::Incomplete, "code-length")?,
            fill => check(input, fill, "code-length")?,
        }
        for len in 1..=MAX_PRECODE_BITS {
            self.precode_table.copy_within(..1 << (len - 1), 1 << (len - 1));
            for (symbol, codeword) in precode.of_length(len) {
                self.precode_table[codeword] = [symbol as u8, len as u8];
            }
        }
        Ok(())
    }

    fn read_lengths(&mut self, input: &mut Input<'_>) -> Result<(), Stop> {
        let lengths = &mut self.lengths[..self.litlens + self.distances];
        // Copies, so that they stay in registers.
        let mut ahead = *input;
        let mut at = self.lengths_read;
        let mut defect = None;
        while at < lengths.len() {
            let bits = ahead.peek();
            let [symbol, len] = self.precode_table[bits as usize % (1 << MAX_PRECODE_BITS)];
            let Some(run) = usize::from(symbol).checked_sub(FIRST_RUN) else {
                let Ok(()) = ahead.skip(len.into()) else { break };
                lengths[at] = symbol;
                at += 1;
                continue;
            };
            let (count, width) = with_extra(RUNS[run], bits, len.into());
            let Ok(()) = ahead.need(width) else { break };
            if run == 0 && at == 0 {
                defect = Some("a repeat with no code length before it");
                break;
            } else if at + count > lengths.len() {
                defect = Some("a repeat past the last code length");
                break;
            } else if run == 0 {
                let last = lengths[at - 1];
                lengths[at..at + count].fill(last);
            }
            at += count;
            ahead.skip(width)?;
        }
        *input = ahead;
        self.lengths_read = at;
        match defect {
            Some(defect) => Err(input.corrupt(defect)),
            None if at < lengths.len() => Err(Stop::NeedsInput),
            None => Ok(()),
        }
    }
}

fn check(input: &Input<'_>, fill: Fill, alphabet: &str) -> Result<(), Stop> {
    match fill {
        Fill::Complete | Fill::Degenerate => Ok(()),
        Fill::Incomplete => Err(input.corrupt(format_args!("an incomplete {alphabet} code"))),
        Fill::OverFull => Err(input.corrupt(format_args!("an over-full {alphabet} code"))),
    }
}
