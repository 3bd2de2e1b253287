//! Arithmetic coding as a lecture gives it, on exact fractions. It needs the `exact` feature.
//!
//! The fractions grow with the message, so the time is quadratic at best: this is for teaching, and
//! for checking other coders.
//!
//! ```
//! use arithmetic::{Frequencies, exact::Alphabet};
//!
//! let alphabet = Alphabet::new(&Frequencies::from_counts([('a', 2), ('b', 1), ('c', 1)])?);
//! let interval = alphabet.encode("abca".chars())?;
//! assert_eq!(interval.to_string(), "[11/32, 23/64)");
//! assert_eq!(interval.bit_string(), "010110");
//! assert_eq!(alphabet.decode(&interval.midpoint(), 4)?, ['a', 'b', 'c', 'a']);
//! # Ok::<(), arithmetic::Error>(())
//! ```

use alloc::{format, string::String, vec::Vec};
use core::fmt;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::{Error, Frequencies};

/// A fraction of any size.
pub type Fraction = num_rational::BigRational;

/// The numbers from `low` up to, but not including, `high`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "Elias coding")]
pub struct Interval {
    low: Fraction,
    high: Fraction,
}

impl Interval {
    /// `[0, 1)`, the interval of the empty message.
    pub fn whole() -> Self {
        Self { low: Fraction::zero(), high: Fraction::one() }
    }

    /// The least number inside.
    pub fn low(&self) -> &Fraction {
        &self.low
    }

    /// The least number above. It lies outside, and decodes to another message.
    pub fn high(&self) -> &Fraction {
        &self.high
    }

    /// The probability of the message.
    pub fn width(&self) -> Fraction {
        &self.high - &self.low
    }

    /// The number in the middle.
    #[doc(alias = "tag")]
    pub fn midpoint(&self) -> Fraction {
        (&self.low + &self.high) / BigInt::from(2)
    }

    /// Whether `number` lies inside.
    pub fn contains(&self, number: &Fraction) -> bool {
        (&self.low..&self.high).contains(&number)
    }

    /// The part of this interval that `part` is of the whole.
    #[must_use]
    pub fn narrow(&self, part: &Self) -> Self {
        let width = self.width();
        Self { low: &self.low + &width * &part.low, high: &self.low + &width * &part.high }
    }

    /// The fewest binary digits after the point that stay inside whatever digits follow them.
    pub fn bit_string(&self) -> String {
        let (digits, count) = self.shortest();
        if count == 0 { String::new() } else { format!("{digits:0count$b}") }
    }

    /// The number that [`bit_string`](Self::bit_string) spells.
    pub fn number(&self) -> Fraction {
        let (digits, count) = self.shortest();
        Fraction::new(digits, BigInt::one() << count)
    }

    fn shortest(&self) -> (BigInt, usize) {
        let width = self.width();
        let mut count = (width.denom().bits() - width.numer().bits()).saturating_sub(1) as usize;
        loop {
            let scale = BigInt::one() << count;
            let digits = (&self.low * &scale).ceil();
            if &digits + BigInt::one() <= &self.high * scale {
                return (digits.to_integer(), count);
            }
            count += 1;
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {})", self.low, self.high)
    }
}

/// Each symbol's part of `[0, 1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet<S> {
    parts: Vec<(S, Interval)>,
}

impl<S: Ord + Clone> Alphabet<S> {
    /// Shares `[0, 1)` out in symbol order, in proportion to `frequencies`.
    pub fn new(frequencies: &Frequencies<S>) -> Self {
        let share = |count: u64| Fraction::new(count.into(), frequencies.total().into());
        let mut cumulative = 0;
        let part = |(symbol, count): (&S, u64)| {
            cumulative += count;
            (symbol.clone(), Interval { low: share(cumulative - count), high: share(cumulative) })
        };
        Self { parts: frequencies.iter().map(part).collect() }
    }

    /// The part that `symbol` owns, if it has a probability.
    pub fn part(&self, symbol: &S) -> Option<&Interval> {
        let index = self.parts.binary_search_by(|entry| entry.0.cmp(symbol)).ok()?;
        Some(&self.parts[index].1)
    }

    /// The interval of `message`. Fails if one of its symbols has no probability.
    pub fn encode(&self, message: impl IntoIterator<Item = S>) -> Result<Interval, Error> {
        self.observed_encode(message, |_, _, _| {})
    }

    /// `observe` is told of each symbol, with the interval before it and after.
    pub(crate) fn observed_encode(
        &self,
        message: impl IntoIterator<Item = S>,
        mut observe: impl FnMut(&Interval, &S, &Interval),
    ) -> Result<Interval, Error> {
        message.into_iter().try_fold(Interval::whole(), |interval, symbol| {
            let unknown = || Error::invalid("a symbol has no probability in its model");
            let narrowed = interval.narrow(self.part(&symbol).ok_or_else(unknown)?);
            observe(&interval, &symbol, &narrowed);
            Ok(narrowed)
        })
    }

    /// The message of `len` symbols whose interval holds `number`. Fails unless that is in `[0, 1)`.
    pub fn decode(&self, number: &Fraction, len: usize) -> Result<Vec<S>, Error> {
        self.observed_decode(number, len, |_, _| {})
    }

    /// `observe` is told of each symbol, with its part of the whole.
    pub(crate) fn observed_decode(
        &self,
        number: &Fraction,
        len: usize,
        mut observe: impl FnMut(&S, &Interval),
    ) -> Result<Vec<S>, Error> {
        let mut number = number.clone();
        let mut message = Vec::new();
        for _ in 0..len {
            let owner = self.parts.get(self.parts.partition_point(|entry| entry.1.high <= number));
            let owner = owner.filter(|entry| entry.1.contains(&number));
            let (symbol, part) = owner.ok_or_else(|| Error::invalid("a number outside [0, 1)"))?;
            observe(symbol, part);
            message.push(symbol.clone());
            number = (number - &part.low) / part.width();
        }
        Ok(message)
    }
}
