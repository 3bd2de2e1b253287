//! Probability models, apart from any coder. `arithmetic` and `rans` both code with these.
//!
//! | Symbols | One distribution for all | A new one for each symbol |
//! | --- | --- | --- |
//! | `0..n`, by counts or weights | [`Categorical`] | [`CategoricalRows`] |
//! | a range of `i32`, by mean and scale | [`Gaussian`] or [`Laplace`], of numbers | the same, of slices |
//! | `false` and `true` | [`Bernoulli`], of a number | the same, of a slice |
//! | a range of `i32`, all alike | [`Uniform`] | |
//!
//! ```
//! use entropy_core::distribution::{Distribution, Gaussian, TOTAL};
//!
//! // The probability that a standard normal value rounds to 0.
//! let span = Gaussian::new(-100..=100, 0.0, 1.0)?.span(0, 0)?;
//! assert!((span.frequency() as f64 / TOTAL as f64 - 0.3829).abs() < 0.0001);
//! # Ok::<(), entropy_core::Error>(())
//! ```
//!
//! Every symbol in range can be coded, at a cost of 44 bits at most, even if its weight is 0.
//!
//! The same parameters give the same bits on every platform: the models use integers, and of
//! floating point only the four operations that IEEE 754 rounds exactly. An `f32` counts as the
//! `f64` of the same value. The decoder must be given those very parameters, to the last bit; a
//! neural network that runs on other hardware may not give them.

mod bernoulli;
mod categorical;
mod cdf_table;
mod contract;
mod guide;
mod parameter;
mod quantised;
mod row;
mod rows;
mod span;
mod symbol;
mod uniform;

pub use bernoulli::Bernoulli;
pub use categorical::Categorical;
pub use contract::Distribution;
pub use guide::Guide;
pub use parameter::Parameter;
pub use quantised::{Gaussian, Laplace};
pub use rows::CategoricalRows;
pub use span::{PRECISION, Span, TOTAL};
pub use symbol::Symbol;
pub use uniform::Uniform;
