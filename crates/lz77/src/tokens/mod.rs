//! The match finders and parsers alone, for a format that codes the tokens itself, as `deflate` does.
//!
//! ```
//! use lz77::tokens::{Parser, Strategy};
//!
//! let mut parser = Parser::new();
//! parser.reset(Strategy::Lazy { depth: 8, nice_len: 32 }, 15);
//! parser.push(b"abracadabra");
//! parser.parse(true);
//! assert_eq!(format!("{:?}", parser.tokens()), "['a', 'b', 'r', 'a', 'c', 'a', 'd', (4, 7)]");
//! ```
//!
//! Input is parsed a *chunk* at a time. A match may reach back into earlier chunks, and ends with its
//! own. The tokens depend on the chunks alone, and not on how they were pushed.

mod cheapest;
mod graph;
mod greedy;
mod lazy;
mod links;
mod literals;
mod optimal;
mod parser;
mod prices;
mod probe;
mod token;

pub use parser::{Parser, Strategy};
pub use prices::Prices;
pub use token::Token;

/// The longest window, which positions of 16 bits bound.
const MAX_WINDOW: usize = 1 << 15;
/// Positions enter the chains this many at a time, ahead of the parser. Their links are then still
/// in the first-level cache when it comes to them.
const BATCH: usize = 4096;
/// The parser stays this far behind them, so that the positions within any match are linked.
const LAG: usize = Token::MAX_MATCH + 6;
