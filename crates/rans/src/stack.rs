//! rANS on one 64-bit state, under a [`Distribution`].
//!
//! # Algorithm
//! The steps are those of `state.rs`, with `M` = [`TOTAL`] and bytes for digits. The encoder appends
//! the digits that it shifts out, and at the end the state. It then reverses them all, so that the
//! decoder reads forwards.
//!
//! # Invariant
//! Between symbols `L <= x < 2^64`, where `L` = 2^56 is [`LOWER_BOUND`]. That is 2^12 times `M`, which
//! keeps the cost of a symbol within 2^-11 bits of its information, and far closer on average.
//!
//! # Optimisations
//! A symbol moves up to six bytes. Their number comes from counts of leading zeros, and one store or
//! load of a word moves them, with no branch.

use alloc::vec::Vec;

use codec_core::{bit_io, kernels::with_vectors, support::shift_in};

use crate::{
    Error,
    distribution::{Distribution, PRECISION, Span, Symbol, TOTAL},
};

/// `L`, and the state before the first symbol.
const LOWER_BOUND: u64 = 1 << 56;
/// The spans that are made at a time, to be coded last first. They take 1 KiB of stack.
const CHUNK: usize = 64;
const CERTAIN: Span = Span::new(0..TOTAL).unwrap();

/// A place between two symbols, from which an [`AnsDecoder`] can go on. To store it, store its two
/// numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The bytes from there to the end of the encoder's output.
    pub bytes_left: u64,
    /// The state `x`.
    pub state: u64,
}

/// An rANS coder for the models of [`distribution`](crate::distribution).
///
/// It is a stack: an [`AnsDecoder`] undoes the last call first. Within a slice the order is kept.
/// The number of symbols is not stored. The bytes are at most eight more than the information in
/// the message. A call that fails codes nothing.
///
/// ```
/// use rans::{AnsDecoder, AnsEncoder, distribution::{Categorical, Laplace}};
///
/// let kinds = Categorical::from_counts(&[5, 2, 1])?;
/// let residuals = Laplace::new(-255..=255, 0.0, &[1.5, 4.0, 20.0])?;
///
/// let mut encoder = AnsEncoder::new();
/// encoder.encode_slice(&residuals, &[1, -3, 40])?;
/// encoder.encode(&kinds, 2)?; // Last in, first out.
/// let bytes = encoder.finish();
///
/// let mut decoder = AnsDecoder::new(&bytes)?;
/// assert_eq!(decoder.decode(&kinds)?, 2);
/// let mut restored = [0; 3];
/// decoder.decode_slice(&residuals, &mut restored)?;
/// assert_eq!((restored, decoder.finish()?), ([1, -3, 40], bytes.len()));
/// # Ok::<(), rans::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("AnsCoder", "DefaultAnsCoder", "stack"))]
pub struct AnsEncoder {
    state: u64,
    /// The digits that have been shifted out, the first of them first.
    digits: Vec<u8>,
}

impl AnsEncoder {
    /// An encoder with no symbols yet.
    pub fn new() -> Self {
        Self { state: LOWER_BOUND, digits: Vec::new() }
    }

    /// Codes one symbol. Fails if it is out of range, or the distribution is not sound.
    #[inline]
    #[doc(alias("encode_symbol", "push"))]
    pub fn encode(
        &mut self,
        distribution: &impl Distribution,
        symbol: impl Symbol,
    ) -> Result<(), Error> {
        distribution.check_count(1)?;
        with_vectors(
            #[inline(always)]
            || {
                distribution.each_span(0, &[symbol], |span| {
                    self.state = push(self.state, span, &mut self.digits);
                })
            },
        )
    }

    /// Codes `symbols` last first, so that they decode in order. The distribution is one for all, or
    /// has parameters for each. An error names the index of a symbol or parameter at fault.
    #[doc(alias("encode_symbols_reverse", "encode_iid_symbols_reverse"))]
    pub fn encode_slice<S: Symbol>(
        &mut self,
        distribution: &impl Distribution,
        symbols: &[S],
    ) -> Result<(), Error> {
        distribution.check_count(symbols.len())?;
        let before = self.digits.len();
        let outcome = with_vectors(
            #[inline(always)]
            || push_all(self.state, distribution, symbols, &mut self.digits),
        );
        self.state = outcome.inspect_err(|_| self.digits.truncate(before))?;
        Ok(())
    }

    /// The place from which [`AnsDecoder::seek`] decodes the symbols so far, the latest first.
    #[doc(alias("pos", "checkpoint"))]
    pub fn position(&self) -> Position {
        Position { bytes_left: self.digits.len() as u64, state: self.state }
    }

    /// Returns the bytes.
    #[doc(alias = "into_compressed")]
    pub fn finish(mut self) -> Vec<u8> {
        self.digits.extend_from_slice(&self.state.to_le_bytes());
        self.digits.reverse();
        self.digits
    }
}

impl Default for AnsEncoder {
    fn default() -> Self {
        Self::new()
    }
}

#[inline(always)]
fn push_all<S: Symbol>(
    mut state: u64,
    distribution: &impl Distribution,
    symbols: &[S],
    digits: &mut Vec<u8>,
) -> Result<u64, Error> {
    let mut spans = [CERTAIN; CHUNK];
    for (number, chunk) in symbols.chunks(CHUNK).enumerate().rev() {
        let mut len = 0;
        distribution.each_span(
            number * CHUNK,
            chunk,
            #[inline(always)]
            |span| {
                spans[len] = span;
                len += 1;
            },
        )?;
        for &span in spans[..len].iter().rev() {
            state = push(state, span, digits);
        }
    }
    Ok(state)
}

/// Renormalises and encodes.
#[inline(always)]
fn push(state: u64, span: Span, digits: &mut Vec<u8>) -> u64 {
    let frequency = span.frequency();
    // The step stays below 2^64 once `top` has been shifted to below the frequency.
    let top = state >> (64 - PRECISION);
    let to_same_length = frequency.leading_zeros().saturating_sub(top.leading_zeros());
    let bits = to_same_length + u32::from(top >> to_same_length >= frequency);
    let bytes = bits.div_ceil(8);
    let len = digits.len();
    digits.extend_from_slice(&state.to_le_bytes());
    digits.truncate(len + bytes as usize);
    let x = state >> (8 * bytes);
    ((x / frequency) << PRECISION) + x % frequency + span.start()
}

/// Reads what an [`AnsEncoder`] wrote, the last call first.
///
/// Damaged input, or other distributions than the encoder's, give wrong symbols or an error, and never
/// a panic. A call that fails takes nothing from the input.
#[derive(Clone, Debug)]
pub struct AnsDecoder<'a> {
    input: &'a [u8],
    read: usize,
    state: u64,
}

impl<'a> AnsDecoder<'a> {
    /// A decoder of the bytes that `input` begins with. Others may follow them, unless it is to
    /// [`seek`](Self::seek) a position of the encoder's. Fails if it begins with no state.
    #[doc(alias = "from_compressed")]
    pub fn new(input: &'a [u8]) -> Result<Self, Error> {
        match u64::from_be_bytes(*input.first_chunk().ok_or_else(Error::truncated)?) {
            ..LOWER_BOUND => Err(Error::corrupt("a state out of range")),
            state => Ok(Self { input, read: 8, state }),
        }
    }

    /// The next symbol, which was coded under `distribution`.
    #[inline]
    #[doc(alias("decode_symbol", "pop"))]
    pub fn decode<D: Distribution>(&mut self, distribution: &D) -> Result<D::Symbol, Error> {
        distribution.check_count(1)?;
        with_vectors(
            #[inline(always)]
            || self.pop(distribution, 0),
        )
    }

    /// Fills `symbols` with the next ones. An error names the index at which it arose.
    #[doc(alias("decode_symbols", "decode_iid_symbols"))]
    pub fn decode_slice<S: Symbol>(
        &mut self,
        distribution: &impl Distribution,
        symbols: &mut [S],
    ) -> Result<(), Error> {
        distribution.check_count(symbols.len())?;
        *self = with_vectors(
            #[inline(always)]
            || {
                let mut decoder = self.clone();
                for (index, place) in symbols.iter_mut().enumerate() {
                    let symbol = decoder.pop(distribution, index).and_then(Symbol::convert);
                    *place =
                        symbol.map_err(move |error| error.at(format_args!("index {index}")))?;
                }
                Ok::<_, Error>(decoder)
            },
        )?;
        Ok(())
    }

    /// Decodes and renormalises.
    #[inline(always)]
    fn pop<D: Distribution>(&mut self, distribution: &D, index: usize) -> Result<D::Symbol, Error> {
        let slot = self.state % TOTAL;
        let (symbol, span) = distribution.find(index, slot)?;
        if !span.contains(slot) {
            return Err(Error::corrupt("a state outside every symbol's span"));
        }
        let x = span.frequency() * (self.state >> PRECISION) + (slot - span.start());
        let shift = x.leading_zeros() & 56;
        let read = self.read + shift as usize / 8;
        if read > self.input.len() {
            return Err(Error::truncated());
        }
        let next = u64::from_be_bytes(bit_io::load(self.input, self.read));
        self.state = shift_in(x, next, shift);
        self.read = read;
        Ok(symbol)
    }

    /// The place before the next symbol.
    #[doc(alias = "pos")]
    pub fn position(&self) -> Position {
        Position { bytes_left: (self.input.len() - self.read) as u64, state: self.state }
    }

    /// Goes on from `position`, which the encoder or a decoder of the same input gave. Fails, and
    /// stays where it is, if no such place can exist.
    pub fn seek(&mut self, position: Position) -> Result<(), Error> {
        match (self.input.len() as u64).checked_sub(position.bytes_left) {
            Some(read @ 8..) if position.state >= LOWER_BOUND => {
                self.read = read as usize;
                self.state = position.state;
                Ok(())
            }
            _ => Err(Error::invalid("the position is not one of this input")),
        }
    }

    /// Checks that every symbol has been decoded, and returns how many bytes the encoder wrote.
    #[doc(alias("bytes_used", "is_empty"))]
    pub fn finish(self) -> Result<usize, Error> {
        match self.state {
            LOWER_BOUND => Ok(self.read),
            _ => Err(Error::corrupt("the state is not the encoder's first; are symbols left?")),
        }
    }
}
