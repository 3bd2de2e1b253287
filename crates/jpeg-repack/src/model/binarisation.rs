//! The Exp-Golomb binarisation of a magnitude: its size in bits, in unary, and then the bits below the top.
//!
//! Nearly all the information is in the size, so each of its decisions is mixed from two or three contexts.
//! The bit after the leading one has one adaptive model, and the rest a fixed probability. Most
//! coefficients are 0 or ±1, and take one or two decisions.

use arithmetic::{
    Coder,
    model::{
        Bit,
        logistic::{Mixer, squash, stretch},
    },
};

/// The unary decisions with models of their own; later ones share the last. With 12, a [`MagnitudeModel`]
/// is one cache line, and covers the 11 bits that an 8-bit picture's coefficients can have.
const STEPS: usize = 12;
/// Of 1 to 15. A low rate settles on exact weights, and takes longer to get there.
const LEARNING_RATE: u8 = 2;
/// The fixed probability of a one in a magnitude's low bits, in units of 2^-16. It is a little under a
/// half, since smaller values are likelier.
const LOW_BIT_PROBABILITY: u16 = 31_500;

/// One context's models: for each unary decision of the size, and for the bit after the leading one.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct MagnitudeModel {
    pub(super) sizes: [Bit; STEPS],
    second_bits: [Bit; 4],
}

/// A mixer for each decision of a size.
pub(super) type Mixers = [Mixer<8>; STEPS];

/// Mixers whose weights for this many `inputs` add up to just over 1, which is 16,384.
pub(super) fn mixers(inputs: i16) -> Mixers {
    [Mixer::new(17_000 / inputs); STEPS]
}

/// Codes a bit with one adaptive model, and updates it.
#[inline(always)]
pub(super) fn code_plain(coder: &mut impl Coder, model: &mut Bit, bit: bool) -> bool {
    let bit = coder.code_bit(bit, model.chance_of_one());
    model.update(bit);
    bit
}

/// Codes a bit with the logistic mix of `models`, and updates them and the mixer.
#[inline(always)]
pub(super) fn code_mixed<const N: usize>(
    coder: &mut impl Coder,
    models: [&mut Bit; N],
    mixer: &mut Mixer<8>,
    bit: bool,
) -> bool {
    let mut inputs = [0; 8];
    for index in 0..N {
        inputs[index] = stretch(models[index].chance_of_one());
    }
    let probability = squash(mixer.mix(&inputs));
    let bit = coder.code_bit(bit, probability);
    mixer.learn(&inputs, probability, bit, LEARNING_RATE);
    for model in models {
        model.update(bit);
    }
    bit
}

/// Codes a magnitude of up to 16 bits: how many bits it has, in unary, and then those after the first.
/// It is known to have at least `least` bits.
#[inline(always)]
pub(super) fn code_magnitude<const N: usize>(
    coder: &mut impl Coder,
    mut contexts: [&mut MagnitudeModel; N],
    mixers: &mut Mixers,
    least: usize,
    magnitude: u16,
) -> u16 {
    let mut size = least;
    while size < 16 {
        let step = size.min(STEPS - 1);
        let models = contexts.each_mut().map(
            #[inline(always)]
            |context| &mut context.sizes[step],
        );
        if !code_mixed(coder, models, &mut mixers[step], magnitude >> size != 0) {
            break;
        }
        size += 1;
    }
    if size < 2 {
        return size as u16;
    }
    let model = &mut contexts[0].second_bits[(size - 2).min(3)];
    let mut value = 2 + u16::from(code_plain(coder, model, magnitude >> (size - 2) & 1 == 1));
    for place in (0..size - 2).rev() {
        value =
            2 * value + u16::from(coder.code_bit(magnitude >> place & 1 == 1, LOW_BIT_PROBABILITY));
    }
    value
}

/// Quantises `value` to two levels an octave, from 0 up to `most`.
#[inline(always)]
pub(super) fn level(value: u32, most: usize) -> usize {
    let bits = (value | 2).ilog2() - 1;
    ((2 * bits + (value >> bits)) as usize).min(most)
}

#[inline(always)]
pub(super) fn with_sign(magnitude: u16, is_negative: bool) -> i16 {
    if is_negative { (magnitude as i16).wrapping_neg() } else { magnitude as i16 }
}
