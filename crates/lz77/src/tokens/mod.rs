//! The match finders and parsers alone, for a format that codes the tokens itself, as `deflate` does.
//!
//! ```
//! use lz77::tokens::{Parser, Strategy};
//!
//! let mut parser = Parser::new();
//! parser.reset(Strategy::Lazy { depth: 8, nice_len: 32, lookahead: 1 }, 15);
//! parser.push(b"abracadabra");
//! parser.parse(true);
//! assert_eq!(format!("{:?}", parser.tokens()), "['a', 'b', 'r', 'a', 'c', 'a', 'd', (4, 7)]");
//! ```
//!
//! Input is parsed a *chunk* at a time. A match may reach back into earlier chunks, and ends with its
//! own. The tokens depend on the chunks alone, and not on how they were pushed.

mod greedy;
mod lazy;
mod optimal;
mod parser;
mod token;

pub use optimal::Prices;
pub use parser::{Parser, Strategy};
pub use token::Token;

/// Positions enter the chains this many at a time, ahead of the parser. Their links are then still
/// in the first-level cache when it comes to them.
const BATCH: usize = 4096;

#[doc(hidden)]
pub static KNOBS: [core::sync::atomic::AtomicI32; 32] =
    [const { core::sync::atomic::AtomicI32::new(-1) }; 32];
#[doc(hidden)]
pub fn knob(i: usize, default: i32) -> i32 {
    let v = KNOBS[i].load(core::sync::atomic::Ordering::Relaxed);
    if v < 0 { default } else { v }
}
