//! The predictor: the probability of each bit, from every model through the mixers and the APM.
//!
//! # Algorithm
//! ```text
//! 14 context hashes -> bit histories -> state maps -> 28 inputs -+
//! match model --------------------------------------->  2 inputs -+-> 4 mixers -> final mixer -> APM
//! order 0, and a bias ------------------------------->  2 inputs -+
//! ```
//!
//! 1. Each context's hash finds a [bit history](crate::bit_history) in the [table](crate::table).
//! 2. That context's *state map* turns the history into a probability `p`. It learns what follows each
//!    history, so a context that has been seen once can still predict with confidence.
//! 3. Each `p` gives two inputs: `stretch(p) = ln(p / (1 - p))`, and a multiple of `p - 1/2`.
//! 4. A *mixer* outputs `Σ w[i] x[i]`, which `squash`, the inverse of `stretch`, makes a probability.
//!    Four mixers see the same inputs, each with a weight set that a small context selects. A final
//!    mixer combines their outputs.
//! 5. The [APM](crate::apm) refines that probability, and the bit is coded.
//! 6. Every stage learns from the bit. A mixer takes a step down the gradient of the coding cost:
//!    `w[i] += rate × (bit - p) × x[i]`.
//!
//! The invariant is that both ends hold the same state before each bit: one function serves both, and
//! all arithmetic is in integers. The mixer itself is `arithmetic::model::logistic::Mixer`.
//!
//! # Optimisations
//! - The time goes to cache misses, so all 14 slots are prefetched before the first is read.
//! - There are exactly 32 inputs of 16 bits, which fill whole vectors.
//! - The mixers are not trained on a bit that they predicted almost exactly.
//!
//! The design is that of PAQ8 and lpaq: M. Mahoney, "Data Compression Explained".

use alloc::{boxed::Box, vec, vec::Vec};

use arithmetic::{
    BytePredictor, Coder,
    model::logistic::{Mixer, nudge, squash, stretch},
};

use crate::{
    Error,
    apm::Apm,
    bit_history::{self, NEXT},
    contexts::{COUNT, Contexts, ORDERS, combine},
    match_model::MatchModel,
    table::HashTable,
};

/// The hashed contexts: those of [`Contexts`], and the match model's expected byte with order 1.
const HASHED: usize = COUNT + 1;
/// Two for each of those, two for the match model, order 0, and a bias.
const INPUTS: usize = 2 * HASHED + 4;
/// How many weight sets each first-layer mixer has. They are selected by the bits of this byte so far;
/// by how many orders have a history, and the match's strength; by the last byte; and by which word
/// contexts have a history, and the bit's position. More sets specialise better, and learn more slowly.
const WEIGHT_SETS: [usize; 4] = [256, 8 * (ORDERS + 1), 256, 16 * 8];
/// Each first-layer weight at the start: about 1/11, in units of 2^-14, for some 14 models that mostly
/// agree. Higher is bolder on the first bytes, for better or worse.
const INITIAL_WEIGHT: i16 = 1500;
/// The final mixer's learning rate. It starts as the mean of four inputs, and has little to learn.
const FINAL_RATE: u8 = 2;

/// The mixers are trained only on an error above this, in units of 2^-16. A higher threshold saves more
/// time on predictable data, and leaves the weights less exact there.
const MIN_TRAINING_ERROR: u16 = 160;

#[derive(Clone, Debug)]
pub(crate) struct Predictor {
    contexts: Contexts,
    hashes: [u64; HASHED],
    table: HashTable,
    /// Where each context's slot for this nibble begins.
    slots: [usize; HASHED],
    /// Each context's state map: the probability of a one after each bit history, in units of 2^-24.
    state_maps: Box<[[i32; 256]; HASHED]>,
    /// The probability of a one after the bits of this byte so far, with no other context.
    order_0: [u16; 256],
    match_model: MatchModel,
    mixers: [Vec<Mixer<INPUTS>>; WEIGHT_SETS.len()],
    /// One for each strength of match. Four of the eight inputs are padding.
    final_mixers: [Mixer<8>; 8],
    /// Its context is the match's strength and the bits of this byte so far.
    apm: Apm,
    /// The bytes coded. Learning is quick at first, and slows with age so that the estimates settle.
    age: u32,
    /// The first-layer mixers' rate, which falls from 15 to 3.
    learning_rate: u8,
    /// A state map's entry moves 2^-shift of the way to each bit. The shift rises from 5 to 9.
    state_map_shift: u32,
}

impl Predictor {
    /// `size` is that of the table, a power of two.
    pub(crate) fn new(size: usize) -> Self {
        let initial_map = core::array::from_fn(|state| {
            (bit_history::initial_probability(state as u8) << 8) as i32
        });
        Self {
            contexts: Contexts::new(),
            hashes: [0; HASHED],
            table: HashTable::new(size),
            slots: [0; HASHED],
            state_maps: Box::new([initial_map; HASHED]),
            order_0: [1 << 15; 256],
            match_model: MatchModel::new(size / 8),
            mixers: WEIGHT_SETS.map(|count| vec![Mixer::new(INITIAL_WEIGHT); count]),
            final_mixers: [Mixer::new(16_384 / WEIGHT_SETS.len() as i16); 8],
            apm: Apm::new(256 * 8),
            age: 0,
            learning_rate: 15,
            state_map_shift: 5,
        }
    }

    /// Finds the slots for the nibble that follows `partial`.
    #[inline(always)]
    fn find_slots(&mut self, partial: usize) {
        let mut hashes = self.hashes;
        for hash in &mut hashes {
            *hash = combine(*hash, partial as u64);
            self.table.prefetch(*hash);
        }
        for (slot, hash) in self.slots.iter_mut().zip(hashes) {
            *slot = self.table.find(hash);
        }
    }

    /// Predicts a bit, codes it and learns from it. `partial` is a one and then the `known` bits of this byte.
    #[inline(always)]
    fn code_bit(&mut self, coder: &mut impl Coder, bit: bool, partial: usize, known: u32) -> bool {
        // The node in this nibble's binary tree, 1 to 15, which is the history's offset in each slot.
        let node =
            if known < 4 { partial } else { 1 << (known - 4) | partial & ((1 << (known - 4)) - 1) };
        let mut inputs = [0; INPUTS];
        let mut states = [0; HASHED];
        let mut probabilities = [0; HASHED];
        let table = &mut self.table.bytes[node..];
        let state_maps = &mut *self.state_maps;
        for index in 0..HASHED {
            states[index] = table[self.slots[index]];
            probabilities[index] = state_maps[index][usize::from(states[index])];
        }
        for index in 0..HASHED {
            inputs[index] = stretch((probabilities[index] >> 8) as u16);
            inputs[HASHED + index] = (probabilities[index] >> 14) as i16 - 512;
        }
        let ([by_length, by_byte], strength) = self.match_model.predict(partial, known);
        let others = [by_length, by_byte, stretch(self.order_0[partial]), 256];
        inputs[2 * HASHED..].copy_from_slice(&others);

        let orders_seen = states[..ORDERS].iter().filter(|&&state| state != 0).count();
        let words_seen = states[ORDERS..ORDERS + 3]
            .iter()
            .fold(usize::from(self.contexts.is_in_word()), |bits, &state| {
                2 * bits + usize::from(state != 0)
            });
        let last = self.contexts.bytes as usize % 256;
        let selectors =
            [partial, 8 * orders_seen + strength, last, 8 * words_seen + known as usize];
        let mut mixer_outputs = [0; 8];
        for index in 0..WEIGHT_SETS.len() {
            mixer_outputs[index] = self.mixers[index][selectors[index]].mix(&inputs);
        }
        let stretched = self.final_mixers[strength].mix(&mixer_outputs);
        let mixed = squash(stretched);
        let refined = self.apm.refine(stretched, 256 * strength + partial);
        // The APM gets a quarter of the say: it removes bias, but its coarse curves add noise.
        let bit = coder.code_bit(bit, ((3 * u32::from(mixed) + refined) / 4) as u16);

        if mixed.abs_diff(if bit { u16::MAX } else { 0 }) > MIN_TRAINING_ERROR {
            for index in 0..WEIGHT_SETS.len() {
                let mixer = &mut self.mixers[index][selectors[index]];
                mixer.learn(&inputs, squash(mixer_outputs[index]), bit, self.learning_rate);
            }
            self.final_mixers[strength].learn(&mixer_outputs, mixed, bit, FINAL_RATE);
        }
        let target = (i32::from(bit) << 24) - i32::from(bit);
        for (index, state) in states.into_iter().map(usize::from).enumerate() {
            state_maps[index][state] =
                probabilities[index] + ((target - probabilities[index]) >> self.state_map_shift);
            table[self.slots[index]] = NEXT[state][usize::from(bit)];
        }
        nudge(&mut self.order_0[partial], bit, 5);
        self.match_model.update(bit);
        self.apm.update(bit);
        bit
    }
}

impl BytePredictor for Predictor {
    #[inline(always)]
    fn code(&mut self, coder: &mut impl Coder, byte: u8) -> Result<u8, Error> {
        let mut partial = 1;
        for known in 0..8 {
            if known % 4 == 0 {
                self.find_slots(partial);
            }
            let bit = self.code_bit(coder, byte >> (7 - known) & 1 == 1, partial, known);
            partial = 2 * partial + usize::from(bit);
        }
        let byte = partial as u8;
        self.hashes[..COUNT].copy_from_slice(&self.contexts.push(byte));
        self.hashes[..COUNT].iter().for_each(|&hash| self.table.prefetch(combine(hash, 1)));
        self.match_model.push(byte);
        let expected = self.match_model.expected().map_or(256, u64::from);
        self.hashes[COUNT] = combine(expected << 8 | u64::from(byte), u64::MAX);
        self.age = (self.age + 1).min(1 << 30);
        self.learning_rate = 3 + (240_000 / (self.age + 20_000)) as u8;
        self.state_map_shift = (self.age.ilog2() / 2).clamp(5, 9);
        Ok(byte)
    }
}
