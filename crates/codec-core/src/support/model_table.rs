//! A table of adaptive models, of which a short input touches few.
//!
//! A format fixes how many models there are, and so making them all can cost more than coding a short
//! message. A *sparse* table makes each when it is first asked for, and finds it again by hashing,
//! with linear probing. Both forms give the same models, so the choice never shows in a stream.
//!
//! # Optimisations
//! A sparse table has an empty dense part. The bounds check that a vector would need anyway therefore
//! tells the forms apart, and a dense table pays nothing for the other.

use alloc::{vec, vec::Vec};

/// A place that no model has.
const VACANT: u16 = u16::MAX;

/// Models by index, all made at once or each on demand.
///
/// ```
/// let mut counts = codec_core::support::ModelTable::new(1 << 20, Some(100), |_| 1u32);
/// *counts.get_mut(777_777) += 5;
/// assert_eq!([*counts.get_mut(777_777), *counts.get_mut(3)], [6, 1]);
/// ```
#[derive(Clone, Debug)]
pub struct ModelTable<T> {
    dense: Vec<T>,
    len: usize,
    initial: fn(usize) -> T,
    /// The hash table of a sparse one, at most half full: places in `indexes` and `models`.
    places: Vec<u16>,
    indexes: Vec<u32>,
    models: Vec<T>,
}

impl<T> ModelTable<T> {
    /// `len` models, fewer than 2^32, each of which starts as `initial` of its index. With a number
    /// of `touched` ones the table is sparse, and becomes dense if more than that are asked for.
    #[inline]
    pub fn new(len: usize, touched: Option<usize>, initial: fn(usize) -> T) -> Self {
        let room = touched.filter(|&touched| touched < len.min(VACANT.into())).unwrap_or(0);
        Self {
            dense: if room == 0 { (0..len).map(initial).collect() } else { Vec::new() },
            len,
            initial,
            places: vec![VACANT; 2 * room],
            indexes: Vec::with_capacity(room),
            models: Vec::with_capacity(room),
        }
    }

    /// The model at `index`. Panics if there is none.
    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        if index < self.dense.len() { &mut self.dense[index] } else { self.find(index) }
    }

    #[cold]
    #[inline(never)]
    fn find(&mut self, index: usize) -> &mut T {
        assert!(index < self.len);
        let hash = (index as u32).wrapping_mul(0x9e37_79b1);
        let mut slot = ((u64::from(hash) * self.places.len() as u64) >> 32) as usize;
        while self.places[slot] != VACANT {
            let place = usize::from(self.places[slot]);
            if self.indexes[place] == index as u32 {
                return &mut self.models[place];
            }
            slot = if slot + 1 == self.places.len() { 0 } else { slot + 1 };
        }
        let place = self.models.len();
        if 2 * place == self.places.len() {
            self.make_dense();
            return &mut self.dense[index];
        }
        self.places[slot] = place as u16;
        self.indexes.push(index as u32);
        self.models.push((self.initial)(index));
        &mut self.models[place]
    }

    fn make_dense(&mut self) {
        let sparse = core::mem::replace(self, Self::new(self.len, None, self.initial));
        for (index, model) in sparse.indexes.into_iter().zip(sparse.models) {
            self.dense[index as usize] = model;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_agrees_with_a_vector() {
        for touched in [None, Some(0), Some(1), Some(40), Some(600), Some(1000)] {
            let mut rng = fastrand::Rng::with_seed(1);
            let mut table = ModelTable::new(1000, touched, |index| 3 * index);
            let mut plain: Vec<usize> = (0..1000).map(|index| 3 * index).collect();
            for step in 0..600 {
                let index = rng.usize(..1000);
                assert_eq!(*table.get_mut(index), plain[index]);
                *table.get_mut(index) = step;
                plain[index] = step;
            }
            assert_eq!(table.dense.is_empty(), touched == Some(600));
        }
    }
}
