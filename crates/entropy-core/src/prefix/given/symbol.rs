//! How an encoder finds the codeword of a symbol.

use alloc::{boxed::Box, string::String, vec::Vec};

/// A symbol of a [`CodeTable`](crate::prefix::CodeTable).
///
/// Integers, `char`, strings, vectors, arrays, pairs, triples and references to any ordered type are
/// symbols. A type of your own needs an empty `impl`, and is then encoded by binary search; give it
/// a [`number`](Self::number) for the speed of integers. Decoding is by table for every type.
///
/// ```
/// use entropy_core::prefix::{CodeTable, MSB_FIRST, TableSymbol};
///
/// #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
/// enum Base { A, C, G, T }
///
/// impl TableSymbol for Base {
///     fn number(&self) -> Option<usize> {
///         Some(*self as usize)
///     }
/// }
///
/// let lengths = [(Base::A, 1), (Base::C, 3), (Base::G, 3), (Base::T, 2)];
/// let table = CodeTable::<Base, MSB_FIRST>::from_lengths(lengths)?;
/// assert_eq!(table.encode_to_vec(&[Base::G, Base::A, Base::T, Base::T])?, [0b111_0_10_10]);
/// # Ok::<(), entropy_core::Error>(())
/// ```
pub trait TableSymbol: Ord + Clone {
    /// A number that no unequal symbol has. Numbers below 65,536, or below four times the number of
    /// codewords, index an array; a symbol with a larger one, or with none, is searched for.
    #[inline]
    fn number(&self) -> Option<usize> {
        None
    }
}

macro_rules! numbered {
    ($($type:ty),+ => |$symbol:ident| $number:expr) => {$(
        impl TableSymbol for $type {
            #[inline]
            fn number(&self) -> Option<usize> {
                let $symbol = *self;
                usize::try_from($number).ok()
            }
        }
    )+};
}

numbered!(bool, u8, u16, u32, u64, u128, usize => |symbol| symbol);
numbered!(char => |symbol| u32::from(symbol));
// Zigzag, so that small values of either sign have small numbers.
numbered!(i8, i16, i32, i64, i128, isize => |symbol| {
    ((symbol << 1) ^ (symbol >> (8 * size_of_val(&symbol) - 1))).cast_unsigned()
});

impl TableSymbol for String {}
impl<T: Ord + ?Sized> TableSymbol for &T {}
impl<T: Ord + ?Sized> TableSymbol for Box<T> where Box<T>: Clone {}
impl<T: Ord + Clone> TableSymbol for Vec<T> {}
impl<T: Ord + Clone> TableSymbol for Option<T> {}
impl<T: Ord + Clone, const N: usize> TableSymbol for [T; N] {}
impl<A: Ord + Clone, B: Ord + Clone> TableSymbol for (A, B) {}
impl<A: Ord + Clone, B: Ord + Clone, C: Ord + Clone> TableSymbol for (A, B, C) {}
