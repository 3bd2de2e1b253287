//! The types that a slice of symbols may have.

use alloc::format;
use core::any::type_name;

use crate::Error;

/// A type that holds symbols. Any of them goes with any distribution, if the values fit: bytes with
/// a [`Categorical`](super::Categorical), say, or `i16` with a [`Gaussian`](super::Gaussian).
pub trait Symbol: Copy {
    /// The symbol as a number.
    fn to_number(self) -> i128;

    /// The symbol of this number, if the type has one.
    fn from_number(number: i128) -> Option<Self>;

    /// The same symbol in another type. Fails if it does not fit.
    #[inline(always)]
    fn convert<S: Symbol>(self) -> Result<S, Error> {
        S::from_number(self.to_number()).ok_or_else(|| too_wide(self.to_number(), type_name::<S>()))
    }
}

#[cold]
fn too_wide(symbol: i128, type_name: &str) -> Error {
    Error::invalid(format!("the symbol {symbol} is outside the range of {type_name}"))
}

macro_rules! integers {
    ($($integer:ty),+) => {$(
        impl Symbol for $integer {
            #[inline(always)]
            fn to_number(self) -> i128 {
                self as i128
            }

            #[inline(always)]
            fn from_number(number: i128) -> Option<Self> {
                number.try_into().ok()
            }
        }
    )+};
}

integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl Symbol for bool {
    #[inline(always)]
    fn to_number(self) -> i128 {
        self.into()
    }

    #[inline(always)]
    fn from_number(number: i128) -> Option<Self> {
        (0..=1).contains(&number).then_some(number == 1)
    }
}
