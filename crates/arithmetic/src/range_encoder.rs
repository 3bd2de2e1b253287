//! The range coder of `range.rs`, under a [`Distribution`]. `range_decoder.rs` mirrors it.
//!
//! # Algorithm
//! A probability has 44 bits and the range as few as 48, so a whole `unit = range / TOTAL` would waste
//! up to a sixteenth of it. The range is multiplied by the span instead, to 128 bits, and the high
//! half kept; see [`part`].
//!
//! # Invariant
//! Both ends of a part are rounded down and its width is too, so parts never overlap. The least is
//! 15 wide. The encoder renormalises after every symbol, so slices can be cut anywhere.

use alloc::{vec, vec::Vec};

use codec_core::{kernels::with_vectors, support::high_product};

use crate::{
    Error,
    distribution::{Distribution, PRECISION, Span, Symbol},
    range,
};

/// The symbols for which room is made at a time. More would zero memory that is never used.
const CHUNK: usize = 512;
/// The most bytes that a symbol shifts out.
const SYMBOL_BYTES: usize = PRECISION.div_ceil(8) as usize;

/// The start and the width of the part of `range` that `span` takes.
#[inline(always)]
pub(crate) fn part(range: u64, span: Span) -> [u64; 2] {
    let [start, probability] = span.fractions();
    [high_product(range, start), high_product(range, probability)]
}

/// A place between two symbols, from which a [`RangeDecoder`](crate::RangeDecoder) can go on. To
/// store it, store its three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Position {
    /// The bytes that have been shifted out.
    pub bytes: u64,
    /// The next seven digits of the interval's lower end.
    pub low: u64,
    /// The interval's width.
    pub range: u64,
}

/// A range coder for the models of [`distribution`](crate::distribution). A
/// [`RangeDecoder`](crate::RangeDecoder) gives the symbols back in the same order, if it is given
/// the same distributions. The number of symbols is not stored.
///
/// The bytes do not depend on how the symbols are split into calls. They are at most two more than
/// the information in the message. A call that fails codes nothing.
///
/// ```
/// use arithmetic::{RangeDecoder, RangeEncoder, distribution::{Gaussian, Uniform}};
///
/// let latents = [23, -15, 78, 43, -69];
/// let model = Gaussian::new(-100..=100, &[35.2, -1.7, 30.1, 71.2, -75.1], 25.0)?;
///
/// let mut encoder = RangeEncoder::new();
/// encoder.encode(&Uniform::new(1..=6)?, 4)?;
/// encoder.encode_slice(&model, &latents)?;
/// let bytes = encoder.finish();
///
/// let mut decoder = RangeDecoder::new(&bytes);
/// assert_eq!(decoder.decode(&Uniform::new(1..=6)?)?, 4);
/// let mut restored = [0; 5];
/// decoder.decode_slice(&model, &mut restored)?;
/// assert_eq!((restored, decoder.finish()?), (latents, bytes.len()));
/// # Ok::<(), arithmetic::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("DefaultRangeEncoder", "queue"))]
pub struct RangeEncoder {
    state: range::RangeEncoder,
    /// A byte that no carry reaches, the output, and room for more.
    buffer: Vec<u8>,
}

impl RangeEncoder {
    /// An encoder with no symbols yet.
    pub fn new() -> Self {
        Self { state: range::RangeEncoder::new(0), buffer: vec![0] }
    }

    /// Codes one symbol. Fails if it is out of range, or the distribution is not sound.
    #[inline]
    #[doc(alias = "encode_symbol")]
    pub fn encode(
        &mut self,
        distribution: &impl Distribution,
        symbol: impl Symbol,
    ) -> Result<(), Error> {
        distribution.check_count(1)?;
        with_vectors(
            #[inline(always)]
            || self.encode_chunk(distribution, 0, &[symbol]),
        )
    }

    /// Codes `symbols`, under one distribution for all or under one with parameters for each. An
    /// error names the index of the symbol or parameter at fault.
    #[doc(alias("encode_symbols", "encode_iid_symbols"))]
    pub fn encode_slice<S: Symbol>(
        &mut self,
        distribution: &impl Distribution,
        symbols: &[S],
    ) -> Result<(), Error> {
        distribution.check_count(symbols.len())?;
        let before = self.state;
        let last_settled = before.at().checked_sub(1).map(|at| self.buffer[at]);
        for (number, chunk) in symbols.chunks(CHUNK).enumerate() {
            let outcome = with_vectors(
                #[inline(always)]
                || self.encode_chunk(distribution, number * CHUNK, chunk),
            );
            if outcome.is_err() {
                self.state = before;
                let settled = &mut self.buffer[..before.at()];
                // The interval was less than a unit of these bytes wide, so one carry at most came.
                if settled.last().copied() != last_settled {
                    take_back_carry(settled);
                }
                return outcome;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn encode_chunk<S: Symbol>(
        &mut self,
        distribution: &impl Distribution,
        first: usize,
        symbols: &[S],
    ) -> Result<(), Error> {
        let mut state = self.state;
        let buffer = self.with_room(symbols.len());
        distribution.each_span(
            first,
            symbols,
            #[inline(always)]
            |span| {
                let [start, width] = part(state.range(), span);
                state.narrow_to(start, width, buffer);
                state.renormalise(buffer);
            },
        )?;
        self.state = state;
        Ok(())
    }

    /// The buffer, long enough for this many symbols and the word that is stored after them.
    #[inline(always)]
    fn with_room(&mut self, symbols: usize) -> &mut [u8] {
        let needed = self.state.at() + symbols * SYMBOL_BYTES + 8;
        if self.buffer.len() < needed {
            // Some more, so that single symbols seldom come here.
            self.buffer.resize(needed + 64, 0);
        }
        &mut self.buffer
    }

    /// The place after the symbols so far, for [`RangeDecoder::seek`](crate::RangeDecoder::seek).
    #[doc(alias("pos", "checkpoint"))]
    pub fn position(&self) -> Position {
        Position { bytes: self.state.at() as u64, low: self.state.low(), range: self.state.range() }
    }

    /// Ends the number so that it decodes whatever bytes follow it, and returns it.
    #[doc(alias = "into_compressed")]
    pub fn finish(mut self) -> Vec<u8> {
        let end = self.state.finish(self.with_room(0));
        self.buffer.truncate(end);
        self.buffer.remove(0);
        self.buffer
    }
}

impl Default for RangeEncoder {
    fn default() -> Self {
        Self::new()
    }
}

/// Undoes [`range::propagate_carry`].
fn take_back_carry(bytes: &mut [u8]) {
    for byte in bytes.iter_mut().rev() {
        *byte = byte.wrapping_sub(1);
        if *byte != 0xff {
            return;
        }
    }
}
