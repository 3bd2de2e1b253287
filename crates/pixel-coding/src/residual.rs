//! The code for a residual, which is a sample less its prediction.
//!
//! # Algorithm
//! The residual is folded to its *zigzag* number: 0, 1, -1, 2, -2 and so on become 0, 1, 2, 3, 4. That is
//! split as in a Golomb-Rice code. The low `shift` bits are nearly uniform, and go as they are. The rest
//! picks one of 16 Golomb-like *tokens*, which is coded with adaptive frequencies; the later tokens stand
//! for ranges and have extra bits.
//!
//! The context is a [`level`]: the quantised *activity*, which is the size of residual to expect. It
//! selects the frequencies and sets `shift`, so 16 tokens cover the likely residuals at every scale.
//!
//! # Optimisations
//! The frequencies of 16 symbols are updated in a few vector operations, and learn quickly. One symbol
//! for each residual would take 256 or 65,536 counts in each context, and binary decisions would take
//! several coder steps for a sample.

use core::ops::Range;

use arithmetic::{
    Coder,
    model::{Model, Nibble},
};

use crate::Error;

/// The number of activity levels: 22 octaves of four, enough for 16-bit samples.
pub(crate) const LEVELS: usize = 88;
/// Each token's first zigzag number and its number of extra bits, both before the shift.
const TOKENS: [(u32, u32); 16] = [
    (0, 0),
    (1, 0),
    (2, 0),
    (3, 0),
    (4, 0),
    (5, 0),
    (6, 0),
    (7, 0),
    (8, 0),
    (9, 1),
    (11, 1),
    (13, 2),
    (17, 2),
    (21, 3),
    (29, 4),
    (45, 0),
];

/// The token that is followed by a bit count and that many bits.
const ESCAPE: usize = 15;

/// The token of each zigzag number, after its shift.
static TOKEN_OF: [u8; 46] = {
    let mut tokens = [0; 46];
    let mut folded = 1;
    while folded < 46 {
        let last = tokens[folded - 1];
        tokens[folded] = last + (TOKENS[last as usize + 1].0 as usize == folded) as u8;
        folded += 1;
    }
    tokens
};

/// Quantises `activity`, which is 128 times the residual to expect, to four levels an octave. Finer
/// levels would fit the distribution better, and each would learn from fewer samples.
#[inline(always)]
pub(crate) fn level(activity: u32) -> usize {
    let bits = (activity / 4 + 4).ilog2() - 2;
    ((4 * bits + ((activity / 4 + 4) >> bits) - 4) as usize).min(LEVELS - 1)
}

/// The adaptive distribution of the residuals in one context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResidualModel {
    tokens: Nibble,
    /// The low bits that bypass the tokens: the parameter `k` of a Rice code.
    shift: u32,
}

/// Each of 2^n numbers is equally likely.
struct Uniform(u32);

impl Model for Uniform {
    #[inline(always)]
    fn total(&self) -> u32 {
        1 << self.0
    }

    #[inline(always)]
    fn span(&self, value: usize) -> Option<Range<u32>> {
        Some(value as u32..value as u32 + 1)
    }

    #[inline(always)]
    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        (unit as usize, unit..unit + 1)
    }
}

/// Codes the low `bits` of `value`, up to 24, with no model.
#[inline(always)]
pub(crate) fn code_bits(coder: &mut impl Coder, value: u32, bits: u32) -> Result<u32, Error> {
    if bits == 0 {
        Ok(0)
    } else {
        Ok(coder.code(&Uniform(bits), (value & ((1 << bits) - 1)) as usize)? as u32)
    }
}

impl ResidualModel {
    pub(crate) fn new(level: usize) -> Self {
        // The first raw bit comes at level 22, an expected residual of about 6, and one more each octave.
        Self { tokens: Nibble::new(), shift: (level.saturating_sub(18) / 4).min(12) as u32 }
    }

    /// Codes a residual from -32,768 to 32,767. A decoder ignores `residual`, and returns the true one.
    #[inline(always)]
    pub(crate) fn code(&mut self, coder: &mut impl Coder, residual: i32) -> Result<i32, Error> {
        let folded = 2 * residual.unsigned_abs() - u32::from(residual > 0);
        let token =
            coder.code(&self.tokens, TOKEN_OF[(folded >> self.shift).min(45) as usize].into())?;
        self.tokens.update(token);
        let base = TOKENS[token % 16].0 << self.shift;
        let mut bits = TOKENS[token % 16].1 + self.shift;
        let rest = folded.wrapping_sub(base);
        if token == ESCAPE {
            bits = 2 + code_bits(coder, (rest | 2).ilog2() - 1, 4)?;
        }
        let folded = (base + code_bits(coder, rest, bits)?) as i32;
        Ok(if folded % 2 == 1 { (folded + 1) / 2 } else { -folded / 2 })
    }
}
