//! The decoder for `range_encoder.rs`.
//!
//! # Algorithm
//! The coded number lies the fraction `x = offset / range` of the way through the interval, and the
//! symbol is the one whose span holds the slot `x * TOTAL`.
//!
//! # Invariant
//! A symbol is taken only if its [`part`] of the range holds `offset`. So `x` may be estimated in any
//! way: a wrong estimate costs time, and the exact slot then decides.
//!
//! # Optimisations
//! - The exact slot is a division of 128 bits by 64. One in `f64` is quicker, and nearly always enough.
//! - Either stands between one symbol and the next, after a look-up and the renormalisation. Under a
//!   table, [`run_of_guesses`] does without. A symbol of probability `p` leaves the fraction
//!   `(x - start) / p`, so the next look-up waits for one multiplication by the table's `1 / p`.
//!   That magnifies the error in `x`, so it is done only once: meanwhile `x` itself is made anew from
//!   `offset` and `1 / range`, which also follows by multiplication.

use codec_core::{
    bit_io,
    kernels::with_vectors,
    support::{high_product, shift_in},
};

use crate::{
    Error,
    distribution::{Distribution, Guide, PRECISION, Span, Symbol, TOTAL},
    range::{CODE_BYTES, FLUSH_BYTES, FULL_RANGE, LEAST_RANGE, renorm_shift},
    range_encoder::{Position, part},
};

/// `1 / range` is kept as 2^111 over it, which is from 2^55 to 2^63.
const INVERSE_BITS: u32 = 111;
/// Each guess lets that drift by up to 2^-39 of itself. Making it anew this often keeps the guesses good.
const LONGEST_RUN: usize = 1024;
/// The spans beside a wrong guess that are tried before dividing, which costs about as much as they.
const NEIGHBOURS: usize = 6;

#[derive(Clone, Copy, Debug)]
struct State {
    /// The coded number less `low`.
    offset: u64,
    range: u64,
    /// Where the next bytes are.
    at: usize,
}

/// Reads what a [`RangeEncoder`](crate::RangeEncoder) wrote.
///
/// Damaged input, or other distributions than the encoder's, give wrong symbols or an error, and never
/// a panic. A call that fails takes nothing from the input. Call [`finish`](Self::finish) at the
/// end: it always notices input that was cut short.
#[derive(Clone, Debug)]
#[doc(alias = "DefaultRangeDecoder")]
pub struct RangeDecoder<'a> {
    input: &'a [u8],
    state: State,
}

impl<'a> RangeDecoder<'a> {
    /// A decoder of the number that `input` begins with. Other bytes may follow it.
    #[doc(alias = "from_compressed")]
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, state: State { offset: digits(input, 0), range: FULL_RANGE, at: CODE_BYTES } }
    }

    /// The next symbol, which was coded under `distribution`.
    #[inline]
    #[doc(alias = "decode_symbol")]
    pub fn decode<D: Distribution>(&mut self, distribution: &D) -> Result<D::Symbol, Error> {
        distribution.check_count(1)?;
        with_vectors(
            #[inline(always)]
            || {
                let mut state = self.state;
                let symbol = step(&mut state, self.input, distribution, 0)?;
                self.state = state;
                Ok(symbol)
            },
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
        self.state = with_vectors(
            #[inline(always)]
            || fill(self.state, self.input, distribution, symbols),
        )?;
        Ok(())
    }

    /// The place after the symbols so far. It equals the encoder's at the same symbol.
    #[doc(alias = "pos")]
    pub fn position(&self) -> Position {
        let bytes = self.state.at - CODE_BYTES;
        let low = digits(self.input, bytes).wrapping_sub(self.state.offset) & FULL_RANGE;
        Position { bytes: bytes as u64, low, range: self.state.range }
    }

    /// Goes on from `position`, which the encoder or a decoder of these bytes gave. Fails, and stays
    /// where it is, if the bytes there do not fit it.
    pub fn seek(&mut self, position: Position) -> Result<(), Error> {
        let Position { bytes, low, range } = position;
        let bytes = usize::try_from(bytes).ok().filter(|&bytes| bytes <= self.input.len());
        let state = bytes.and_then(|bytes| {
            // A carry that came later has changed only the digits before these.
            let offset = digits(self.input, bytes).wrapping_sub(low) & FULL_RANGE;
            let is_sound = (LEAST_RANGE..=FULL_RANGE).contains(&range) && offset < range;
            is_sound.then_some(State { offset, range, at: bytes + CODE_BYTES })
        });
        self.state =
            state.ok_or_else(|| Error::invalid("the position is not one of this input"))?;
        Ok(())
    }

    /// Checks that the encoder ended here, and returns how many bytes it wrote.
    #[doc(alias("bytes_used", "maybe_exhausted"))]
    pub fn finish(self) -> Result<usize, Error> {
        const FREE_BITS: usize = 8 * (CODE_BYTES - FLUSH_BYTES);
        let end = end_within(&self.state, self.input)?;
        // The encoder rounded `low` up to a multiple of 2^`FREE_BITS`; the digits below are not its.
        let following = digits(self.input, end) >> (8 * FLUSH_BYTES);
        match self.state.offset.wrapping_sub(following) >> FREE_BITS {
            0 => Ok(end),
            _ => Err(Error::corrupt("the coded number does not end here; are symbols left?")),
        }
    }
}

/// The seven bytes from `at` on.
fn digits(input: &[u8], at: usize) -> u64 {
    u64::from_be_bytes(bit_io::load(input, at)) >> 8
}

/// Where the encoder's bytes end if it stopped here.
#[inline(always)]
fn end_within(state: &State, input: &[u8]) -> Result<usize, Error> {
    let end = state.at - CODE_BYTES + FLUSH_BYTES;
    if end <= input.len() { Ok(end) } else { Err(Error::truncated()) }
}

#[inline(always)]
fn fill<S: Symbol>(
    mut state: State,
    input: &[u8],
    distribution: &impl Distribution,
    symbols: &mut [S],
) -> Result<State, Error> {
    let mut index = 0;
    while index < symbols.len() {
        let symbol = step(&mut state, input, distribution, index).and_then(Symbol::convert);
        symbols[index] = symbol.map_err(move |error| error.at(format_args!("index {index}")))?;
        index += 1;
        if let Some(guide) = distribution.guide() {
            let end = symbols.len().min(index + LONGEST_RUN);
            index += run_of_guesses(&mut state, input, guide, &mut symbols[index..end]);
        }
    }
    Ok(state)
}

/// Decodes the symbol at `index`.
#[inline(always)]
fn step<D: Distribution>(
    state: &mut State,
    input: &[u8],
    distribution: &D,
    index: usize,
) -> Result<D::Symbol, Error> {
    // Through `i64`, which converts in one instruction.
    let x = state.offset as i64 as f64 / state.range as i64 as f64;
    // The sum has the top 52 bits of `x` as its fraction, or is 2.
    let estimate = ((1.0 + x).to_bits() >> (52 - PRECISION)) % TOTAL;
    let symbol = match distribution.find(index, estimate) {
        Ok((symbol, span)) if take(state, span) => symbol,
        _ => {
            let (symbol, span) = find_exactly(*state, input, distribution, index)?;
            take(state, span);
            symbol
        }
    };
    renormalise(state, bit_io::load(input, state.at));
    end_within(state, input)?;
    Ok(symbol)
}

/// Narrows the interval to `span`, if the coded number lies there.
#[inline(always)]
fn take(state: &mut State, span: Span) -> bool {
    let [start, width] = part(state.range, span);
    let is_inside = state.offset.wrapping_sub(start) < width;
    if is_inside {
        state.offset -= start;
        state.range = width;
    }
    is_inside
}

/// Shifts in as many of the `next` bytes as the range needs, and returns how many bits.
#[inline(always)]
fn renormalise(state: &mut State, next: [u8; 8]) -> u32 {
    let shift = renorm_shift(state.range);
    state.offset = shift_in(state.offset, u64::from_be_bytes(next), shift);
    state.range <<= shift;
    state.at += shift as usize / 8;
    shift
}

#[cold]
#[inline(never)]
fn find_exactly<D: Distribution>(
    mut state: State,
    input: &[u8],
    distribution: &D,
    index: usize,
) -> Result<(D::Symbol, Span), Error> {
    end_within(&state, input)?;
    // The last slot at which a part would start no later than `offset`.
    let slot = ((u128::from(state.offset + 1) << PRECISION) - 1) / u128::from(state.range);
    let (symbol, span) = distribution.find(index, (slot as u64).min(TOTAL - 1))?;
    match take(&mut state, span) {
        true => Ok((symbol, span)),
        false => Err(Error::corrupt("a number outside every symbol's interval")),
    }
}

/// Decodes for as long as the guesses are right and a word of input is left, and returns how many
/// symbols. As a function of its own, it has the registers to itself.
#[inline(never)]
fn run_of_guesses<S: Symbol>(
    shared_state: &mut State,
    input: &[u8],
    guide: Guide<'_>,
    symbols: &mut [S],
) -> usize {
    const RECIPROCAL_BITS: u32 = Guide::RECIPROCAL_BITS;
    with_vectors(
        #[inline(always)]
        move || {
            let mut state = *shared_state;
            let Some(last_word) = input.len().checked_sub(8) else { return 0 };
            // A quarter of it, so that the conversions are signed.
            let inverse = (1u128 << (INVERSE_BITS - 2)) as f64 / state.range as i64 as f64;
            let mut inverse_range = (inverse as i64 as u64) << 2;
            let fraction =
                |offset, inverse_range| high_product(offset, inverse_range) << (128 - INVERSE_BITS);
            let mut slot = fraction(state.offset, inverse_range) >> (64 - PRECISION);
            let mut done = 0;
            while done < symbols.len() && state.at <= last_word {
                let x = fraction(state.offset, inverse_range);
                let Some(rank) = guide.guess(slot) else { break };
                let mut narrowed = state;
                let (symbol, span, reciprocal) = match guide.entry(rank) {
                    Some(entry) if take(&mut narrowed, entry.1) => entry,
                    _ => match take_neighbour(&mut narrowed, &guide, rank) {
                        Some(entry) => entry,
                        None => break,
                    },
                };
                let Some(symbol) = S::from_number(symbol.to_number()) else { break };
                state = narrowed;
                let [start, _] = span.fractions();
                slot = high_product(
                    x.wrapping_sub(start) >> (RECIPROCAL_BITS - PRECISION),
                    reciprocal,
                );
                let next = input[state.at..].first_chunk().copied().unwrap_or_default();
                let shift = renormalise(&mut state, next);
                // After a very rare symbol this is nonsense, and the guesses are bad until the run ends.
                inverse_range = high_product(inverse_range, reciprocal)
                    .wrapping_shl((64 - RECIPROCAL_BITS).wrapping_sub(shift));
                symbols[done] = symbol;
                done += 1;
            }
            *shared_state = state;
            done
        },
    )
}

/// Walks from a wrong guess towards the coded number, and takes the span that holds it if that is near.
#[inline(always)]
fn take_neighbour(
    state: &mut State,
    guide: &Guide<'_>,
    mut rank: usize,
) -> Option<(usize, Span, u64)> {
    cold_path();
    let [start, _] = part(state.range, guide.entry(rank)?.1);
    let direction = if state.offset < start { -1 } else { 1 };
    for _ in 0..NEIGHBOURS {
        rank = rank.wrapping_add_signed(direction);
        let entry = guide.entry(rank)?;
        if take(state, entry.1) {
            return Some(entry);
        }
    }
    None
}

/// Marks the path that calls it as rare.
#[cold]
#[inline(always)]
fn cold_path() {}
