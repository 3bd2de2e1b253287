//! Logistic mixing, as in PAQ, in integers: several predictions of one bit make a better one.
//!
//! # Algorithm
//! A probability is [`stretch`]ed to its log-odds, or logit, where a confident one lies far from
//! zero and so counts for more than in a plain average. A [`Mixer`] is one neuron: it sums the
//! logits with weights, and [`squash`] makes that a probability again. After each bit the weights
//! take a step of gradient descent on the coding cost:
//!
//! ```text
//! p    = squash(sum of w[i] * stretch(p[i]))
//! w[i] += learning rate * (bit - p) * stretch(p[i])
//! ```
//!
//! M. Mahoney, "Data Compression Explained", under "Logistic Mixing".
//!
//! # Optimisations
//! Both ends must compute the same bits on every processor, which `exp` and `ln` do not promise.
//! Both functions are therefore tables, built in integers at compile time. Weights and inputs have
//! 16 bits, so that one instruction multiplies eight pairs.

use crate::kernels;

/// The greatest logit. Logits are in units of 1/256, so this is just under 11, where a probability
/// is about 2^-16 from certainty.
pub const LIMIT: i16 = 2815;

/// The logistic function, indexed by the logit plus [`LIMIT`].
static SQUASH: [u16; 2 * LIMIT as usize + 1] = {
    // e^(-1/256), and its powers, in units of 2^-40.
    const DECAY: u128 = 1_095_225_038_176;
    let mut table = [0; 2 * LIMIT as usize + 1];
    let mut power = 1u128 << 40;
    let mut logit = 0;
    while logit <= LIMIT as usize {
        let probability = (1 << 56) / ((1 << 40) + power);
        table[LIMIT as usize + logit] = probability as u16;
        table[LIMIT as usize - logit] = (65_536 - probability) as u16;
        power = (power * DECAY) >> 40;
        logit += 1;
    }
    table
};

/// Its inverse at the middle of each of 4,096 steps of probability. Twelve bits keep it to 8 KiB.
static STRETCH: [i16; 4096] = {
    let mut table = [0; 4096];
    let mut cell = 0;
    let mut logit = 0;
    while cell < 4096 {
        while (SQUASH[logit] as usize) < 16 * cell + 8 {
            logit += 1;
        }
        table[cell] = logit as i16 - LIMIT;
        cell += 1;
    }
    table
};

/// The logit `256 ln(p / (1 - p))`, for `p` = `probability` / 65,536.
#[inline(always)]
#[doc(alias("logit", "log-odds"))]
pub fn stretch(probability: u16) -> i16 {
    STRETCH[usize::from(probability >> 4)]
}

/// The logistic function, the inverse of [`stretch`]. It never gives 0.
#[inline(always)]
#[doc(alias("sigmoid", "logistic function"))]
pub fn squash(logit: i16) -> u16 {
    SQUASH[(logit.clamp(-LIMIT, LIMIT) + LIMIT) as usize]
}

/// The shift update of a bit counter or an APM entry: moves `probability` towards `bit`, by
/// 2^-`shift` of the way.
#[inline(always)]
#[doc(alias("shift counter", "exponential moving average"))]
pub fn nudge(probability: &mut u16, bit: bool, shift: u32) {
    let target = if bit { 65_535 } else { 0 };
    *probability = (i32::from(*probability) + ((target - i32::from(*probability)) >> shift)) as u16;
}

/// A logistic mixer: the weights of `N` inputs, in units of 2^-14 and so between -2 and 2. `N` is a
/// multiple of 8; pad the inputs with zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(16))]
#[doc(alias("neuron", "logistic mixing"))]
pub struct Mixer<const N: usize>([i16; N]);

impl<const N: usize> Mixer<N> {
    /// A mixer that gives each input `weight` / 16,384.
    pub const fn new(weight: i16) -> Self {
        const { assert!(N.is_multiple_of(8)) };
        Self([weight; N])
    }

    /// The dot product of the weights and `inputs`. The inputs and the result are logits.
    #[inline(always)]
    #[doc(alias = "dot product")]
    pub fn mix(&self, inputs: &[i16; N]) -> i16 {
        let sum = kernels::dot(self.0.as_chunks().0, inputs.as_chunks().0);
        (sum >> 14).clamp((-LIMIT).into(), LIMIT.into()) as i16
    }

    /// Takes a step of gradient descent on the coding cost, after `inputs` gave `probability` for
    /// `bit`. The learning rate is `rate` / 1,024, and `rate` is from 1 to 15, so that the scaled
    /// error fits 16 bits.
    #[inline(always)]
    #[doc(alias("train", "update"))]
    pub fn learn(&mut self, inputs: &[i16; N], probability: u16, bit: bool, rate: u8) {
        let error = (((i32::from(bit) << 16) - i32::from(probability)) * i32::from(rate)) >> 5;
        kernels::train(self.0.as_chunks_mut().0, inputs.as_chunks().0, error as i16);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_follow_the_logistic_function() {
        for logit in -LIMIT..=LIMIT {
            let exact = 65_536.0 / (1.0 + (f64::from(-logit) / 256.0).exp());
            assert!((f64::from(squash(logit)) - exact).abs() < 1.01, "{logit}");
            assert!(logit.abs() > 1000 || (stretch(squash(logit)) - logit).abs() <= 3, "{logit}");
        }
    }

    #[test]
    fn a_mixer_learns_which_input_to_trust() {
        let mut mixer = Mixer::new(0);
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let inputs = [(); 8].map(|()| rng.i16(-800..800));
            let bit = rng.u16(..) < squash(inputs[1]);
            mixer.learn(&inputs, squash(mixer.mix(&inputs)), bit, 4);
        }
        let alone =
            |index: usize| mixer.mix(&core::array::from_fn(|it| 256 * i16::from(it == index)));
        assert!(alone(0).abs() < 50 && (alone(1) - 256).abs() < 50);
    }
}
