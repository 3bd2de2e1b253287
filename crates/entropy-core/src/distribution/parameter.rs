//! Parameters that are one number for all symbols, or a number for each.

use alloc::{format, vec::Vec};

use super::contract::at_index;
use crate::Error;

/// The symbols whose parameters are worked on together: two AVX2 registers of `f64`.
pub(super) const BATCH: usize = 8;

/// An `f32` or `f64` for all symbols, or a slice, array or `Vec` with a number for each symbol,
/// owned or borrowed.
pub trait Parameter: sealed::Values {}

impl<P: sealed::Values> Parameter for P {}

mod sealed {
    pub trait Values {
        /// How many there are; none for one that serves every index.
        fn count(&self) -> Option<usize>;

        /// The `N` values from `first` on.
        fn batch<const N: usize>(&self, first: usize) -> [f64; N];

        #[inline(always)]
        fn at(&self, index: usize) -> f64 {
            self.batch::<1>(index)[0]
        }
    }
}

macro_rules! numbers {
    ($($float:ty),+) => {$(
        impl sealed::Values for $float {
            #[inline(always)]
            fn count(&self) -> Option<usize> {
                None
            }

            #[inline(always)]
            fn batch<const N: usize>(&self, _: usize) -> [f64; N] {
                [(*self).into(); N]
            }
        }
    )+};
}

numbers!(f32, f64);

macro_rules! slices {
    ($($slice:ty $(where const $len:ident)?),+) => {$(
        impl<F: Copy + Into<f64> $(, const $len: usize)?> sealed::Values for $slice {
            #[inline(always)]
            fn count(&self) -> Option<usize> {
                Some(self.len())
            }

            #[inline(always)]
            fn batch<const N: usize>(&self, first: usize) -> [f64; N] {
                let values = &self[first..first + N];
                core::array::from_fn(|lane| values[lane].into())
            }
        }
    )+};
}

slices!([F], Vec<F>, [F; LEN] where const LEN);

impl<V: sealed::Values + ?Sized> sealed::Values for &V {
    #[inline(always)]
    fn count(&self) -> Option<usize> {
        V::count(self)
    }

    #[inline(always)]
    fn batch<const N: usize>(&self, first: usize) -> [f64; N] {
        V::batch(self, first)
    }
}

/// Fails with the first of `values` that is not sound. The error has its `name` and the `rule`.
#[inline(always)]
pub(super) fn check(
    values: &impl Parameter,
    name: &str,
    rule: &str,
    is_sound: impl Fn(f64) -> bool,
) -> Result<(), Error> {
    #[cold]
    fn refuse(name: &str, value: f64, rule: &str, index: Option<usize>) -> Error {
        let error = Error::invalid(format!("the {name} is {value:?}, and must be {rule}"));
        index.into_iter().fold(error, |error, index| at_index(index, error))
    }
    let mut indices = 0..values.count().unwrap_or(1);
    // Without an early exit, the pass that nearly always succeeds runs on vectors.
    if indices.clone().fold(true, |so_far, index| so_far & is_sound(values.at(index))) {
        return Ok(());
    }
    let index = indices.find(|&index| !is_sound(values.at(index))).unwrap_or(0);
    Err(refuse(name, values.at(index), rule, values.count().and(Some(index))))
}
